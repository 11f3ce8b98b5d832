#include "cli/svg_options.hpp"

#include <array>
#include <cstddef>
#include <vector>

#include <fmt/core.h>

#include "cli/svg_canvas.hpp"
#include "command/output_file.hpp"

namespace lockstep::tools {
namespace {

using namespace svg;

using Shapes = std::array<SvgOptions::Shape, 2>;

constexpr int close_up_height = 260;
constexpr std::array<std::string_view, 2> colours = {"#d1402f", "#1f6fc4"};
constexpr std::array<char, 2> letters = {'A', 'B'};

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
  std::string svg = "<g stroke-opacity=\".8\">\n";
  for (const Part part : {Part::lines, Part::points}) {
    for (const std::size_t i : {1, 0})
      svg += path(view, shapes.at(i).segments, part, colours.at(i));
  }
  svg += "</g>\n";
  for (const FarthestPair& pair : pairs) svg += marks(view, pair);
  return framed(left, top, view, svg);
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
  const View whole = overview({shapes[0].segments, shapes[1].segments});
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
  return page("Hausdorff distance", y + margin / 2 + close_up_height + margin, body);
}

}  // namespace

void SvgOptions::declare(Arguments& arguments) {
  arguments.output_file("--svg", path_, "Draw both shapes and the farthest pairs into this file");
}

void SvgOptions::require_writable() const { OutputFile::require_writable(path_); }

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
