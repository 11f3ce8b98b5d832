// What the command's drawings share: windows on the plane, and paths of bounded size.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail::svg {

using Real = long double;  // A close-up can magnify far segments past the range of a double.

inline constexpr int page_width = 840;
inline constexpr int margin = 20;
inline constexpr int line_height = 22;

struct Pixel {
  Real x, y;
};

/// A window on the plane, `width` by `height` pixels.
struct View {
  int width, height;
  Real centre_x, centre_y, pixels_per_unit;

  [[nodiscard]] Pixel place(const Point& point) const {
    return {width / 2.0L + (point.x - centre_x) * pixels_per_unit,
            height / 2.0L - (point.y - centre_y) * pixels_per_unit};
  }

  /// Cuts a segment down to its visible part. Returns false if it has none.
  bool clip(Pixel& from, Pixel& to) const {
    const auto keep = [&](Real Pixel::*axis, Real Pixel::*other, Real border, Real outwards) {
      const bool from_out = (from.*axis - border) * outwards > 0;
      const bool to_out = (to.*axis - border) * outwards > 0;
      if (from_out == to_out) return !from_out;
      Pixel& out = from_out ? from : to;
      const Pixel& in = from_out ? to : from;
      out.*other =
          in.*other + (out.*other - in.*other) * ((border - in.*axis) / (out.*axis - in.*axis));
      out.*axis = border;
      return true;
    };
    return keep(&Pixel::x, &Pixel::y, 0, -1) && keep(&Pixel::x, &Pixel::y, width, 1) &&
           keep(&Pixel::y, &Pixel::x, 0, -1) && keep(&Pixel::y, &Pixel::x, height, 1);
  }
};

/// The view of all the shapes that fills the page's width, or the greatest height.
View overview(std::initializer_list<std::span<const Segment>> shapes);

enum class Part { lines, points };

/// Draws on the finest grid that keeps the path small.
std::string path(const View& view, std::span<const Segment> segments, Part part,
                 std::string_view colour);

/// `words` stay text, whatever they hold.
std::string text(int left, int baseline, std::string_view colour, std::string_view words);

/// As `text`, on as many lines below `y` as the page's width needs. `y` moves down.
std::string paragraph(int& y, std::string_view colour, std::string_view words);

/// To so many digits, and with an exponent only if it would else be very long.
std::string plain(double value, int digits, std::string_view unit = {});

/// A view's drawing within a border, at its place on the page.
std::string framed(int left, int top, const View& view, std::string_view body);

/// The whole document.
std::string page(std::string_view title, int height, std::string_view body);

}  // namespace lockstep::detail::svg
