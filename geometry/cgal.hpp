// For programs that use CGAL: its segments and points as Lockstep's input, and the way back.
// No other header includes this one, and the library needs no CGAL once it is built.
#pragma once

#include <iterator>
#include <type_traits>
#include <vector>

#include <CGAL/Point_2.h>
#include <CGAL/Segment_2.h>
#include <CGAL/number_utils.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/voronoi.hpp>

namespace lockstep {

/// Coordinates of an exact kernel are rounded by `CGAL::to_double`.
template <class Kernel>
Point from_cgal(const CGAL::Point_2<Kernel>& point) {
  const auto rounded = [](const typename Kernel::FT& number) {
    // A lazy number promises only five digits until it is made exact.
    if constexpr (requires { number.exact(); }) {
      return CGAL::to_double(number.exact());
    } else {
      return CGAL::to_double(number);
    }
  };
  return {rounded(point.x()), rounded(point.y())};
}

template <class Kernel>
Segment from_cgal(const CGAL::Segment_2<Kernel>& segment) {
  return {from_cgal(segment.source()), from_cgal(segment.target())};
}

/// A range of one kernel's `Segment_2`, such as a polygon's `edges()`, or of its `Point_2`.
template <class Range>
concept CgalShape = requires(const Range& range) {
  from_cgal(*std::begin(range));
  std::end(range);
};

/// In the range's order, to which the positions in a result then refer.
template <CgalShape Range>
std::vector<Segment> segments_from_cgal(const Range& range) {
  std::vector<Segment> segments;
  for (const auto& item : range) {
    const auto converted = from_cgal(item);
    if constexpr (std::is_same_v<decltype(converted), const Point>) {
      segments.push_back({converted, converted});
    } else {
      segments.push_back(converted);
    }
  }
  return segments;
}

template <class Kernel>
CGAL::Point_2<Kernel> to_cgal(Point point) {
  return {point.x, point.y};
}

template <CgalShape A, CgalShape B>
HausdorffResult hausdorff(const A& a, const B& b, const HausdorffOptions& options = {}) {
  return hausdorff(segments_from_cgal(a), segments_from_cgal(b), options);
}

template <CgalShape A, CgalShape B>
WithinResult hausdorff_within(const A& a, const B& b, double limit,
                              const HausdorffOptions& options = {}) {
  return hausdorff_within(segments_from_cgal(a), segments_from_cgal(b), limit, options);
}

template <CgalShape A>
VoronoiDiagram voronoi(const A& a, const VoronoiOptions& options = {}) {
  return voronoi(segments_from_cgal(a), options);
}

}  // namespace lockstep
