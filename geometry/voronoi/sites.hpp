// From segments to the sites of their Voronoi diagram. CREW, O(log² n) time on n processors.
#pragma once

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

/// Sorts `values`, and returns one of each.
template <Machine M, Cell T>
Array<T> sort_distinct(M& machine, const Label& label, const Array<T>& values) {
  sort(machine, values);
  return collect<T>(machine, label, values.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
    const T value = cpu.read(values, i);
    if (i == 0 || cpu.read(values, i - 1) != value) emit(value);
  });
}

/// The first position in `sorted` whose value is not less than `value`.
template <class Cpu, Cell T>
Index position_in(Cpu& cpu, const Array<T>& sorted, const T& value) {
  return partition_point(cpu, 0, sorted.size(),
                         [&](Index i) { return cpu.read(sorted, i) < value; });
}

/// For distinct segments on the grid that share at most ends.
template <Machine M>
Sites make_sites(M& machine, const Array<Segment>& segments) {
  const auto points =
      sort_distinct(machine, "point sites",
                    tabulate(machine, "segment ends", 2 * segments.size(), [=](auto& cpu, Index i) {
                      const Segment segment = cpu.read(segments, i / 2);
                      return i % 2 == 0 ? segment.from : segment.to;
                    }));
  const std::size_t point_count = frame_size + points.size();
  return {
      tabulate(machine, "sites", point_count + segments.size(),
               [=](auto& cpu, Index i) {
                 if (i >= point_count) return cpu.read(segments, i - point_count);
                 const Point point =
                     i < frame_size ? frame_points[i] : cpu.read(points, i - frame_size);
                 return Segment{point, point};
               }),
      tabulate(machine, {"ends of segment sites", 32}, segments.size(), [=](auto& cpu, Index i) {
        const Segment segment = cpu.read(segments, i);
        return CurveEnds{frame_size + position_in(cpu, points, segment.from),
                         frame_size + position_in(cpu, points, segment.to)};
      })};
}

}  // namespace lockstep::detail
