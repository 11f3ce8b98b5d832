#include <lockstep/geometry/curves/crossings.hpp>

#include <array>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/curves/grid_crossing.hpp>
#include <lockstep/geometry/curves/squares.hpp>
#include <lockstep/geometry/curves/sweep_order.hpp>
#include <lockstep/geometry/guards/room.hpp>

namespace lockstep::detail {
namespace {

/// A point in the sweep at which a trapezoid or a fragment ends: an end of segment a, or its
/// crossing with b. The order of points is total, so a wall through one point passes no other.
struct Wall {
  double place = 0;
  Index a = 0;
  Index b = 0;
  LOCKSTEP_FIELDS(place, a, b)

  static constexpr Index first_end = no_index;
  static constexpr Index last_end = no_index - 1;
  /// More than the errors of two places and the reach of a square.
  static constexpr double doubt = 8;

  static Wall at(const Estimate& point, Index a, Index b) {
    return {SweepKey::of(point).place, a, b};
  }
};

/// A part of a segment, or a square, within a trapezoid.
struct Fragment {
  Wall left;
  Wall right;
  Index item = 0;
  Index trapezoid = 0;
  LOCKSTEP_FIELDS(left, right, item, trapezoid)
};

enum Part : std::uint8_t { before, after, above, below, reported };
constexpr std::size_t kinds = 5;

constexpr std::uint8_t bit(Part part) { return 1U << part; }

/// What becomes of a fragment. Its middle is what lies between the splitter's walls.
struct Fate {
  std::uint8_t parts = 0;
  bool rises = false;  ///< If the middle is cut: its first piece is the one below.
  LOCKSTEP_FIELDS(parts, rises)
};

struct Items {
  Array<Segment> segments;  ///< Each in sweep order.
  Array<Point> squares;

  [[nodiscard]] bool is_square(const Fragment& fragment) const {
    return fragment.item >= segments.size();
  }

  template <class Cpu>
  Sign order(Cpu& cpu, const Wall& p, const Wall& q) const {
    cpu.charge();
    if (std::abs(p.place - q.place) > Wall::doubt) return compare_values(p.place, q.place);
    if ((p.a == q.a && p.b == q.b) || (p.a == q.b && p.b == q.a)) return Sign::zero;
    return order_nearby(cpu, p, q);
  }

  template <class Cpu>
  Fate fate_of_square(Cpu& cpu, const Fragment& square, const Fragment& splitter) const {
    const double from_left = square.left.place - splitter.left.place;
    const double from_right = square.left.place - splitter.right.place;
    Fate fate;
    cpu.charge();
    if (from_left <= Wall::doubt) fate.parts |= bit(before);
    if (from_right >= -Wall::doubt) fate.parts |= bit(after);
    if (from_left < -Wall::doubt || from_right > Wall::doubt) return fate;
    const Segment segment = cpu.read(segments, splitter.item);
    const Point centre = cpu.read(squares, square.item - segments.size());
    const SquareAtLine at(segment, centre);
    if (at.reaches_left) fate.parts |= bit(above);
    if (at.reaches_right) fate.parts |= bit(below);
    if (at.is_met && !segment.ends_at(centre) && meets_square(segment, centre)) {
      fate.parts |= bit(reported);
    }
    return fate;
  }

  /// Sets `crossing` if the middle is cut.
  template <class Cpu>
  Fate fate_of_segment(Cpu& cpu, const Fragment& own, const Fragment& splitter,
                       Wall& crossing) const {
    if (order(cpu, own.right, splitter.left) != Sign::positive) return {bit(before)};
    if (order(cpu, own.left, splitter.right) != Sign::negative) return {bit(after)};
    Fate fate;
    if (order(cpu, own.left, splitter.left) == Sign::negative) fate.parts |= bit(before);
    if (order(cpu, own.right, splitter.right) == Sign::positive) fate.parts |= bit(after);
    const auto lies = [&](Sign side) {
      fate.parts |= bit(side == Sign::positive ? above : below);
      return fate;
    };
    const Segment s = cpu.read(segments, splitter.item);
    const Segment t = cpu.read(segments, own.item);
    cpu.charge(2);
    const Sign first = grid_side(s, t.from);
    const Sign last = grid_side(s, t.to);
    if (first * last != Sign::negative) return lies(first != Sign::zero ? first : last);
    const Sign first_of_s = grid_side(t, s.from);
    const Sign last_of_s = grid_side(t, s.to);
    if (first_of_s * last_of_s != Sign::negative) {
      return lies(first_of_s != Sign::zero ? -first_of_s : -last_of_s);
    }
    // A crossing at a wall is the very point that made the wall, and so is known already.
    crossing = Wall::at(estimate_grid_crossing(s, t), splitter.item, own.item);
    const auto [left, right] = middle_of(own, splitter, fate);
    if (order(cpu, crossing, left) != Sign::positive) return lies(last);
    if (order(cpu, crossing, right) != Sign::negative) return lies(first);
    fate.parts |= bit(above) | bit(below) | bit(reported);
    fate.rises = first == Sign::negative;
    return fate;
  }

