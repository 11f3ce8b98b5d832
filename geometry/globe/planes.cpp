#include <lockstep/geometry/globe/planes.hpp>

#include <algorithm>
#include <numbers>

#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

TangentPlane::TangentPlane(const Geodesy& geodesy, GlobePoint centre)
    : centre_(centre), up_(geodesy.normal_at(centre)), depth_(geodesy.depth_along(up_)) {
  const GlobePoint across{-up_.y, up_.x, 0};
  east_ = across.squared() > 1e-30 ? 1 / across.length() * across : GlobePoint{0, 1, 0};
  north_ = {-up_.z * east_.y, up_.z * east_.x, up_.x * east_.y - up_.y * east_.x};
}

std::vector<Segment> TangentPlane::image_of(std::span<const GlobeArc> arcs) const {
  const auto image = [&](GlobePoint point) {
    const GlobePoint step = point - centre_;
    const double scale = depth_ / (depth_ + step.dot(up_));
    return Point{scale * step.dot(east_), scale * step.dot(north_)};
  };
  std::vector<Segment> segments(arcs.size());
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const bool continues = i > 0 && arcs[i].from == arcs[i - 1].to;
    segments[i] = {continues ? segments[i - 1].to : image(arcs[i].from), image(arcs[i].to)};
  }
  return segments;
}

EquidistantPlane::EquidistantPlane(const Geodesy& geodesy, GlobePoint centre)
    : geodesy_(geodesy), map_(geodesy.geodesic), centre_(geodesy.degrees_at(centre)) {}

std::vector<Segment> EquidistantPlane::image_of(std::span<const GlobeArc> arcs, double bend) const {
  std::vector<Segment> segments;
  segments.reserve(arcs.size());
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const auto& [from, to] = arcs[i];
    const Point first = i > 0 && from == arcs[i - 1].to ? segments.back().to : image_of(from);
    add(arcs[i], {first, to == from ? first : image_of(to)}, bend, segments);
  }
  return segments;
}

GlobePoint EquidistantPlane::point_at(Point image) const {
  Point degrees;
  map_.Reverse(centre_.y, centre_.x, image.x, image.y, degrees.y, degrees.x);
  return geodesy_.point_at(degrees);
}

Point EquidistantPlane::image_of(GlobePoint point) const {
  const Point degrees = geodesy_.degrees_at(point);
  Point image;
  map_.Forward(centre_.y, centre_.x, degrees.y, degrees.x, image.x, image.y);
  return image;
}

void EquidistantPlane::add(const GlobeArc& arc, const Segment& image, double bend,
                           std::vector<Segment>& out) const {
  poll_interruption();
  const auto& [from, to] = image;
  const double length = std::hypot(to.x - from.x, to.y - from.y) / geodesy_.least_radius;
  const double reach = std::max(std::hypot(from.x, from.y), std::hypot(to.x, to.y));
  // At that reach, the image of a geodesic has a curvature below 2/3 of reach / radius².
  if (length * length * reach / 12 <= bend) return out.push_back(image);
  if (arc.chord() <= bend) {
    out.insert(out.end(), {{from, from}, {to, to}});
    return;
  }
  const GlobePoint middle = geodesy_.middle_of(arc);
  const Point between = image_of(middle);
  add({arc.from, middle}, {from, between}, bend, out);
  add({middle, arc.to}, {between, to}, bend, out);
}

double equidistant_error(const Geodesy& geodesy, double radius, double reach, double apart) {
  // On a sphere, distance from a point bends by cot(angle), and in the plane by 1 / angle.
  const double sphere = std::sqrt(geodesy.least_radius * geodesy.half_turn / std::numbers::pi);
  const double angle = std::max((radius + reach) / sphere, 0.01);
  const double by_bending = angle < std::numbers::pi ? std::pow(radius / sphere, 2) / 2 *
                                                           (1 / angle - 1 / std::tan(angle)) / angle
                                                     : unbounded;
  return apart > radius ? std::min(by_bending, 2 * radius / (apart - radius)) : by_bending;
}

}  // namespace lockstep::detail
