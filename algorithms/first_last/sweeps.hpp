// First-last intersection on few processors. A sweep drops each red curve at its first point on the
// blue set, so the curves on its line never cross, and only neighbours can meet next.
#pragma once

#include <cstddef>
#include <optional>

#include <lockstep/algorithms/detail/sweep_line.hpp>

namespace lockstep::detail {

/// For each sweep and red curve, the earliest point on the blue set that is known.
template <Cell Point>
struct RedHits {
  static constexpr Index unknown = no_index;
  static constexpr Index passed = no_index - 1;

  template <Machine M>
  RedHits(M& machine, std::size_t sweeps, std::size_t reds)
      : reds(reds),
        points(allocate<Point>(machine, "earliest points", sweeps * reds)),
        heaps(allocate<Index>(machine, "waiting reds", sweeps * reds)),
        states(tabulate(machine, "states of reds", sweeps * reds,
                        [](auto&, std::size_t) { return unknown; })) {}

  /// The point that the first of these sweeps passed.
  template <class Cpu>
  std::optional<Point> earliest(Cpu& cpu, Range sweeps, Index red) const {
    const proof::Loop turns(
        cpu, {"at most one look at each sweep", sweep_count, "by their definition"}, sweeps.size());
    for (Index sweep = sweeps.begin; sweep < sweeps.end; ++sweep) {
      proof::turn(cpu);
      const std::size_t cell = sweep * reds + red;
      if (cpu.read(states, cell) == passed) return cpu.read(points, cell);
    }
    return std::nullopt;
  }

  std::size_t reds;
  Array<Point> points;
  Array<Index> heaps;   ///< Of the reds whose point lies ahead, with the nearest on top.
  Array<Index> states;  ///< `unknown`, `passed`, or the position in the heap.
};

/// One task's part of `RedHits`.
template <class Cpu, class Curves>
class WaitingReds {
 public:
  using Point = typename Curves::Point;
  using Hits = RedHits<Point>;

  WaitingReds(Cpu& cpu, const Curves& curves, const Hits& hits, End from)
      : cpu_(cpu),
        curves_(curves),
        hits_(hits),
        start_(cpu.id() * hits.reds),
        earlier_(from == End::left ? Sign::negative : Sign::positive) {}

  bool is_passed(Index red) { return cpu_.read(hits_.states, start_ + red) == Hits::passed; }
  bool has_one_before(const Point& point) { return size_ > 0 && precedes(point_of(at(0)), point); }

  [[gnu::noinline]] void offer(Index red, const Point& point) {
    Index position = cpu_.read(hits_.states, start_ + red);
    if (position == Hits::unknown) {
      position = size_++;
    } else if (position == Hits::passed || !precedes(point, point_of(red))) {
      return;
    }
    cpu_.write(hits_.points, start_ + red, point);
    for (; position > 0; position = (position - 1) / 2) {
      proof::turn(cpu_);
      const Index above = at((position - 1) / 2);
      if (!precedes(point, point_of(above))) break;
      put(position, above);
    }
    put(position, red);
  }

  /// Returns the red with the nearest point.
  [[gnu::noinline]] Index pass_nearest() {
    const Index nearest = at(0);
    const Index last = at(--size_);
    const Point point = point_of(last);
    Index position = 0;
    for (Index child = 1; child < size_; child = 2 * position + 1) {
      proof::turn(cpu_);
      const Point left = point_of(at(child));
      if (child + 1 < size_ && precedes(point_of(at(child + 1)), left)) ++child;
      if (!precedes(point_of(at(child)), point)) break;
      put(position, at(child));
      position = child;
    }
    put(position, last);
    cpu_.write(hits_.states, start_ + nearest, Hits::passed);
    return nearest;
  }

 private:
  Index at(Index position) { return cpu_.read(hits_.heaps, start_ + position); }
  Point point_of(Index red) { return cpu_.read(hits_.points, start_ + red); }
  bool precedes(const Point& a, const Point& b) { return curves_.compare(cpu_, a, b) == earlier_; }

  void put(Index position, Index red) {
    cpu_.write(hits_.heaps, start_ + position, red);
    cpu_.write(hits_.states, start_ + red, position);
  }