  static std::array<Wall, 2> middle_of(const Fragment& own, const Fragment& splitter, Fate fate) {
    return {(fate.parts & bit(before)) != 0 ? splitter.left : own.left,
            (fate.parts & bit(after)) != 0 ? splitter.right : own.right};
  }

 private:
  template <class Cpu>
  [[gnu::noinline]] Sign order_nearby(Cpu& cpu, const Wall& p, const Wall& q) const {
    const auto definition = [&](const Wall& wall) -> SegmentPair {
      const Segment a = cpu.read(segments, wall.a);
      if (wall.b < Wall::last_end) return {a, cpu.read(segments, wall.b)};
      const Point end = wall.b == Wall::first_end ? a.from : a.to;
      return {Segment{end, end}};
    };
    const auto of_p = definition(p);
    return order_of_crossings(of_p, definition(q));
  }
};

/// The segments in random order, and then the squares. Splitting keeps that order.
template <Machine M>
Array<Fragment> whole_items(M& machine, const Items& items, RandomKey random) {
  const std::size_t n = items.segments.size();
  const auto shuffled = tabulate(machine, "random order", n,
                                 [=](auto&, Index i) { return random.bits(i) << 32U | i; });
  sort(machine, shuffled);
  return tabulate(machine, {"fragments", 4}, n + items.squares.size(), [=](auto& cpu, Index i) {
    if (i >= n) {
      const Point centre = cpu.read(items.squares, i - n);
      return Fragment{Wall::at({centre.x, centre.y}, 0, 0), {}, i};
    }
    const auto item = static_cast<Index>(cpu.read(shuffled, i));
    const auto [from, to] = cpu.read(items.segments, item);
    return Fragment{Wall::at({from.x, from.y}, item, Wall::first_end),
                    Wall::at({to.x, to.y}, item, Wall::last_end), item};
  });
}

/// Where each trapezoid's fragments begin, and then their number.
template <Machine M>
Array<Index> trapezoid_starts(M& machine, const Array<Fragment>& fragments) {
  const std::size_t n = fragments.size();
  return collect<Index>(machine, "trapezoids", n + 1, [=](auto& cpu, Index i, const auto& emit) {
    if (i == 0 || i == n) return emit(i);
    const Index previous = cpu.read(fragments, i - 1).trapezoid;
    if (previous != cpu.read(fragments, i).trapezoid) emit(i);
  });
}

/// Calls `visit(i, splitter, trapezoid)` for the fragments of a block that can still meet another.
template <class Cpu, class Visit>
void for_each_live(Cpu& cpu, const Items& items, const Array<Fragment>& fragments,
                   const Array<Index>& starts, Seek seek, Range block, const Visit& visit) {
  Index trapezoid = partition_point(cpu, 1, starts.size(),
                                    [&](Index i) { return cpu.read(starts, i) <= block.begin; }) -
                    1;
  for (Index begin = cpu.read(starts, trapezoid); begin < block.end; ++trapezoid) {
    const Index end = cpu.read(starts, trapezoid + 1);
    const Fragment splitter = cpu.read(fragments, begin);
    if (!items.is_square(splitter) &&
        (seek != Seek::squares || items.is_square(cpu.read(fragments, end - 1)))) {
      for (Index i = std::max(begin + 1, block.begin); i < std::min(end, block.end); ++i) {
        visit(i, splitter, trapezoid);
      }
    }
    begin = end;
  }
}

struct Split {
  Array<Fragment> fragments;
  Array<CurvePair> meetings;
};

/// One round. The new fragments go first by the kind of part, which keeps each trapezoid's
/// together.
template <Machine M>
Split split_trapezoids(M& machine, const Items& items, const Array<Fragment>& fragments,
                       Seek seek) {
  const auto starts = trapezoid_starts(machine, fragments);
  const Blocks blocks = Blocks(machine, fragments.size()).balanced();
  const auto fates = machine.template allocate<Fate>("fates", fragments.size());
  const auto crossings = machine.template allocate<Wall>("crossings", fragments.size());
  const auto ends = machine.template allocate<std::size_t>("part ends", kinds * blocks.count);
  const auto in_block = [=](auto& cpu, const auto& visit) {
    const Range block{static_cast<Index>(blocks.begin(cpu.id())),
                      static_cast<Index>(blocks.end(cpu.id()))};
    for_each_live(cpu, items, fragments, starts, seek, block, visit);
  };
  machine.step({"meet splitters", 8 * blocks.size}, blocks.count, [=](auto& cpu) {
    std::array<std::size_t, kinds> counts{};
    in_block(cpu, [&](Index i, const Fragment& splitter, Index) {
      const Fragment own = cpu.read(fragments, i);
      Wall crossing;
      const Fate fate = items.is_square(own) ? items.fate_of_square(cpu, own, splitter)
                                             : items.fate_of_segment(cpu, own, splitter, crossing);
      cpu.write(fates, i, fate);
      if ((fate.parts & bit(reported)) != 0) cpu.write(crossings, i, crossing);
      for (std::size_t k = 0; k < kinds; ++k) counts[k] += fate.parts >> k & 1U;
    });
    for (std::size_t k = 0; k < kinds; ++k) cpu.write(ends, k * blocks.count + cpu.id(), counts[k]);
  });
  prefix_sum(machine, ends);
  const std::size_t total = machine.read(ends, reported * blocks.count - 1);
  Split next{machine.template allocate<Fragment>("fragments", total),
             machine.template allocate<CurvePair>("meetings",
                                                  machine.read(ends, ends.size() - 1) - total)};
  machine.step({"deal fragments", 4 * blocks.size}, blocks.count, [=](auto& cpu) {
    std::array<std::size_t, kinds> places{};
    for (std::size_t k = cpu.id() == 0 ? 1 : 0; k < kinds; ++k) {
      places[k] = cpu.read(ends, k * blocks.count + cpu.id() - 1);
    }
    in_block(cpu, [&](Index i, const Fragment& splitter, Index trapezoid) {
      const Fragment own = cpu.read(fragments, i);
      const Fate fate = cpu.read(fates, i);
      const bool is_square = items.is_square(own);
      const auto deal = [&](Part part, const Wall& left, const Wall& right) {
        if ((fate.parts & bit(part)) == 0) return;
        cpu.write(next.fragments, places[part]++,
                  {is_square ? own.left : left, right, own.item, 4 * trapezoid + part});
      };
      const bool has_middle = (fate.parts & (bit(above) | bit(below))) != 0;
      deal(before, own.left, has_middle ? splitter.left : own.right);
      deal(after, has_middle ? splitter.right : own.left, own.right);
      if (!has_middle) return;
      const auto [left, right] = Items::middle_of(own, splitter, fate);
      const bool is_cut = (fate.parts & bit(reported)) != 0;
      const Wall crossing = is_cut ? cpu.read(crossings, i) : Wall{};
      deal(above, is_cut && fate.rises ? crossing : left, is_cut && !fate.rises ? crossing : right);
      deal(below, is_cut && !fate.rises ? crossing : left, is_cut && fate.rises ? crossing : right);
      if (is_cut) cpu.write(next.meetings, places[reported]++ - total, {splitter.item, own.item});
    });
  });
  return next;
}

/// An array that grows by doubling, so that adding to it costs only the new cells.
struct Meetings {
  Array<CurvePair> cells;
  std::size_t size = 0;

