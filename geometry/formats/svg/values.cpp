#include <lockstep/geometry/formats/svg/values.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// In degrees. Only CSS writes a unit.
double angle(AttributeReader& in) {
  const double value = in.number();
  if (in.accept("rad")) return value / degree;
  if (in.accept("grad")) return value * 0.9;
  if (in.accept("turn")) return value * 360;
  in.accept("deg");
  return value;
}

/// Reads a function up to its closing parenthesis.
Transform transform_function(AttributeReader& in, const Viewport& viewport) {
  const auto opens = [&](std::string_view name) {
    if (!in.accept(name)) return false;
    if (!in.accept("(")) in.expected("'('");
    return true;
  };
  const auto slope = [&] { return std::tan(angle(in) * degree); };
  if (opens("matrix")) {
    return {in.number(), in.number(), in.number(), in.number(), in.number(), in.number()};
  }
  if (opens("translatex")) return Transform::translation(in.length(viewport.width), 0);
  if (opens("translatey")) return Transform::translation(0, in.length(viewport.height));
  if (opens("translate")) {
    const double x = in.length(viewport.width);
    return Transform::translation(x, in.at_number() ? in.length(viewport.height) : 0);
  }
  if (opens("scalex")) return {.a = in.number()};
  if (opens("scaley")) return {.d = in.number()};
  if (opens("scale")) {
    const double x = in.number();
    return {.a = x, .d = in.at_number() ? in.number() : x};
  }
  if (opens("skewx")) return {.c = slope()};
  if (opens("skewy")) return {.b = slope()};
  if (!opens("rotate")) in.expected("matrix, translate, scale, rotate, skewX or skewY");
  const Transform rotation = Transform::rotation(angle(in));
  const Point centre = in.at_number() ? in.point() : Point{};
  return Transform::translation(centre.x, centre.y) * rotation *
         Transform::translation(-centre.x, -centre.y);
}

Point transform_origin(AttributeReader& in, const Viewport& viewport) {
  const auto share = [&](double part, std::optional<double> whole) {
    if (!whole) in.expected("a length, since the drawing states no size");
    return part * *whole;
  };
  std::optional<double> x;
  std::optional<double> y;
  for (int i = 0; i < 2 && !in.at_end(); ++i) {
    if (in.accept("left")) {
      x = 0;
    } else if (in.accept("top")) {
      y = 0;
    } else if (in.accept("right")) {
      x = share(1, viewport.width);
    } else if (in.accept("bottom")) {
      y = share(1, viewport.height);
    } else if (!in.accept("center")) {
      (i == 0 ? x : y) = in.length(i == 0 ? viewport.width : viewport.height);
    }
  }
  return {x ? *x : share(0.5, viewport.width), y ? *y : share(0.5, viewport.height)};
}

}  // namespace

Transform Transform::rotation(double degrees) {
  // Quarter turns are exact.
  const double rest = std::remainder(degrees, 90);
  double cosine = std::cos(rest * degree);
  double sine = std::sin(rest * degree);
  const long quarters = std::lround(std::remainder(degrees - rest, 360) / 90) + 4;
  for (long i = 0; i < quarters % 4; ++i) cosine = -std::exchange(sine, cosine);
  return {cosine, sine, -sine, cosine, 0, 0};
}

bool Transform::flattens() const {
  // Each column is scaled by itself, so that no product underflows.
  const double first = std::hypot(a, b);
  const double second = std::hypot(c, d);
  return first == 0 || second == 0 || a / first * (d / second) == b / first * (c / second);
}

Transform Transform::operator*(const Transform& inner) const {
  const Point x = of_vector({inner.a, inner.b});
  const Point y = of_vector({inner.c, inner.d});
  const Point origin = of_point({inner.e, inner.f});
  return {x.x, x.y, y.x, y.y, origin.x, origin.y};
}

void AttributeReader::expected(std::string_view wanted) const {
  source_.fail(element_.place,
               fmt::format("<{}>, character {} of {}: {}", element_.tag,
                           whole_.size() - rest_.size() + 1, name_, mismatch(rest_, wanted)));
}

void AttributeReader::skip_separator() {
  skip_blanks(rest_);
  if (take(rest_, ",")) skip_blanks(rest_);
}

bool AttributeReader::at_number() const {
  return !rest_.empty() && (is_digit(rest_.front()) || contains("+-.", rest_.substr(0, 1)));
}

