#include <lockstep/geometry/curves/squares.hpp>

#include <cmath>
#include <stdexcept>

#include <CGAL/Exact_rational.h>
#include <CGAL/Intersections_2/Line_2_Line_2.h>
#include <CGAL/Simple_cartesian.h>

#include <lockstep/pram/bounded_cost.hpp>

namespace lockstep::detail {
namespace {

/// The kernel behind CGAL's exact constructions, without the lazy layer, whose numbers are shared.
using Kernel = CGAL::Simple_cartesian<CGAL::Exact_rational>;

Kernel::Line_2 line_through(const Segment& segment) {
  return {Kernel::Point_2(segment.from.x, segment.from.y),
          Kernel::Point_2(segment.to.x, segment.to.y)};
}

double round_half_up(const Kernel::FT& exact) {
  double rounded = std::floor(CGAL::to_double(exact) + 0.5);
  while (exact >= Kernel::FT(rounded + 0.5)) ++rounded;
  while (exact < Kernel::FT(rounded - 0.5)) --rounded;
  return rounded + 0.0;  // −0 + 0 is 0.
}

}  // namespace

Point square_of_crossing(const Segment& a, const Segment& b) {
  const BoundedCost declared("CGAL's exact crossing of two segments");
  Kernel::Point_2 point;
  if (CGAL::assign(point, CGAL::intersection(line_through(a), line_through(b)))) {
    const Point centre{round_half_up(point.x()), round_half_up(point.y())};
    if (meets_square(a, centre) && meets_square(b, centre)) return centre;
  }
  throw std::logic_error("CGAL's crossing of two segments does not lie on both");
}

}  // namespace lockstep::detail
