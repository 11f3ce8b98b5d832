#include <lockstep/geometry/request/pictures/svg_canvas.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep::detail::svg {
namespace {

constexpr std::size_t most_path_bytes = 500'000;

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

}  // namespace

View overview(std::initializer_list<std::span<const Segment>> shapes) {
  detail::Box box;
  for (const auto shape : shapes) {
    for (const Segment& segment : shape) box = box.with(segment.from).with(segment.to);
  }
  const auto [low, high] = box;
  constexpr int width = page_width - 2 * margin;
  constexpr int tallest = 640;
  const Real across = Real{high.x} - low.x;
  const Real up = Real{high.y} - low.y;
  const Real units_per_pixel = std::max(across / (width - 2 * margin), up / (tallest - 2 * margin));
  const Real scale = units_per_pixel > 0 ? 1 / units_per_pixel : 1;
  const int height = static_cast<int>(std::max(up * scale, 120.0L)) + 2 * margin;
  return {width, height, low.x + across / 2, low.y + up / 2, scale};
}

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

std::string text(int left, int baseline, std::string_view colour, std::string_view words) {
  return fmt::format("<text x=\"{}\" y=\"{}\" fill=\"{}\">{}</text>\n", left, baseline, colour,
                     escaped(words));
}

std::string paragraph(int& y, std::string_view colour, std::string_view words) {
  constexpr std::size_t longest = 96;  // Bytes, which fit even in a wide font.
  constexpr int most_lines = 4;
  std::string svg;
  for (int lines = 0; !words.empty() && lines < most_lines; ++lines) {
    std::size_t end = words.size();
    if (end > longest) {
      const std::size_t blank = words.rfind(' ', longest);
      end = blank != words.npos && blank > longest / 2 ? blank + 1 : longest;
      while (end > longest / 2 && end < words.size() &&
             (static_cast<unsigned char>(words[end]) & 0xc0U) == 0x80U)
        --end;
    }
    svg += text(margin, y += line_height, colour, words.substr(0, end));
    words.remove_prefix(end);
  }
  return svg;
}

std::string plain(double value, int digits, std::string_view unit) {
  std::string number = fmt::format("{:.{}g}", value, digits);
  if (const double size = std::abs(value); size >= 1e-9 && size < 1e12) {
    const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(size)));
    number = fmt::format("{:.{}f}", value, std::max(decimals, 0));
    if (decimals > 0) number.erase(number.find_last_not_of('0') + 1);
    if (number.ends_with('.')) number.pop_back();
  }
  return unit.empty() ? number : fmt::format("{} {}", number, unit);
}

std::string framed(int left, int top, const View& view, std::string_view body) {
  return fmt::format(
      R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" fill="none" stroke-linecap="round" )"
      R"(stroke-linejoin="round"><rect width="{2}" height="{3}" stroke="#bbb"/>)"
      "\n{4}</svg>\n",
      left, top, view.width, view.height, body);
}

std::string page(std::string_view title, int height, std::string_view body) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="14"><title>{2}</title>)"
      "\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{3}</svg>\n",
      page_width, height, escaped(title), body);
}

}  // namespace lockstep::detail::svg
