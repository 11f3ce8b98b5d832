// From segments to the sites of their Voronoi diagram. CREW, O(log² n) time on n processors.
#pragma once

#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

struct SegmentEnd {
  Point point;
  Index number = 0;  ///< Twice the segment's, and one more for its second end.
  LOCKSTEP_FIELDS(point, number)
};

/// For one or more distinct segments on the grid that share at most ends.
template <Machine M>
Sites make_sites(M& machine, const Array<Segment>& segments) {
  const std::size_t n = segments.size();
  const auto sorted = tabulate(machine, "segment ends", 2 * n, [=](auto& cpu, Index i) {
    const Segment segment = cpu.read(segments, i / 2);
    return SegmentEnd{i % 2 == 0 ? segment.from : segment.to, i};
  });
  sort(machine, sorted, [](const SegmentEnd& a, const SegmentEnd& b) { return a.point < b.point; });
  const auto site_of = tabulate(machine, "point numbers", 2 * n, [=](auto& cpu, Index i) -> Index {
    if (i == 0) return first_given_site;
    const Point previous = cpu.read(sorted, i - 1).point;
    return previous == cpu.read(sorted, i).point ? 0 : 1;
  });
  prefix_sum(machine, site_of);
  const Index point_count = machine.read(site_of, 2 * n - 1) + 1;

  const auto first_ends =
      machine.template allocate<Index>("first ends", point_count - first_given_site);
  const auto site_of_end = machine.template allocate<Index>("site of end", 2 * n);
  machine.step({"number the points", 4}, 2 * n, [=](auto& cpu) {
    const Index site = cpu.read(site_of, cpu.id());
    const Index end = cpu.read(sorted, cpu.id()).number;
    cpu.write(site_of_end, end, site);
    if (cpu.id() == 0 || cpu.read(site_of, cpu.id() - 1) != site) {
      cpu.write(first_ends, site - first_given_site, end);
    }
  });
  const auto site = [=](auto& cpu, Index i) {
    if (i >= point_count) return cpu.read(segments, i - point_count);
    if (i < first_given_site) return Segment{outer_points[i], outer_points[i]};
    const Index end = cpu.read(first_ends, i - first_given_site);
    const auto [from, to] = cpu.read(segments, end / 2);
    return end % 2 == 0 ? Segment{from, from} : Segment{to, to};
  };
  return {
      tabulate(machine, layer("sites"), point_count + n, site),
      tabulate(machine, "ends of segment sites", n,
               [=](auto& cpu, Index i) {
                 return CurveEnds{cpu.read(site_of_end, 2 * i), cpu.read(site_of_end, 2 * i + 1)};
               }),
      tabulate(machine, "segment at point", first_ends.size(),
               [=](auto& cpu, Index i) { return cpu.read(first_ends, i) / 2; })};
}

}  // namespace lockstep::detail
