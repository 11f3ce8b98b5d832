#include <lockstep/geometry/formats/gis/metres.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/core.h>
#include <GeographicLib/AzimuthalEquidistant.hpp>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/landmarks.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/datum.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>
#include <lockstep/geometry/formats/gis/settle_crs.hpp>
#include <lockstep/pram/detail/float_mode.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep {
namespace detail {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

void require_degrees(const Shape& shape) {
  for (std::size_t i = 0; i < shape.segments.size(); ++i) {
    const auto& [from, to] = shape.segments[i];
    if (is_on_globe(from) && is_on_globe(to)) continue;
    throw InputError(Diagnostic{
        "off_the_globe",
        "{feature} has the vertex {at}, which is no longitude and latitude; is the system right, "
        "and is longitude the first coordinate?",
        {{"shape", shape.name},
         {"feature", shape.feature_of(i)},
         {"at", is_on_globe(from) ? to : from}}});
  }
}

/// GeoJSON has its lines cut at the antimeridian, where 180° and −180° are one place.
void join_at_antimeridian(std::span<Segment> segments) {
  for (std::size_t i = 1; i < segments.size(); ++i) {
    const Point last = segments[i - 1].to;
    Point& next = segments[i].from;
    if (next.y == last.y && std::abs(next.x - last.x) == 360) next = last;
  }
}

Datum bring_to_datum(std::span<Shape> shapes) {
  for (const Shape& shape : shapes) require_system(shape, "metres");
  for (Shape& shape : shapes) look_up_system(shape);
  const Datum datum = datum_of(shapes.front());
  warn_of_coarse_shifts(shapes, datum.crs);
  for (Shape& shape : shapes) {
    const double metres_per_unit = shape.crs == datum.crs
                                       ? datum.degrees_per_unit * one_degree * datum.figure.radius
                                       : facts_of(shape).metres_per_unit;
    // The globe has no seam, so nothing is cut.
    if (shape.crs != datum.crs) map_vertices(shape, datum.crs);
    if (shape.tolerance) *shape.tolerance *= metres_per_unit;
    if (datum.degrees_per_unit != 1) {
      for (Segment& segment : shape.segments) {
        for (Point* end : {&segment.from, &segment.to}) {
          *end = {end->x * datum.degrees_per_unit, end->y * datum.degrees_per_unit};
        }
      }
    }
    require_degrees(shape);
    join_at_antimeridian(shape.segments);
    shape.crs = datum.crs;
    shape.geographic = true;
    shape.crs_is_implied = false;
    shape.unit_in_metres.reset();
    shape.scale_error.reset();
  }
  return datum;
}

/// Nearly the centre of the least ball around the points: it moves ever less towards the farthest.
Point centre_of(std::span<const Shape> shapes) {
  using Way = std::array<double, 3>;
  std::vector<Way> ways;
  for (const Shape& shape : shapes) {
    for (const auto& [x, y] : landmarks(shape.segments)) {
      const double from_axis = std::cos(y * one_degree);
      ways.push_back({from_axis * std::cos(x * one_degree), from_axis * std::sin(x * one_degree),
                      std::sin(y * one_degree)});
    }
  }
  if (ways.empty()) return {};
  Way centre = ways.front();
  for (int round = 2; round < 200; ++round) {
    const Way farthest = std::ranges::max(ways, {}, [&](const Way& way) {
      return std::hypot(way[0] - centre[0], way[1] - centre[1], way[2] - centre[2]);
    });
    for (std::size_t i = 0; i < centre.size(); ++i) centre[i] += (farthest[i] - centre[i]) / round;
  }
  const auto rounded = [](double angle) {
    return std::round(angle / one_degree * 1e4) / 1e4 + 0.0;
  };
  const auto [x, y, z] = centre;
  return {rounded(std::atan2(y, x)), rounded(std::atan2(z, std::hypot(x, y)))};
}

/// PROJ takes this method for the exact projection, and older releases know no other.
std::string plane_around(Point centre, const Datum& datum) {
  return fmt::format(
      R"(PROJCRS["Azimuthal equidistant around latitude {0}, longitude {1}",BASEGEOGCRS[{2}],)"
      R"(CONVERSION["unnamed",METHOD["Modified Azimuthal Equidistant",ID["EPSG",9832]],)"
      R"(PARAMETER["Latitude of natural origin",{0},{3}],)"
      R"(PARAMETER["Longitude of natural origin",{1},{3}],)"
      R"(PARAMETER["False easting",0,{4}],PARAMETER["False northing",0,{4}]],)"
      R"(CS[Cartesian,2],AXIS["easting",east],AXIS["northing",north],{4}])",
      centre.y, centre.x, datum.definition, R"(ANGLEUNIT["degree",0.0174532925199433])",
      R"(LENGTHUNIT["metre",1])");
}

/// Returns how far the shape then reaches from the centre.
double flatten(Shape& shape, const Ellipsoid& figure, Point centre) {
  const GeographicLib::AzimuthalEquidistant map({figure.radius, figure.flattening});
  double farthest = 1;
  const auto image_of = [&](Point vertex) {
    Point image;
    map.Forward(centre.y, centre.x, std::clamp(vertex.y, -90.0, 90.0), vertex.x, image.x, image.y);
    farthest = std::max(farthest, std::hypot(image.x, image.y));
    return image;
  };
  Point last{NAN, NAN};
  Point last_image;
  for (Segment& segment : shape.segments) {
    poll_interruption();
    const Point from = segment.from == last ? last_image : image_of(segment.from);
    last = segment.to;
    last_image = segment.is_point() ? from : image_of(last);
    segment = {from, last_image};
  }
  return farthest;
}

}  // namespace

