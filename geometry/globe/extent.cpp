#include <lockstep/geometry/globe/extent.hpp>

namespace lockstep::detail {

GlobeExtent extent_of(const Geodesy& geodesy, std::span<const GlobeArc> arcs) {
  const GlobeBox box = GlobeBox::around(arcs);
  const GlobePoint centre = geodesy.above(box.middle());
  double longest = 0;
  double farthest = 0;
  for (const auto& [from, to] : arcs) {
    longest = std::max(longest, (to - from).squared());
    farthest = std::max({farthest, (from - centre).squared(), (to - centre).squared()});
  }
  // Only a cap that is less than a hemisphere holds the arcs between its points.
  const double radius = geodesy.longest_over(std::sqrt(farthest));
  return {box, geodesy.bulge_over(std::sqrt(longest)), centre,
          radius < 1.5 * geodesy.least_radius ? radius : geodesy.half_turn};
}

GlobeExtent extent_of(const Geodesy& geodesy, const GlobeExtent& one, const GlobeExtent& other) {
  const GlobeBox box = one.box.with(other.box);
  const GlobePoint centre = geodesy.above(box.middle());
  const auto reach = [&](const GlobeExtent& part) {
    return geodesy.longest_over((part.centre - centre).length()) + part.radius;
  };
  return {box, std::max(one.bulge, other.bulge), centre, std::max(reach(one), reach(other))};
}

double least_metres(const Geodesy& geodesy, const GlobeBox& source, GlobePoint vertex,
                    const GlobeExtent& target) {
  // The outermost vertex on one axis is at least the boxes' gap away on the others.
  double gaps = 0;
  double beyond_gap = 0;
  for (const auto axis : {&GlobePoint::x, &GlobePoint::y, &GlobePoint::z}) {
    const double low = target.box.low.*axis;
    const double high = target.box.high.*axis;
    const double gap = std::max({0.0, low - source.high.*axis, source.low.*axis - high});
    const double overhang = std::max({0.0, low - source.low.*axis, source.high.*axis - high});
    gaps += gap * gap;
    beyond_gap = std::max(beyond_gap, overhang * overhang - gap * gap);
  }
  const double in_space = std::sqrt(gaps + beyond_gap) - target.bulge;
  if (in_space < std::max(geodesy.nearly_straight, target.radius)) return std::max(0.0, in_space);
  return std::max(in_space, geodesy.metres(vertex, target.centre) - target.radius);
}

}  // namespace lockstep::detail