double AttributeReader::bare_number() {
  std::string_view after = rest_;
  const std::optional<double> value = take_number(after);
  if (!value) expected("a number");
  if (!is_coordinate(*value)) expected(a_coordinate);
  rest_ = after;
  return *value;
}

double AttributeReader::number() {
  const double value = bare_number();
  skip_separator();
  return value;
}

Point AttributeReader::point() { return {number(), number()}; }

bool AttributeReader::flag() {
  if (accept("1")) return true;
  if (!accept("0")) expected("the flag 0 or 1");
  return false;
}

bool AttributeReader::accept(std::string_view token) {
  if (!take(rest_, token)) return false;
  skip_separator();
  return true;
}

char AttributeReader::letter(std::string_view letters) {
  if (rest_.empty() || !contains(letters, rest_.substr(0, 1))) return 0;
  const char found = rest_.front();
  rest_.remove_prefix(1);
  skip_separator();
  return found;
}

double AttributeReader::length(std::optional<double> whole) {
  constexpr std::array<std::pair<std::string_view, double>, 6> units = {
      {{"px", 1}, {"in", 96}, {"cm", 96 / 2.54}, {"mm", 96 / 25.4}, {"pt", 96 / 72.0}, {"pc", 16}}};
  const double value = bare_number();
  for (const auto& [unit, size] : units) {
    if (accept(unit)) return value * size;
  }
  if (rest_.starts_with('%')) {
    if (!whole) expected("no percentage, since the drawing states no size");
    accept("%");
    return value * *whole / 100;
  }
  if (!rest_.empty() && is_letter(rest_.front())) expected("the unit px, in, cm, mm, pt, pc or %");
  skip_separator();
  return value;
}

std::optional<double> Viewport::diagonal() const {
  if (!width || !height) return std::nullopt;
  return std::hypot(*width, *height) / std::numbers::sqrt2;
}

std::optional<double> length_of(const Source& source, const SvgElement& element,
                                std::string_view name, std::optional<double> whole) {
  AttributeReader in(source, element, name);
  if (in.at_end() || in.accept("auto")) return std::nullopt;
  if (is_one_of(name, "width height r rx ry") && element[name].starts_with('-')) {
    in.expected("a length that is not negative");
  }
  const double length = in.length(whole);
  if (!in.at_end()) in.expected("only one length");
  return length;
}

Transform transform_of(const Source& source, const SvgElement& element, const Viewport& viewport) {
  AttributeReader in(source, element, "transform");
  if (in.at_end() || in.accept("none")) return {};
  Transform transform;
  while (!in.at_end()) {
    transform = transform * transform_function(in, viewport);
    if (!in.accept(")")) in.expected("')'");
  }
  AttributeReader box(source, element, "transform-box");
  if (!box.at_end() && !box.accept("view-box")) {
    box.expected("view-box, the only box that is supported");
  }
  AttributeReader origin_text(source, element, "transform-origin");
  if (origin_text.at_end()) return transform;
  const Point origin = transform_origin(origin_text, viewport);
  return Transform::translation(origin.x, origin.y) * transform *
         Transform::translation(-origin.x, -origin.y);
}

Transform enter_view_box(const Source& source, const SvgElement& element, Viewport& viewport) {
  AttributeReader in(source, element, "viewBox");
  if (in.at_end()) return {};
  const Point corner = in.point();
  const Point size = in.point();
  if (size.x < 0 || size.y < 0) in.expected("a width and a height that are not negative");
  if (size.x == 0 || size.y == 0) return {.a = 0, .d = 0};
  const Point outer{viewport.width.value_or(size.x), viewport.height.value_or(size.y)};
  viewport = {size.x, size.y};
  Point scale{outer.x / size.x, outer.y / size.y};
  const std::string_view fit = element["preserveAspectRatio"];
  if (!contains(fit, "none")) {
    scale.x = scale.y =
        contains(fit, "slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
  }
  const double along_x = contains(fit, "xMin") ? 0 : contains(fit, "xMax") ? 1 : 0.5;
  const double along_y = contains(fit, "YMin") ? 0 : contains(fit, "YMax") ? 1 : 0.5;
  return {scale.x,
          0,
          0,
          scale.y,
          along_x * (outer.x - size.x * scale.x) - corner.x * scale.x,
          along_y * (outer.y - size.y * scale.y) - corner.y * scale.y};
}

}  // namespace lockstep::detail
