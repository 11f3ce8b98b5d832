#include "cli/svg_options.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

#include "cli/output_file.hpp"

namespace lockstep::tools {
namespace {

using Real = long double;  // A close-up can magnify far segments past the range of a double.
using Shapes = std::array<SvgOptions::Shape, 2>;

constexpr int page_width = 840;
constexpr int margin = 20;
constexpr int line_height = 22;
constexpr int close_up_height = 260;
constexpr std::size_t most_path_bytes = 500'000;
constexpr std::array<std::string_view, 2> colours = {"#d1402f", "#1f6fc4"};
constexpr std::array<char, 2> letters = {'A', 'B'};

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

/// Path data on a grid. A stroke that would cover no new square is left out, so the size of a path
/// is bounded by the grid, however many segments there are.
class GridPath {
 public:
  GridPath(const View& view, double squares_per_pixel)
      : scale_(squares_per_pixel),
        columns_(std::lround(view.width * scale_) + 1),
        rows_(std::lround(view.height * scale_) + 1),
        inked_(static_cast<std::size_t>(columns_ * rows_)) {}

  void stroke(const Pixel& from, const Pixel& to) {
    const Square first = snap(from);
    const Square last = snap(to);
    if (!ink(first, last)) return;
    if (first != pen_) data_ += fmt::format("M{} {}l", first.x, first.y);
    data_ += fmt::format("{}{} {}", first == pen_ ? " " : "", last.x - first.x, last.y - first.y);
    pen_ = last;
  }

  [[nodiscard]] const std::string& data() const { return data_; }

 private:
  struct Square {
    long x, y;
    friend bool operator==(const Square&, const Square&) = default;
  };

  [[nodiscard]] Square snap(const Pixel& pixel) const {
    return {std::clamp(std::lround(pixel.x * scale_), 0L, columns_ - 1),
            std::clamp(std::lround(pixel.y * scale_), 0L, rows_ - 1)};
  }

  /// Returns whether the line covers a square that was blank.
  bool ink(const Square& first, const Square& last) {
    constexpr long one = 1L << 16;  // Fixed point.
    const long steps = std::max({std::labs(last.x - first.x), std::labs(last.y - first.y), 1L});
    const long dx = (last.x - first.x) * one / steps;
    const long dy = (last.y - first.y) * one / steps;
    bool fresh = false;
    for (long i = 0; i <= steps; ++i) {
      const long x = (first.x * one + one / 2 + i * dx) / one;
      const long y = (first.y * one + one / 2 + i * dy) / one;
      auto square = inked_[static_cast<std::size_t>(y * columns_ + x)];
      if (!square) square = fresh = true;
    }
    return fresh;
  }

  double scale_;
  long columns_, rows_;
  std::vector<bool> inked_;
  Square pen_{-1, -1};
  std::string data_;
};

enum class Part { lines, points };

/// Draws on the finest grid that keeps the path small.
std::string path(const View& view, std::span<const Segment> segments, Part part,
                 std::string_view colour) {
  constexpr double coarsest = 0.25;
  for (double scale = 8;; scale /= 2) {
    GridPath grid(view, scale);
    const auto too_long = [&] { return scale > coarsest && grid.data().size() > most_path_bytes; };
    for (const Segment& segment : segments) {
      if (segment.is_point() != (part == Part::points)) continue;
      Pixel from = view.place(segment.from);
      Pixel to = view.place(segment.to);
      if (view.clip(from, to)) grid.stroke(from, to);
      if (too_long()) break;
    }
    if (too_long()) continue;
    if (grid.data().empty()) return "";
    const double width = part == Part::points ? 4 : segments.size() > 5000 ? 0.7 : 1.4;
    return fmt::format(
        "<path transform=\"scale({})\" stroke=\"{}\" stroke-width=\"{:.3g}\" d=\"{}\"/>\n",
        1 / scale, colour, width * scale, grid.data());
  }
}

struct FarthestPair {
  DirectedDistance found;
  std::size_t source;  // 0 for A, 1 for B.

