#include <lockstep/geometry/formats/svg/outline.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

constexpr double pi = std::numbers::pi;

Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
Point operator*(double factor, Point p) { return {factor * p.x, factor * p.y}; }

/// Draws in an element's own coordinates.
class Pen {
 public:
  Pen(const Source& source, const SvgElement& element, const Canvas& canvas, ShapeBuilder& builder)
      : source_(source), element_(element), canvas_(canvas), builder_(builder) {}

  [[nodiscard]] Point at() const { return at_; }

  void move(Point to) {
    // Relative commands come back to their start only up to rounding.
    const Point gap = at_ - start_;
    outline_.encloses_area |= has_area_;
    outline_.is_open |= has_area_ && std::hypot(gap.x, gap.y) > 1e-9 * reach_;
    start_ = at_ = to;
    heading_ = {};
    reach_ = 0;
    has_area_ = false;
  }

  Outline lift() {
    move({});
    return outline_;
  }

  void line(Point to) { draw(to, nullptr); }

  /// A line, unless it would have no length.
  void join(Point to) {
    if (to != at_) line(to);
  }

  void close() {
    join(start_);
    move(start_);
  }

  void cubic(Point first, Point second, Point to) {
    curve({Curve::Kind::cubic, first - at_, second - to}, to);
  }

  void quadratic(Point control, Point to) {
    curve({Curve::Kind::cubic, 2.0 / 3 * (control - at_), 2.0 / 3 * (control - to)}, to);
  }

  /// A quarter of the ellipse around `centre`.
  void quarter(Point centre, Point to) {
    curve({Curve::Kind::arc, at_ - centre, to - centre, pi / 2}, to);
  }

  void arc(Point radii, double degrees, bool is_large, bool is_positive, Point to) {
    if (to == at_) return;
    if (radii.x == 0 || radii.y == 0) return line(to);
    // Work where the ellipse is the unit circle.
    radii = {std::abs(radii.x), std::abs(radii.y)};
    const Point turned = Transform::rotation(-degrees).of_vector(0.5 * (to - at_));
    const Point half{turned.x / radii.x, turned.y / radii.y};
    const double length = std::hypot(half.x, half.y);
    if (length == 0) return line(to);
    const double growth = std::max(length, 1.0);  // Radii that are too small grow until they reach.
    const double sine = length / growth;
    const double cosine = std::sqrt((1 - sine) * (1 + sine));
    const Point along = 1 / length * half;
    const Point left{-along.y, along.x};
    const Point u = (is_large == is_positive ? cosine : -cosine) * left - sine * along;
    const double sweep = 2 * (is_large ? pi - std::asin(sine) : std::asin(sine));
    const Transform back =
        Transform::rotation(degrees) * Transform{.a = growth * radii.x, .d = growth * radii.y};
    curve({Curve::Kind::arc, back.of_vector(u), back.of_vector({-u.y, u.x}),
           is_positive ? sweep : -sweep},
          to);
  }

 private:
  void curve(Curve shape, Point to) {
    if (shape.kind == Curve::Kind::arc) has_area_ = true;
    pass(at_ + shape.u);
    pass(to + shape.v);
    shape.u = checked(canvas_.transform.of_vector(shape.u));
    shape.v = checked(canvas_.transform.of_vector(shape.v));
    draw(to, &shape);
  }

  void draw(Point to, const Curve* shape) {
    pass(to);
    outline_.is_whole &= add_clipped({placed(at_), placed(to)}, shape, canvas_.clip, builder_);
    at_ = to;
  }

  /// A part has an area once it leaves the line on which it set out.
  void pass(Point point) {
    const Point way = point - start_;
    const double distance = std::hypot(way.x, way.y);
    reach_ = std::max(reach_, distance);
    if (heading_ == Point{} && distance > 0) heading_ = 1 / distance * way;
    has_area_ |= std::abs(heading_.x * way.y - heading_.y * way.x) > 1e-12 * distance;
  }

  [[nodiscard]] Point placed(Point p) const { return checked(canvas_.transform.of_point(p)); }

  [[nodiscard]] Point checked(Point p) const {
    if (is_coordinate(p.x) && is_coordinate(p.y)) return p;
    source_.fail(element_.place,
                 fmt::format("<{}> has a coordinate that is not {}", element_.tag, a_coordinate));
  }

  const Source& source_;
  const SvgElement& element_;
  const Canvas& canvas_;
  ShapeBuilder& builder_;
  Point start_;
  Point at_;
  Outline outline_;
  /// Of the part since the last move.
  Point heading_;
  double reach_ = 0;
  bool has_area_ = false;
};

