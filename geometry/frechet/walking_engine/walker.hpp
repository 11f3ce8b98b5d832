// One processor's walk through a window of a, between two given points of b.
//
// It walks greedily, with a leash that is a lower bound of the whole distance. Where it is stuck,
// it sweeps a stretch around that place. If that fails too, it finds the shortest leash with which
// the stretch can be crossed from anywhere on b. Every walk has to cross it, so that is a new lower
// bound. Stretches grow fourfold until one of the two helps.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <lockstep/geometry/frechet/walking_engine/rules.hpp>
#include <lockstep/geometry/frechet/walking_engine/shortest_leash.hpp>

namespace lockstep::detail {

/// A leash that every walk needs between two vertices of a line.
struct LeashBound {
  double length = 0;
  Range vertices;  ///< The first and the last.
  bool is_on_b = false;
  LOCKSTEP_FIELDS(length, vertices, is_on_b)

  struct Greater {
    LeashBound operator()(const LeashBound& a, const LeashBound& b) const {
      return b.length > a.length ? b : a;
    }
  };
};

/// A vertex of a, and the point of b at which the walk is to pass it.
struct WalkAnchor {
  Index vertex = 0;
  LinePlace place;
  LOCKSTEP_FIELDS(vertex, place)
};

/// What the walkers share.
struct WalkGround {
  BoxedLine a;
  BoxedLine b;
  SweepFront<BoundingRule::Entry> front;
  Array<LinePlace> walk;  ///< For each vertex of a. Within a swept stretch it is not known.
  double slack;
  bool may_lengthen;  ///< If not, a bound that would have to grow becomes infinite.
};

/// How a greedy walk chooses. Only the first is patient; the others give up rather than go far back
/// or lengthen the leash. They suit lines that are far apart, where one may wait for the other, and
/// signals that were sampled together.
enum class Gait { shorter_leash, a_ahead, b_ahead, in_step };

template <class Cpu>
class WindowWalker {
 public:
  WindowWalker(Cpu& cpu, const WalkGround& ground, WalkAnchor start, WalkAnchor end, double bound)
      : cpu_(cpu), ground_(ground), start_(start), end_(end), bound_{bound} {}

  [[nodiscard]] const LeashBound& bound() const { return bound_; }

  /// Whether it got from anchor to anchor.
  bool walk(Gait gait) {
    gait_ = gait;
    cpu_.write(ground_.walk, start_.vertex, start_.place);
    for (Index vertex = walk_greedily(start_.vertex); vertex < end_.vertex;) {
      const std::optional<Index> beyond = get_past(vertex);
      if (!beyond) return false;
      vertex = *beyond < end_.vertex ? walk_greedily(*beyond) : *beyond;
    }
    return true;
  }

 private:
  using Entry = BoundingRule::Entry;

  [[nodiscard]] double leash() const { return bound_.length + ground_.slack; }

  [[nodiscard]] bool is_whole() const {
    return start_.vertex == 0 && end_.vertex == ground_.a.edges();
  }

  /// Positive if a has got through a greater share of its edges than b.
  [[nodiscard]] double lead_of_a(Index column, Index row) const {
    return static_cast<double>(column) * ground_.b.edges() -
           static_cast<double>(row) * ground_.a.edges();
  }

  /// Returns the last vertex that it passed.
  Index walk_greedily(Index column) {
    const double squared_leash = leash() * leash();
    LinePlace on_b = cpu_.read(ground_.walk, column);
    double on_a = 0;
    while (true) {
      cpu_.charge();
      const LineEdge of_a(cpu_, ground_.a.vertices, column);
      const LineEdge of_b(cpu_, ground_.b.vertices, on_b.edge);
      const Sight right = of_b.sight(of_a.to);
      const Sight top = of_a.sight(of_b.to);
      const bool is_last_row = on_b.edge == end_.place.edge;
      const auto go_right = [&] {
        FreeInterval free = of_b.within(right, squared_leash);
        free.low = std::max(free.low, on_b.at);
        if (free.empty()) return false;
        if (column + 1 == end_.vertex && !(is_last_row && free.low <= end_.place.at)) return false;
        on_b.at = free.low;
        on_a = 0;
        if (++column < end_.vertex) cpu_.write(ground_.walk, column, on_b);
        return true;
      };
      const auto go_up = [&] {
        FreeInterval free = of_a.within(top, squared_leash);
        free.low = std::max(free.low, on_a);
        if (is_last_row || free.empty()) return false;
        on_a = free.low;
        on_b = {on_b.edge + 1, 0};
        return true;
      };
      const bool prefers_right = gait_ == Gait::shorter_leash
                                     ? of_b.squared_to(right) <= of_a.squared_to(top)
                                 : gait_ == Gait::in_step ? lead_of_a(column, on_b.edge) <= 0
                                                          : gait_ == Gait::a_ahead;
      const bool moved = prefers_right ? go_right() || go_up() : go_up() || go_right();
      if (!moved || column == end_.vertex) return column;
    }
  }

