// Sweeps from either end of the free space, for one processor at a time.
#pragma once

#include <algorithm>
#include <optional>

#include <lockstep/geometry/frechet/walking_engine/rules.hpp>

namespace lockstep::detail {

template <Machine M>
Array<Point> reversed_line(M& machine, const Array<Point>& line) {
  return tabulate(machine, "reversed line", line.size(),
                  [=](auto& cpu, std::size_t i) { return cpu.read(line, line.size() - 1 - i); });
}

class TwoWaySweeps {
 public:
  template <Machine M>
  TwoWaySweeps(M& machine, const LinePair& lines)
      : a(with_boxes(machine, lines.a)),
        b(with_boxes(machine, lines.b)),
        slack(lines.slack),
        reversed_a_(with_boxes(machine, reversed_line(machine, lines.a))),
        reversed_b_(with_boxes(machine, reversed_line(machine, lines.b))),
        front_(machine, a.edges()) {}

  [[nodiscard]] Range all_columns() const { return {0, a.edges()}; }

  /// As `FreeSpaceSweep::run`. Returns the squared leash that would have reached more.
  template <class Cpu, class OnExit>
  double forwards(Cpu& cpu, Range columns, std::optional<LinePlace> start, Index rows, double floor,
                  double leash, const OnExit& on_exit) const {
    BoundingRule rule(floor, leash);
    FreeSpaceSweep(cpu, a, b, front_, rule).run(columns, start, rows, on_exit);
    return rule.squared_to_go_on();
  }

  enum class Goal { exactly, or_later };

  /// Calls `on_start(place)` with the last place of each edge, from `first_edge` on, from which a
  /// walk through the columns reaches `end`. Later edges come first.
  template <class Cpu, class OnStart>
  void backwards(Cpu& cpu, Range columns, LinePlace end, Goal goal, Index first_edge, double leash,
                 const OnStart& on_start) const {
    const auto mirrored = [&](Index edge) { return b.edges() - 1 - edge; };
    const auto from_other_end = [&](Index edge, double at) {
      return LineEdge(cpu, b.vertices, edge).end - at;
    };
    const LinePlace way_in{mirrored(end.edge), from_other_end(end.edge, end.at)};
    BoundingRule rule(leash, leash);
    FreeSpaceSweep sweep(cpu, reversed_a_, reversed_b_, front_, rule);
    sweep.enter_up_to(way_in);
    sweep.run({a.edges() - columns.end, a.edges() - columns.begin},
              goal == Goal::exactly ? std::optional(way_in) : std::nullopt,
              mirrored(first_edge) + 1, [&](Index edge, const BoundingRule::Entry& entry) {
                on_start(LinePlace{mirrored(edge), from_other_end(mirrored(edge), entry.at)});
                return true;
              });
  }

  BoxedLine a;
  BoxedLine b;
  double slack;

 private:
  BoxedLine reversed_a_;
  BoxedLine reversed_b_;
  SweepFront<BoundingRule::Entry> front_;
};

/// Of the parts of edges that it is shown, the place that is nearest to a point. The first of equal
/// ones stays.
struct NearestOfParts {
  template <class Cpu>
  void show(Cpu& cpu, const BoxedLine& line, Index edge_index, double low,
            double high = unbounded) {
    const LineEdge edge(cpu, line.vertices, edge_index);
    const Sight sight = edge.sight(point);
    const double at = std::max(low, std::min(edge.foot(sight), high));
    if (edge.squared_at(sight, at) >= squared) return;
    squared = edge.squared_at(sight, at);
    place = {edge_index, at};
  }
  [[nodiscard]] bool is_found() const { return squared < unbounded; }

  Point point;
  LinePlace place{};
  double squared = unbounded;
};

}  // namespace lockstep::detail