void draw_path(AttributeReader in, Pen& pen) {
  if (in.accept("none")) return;
  char command = 0;
  char previous = 0;  // In lower case.
  Point control;      // The last control point of the previous command.
  while (!in.at_end()) {
    if (const char letter = in.letter(previous == 0 ? "Mm" : "MmZzLlHhVvCcSsQqTtAa")) {
      command = letter;
    } else if (previous == 0 || previous == 'z' || !in.at_number()) {
      in.expected(previous == 0 ? "the command M" : "a path command");
    } else if (previous == 'm') {
      command = command == 'm' ? 'l' : 'L';
    }
    const char kind = to_lower(command);
    const Point origin = command == kind ? pen.at() : Point{};
    const auto point = [&] { return origin + in.point(); };
    const auto reflected = [&](char full, char smooth) {
      return previous == full || previous == smooth ? pen.at() + (pen.at() - control) : pen.at();
    };
    if (kind == 'm') pen.move(point());
    if (kind == 'z') pen.close();
    if (kind == 'l') pen.line(point());
    if (kind == 'h') pen.line({origin.x + in.number(), pen.at().y});
    if (kind == 'v') pen.line({pen.at().x, origin.y + in.number()});
    if (kind == 'c' || kind == 's') {
      const Point first = kind == 'c' ? point() : reflected('c', 's');
      control = point();
      pen.cubic(first, control, point());
    }
    if (kind == 'q' || kind == 't') {
      control = kind == 'q' ? point() : reflected('q', 't');
      pen.quadratic(control, point());
    }
    if (kind == 'a') {
      const Point radii = in.point();
      const double degrees = in.number();
      const bool is_large = in.flag();
      const bool is_positive = in.flag();
      pen.arc(radii, degrees, is_large, is_positive, point());
    }
    previous = kind;
  }
}

void draw_points(AttributeReader in, Pen& pen) {
  if (!in.at_end()) pen.move(in.point());
  while (!in.at_end()) pen.line(in.point());
}

/// The rectangle between two corners, rounded by `radii`.
void draw_rectangle(Point low, Point high, Point radii, Pen& pen) {
  const bool is_round = radii.x > 0 && radii.y > 0;
  const Point near = is_round ? low + radii : low;
  const Point far = is_round ? high - radii : high;
  const auto side = [&](Point end, Point centre, Point after_corner) {
    pen.join(end);
    if (is_round) pen.quarter(centre, after_corner);
  };
  pen.move({near.x, low.y});
  side({far.x, low.y}, {far.x, near.y}, {high.x, near.y});
  side({high.x, far.y}, far, {far.x, high.y});
  side({near.x, high.y}, {near.x, far.y}, {low.x, far.y});
  side({low.x, near.y}, near, {near.x, low.y});
}

void draw_ellipse(Point centre, Point radii, Pen& pen) {
  if (radii.x == 0 || radii.y == 0) return;
  pen.move(centre + Point{radii.x, 0});
  for (const Point to : {Point{0, radii.y}, {-radii.x, 0}, {0, -radii.y}, {radii.x, 0}}) {
    pen.quarter(centre, centre + to);
  }
}

}  // namespace

bool has_outline(const SvgElement& element) {
  return is_one_of(element.tag, "path line polyline polygon rect circle ellipse");
}

Outline add_outline(const Source& source, const SvgElement& element, const Canvas& canvas,
                    ShapeBuilder& builder) {
  const Viewport& viewport = canvas.viewport;
  const auto pair = [&](std::string_view x, std::string_view y) {
    return Point{length_of(source, element, x, viewport.width).value_or(0),
                 length_of(source, element, y, viewport.height).value_or(0)};
  };
  const auto radii = [&] {
    const std::optional<double> x = length_of(source, element, "rx", viewport.width);
    const std::optional<double> y = length_of(source, element, "ry", viewport.height);
    return Point{x.value_or(y.value_or(0)), y.value_or(x.value_or(0))};
  };
  Pen pen(source, element, canvas, builder);
  const std::string tag = lower_case(element.tag);
  if (tag == "path") {
    draw_path({source, element, "d"}, pen);
  } else if (tag == "polyline" || tag == "polygon") {
    draw_points({source, element, "points"}, pen);
    if (tag == "polygon") pen.close();
  } else if (tag == "line") {
    pen.move(pair("x1", "y1"));
    pen.line(pair("x2", "y2"));
  } else if (tag == "rect") {
    const Point corner = pair("x", "y");
    const Point size = pair("width", "height");
    const Point round = radii();
    if (size.x == 0 || size.y == 0) return {};
    draw_rectangle(corner, corner + size,
                   {std::min(round.x, size.x / 2), std::min(round.y, size.y / 2)}, pen);
  } else if (tag == "circle") {
    const double radius = length_of(source, element, "r", viewport.diagonal()).value_or(0);
    draw_ellipse(pair("cx", "cy"), {radius, radius}, pen);
  } else {
    draw_ellipse(pair("cx", "cy"), radii(), pen);
  }
  return pen.lift();
}

}  // namespace lockstep::detail
