// A small line chart in SVG, against the logarithm of a size.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

struct ChartLine {
  struct Point {
    double log_size;
    double value;  ///< Positive.
  };
  std::vector<Point> points;
  std::string colour;
  std::string style{};  ///< Further attributes of the stroke.
  bool as_dots = false;
  std::string name{};  ///< Written at the line's end, if not empty.
};

struct Chart {
  std::string title;
  std::string size_name;  ///< What the horizontal axis is the logarithm of.
  std::vector<ChartLine> lines{};
  bool is_logarithmic = false;
  double room_for_names = 0;

  [[nodiscard]] std::string svg(double left, double top, double width, double height) const;
};

/// A whole document around `body`, on white.
std::string svg_page(std::string_view title, double width, double height, std::string_view body);

/// Any characters, as the content of an element of SVG or HTML.
std::string markup_text(std::string_view text);
/// `text` may hold any characters.
std::string svg_text(double x, double y, std::string_view text, std::string_view style = "");

}  // namespace lockstep::detail
