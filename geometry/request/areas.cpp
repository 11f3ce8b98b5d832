#include <lockstep/geometry/request/areas.hpp>

#include <cmath>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/metres.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {

RequestedAreas::RequestedAreas(const Request& request, std::string_view flag)
    : request_(request), flag_(flag) {
  if (!request.options[flag].is_true()) return;
  for (std::size_t i = 0; i < rings_.size(); ++i) rings_.at(i) = rings_of(request.shapes.at(i));
}

void RequestedAreas::warn_if_no_polygon(std::size_t first) const {
  if (!request_.options[flag_].is_true() || !rings_.at(first).empty() || !rings_[1].empty()) return;
  request_.warn({"no_area",
                 first == 0 ? "neither shape has a polygon, so `{option}` finds no inside"
                            : "the second shape has no polygon, so `{option}` finds no inside",
                 {{"option", flag_}},
                 advice_on_polygons(request_.shapes.back())});
}

Option filled_option() {
  return {"filled", Option::Kind::flag, "Count the inside of polygons too, but not their holes"};
}

const char* advice_on_polygons(const Shape& shape) {
  return shape.rings ? "this format has a type for polygons, so a closed line stays a line"
                     : "in this format, a polygon is a line that ends exactly where it began, as "
                       "all do with `close`";
}

InputError in_feature(const InvalidRing& error, const Shape& shape, std::string_view feature) {
  const std::optional<Point> degrees = degrees_at(error.at, shape.crs);
  const auto rounded = [](double angle) { return std::round(angle * 1e7) / 1e7 + 0.0; };
  const Point at = degrees ? Point{rounded(degrees->x), rounded(degrees->y)} : error.at;
  Diagnostic said = InvalidRing(printable(feature), error.cause, at).diagnostic();
  if (degrees) {
    said.sentence += " in longitude and latitude";
    said.remedy += "; if rings only touch there, give both a vertex at that place";
  }
  said.facts.emplace_back("shape", shape.name);
  return InputError(said);
}

}  // namespace lockstep::detail
