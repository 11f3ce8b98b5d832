// What the questions share that take polygons as areas.
#pragma once

#include <array>
#include <vector>

#include <lockstep/geometry/request/run.hpp>

namespace lockstep::detail {

/// The request's shapes with their rings, or with none unless the flag of that name is set.
class RequestedAreas {
 public:
  RequestedAreas(const Request& request, std::string_view flag);

  [[nodiscard]] Area operator[](std::size_t shape) const {
    return {request_.shapes.at(shape).segments, rings_.at(shape)};
  }

  /// Warns if the flag is set, but no shape from `first` on has a polygon.
  void warn_if_no_polygon(std::size_t first = 0) const;

 private:
  const Request& request_;
  std::string_view flag_;
  std::array<std::vector<Ring>, 2> rings_;
};

Option filled_option();

/// Says which closed lines count, for a shape that has no polygon.
const char* advice_on_polygons(const Shape& shape);

/// The same error, with the names of the shape and the feature.
InputError in_feature(const InvalidRing& error, const Shape& shape, std::string_view feature);

}  // namespace lockstep::detail
