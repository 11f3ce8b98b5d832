#include <lockstep/geometry/curves/cgal_crossings.hpp>

#include <cmath>
#include <functional>
#include <string>

#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Surface_sweep_2_algorithms.h>
#include <boost/iterator/function_output_iterator.hpp>

#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {
namespace {

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Traits = CGAL::Arr_segment_traits_2<Kernel>;

double round_half_up(const Kernel::FT& coordinate) {
  const auto& exact = coordinate.exact();
  double rounded = std::floor(CGAL::to_double(exact));
  while (exact >= rounded + 0.5) ++rounded;
  while (exact < rounded - 0.5) --rounded;
  return rounded + 0.0;  // −0 + 0 is 0.
}

}  // namespace

std::vector<Point> rounded_crossings(std::span<const Segment> segments, std::size_t limit) {
  std::vector<Traits::Curve_2> curves;
  for (const auto& [from, to] : segments) {
    if (from != to)
      curves.emplace_back(Kernel::Point_2(from.x, from.y), Kernel::Point_2(to.x, to.y));
  }
  std::vector<Point> crossings;
  const std::function<void(const Kernel::Point_2&)> keep = [&](const Kernel::Point_2& point) {
    if (crossings.size() == limit) {
      throw InputError("a shape crosses itself at more than " + std::to_string(limit) +
                       " points, which is the limit of the Voronoi engine");
    }
    crossings.push_back({round_half_up(point.x()), round_half_up(point.y())});
  };
  Traits traits;
  CGAL::compute_intersection_points(curves.begin(), curves.end(),
                                    boost::make_function_output_iterator(keep), false, traits);
  return crossings;
}

}  // namespace lockstep::detail