  template <Machine M>
  void resize(M& machine, std::size_t room) {
    const auto moved = machine.template allocate<CurvePair>("all meetings", room);
    machine.step("move meetings", size, [=, old = cells](auto& cpu) {
      cpu.write(moved, cpu.id(), cpu.read(old, cpu.id()));
    });
    cells = moved;
  }

  template <Machine M>
  void append(M& machine, const Array<CurvePair>& more) {
    if (more.empty()) return;
    if (size + more.size() > cells.size()) {
      Room::require_search(static_cast<double>(size + more.size()));
      resize(machine, 2 * (size + more.size()));
    }
    machine.step("keep meetings", more.size(), [=, *this](auto& cpu) {
      cpu.write(cells, size + cpu.id(), cpu.read(more, cpu.id()));
    });
    size += more.size();
  }
};

}  // namespace

template <Machine M>
Array<CurvePair> find_meetings(M& machine, const Array<Segment>& segments,
                               const Array<Point>& squares, Seek seek, RandomKey random) {
  const Items items{
      tabulate(
          machine, "swept segments", segments.size(),
          [=](auto& cpu, Index i) {
            const auto [from, to] = cpu.read(segments, i);
            return sweep_order(from, to) == Sign::negative ? Segment{from, to} : Segment{to, from};
          }),
      squares};
  Meetings meetings;
  for (auto fragments = whole_items(machine, items, random); !fragments.empty();) {
    Room::require_search(static_cast<double>(fragments.size()));
    const Split next = split_trapezoids(machine, items, fragments, seek);
    meetings.append(machine, next.meetings);
    fragments = next.fragments;
  }
  meetings.resize(machine, meetings.size);
  return meetings.cells;
}

template Array<CurvePair> find_meetings(Native&, const Array<Segment>&, const Array<Point>&, Seek,
                                        RandomKey);
template Array<CurvePair> find_meetings(Simulator&, const Array<Segment>&, const Array<Point>&,
                                        Seek, RandomKey);

}  // namespace lockstep::detail