  [[nodiscard]] std::string caption() const {
    return fmt::format("{} to {}: {:.6g}", letters.at(source), letters.at(1 - source),
                       found.distance);
  }
};

/// The circle about the farthest point touches the other shape and has none of it inside.
std::string marks(const View& view, const FarthestPair& pair) {
  const Pixel from = view.place(pair.found.from);
  const Pixel to = view.place(pair.found.to);
  const auto radius = static_cast<double>(pair.found.distance * view.pixels_per_unit);
  return fmt::format(
      R"(<g class="pair" stroke="#111"><title>{0}</title>)"
      R"(<circle cx="{1:.2f}" cy="{2:.2f}" r="{5:.2f}" stroke-dasharray="3 4" opacity=".6"/>)"
      R"(<path d="M{1:.2f} {2:.2f}L{3:.2f} {4:.2f}" stroke-width="2"/>)"
      R"(<circle cx="{3:.2f}" cy="{4:.2f}" r="3.5" fill="#fff"/>)"
      R"(<circle cx="{1:.2f}" cy="{2:.2f}" r="5" fill="{6}"/></g>)"
      "\n",
      pair.caption(), static_cast<double>(from.x), static_cast<double>(from.y),
      static_cast<double>(to.x), static_cast<double>(to.y), radius, colours.at(pair.source));
}

std::string panel(int left, int top, const View& view, const Shapes& shapes,
                  std::span<const FarthestPair> pairs) {
  std::string svg = fmt::format(
      R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" fill="none" stroke-linecap="round" )"
      R"(stroke-linejoin="round"><rect width="{2}" height="{3}" stroke="#bbb"/>)"
      "\n<g stroke-opacity=\".8\">\n",
      left, top, view.width, view.height);
  for (const Part part : {Part::lines, Part::points}) {
    for (const std::size_t i : {1, 0})
      svg += path(view, shapes.at(i).segments, part, colours.at(i));
  }
  svg += "</g>\n";
  for (const FarthestPair& pair : pairs) svg += marks(view, pair);
  return svg + "</svg>\n";
}

View overview(const Shapes& shapes) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};
  for (const SvgOptions::Shape& shape : shapes) {
    for (const Segment& segment : shape.segments) {
      for (const Point& end : {segment.from, segment.to}) {
        low = {std::min(low.x, end.x), std::min(low.y, end.y)};
        high = {std::max(high.x, end.x), std::max(high.y, end.y)};
      }
    }
  }
  constexpr int width = page_width - 2 * margin;
  constexpr int tallest = 640;
  const Real across = Real{high.x} - low.x;
  const Real up = Real{high.y} - low.y;
  const Real units_per_pixel = std::max(across / (width - 2 * margin), up / (tallest - 2 * margin));
  const Real scale = units_per_pixel > 0 ? 1 / units_per_pixel : 1;
  const int height = static_cast<int>(std::max(up * scale, 120.0L)) + 2 * margin;
  return {width, height, low.x + across / 2, low.y + up / 2, scale};
}

std::string escaped(std::string_view text) {
  const bool is_utf8 = json_string(text).find("\\ufffd") == std::string::npos;
  std::string out;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '<' || c == '>' || c == '&') {
      out += fmt::format("&#{};", byte);
    } else {
      out += byte < 0x20 || (byte >= 0x80 && !is_utf8) ? '?' : c;
    }
  }
  return out;
}

std::string text(int left, int baseline, std::string_view colour, std::string_view words) {
  return fmt::format("<text x=\"{}\" y=\"{}\" fill=\"{}\">{}</text>\n", left, baseline, colour,
                     escaped(words));
}

std::string drawing(const Shapes& shapes, std::span<const FarthestPair> pairs) {
  std::string body;
  int y = margin / 2;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const auto& [segments, name] = shapes.at(i);
    body += text(margin, y += line_height, colours.at(i),
                 fmt::format("{}: {}{}{} segment{}", letters.at(i), name, name.empty() ? "" : ", ",
                             segments.size(), segments.size() == 1 ? "" : "s"));
  }
  const View whole = overview(shapes);
  body += panel(margin, y += margin / 2, whole, shapes, pairs);
  y += whole.height + line_height + margin / 2;

  const int width = (page_width - margin) / static_cast<int>(pairs.size()) - margin;
  int left = margin;
  for (const FarthestPair& pair : pairs) {
    const auto& [x, y_of_point] = pair.found.from;
    const Real scale = pair.found.distance > 0 ? 0.35L * close_up_height / pair.found.distance
                                               : whole.pixels_per_unit;
    body += text(left, y, colours.at(pair.source),
                 fmt::format("{} at ({:.9g}, {:.9g})", pair.caption(), x, y_of_point));
    body += panel(left, y + margin / 2, {width, close_up_height, x, y_of_point, scale}, shapes,
                  {&pair, 1});
    left += width + margin;
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="14"><title>Hausdorff distance</title>)"
      "\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{2}</svg>\n",
      page_width, y + margin / 2 + close_up_height + margin, body);
}

}  // namespace

void SvgOptions::declare(Arguments& arguments) {
  arguments.output_file("--svg", path_, "Draw both shapes and the farthest pairs into this file");
}

void SvgOptions::require_writable() const {
  // Opening a pipe twice would end its reader's input.
  if (!path_.empty() && !std::filesystem::is_fifo(path_)) const OutputFile discarded(path_);
}

void SvgOptions::draw(const Shape& a, const Shape& b, const DirectedDistance& a_to_b,
                      const std::optional<DirectedDistance>& b_to_a) const {
  if (path_.empty()) return;
  std::vector<FarthestPair> pairs = {{a_to_b, 0}};
  if (b_to_a) pairs.push_back({*b_to_a, 1});
  OutputFile file(path_);
  file.stream() << drawing({a, b}, pairs);
  file.commit();
}

}  // namespace lockstep::tools
