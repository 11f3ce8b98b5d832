#include <lockstep/geometry/request/pictures/diagram_files.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

#include <lockstep/geometry/request/pictures/geojson_writer.hpp>
#include <lockstep/geometry/request/pictures/hatching.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {
namespace {

constexpr std::string_view site_colour = "#1f6fc4";
constexpr std::string_view straight_colour = "#3d8b4f";
constexpr std::string_view parabolic_colour = "#d1402f";

double gap(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// Points of the edge, whose chords stray from a parabola by at most a ten-thousandth of the
/// greater radius at its ends.
std::vector<Point> flattened(const MedialEdge& edge) {
  constexpr double most_chords = 128;  // A quadratic never bends enough to need more.
  const Point middle{edge.from.x / 2 + edge.to.x / 2, edge.from.y / 2 + edge.to.y / 2};
  const double tolerance = 1e-4 * std::max(edge.from_radius, edge.to_radius);
  const double bend = edge.is_parabolic && tolerance > 0 ? gap(middle, edge.control) / 2 : 0;
  const int chords =
      bend > tolerance
          ? static_cast<int>(std::min(std::ceil(std::sqrt(bend / tolerance)), most_chords))
          : 1;
  std::vector<Point> points;
  for (int i = 0; i <= chords; ++i) points.push_back(edge.point_at(1.0 * i / chords));
  return points;
}

std::vector<Point> flattened(const VoronoiDiagram& diagram, const VoronoiEdge& edge) {
  const VoronoiVertex& from = diagram.vertices[edge.from];
  const VoronoiVertex& to = diagram.vertices[edge.to];
  return flattened({from.at, edge.control, to.at, from.radius, to.radius, edge.is_parabolic});
}

void add_chords(std::vector<Segment>& chords, const std::vector<Point>& points) {
  for (std::size_t i = 1; i < points.size(); ++i) chords.push_back({points[i - 1], points[i]});
}

std::vector<Segment> chords_of(const VoronoiDiagram& diagram, bool parabolic) {
  std::vector<Segment> chords;
  for (const VoronoiEdge& edge : diagram.edges) {
    if (edge.is_parabolic == parabolic) add_chords(chords, flattened(diagram, edge));
  }
  return chords;
}

/// The shape with room around it, in which the edges fan out.
svg::View roomy_view(const Shape& shape) {
  constexpr int least_height = 360;
  svg::View view = svg::overview({shape.segments});
  view.pixels_per_unit *= 0.8L;
  view.height = std::max(view.height, least_height);
  return view;
}

}  // namespace

void write_svg(std::ostream& out, const Shape& shape, const VoronoiDiagram& diagram) {
  using namespace svg;
  const View view = roomy_view(shape);
  std::string drawing = "<g stroke-opacity=\".6\">\n";
  drawing += path(view, chords_of(diagram, false), Part::lines, straight_colour);
  drawing += path(view, chords_of(diagram, true), Part::lines, parabolic_colour) + "</g>\n";
  for (const Part part : {Part::lines, Part::points})
    drawing += path(view, shape.segments, part, site_colour);

  const auto parabolic = static_cast<std::size_t>(
      std::count_if(diagram.edges.begin(), diagram.edges.end(),
                    [](const VoronoiEdge& edge) { return edge.is_parabolic; }));
  int y = margin / 2;
  std::string body =
      paragraph(y, site_colour, fmt::format("Sites of {}: {}", shape.name, diagram.sites.size()));
  body += text(margin, y += line_height, straight_colour,
               fmt::format("Straight edges: {}", diagram.edges.size() - parabolic));
  body += text(margin, y += line_height, parabolic_colour,
               fmt::format("Parabolic edges: {}", parabolic));
  body += framed(margin, y += margin / 2, view, drawing);
  out << page("Voronoi diagram", y + view.height + margin, body);
}

void write_geojson(std::ostream& out, const Shape& shape, const VoronoiDiagram& diagram) {
  GeoJsonWriter writer(out, shape.crs);
  const auto write = [&](std::string_view kind, Index number, const std::string& properties,
                         const std::vector<Point>& points) {
    writer.feature(fmt::format(R"("kind":"{}","number":{},{})", kind, number, properties),
                   path_geometry(points));
  };
  const auto name_of = [&](Index site) {
    return json_string(shape.feature_of(diagram.sites[site].segment));
  };
  for (Index i = 0; i < diagram.sites.size(); ++i) {
    const auto [from, to] = diagram.sites[i].shape;
    write("site", i, R"("feature":)" + name_of(i),
          diagram.sites[i].is_point ? std::vector{from} : std::vector{from, to});
  }
  for (Index i = 0; i < diagram.vertices.size(); ++i) {
    const VoronoiVertex& vertex = diagram.vertices[i];
    write(vertex.is_cut ? "cut" : "vertex", i, R"("radius":)" + json_number(vertex.radius),
          {vertex.at});
  }
  for (Index i = 0; i < diagram.edges.size(); ++i) {
    const VoronoiEdge& edge = diagram.edges[i];
    write("edge", i,
          fmt::format(R"("from":{},"to":{},"left":{},"right":{},"left_feature":{},)"
                      R"("right_feature":{},"parabolic":{})",
                      edge.from, edge.to, edge.left, edge.right, name_of(edge.left),
                      name_of(edge.right), edge.is_parabolic),
          flattened(diagram, edge));
  }
  writer.finish();
}

void write_axis_svg(std::ostream& out, const Shape& shape, const MedialAxis& axis,
                    std::string_view unit) {
  using namespace svg;
  const View view = overview({shape.segments});
  std::vector<Segment> chords;
  for (const MedialEdge& edge : axis.edges) add_chords(chords, flattened(edge));
  std::string drawing =
      hatching(view, {shape.segments, rings_of(shape)}, Hatch::level, site_colour);
  drawing += path(view, chords, Part::lines, straight_colour);
  for (const Part part : {Part::lines, Part::points})
    drawing += path(view, shape.segments, part, site_colour);
  const Pixel centre = view.place(axis.centre);
  drawing += fmt::format(R"(<g class="circle" stroke="{3}"><circle cx="{0:.2f}" cy="{1:.2f}" )"
                         R"(r="{2:.2f}"/><circle cx="{0:.2f}" cy="{1:.2f}" r="3" fill="{3}"/></g>)",
                         static_cast<double>(centre.x), static_cast<double>(centre.y),
                         static_cast<double>(axis.radius * view.pixels_per_unit), parabolic_colour);
  int y = margin / 2;
  std::string body = paragraph(y, site_colour, "Polygons of " + shape.name);
  body += text(margin, y += line_height, straight_colour,
               fmt::format("Edges of the medial axis: {}", axis.edges.size()));
  body += text(
      margin, y += line_height, parabolic_colour,
      fmt::format("Largest inscribed circle: radius {} at ({}, {})", plain(axis.radius, 6, unit),
                  plain(axis.centre.x, 9), plain(axis.centre.y, 9)));
  body += framed(margin, y += margin / 2, view, drawing);
  out << page("Medial axis", y + view.height + margin, body);
}

void write_axis_geojson(std::ostream& out, const Shape& shape, const MedialAxis& axis) {
  GeoJsonWriter writer(out, shape.crs);
  for (const MedialEdge& edge : axis.edges) {
    writer.feature(
        fmt::format(R"("kind":"edge","from_radius":{},"to_radius":{},"parabolic":{})",
                    json_number(edge.from_radius), json_number(edge.to_radius), edge.is_parabolic),
        path_geometry(flattened(edge)));
  }
  writer.feature(fmt::format(R"("kind":"centre","radius":{},"feature":{})",
                             json_number(axis.radius), json_string(shape.feature_of(axis.segment))),
                 path_geometry({&axis.centre, 1}));
  writer.finish();
}

}  // namespace lockstep::detail
