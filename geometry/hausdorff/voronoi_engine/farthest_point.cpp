#include <lockstep/geometry/hausdorff/voronoi_engine/farthest_point.hpp>

#include <lockstep/algorithms/first_last.hpp>
#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/monotone_arcs.hpp>

namespace lockstep::detail {
namespace {

using Order = CurveOrder<VoronoiCurves>;

/// For a point on an edge, or in one of its two cells.
template <class Cpu>
NearestPoint measured(Cpu& cpu, const VoronoiCurves& curves, Point point, Index edge) {
  cpu.charge();
  const Bisector sites = curves.bisector(cpu, edge);
  return {std::min(nearest_point(sites.upper, point).distance,
                   nearest_point(sites.lower, point).distance),
          point};
}

template <Machine M>
Array<NearestPoint> measure_ends(M& machine, const Order& order) {
  const auto phase = machine.phase("point location");
  const auto ends = collect<Index>(machine, "source events", order.tree.events.size(),
                                   [=](auto& cpu, Index event, const auto& emit) {
                                     if (order.tree.blue.curve_ending_at(cpu, event) != no_index)
                                       emit(event);
                                   });
  return tabulate(machine, {"end distances", 64}, ends.size(), [=](auto& cpu, Index i) {
    const Index event = cpu.read(ends, i);
    const Index edge = order.curve_above(cpu, order.tree.red, event);
    return measured(cpu, order.curves, cpu.read(order.tree.events, event).at.middle(), edge);
  });
}

template <Machine M>
Array<NearestPoint> measure_critical_points(M& machine, const VoronoiCurves& curves,
                                            const Array<FirstLast<VoronoiPoint>>& found) {
  const auto phase = machine.phase("critical points");
  return tabulate(machine, {"critical distances", 64}, 2 * found.size(), [=](auto& cpu, Index i) {
    const auto entry = cpu.read(found, i / 2);
    const VoronoiPoint& point = i % 2 == 0 ? entry.first : entry.last;
    constexpr double tolerance = 0.5;
    cpu.charge();
    const Estimate at = point.at.error <= tolerance
                            ? point.at
                            : estimate_point(curves.definition(cpu, point), tolerance);
    return measured(cpu, curves, at.middle(), entry.red);
  });
}

}  // namespace

template <Machine M>
Point farthest_point(M& machine, const GridDiagram& diagram, const Array<Segment>& source) {
  const Order order = order_curves(machine, machine.in_phase("monotone arcs", [&] {
    return monotone_arcs(machine, diagram, source);
  }));
  const auto critical = measure_critical_points(machine, order.curves, first_last(machine, order));
  const auto ends = measure_ends(machine, order);

  const auto phase = machine.phase("maximum");
  const auto candidate = [=](auto& cpu, std::size_t i) {
    return i < ends.size() ? cpu.read(ends, i) : cpu.read(critical, i - ends.size());
  };
  const auto farther = [](const NearestPoint& a, const NearestPoint& b) {
    return b.distance > a.distance ? b : a;
  };
  return reduce_items(machine, ends.size() + critical.size(), candidate, {}, farther).point;
}

template Point farthest_point(Native&, const GridDiagram&, const Array<Segment>&);
template Point farthest_point(Simulator&, const GridDiagram&, const Array<Segment>&);

}  // namespace lockstep::detail