  /// Returns a later vertex that the walk reaches.
  std::optional<Index> get_past(Index stuck) {
    Range stretch{stuck, stuck};
    for (std::size_t back = 8;; back *= 4) {
      stretch.begin = stuck - std::min<std::size_t>(back, stuck - start_.vertex);
      while (cpu_.read(ground_.walk, stretch.begin).edge == no_index) --stretch.begin;
      back = std::max<std::size_t>(back, stuck - stretch.begin);
      stretch.end = stuck + std::min<std::size_t>(back, end_.vertex - stuck);
      // The rest would add little to a sweep, and may need a longer leash still.
      if (is_whole() && stretch.begin == 0 && stretch.end > end_.vertex / 3)
        stretch.end = end_.vertex;
      if (const auto exit = cross(stretch)) {
        for (Index i = stretch.begin + 1; i < stretch.end; ++i) cpu_.write(ground_.walk, i, {});
        if (stretch.end < end_.vertex) cpu_.write(ground_.walk, stretch.end, *exit);
        return stretch.end;
      }
      if (bound_.length == unbounded || blames_anchor(stretch)) return std::nullopt;
      if (gait_ != Gait::shorter_leash && back >= 32) return std::nullopt;
      // Among laps, a sweep from anywhere follows every lap, and one from the start only the right.
      if (is_whole() && effort_from_anywhere_ > effort_from_walk_ * stuck / stretch.size())
        back = stuck;
    }
  }

  /// For a stretch that could not be crossed. It is cheaper to drop an anchor than to insist on it.
  [[nodiscard]] bool blames_anchor(Range stretch) const {
    constexpr Index long_enough = 200;
    if (stretch.size() == end_.vertex - start_.vertex) return true;
    return stretch.size() >= long_enough &&
           ((stretch.begin == start_.vertex && start_.vertex > 0) ||
            (stretch.end == end_.vertex && end_.vertex < ground_.a.edges()));
  }

  std::optional<LinePlace> cross(Range stretch) {
    const SweepAttempt from_walk = sweep_from_walk(stretch);
    if (from_walk.exit || gait_ != Gait::shorter_leash) return from_walk.exit;
    const bool is_unanchored = stretch.begin == 0 && end_.vertex == ground_.a.edges();
    const SweepAttempt from_anywhere =
        is_unanchored ? from_walk : sweep_from_anywhere(stretch, bound_.length, leash());
    if (from_anywhere.exit) return std::nullopt;
    const auto attempt = [&](double floor, double leash) {
      return sweep_from_anywhere(stretch, floor, leash);
    };
    bound_ = {ground_.may_lengthen ? shortest_leash(from_anywhere.bound, ground_.slack, attempt)
                                   : unbounded,
              stretch};
    if (!ground_.may_lengthen) return std::nullopt;
    return stretch.size() == ground_.a.edges() ? end_.place : sweep_from_walk(stretch).exit;
  }

  /// Of the first run of reached edges, the nearest. Later runs could leave too much of b behind.
  SweepAttempt sweep_from_walk(Range stretch) {
    const Point vertex = cpu_.read(ground_.a.vertices, stretch.end);
    std::optional<LinePlace> exit;
    double nearest = unbounded;
    Index last = 0;
    const double to_go_on =
        sweep(stretch, cpu_.read(ground_.walk, stretch.begin), end_.place.edge + 1, bound_.length,
              leash(), [&](Index edge, const Entry& entry) {
                if (stretch.end == end_.vertex) {
                  if (edge == end_.place.edge && entry.at <= end_.place.at) exit = end_.place;
                  return true;
                }
                if (exit && gait_ != Gait::in_step && (edge != last + 1 || gait_ == Gait::a_ahead))
                  return false;
                last = edge;
                const LineEdge of_b(cpu_, ground_.b.vertices, edge);
                const double off = gait_ == Gait::in_step ? std::abs(lead_of_a(stretch.end, edge))
                                                          : of_b.squared_to(of_b.sight(vertex));
                if (off < nearest) exit = {edge, entry.at};
                nearest = std::min(nearest, off);
                return true;
              });
    return {exit, exit ? 0 : std::max(leash(), std::sqrt(to_go_on))};
  }

  /// Only the lines' own ends bind the stretch's ends.
  SweepAttempt sweep_from_anywhere(Range stretch, double floor, double leash) {
    const Index rows = ground_.b.edges();
    std::optional<LinePlace> exit;
    double least = unbounded;
    const double to_go_on =
        sweep(stretch, stretch.begin == 0 ? std::optional(LinePlace{0, 0}) : std::nullopt, rows,
              floor, leash, [&](Index edge, const Entry& entry) {
                if (stretch.end == ground_.a.edges() && edge + 1 != rows) return true;
                exit = {edge, entry.at};
                least = std::min(least, entry.squared_bound);
                return least > floor * floor && leash > floor + ground_.slack;
              });
    if (!exit) return {exit, std::max(leash, std::sqrt(to_go_on))};
    return {exit, leash > floor + ground_.slack ? std::sqrt(least) : floor};
  }

  /// Returns the squared leash that would have reached more.
  template <class OnExit>
  double sweep(Range stretch, std::optional<LinePlace> start, Index rows, double floor,
               double leash, const OnExit& on_exit) {
    BoundingRule rule(floor, leash);
    FreeSpaceSweep sweep(cpu_, ground_.a, ground_.b, ground_.front, rule);
    sweep.run(stretch, start, rows, on_exit);
    (start ? effort_from_walk_ : effort_from_anywhere_) = sweep.effort();
    return rule.squared_to_go_on();
  }

  Cpu& cpu_;
  const WalkGround& ground_;
  WalkAnchor start_;
  WalkAnchor end_;
  LeashBound bound_;
  std::size_t effort_from_walk_ = 0;  // Of the last such sweeps.
  std::size_t effort_from_anywhere_ = 0;
  Gait gait_ = Gait::shorter_leash;
};

}  // namespace lockstep::detail
