#include <lockstep/pram/verdicts/chart.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace lockstep::detail {
namespace {

constexpr double line_height = 11;

/// Round values from the bottom of the axis to its top.
std::vector<double> grid_values(double least, double most, bool is_logarithmic) {
  std::vector<double> values;
  if (is_logarithmic) {
    const int first = static_cast<int>(std::floor(std::log10(least)));
    const int last = std::max(static_cast<int>(std::ceil(std::log10(most))), first + 1);
    for (int power = first; power <= last; ++power) values.push_back(std::pow(10, power));
    return values;
  }
  double step = std::pow(10, std::floor(std::log10(most / 5)));
  for (const double factor : {2.0, 2.5, 2.0}) step *= most > 5 * step ? factor : 1;
  for (int i = 0; values.empty() || values.back() < most; ++i) values.push_back(i * step);
  return values;
}

std::string short_number(double value) {
  for (const auto& [unit, suffix] : {std::pair{1e9, "G"}, {1e6, "M"}, {1e3, "k"}}) {
    if (value >= unit) return fmt::format("{:g}{}", value / unit, suffix);
  }
  return fmt::format("{:g}", value);
}

struct Frame {
  double left, right, top, bottom;
  double first_size, last_size;
  std::vector<double> grid;
  bool is_logarithmic;

  [[nodiscard]] double x(double log_size) const {
    return left + (right - left) * (log_size - first_size) / (last_size - first_size);
  }
  [[nodiscard]] double y(double value) const {
    const auto scaled = [&](double one) { return is_logarithmic ? std::log(one) : one; };
    return bottom - (bottom - top) * (scaled(value) - scaled(grid.front())) /
                        (scaled(grid.back()) - scaled(grid.front()));
  }
};

std::string axes(const Frame& frame, const std::string& size_name) {
  std::string svg;
  for (const double value : frame.grid) {
    svg +=
        fmt::format("<path d=\"M{:.1f} {:.1f}H{:.1f}\" stroke=\"#e2e2e2\" stroke-width=\"1\"/>\n",
                    frame.left, frame.y(value), frame.right);
    svg +=
        svg_text(frame.left - 5, frame.y(value) + 4, short_number(value), R"(text-anchor="end")");
  }
  const int stride =
      1 + static_cast<int>(20 * (frame.last_size - frame.first_size) / (frame.right - frame.left));
  for (auto size = static_cast<int>(std::ceil(frame.first_size)); size <= frame.last_size;
       size += stride) {
    svg +=
        svg_text(frame.x(size), frame.bottom + 14, std::to_string(size), R"(text-anchor="middle")");
  }
  return svg + svg_text((frame.left + frame.right) / 2, frame.bottom + 27, "log₂ " + size_name,
                        R"(text-anchor="middle" fill="#666")");
}

std::string stroke(const Frame& frame, const ChartLine& line) {
  std::string path;
  for (const auto& [log_size, value] : line.points) {
    path += fmt::format("{}{:.1f} {:.1f}{}", line.as_dots || path.empty() ? 'M' : 'L',
                        frame.x(log_size), frame.y(value), line.as_dots ? "h0" : "");
  }
  return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" {}{}/>\n", path, line.colour,
                     line.style, line.as_dots ? R"( stroke-width="4" stroke-linecap="round")" : "");
}

/// In a column on the right, in the order of the lines' ends, each with a leader to its line.
std::string names(const Frame& frame, const std::vector<ChartLine>& lines) {
  std::vector<const ChartLine*> named;
  for (const ChartLine& line : lines) {
    if (!line.name.empty() && !line.points.empty()) named.push_back(&line);
  }
  std::ranges::stable_sort(
      named, {}, [&](const ChartLine* line) { return frame.y(line->points.back().value); });
  std::string svg;
  double y = frame.top - line_height;
  for (std::size_t i = 0; i < named.size(); ++i) {
    const ChartLine::Point end = named[i]->points.back();
    const double lowest = frame.bottom - line_height * static_cast<double>(named.size() - 1 - i);
    y = std::max(y + line_height, std::min(frame.y(end.value), lowest));
    svg += fmt::format(
        "<path d=\"M{:.1f} {:.1f}H{:.1f}L{:.1f} {:.1f}\" fill=\"none\" stroke=\"{}\" "
        "stroke-width=\"0.5\" stroke-dasharray=\"1 2\"/>\n",
        frame.x(end.log_size), frame.y(end.value), frame.right, frame.right + 14, y,
        named[i]->colour);
    svg += svg_text(frame.right + 16, y + 4, named[i]->name,
                    fmt::format(R"(fill="{}" font-size="10")", named[i]->colour));
  }
  return svg;
}

}  // namespace

std::string svg_page(std::string_view title, double width, double height, std::string_view body) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="11" fill="#222" stroke-width="1.4">)"
      "\n<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{3}</svg>\n",
      width, height, markup_text(title), body);
}

std::string Chart::svg(double left, double top, double width, double height) const {
  std::vector<double> sizes;
  std::vector<double> values;
  for (const ChartLine& line : lines) {
    for (const auto& [log_size, value] : line.points) {
      sizes.push_back(log_size);
      values.push_back(value);
    }
  }
  if (sizes.empty() || std::ranges::min(sizes) == std::ranges::max(sizes)) return "";
  const Frame frame{left + 44,
                    left + width - 12 - room_for_names,
                    top + 22,
                    top + height - 32,
                    std::ranges::min(sizes),
                    std::ranges::max(sizes),
                    grid_values(std::ranges::min(values), std::ranges::max(values), is_logarithmic),
                    is_logarithmic};
  std::string svg = svg_text(left + 12, top + 12, title) + axes(frame, size_name);
  for (const ChartLine& line : lines) svg += stroke(frame, line);
  return svg + names(frame, lines);
}

std::string markup_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

std::string svg_text(double x, double y, std::string_view text, std::string_view style) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style,
                     markup_text(text));
}

}  // namespace lockstep::detail
