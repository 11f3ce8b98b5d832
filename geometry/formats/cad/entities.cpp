#include <lockstep/geometry/formats/cad/entities.hpp>

#include <cmath>
#include <map>
#include <numbers>

namespace lockstep::detail {
namespace {

constexpr double degree = std::numbers::pi / 180;
constexpr long closed = 1;

std::vector<Vector3> points_of(const Record& record, int code) {
  std::vector<Vector3> points;
  for (const Record& part : record.parts(code)) points.push_back(part.point(code));
  return points;
}

std::vector<BulgedVertex> bulged_vertices(const std::vector<Record>& parts, double elevation) {
  std::vector<BulgedVertex> vertices;
  for (const Record& part : parts) {
    const Vector3 at = part.point(10);
    vertices.push_back({{at.x, at.y, elevation}, part.number(42)});
  }
  return vertices;
}

Plotter in_plane(const Entity& entity, const Plotter& plotter) {
  return plotter.within(Placement::plane_of(entity.record));
}

void draw_point(const Entity& entity, const Plotter& plotter) {
  plotter.line(entity.record.point(10), entity.record.point(10));
}

void draw_line(const Entity& entity, const Plotter& plotter) {
  plotter.line(entity.record.point(10), entity.record.point(11));
}

/// Whether the angles under this code and the next are given and equal.
bool has_no_sweep(const Record& arc, int code) {
  return arc.has(code + 1) && std::abs(arc.number(code + 1) - arc.number(code)) < 1e-7;
}

void draw_arc(const Entity& entity, const Plotter& plotter) {
  const Record& arc = entity.record;
  if (arc.type() == "ARC" && has_no_sweep(arc, 50)) {
    return plotter.warn(
        "an arc with equal angles has no length, and is skipped; a whole one runs from 0 to 360");
  }
  const double radius = std::abs(arc.number(40));
  in_plane(entity, plotter)
      .arc(arc.point(10), {radius, 0}, {0, radius}, arc.number(50) * degree,
           arc.number(51) * degree);
}

void draw_ellipse(const Entity& entity, const Plotter& plotter) {
  const Record& ellipse = entity.record;
  if (has_no_sweep(ellipse, 41)) {
    plotter.warn("an elliptical arc with equal angles is read as the whole ellipse");
  }
  const Vector3 major = ellipse.point(11);
  const Vector3 minor = ellipse.number(40, 1) * cross(Placement::plane_of(ellipse).z, major);
  plotter.arc(ellipse.point(10), major, minor, ellipse.number(41), ellipse.number(42));
}

void draw_spline(const Entity& entity, const Plotter& plotter) {
  // A helix is a spline, followed by a part that uses the same codes for other things.
  const Record spline = entity.record.type() == "HELIX"
                            ? entity.record.from(100, "AcDbSpline").before(100)
                            : entity.record;
  const std::vector<Vector3> controls = points_of(spline, 10);
  if (controls.empty() && spline.has(11)) {
    return plotter.spline_through(points_of(spline, 11), spline.point(12), spline.point(13),
                                  spline.flag(70, closed));
  }
  plotter.spline(spline.whole(71, 3), controls, spline.numbers(40), spline.numbers(41));
}

void draw_light_polyline(const Entity& entity, const Plotter& plotter) {
  const Record& line = entity.record;
  const auto vertices = bulged_vertices(line.parts(10), line.number(38));
  if (line.whole(90) > static_cast<long>(vertices.size())) {
    line.fail("this polyline has fewer vertices than it says");
  }
  in_plane(entity, plotter).path(vertices, line.flag(70, closed));
}

void draw_faces(std::span<const Record> records, const Plotter& plotter) {
  std::vector<Vector3> corners;
  for (const Record& record : records) {
    if (record.flag(70, 64)) corners.push_back(record.point(10));
    std::vector<BulgedVertex> face;
    for (int code = 71; code <= 74 && record.whole(code) != 0; ++code) {
      const auto number = static_cast<std::size_t>(std::abs(record.whole(code)));
      if (number > corners.size()) record.fail("this face names a vertex that its mesh lacks");
      face.push_back({corners[number - 1]});
    }
    plotter.path(face, true);
  }
}

void draw_grid(const Entity& mesh, const Plotter& plotter) {
  const bool is_smoothed = mesh.record.flag(70, 4);
  const long rows = mesh.record.whole(is_smoothed ? 73 : 71);
  const long columns = mesh.record.whole(is_smoothed ? 74 : 72);
  std::vector<Vector3> nodes;
  for (const Record& vertex : mesh.vertices) {
    if (!vertex.flag(70, 16)) nodes.push_back(vertex.point(10));
  }
  if (rows < 1 || rows * columns != static_cast<long>(nodes.size())) {
    mesh.record.fail("this mesh has not as many vertices as it says");
  }
  const bool closes_rows = mesh.record.flag(70, closed);
  const bool closes_columns = mesh.record.flag(70, 32);
  for (long i = 0; i < rows * columns; ++i) {
    const long row = i / columns;
    const long column = i % columns;
    if (row + 1 < rows || closes_rows) plotter.line(nodes[i], nodes[(i + columns) % nodes.size()]);
    if (column + 1 < columns || closes_columns) {
      plotter.line(nodes[i], nodes[row * columns + (column + 1) % columns]);
    }
  }
}

void draw_polyline(const Entity& entity, const Plotter& plotter) {
  const Record& line = entity.record;
  if (line.flag(70, 64)) return draw_faces(entity.vertices, plotter);
  if (line.flag(70, 16)) return draw_grid(entity, plotter);
  const bool is_flat = !line.flag(70, 8);
  const double elevation = line.number(30);
  std::vector<BulgedVertex> vertices;
  for (const Record& vertex : entity.vertices) {
    if (vertex.flag(70, 16)) continue;  // The frame of a spline, which the other vertices follow.
    Vector3 at = vertex.point(10);
    if (is_flat && elevation != 0) at.z = elevation;
    vertices.push_back({at, is_flat ? vertex.number(42) : 0});
  }
  (is_flat ? in_plane(entity, plotter) : plotter).path(vertices, line.flag(70, closed));
}

std::vector<BulgedVertex> corners_of(const Record& face) {
  return {{face.point(10)}, {face.point(11)}, {face.point(12)}, {face.point(13, face.point(12))}};
}

void draw_face(const Entity& entity, const Plotter& plotter) {
  plotter.path(corners_of(entity.record), true);
}

/// Its corners stand in a zigzag.
void draw_solid(const Entity& entity, const Plotter& plotter) {
  std::vector<BulgedVertex> corners = corners_of(entity.record);
  std::swap(corners[2], corners[3]);
  in_plane(entity, plotter).path(corners, true);
}

/// `cuts` has the distance from `from` to the line's true start, and from there those at which it
/// stops and starts by turns.
void draw_with_cuts(Vector3 from, Vector3 to, std::span<const double> cuts,
                    const Plotter& plotter) {
  if (from == to) return;
  const Vector3 heading = 1 / length_of(to - from) * (to - from);
  const auto at = [&](std::size_t i) {
    if (i >= cuts.size()) return i == 0 ? from : to;
    return from + (cuts[0] + (i == 0 ? 0 : cuts[i])) * heading;
  };
  for (std::size_t i = 0; i == 0 || i < cuts.size(); i += 2) {
    if (at(i) != at(i + 1)) plotter.line(at(i), at(i + 1));
  }
}

/// At each vertex, each of its lines is offset along the mitre, and may have breaks up to the next.
void draw_multiline(const Entity& entity, const Plotter& plotter) {
  struct Corner {
    Vector3 at;
    std::vector<double> cuts;
  };
  std::vector<std::vector<Corner>> lines;
  for (const Record& vertex : entity.record.parts(11)) {
    const Vector3 at = vertex.point(11);
    const Vector3 mitre = vertex.point(13);
    std::size_t next = 0;
    for (const Record& element : vertex.parts(74)) {
      if (next == lines.size()) lines.emplace_back();
      std::vector<double> cuts = element.numbers(41);
      if (!cuts.empty()) cuts.erase(cuts.begin());
      lines[next++].push_back({at + element.number(41) * mitre, std::move(cuts)});
    }
  }
  const bool is_closed = entity.record.flag(71, 2);
  for (const std::vector<Corner>& line : lines) {
    for (std::size_t i = 0; i + (is_closed ? 0 : 1) < line.size(); ++i) {
      draw_with_cuts(line[i].at, line[(i + 1) % line.size()].at, line[i].cuts, plotter);
    }
  }
}

void draw_hatch_edge(const Record& edge, bool is_alone, const Plotter& plotter) {
  const long type = edge.whole(72);
  if (type == 1) return plotter.line(edge.point(10), edge.point(11));
  if (type == 4) {
    const Record spline = edge.before(97);
    return plotter.spline(spline.whole(94), points_of(spline, 10), spline.numbers(40),
                          spline.numbers(42));
  }
  if (type != 2 && type != 3) edge.fail("the type of a hatch's edge must be from 1 to 4");
  if (!is_alone && has_no_sweep(edge, 50)) return;
  const Vector3 major = type == 2 ? Vector3{edge.number(40)} : edge.point(11);
  const double ratio = type == 2 ? 1 : edge.number(40);
  // Its angles are as seen from the centre, and count clockwise if the edge runs so.
  const auto parameter = [&](int code) {
    const double angle = edge.number(code) * degree;
    return std::atan2(std::sin(angle), ratio * std::cos(angle));
  };
  const Vector3 minor = (edge.whole(73, 1) == 0 ? -ratio : ratio) * Vector3{-major.y, major.x};
  const bool is_whole = is_whole_turn(edge.number(50) * degree, edge.number(51) * degree);
  plotter.arc(edge.point(10), major, minor, parameter(50), parameter(is_whole ? 50 : 51));
}

/// Its boundary, and not its pattern.
void draw_hatch(const Entity& entity, const Plotter& plotter) {
  const Record hatch = entity.record.from(100, "AcDbHatch");
  const Plotter plane = in_plane(entity, plotter).within({.origin = {0, 0, hatch.number(30)}});
  for (const Record& loop : hatch.before(75).before(98).parts(92)) {
    constexpr long polyline = 2;
    constexpr long text_box = 8;
    if (loop.flag(92, text_box)) continue;
    if (loop.flag(92, polyline)) {
      plane.path(bulged_vertices(loop.parts(10), 0), true);
    } else {
      const std::vector<Record> edges = loop.parts(72);
      for (const Record& edge : edges) draw_hatch_edge(edge, edges.size() == 1, plane);
    }
  }
}

}  // namespace

bool draw_entity(const Entity& entity, const Placement& placement, ShapeBuilder& builder) {
  static const std::map<std::string_view, void (*)(const Entity&, const Plotter&)> drawers = {
      {"POINT", draw_point},     {"LINE", draw_line},
      {"ARC", draw_arc},         {"CIRCLE", draw_arc},
      {"ELLIPSE", draw_ellipse}, {"SPLINE", draw_spline},
      {"HELIX", draw_spline},    {"LWPOLYLINE", draw_light_polyline},
      {"3DFACE", draw_face},     {"POLYLINE", draw_polyline},
      {"SOLID", draw_solid},     {"TRACE", draw_solid},
      {"MLINE", draw_multiline}, {"HATCH", draw_hatch}};
  const auto drawer = drawers.find(entity.record.type());
  if (drawer == drawers.end()) return false;
  drawer->second(entity, {entity.record, placement, builder});
  return true;
}

}  // namespace lockstep::detail