Ellipsoid bring_to_globe(std::span<Shape> shapes) {
  const FloatModeScope standard_mode;
  return bring_to_datum(shapes).figure;
}

std::optional<Point> degrees_at(Point point, const std::string& crs) {
  const auto number_after = [&](std::string_view words, char end) -> std::optional<double> {
    const std::size_t at = crs.find(words);
    if (at == crs.npos) return std::nullopt;
    const std::string_view rest = std::string_view(crs).substr(at + words.size());
    return to_number(rest.substr(0, rest.find(end)));
  };
  const auto latitude = number_after("Azimuthal equidistant around latitude ", ',');
  const auto longitude = number_after(", longitude ", '"');
  const auto figure = figure_in(crs);
  if (!latitude || !longitude || !figure) return std::nullopt;
  Point degrees;
  GeographicLib::AzimuthalEquidistant({figure->radius, figure->flattening})
      .Reverse(*latitude, *longitude, point.x, point.y, degrees.y, degrees.x);
  return degrees;
}

std::optional<Diagnostic> obstacle_to_metres(std::span<const Shape> shapes, bool needs_one_plane) {
  std::vector<Shape> samples;
  for (const Shape& shape : shapes) {
    samples.push_back({.name = shape.name, .crs = shape.crs, .geographic = shape.geographic});
    for (const Point mark : landmarks(shape.segments)) {
      samples.back().segments.push_back({mark, mark});
    }
  }
  try {
    needs_one_plane ? project_to_metres(samples) : void(bring_to_globe(samples));
  } catch (const InputError& error) {
    return error.diagnostic();
  }
  return std::nullopt;
}

}  // namespace detail

void project_to_metres(std::span<Shape> shapes) {
  constexpr double most_error = 0.05;
  const detail::FloatModeScope standard_mode;
  if (shapes.empty()) return;
  const detail::Datum datum = detail::bring_to_datum(shapes);
  const Point centre = detail::centre_of(shapes);
  // Of the curvature, as a mean of both ways, it is least at the equator.
  const double least_radius = datum.figure.radius * (1 - datum.figure.flattening);
  for (Shape& shape : shapes) {
    const double farthest = detail::flatten(shape, datum.figure, centre);
    shape.crs = detail::plane_around(centre, datum);
    shape.geographic = false;
    // Lengths are true from the centre outwards, and too long by this around it.
    const double scale = farthest / least_radius / std::abs(std::sin(farthest / least_radius));
    if (!(scale <= 1 + most_error)) {
      throw InputError(detail::Diagnostic{
          "too_wide",
          "the data is too wide for one plane: it reaches {km:.0f} km from the centre, so the "
          "scale error would exceed {percent}%",
          {{"shape", shape.name}, {"km", farthest / 1000}, {"percent", 100 * most_error}},
          "for true metres, cut it into parts, or measure it feature by feature with pairs or "
          "nearest, whose `crs=auto` takes data of any size for the plain Hausdorff distance and "
          "for `measure=frechet`"});
    }
    detail::warn_of_scale(shape, scale, "");
  }
}

}  // namespace lockstep