  Cpu& cpu_;
  const Curves& curves_;
  const Hits& hits_;
  std::size_t start_;
  Sign earlier_;
  Index size_ = 0;
};

template <class Cpu, class Curves>
class FirstPointSweep {
 public:
  using Point = typename Curves::Point;
  using Line = SweepLine<Cpu, Curves>;

  FirstPointSweep(Cpu& cpu, const CurveOrder<Curves>& order, Line& line, const RedHits<Point>& hits)
      : cpu_(cpu), order_(order), line_(line), waiting_(cpu, order.curves, hits, line.from()) {}

  void run() {
    line_.for_each_reaching([&](Index curve) { meet(curve, line_.around(curve).above); });
    line_.for_each_event([&](Index event, const auto& ending, const auto& beginning) {
      pass_event(event, ending, beginning);
      return true;
    });
  }

 private:
  [[nodiscard]] bool is_red(Index curve) const { return curve < order_.curves.red_count; }
  bool is_dropped(Index curve) { return is_red(curve) && waiting_.is_passed(curve); }

  bool has_blue(const typename Line::Ends& ends) {
    return !ends.range.empty() && !is_red(cpu_.read(ends.sorted, ends.range.end - 1).curve);
  }

  /// For new neighbours. A red on the line has met no blue since the border.
  [[gnu::noinline]] void meet(Index a, Index b) {
    if (a == no_index || b == no_index || is_red(a) == is_red(b)) return;
    const Meeting meeting = order_.meet(cpu_, std::min(a, b), std::max(a, b));
    const Index left_of_border = order_.crossings_until(cpu_, meeting, line_.border());
    const Index next = line_.from() == End::left ? left_of_border : left_of_border - 1;
    if (next < meeting.crossings) waiting_.offer(meeting.a, order_.crossing(cpu_, meeting, next));
  }

  /// No crossing ties with an event, so its point comes to the top.
  void hit(Index curve, const Point& event) {
    if (!is_red(curve) || waiting_.is_passed(curve)) return;
    waiting_.offer(curve, event);
    waiting_.pass_nearest();
  }

  void pass_event(Index event, const typename Line::Ends& ending,
                  const typename Line::Ends& beginning) {
    const Point point = cpu_.read(order_.tree.events, event);
    while (waiting_.has_one_before(point)) {
      proof::turn(cpu_);
      const ListPlace left = line_.erase(waiting_.pass_nearest());
      meet(left.below, left.above);
    }
    line_.for_each(ending, [&](Index curve, bool is_point) {
      if (!is_point && !is_dropped(curve)) line_.erase(curve);
    });
    ListPlace place = line_.place_of_event(event);
    if (place.on != no_index || has_blue(ending) || has_blue(beginning)) {
      for (const auto* ends : {&ending, &beginning}) {
        line_.for_each(*ends, [&](Index curve, bool) { hit(curve, point); });
      }
    }
    if (place.on != no_index && !is_red(place.on)) return meet_neighbours(place.on);
    if (place.on != no_index) {
      hit(place.on, point);
      line_.erase(place.on);
      place = line_.place_of_event(event);
    }
    bool is_first = true;
    line_.for_each(beginning, [&](Index curve, bool is_point) {
      if (is_point || is_dropped(curve)) return;
      line_.insert(curve, is_first ? place : line_.place_of_curve(event, curve));
      is_first = false;
      meet_neighbours(curve);
    });
    if (is_first) meet(place.below, place.above);
  }

  void meet_neighbours(Index curve) {
    const ListPlace place = line_.around(curve);
    meet(place.below, curve);
    meet(curve, place.above);
  }

  Cpu& cpu_;
  const CurveOrder<Curves>& order_;
  Line& line_;
  WaitingReds<Cpu, Curves> waiting_;
};

template <Machine M, class Curves>
RedHits<typename Curves::Point> sweep_for_hits(M& machine, const Sweeps<Curves>& sweeps) {
  const proof::List cells = sweeps.slices(machine);
  const RedHits<typename Curves::Point> hits(machine, sweeps.tasks, sweeps.order.curves.red_count);
  sweeps.run(machine, "sweep for first points", [=, order = sweeps.order](auto& cpu, auto& line) {
    FirstPointSweep(cpu, order, line, hits).run();
  });
  return hits;
}

}  // namespace lockstep::detail
