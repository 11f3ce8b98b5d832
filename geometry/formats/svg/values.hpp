// The small languages of SVG's attributes: numbers, lengths and transforms.
#pragma once

#include <optional>
#include <string_view>

#include <lockstep/geometry/formats/svg/document.hpp>

namespace lockstep::detail {

/// Maps (x, y) to (ax + cy + e, bx + dy + f).
struct Transform {
  double a = 1, b = 0, c = 0, d = 1, e = 0, f = 0;

  static Transform translation(double x, double y) { return {1, 0, 0, 1, x, y}; }
  static Transform rotation(double degrees);

  [[nodiscard]] Point of_vector(Point v) const { return {a * v.x + c * v.y, b * v.x + d * v.y}; }
  [[nodiscard]] Point of_point(Point p) const {
    return {a * p.x + c * p.y + e, b * p.x + d * p.y + f};
  }

  /// Whether it maps the plane to a line or a point, so that nothing is drawn.
  [[nodiscard]] bool flattens() const;

  /// First `inner`, then this.
  Transform operator*(const Transform& inner) const;
};

/// Reads one attribute from left to right. Its errors name the element, the attribute and the
/// place.
class AttributeReader {
 public:
  AttributeReader(const Source& source, const SvgElement& element, std::string_view name)
      : source_(source), element_(element), name_(name), whole_(element[name]), rest_(whole_) {}

  /// Each reading function also passes the blanks and the comma that follow.
  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool at_number() const;
  double number();
  Point point();
  bool flag();
  /// Takes a token in any case, given in lower case.
  bool accept(std::string_view token);
  /// Returns 0, and stays, unless the next character is one of `letters`.
  char letter(std::string_view letters);
  /// In user units; `whole` is what 100% is, if that is known.
  double length(std::optional<double> whole);

  [[noreturn]] void expected(std::string_view wanted) const;

 private:
  double bare_number();
  void skip_separator();

  const Source& source_;
  const SvgElement& element_;
  std::string_view name_;
  std::string_view whole_;
  std::string_view rest_;
};

/// The width and height to which percentages refer, if the file states them.
struct Viewport {
  std::optional<double> width;
  std::optional<double> height;

  [[nodiscard]] std::optional<double> diagonal() const;
};

/// The value of an attribute that is one length, or nothing if it is absent or "auto".
std::optional<double> length_of(const Source& source, const SvgElement& element,
                                std::string_view name, std::optional<double> whole);

/// The element's `transform`, about its `transform-origin`.
Transform transform_of(const Source& source, const SvgElement& element, const Viewport& viewport);

/// What fits the element's `viewBox` into `viewport`, which becomes that box's size.
Transform enter_view_box(const Source& source, const SvgElement& element, Viewport& viewport);

}  // namespace lockstep::detail
