#include <cstddef>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/directed_distance.hpp>

#include <lockstep/geometry/request/pictures/shape_pair.hpp>

namespace lockstep::detail {
namespace {

using namespace svg;

struct FarthestPair {
  DirectedDistance found;
  std::size_t source;  // 0 for A, 1 for B.
  std::string_view unit;

  [[nodiscard]] std::string caption() const {
    return fmt::format("{} to {}: {}", letters.at(source), letters.at(1 - source),
                       plain(found.distance, 6, unit));
  }
};

/// The circle about the farthest point touches the other shape and has none of it inside.
std::string marks(const View& view, const FarthestPair& pair) {
  const Pixel from = view.place(pair.found.from);
  return fmt::format(
      R"(<g class="pair" stroke="#111"><title>{}</title>)"
      R"(<circle cx="{:.2f}" cy="{:.2f}" r="{:.2f}" stroke-dasharray="3 4" opacity=".6"/>{}</g>)"
      "\n",
      pair.caption(), static_cast<double>(from.x), static_cast<double>(from.y),
      static_cast<double>(pair.found.distance * view.pixels_per_unit),
      gap_marks(view, {pair.found.from, pair.found.to}, colours.at(pair.source)));
}

std::string panel(int left, int top, const View& view, const ShapePair& shapes,
                  std::span<const FarthestPair> pairs) {
  std::string svg = both_shapes(view, shapes);
  for (const FarthestPair& pair : pairs) svg += marks(view, pair);
  return framed(left, top, view, svg);
}

}  // namespace

std::string hausdorff_picture(const NamedShape& a, const NamedShape& b,
                              const DirectedDistance& a_to_b,
                              const std::optional<DirectedDistance>& b_to_a,
                              std::string_view title) {
  const ShapePair shapes = {a, b};
  std::vector<FarthestPair> pairs = {{a_to_b, 0, b.unit}};
  if (b_to_a) pairs.push_back({*b_to_a, 1, b.unit});
  int y = margin / 2;
  std::string body = legend(shapes, y);
  const View whole = overview({a.segments, b.segments});
  body += panel(margin, y += margin / 2, whole, shapes, pairs);
  y += whole.height + line_height + margin / 2;

  const int width = (page_width - margin) / static_cast<int>(pairs.size()) - margin;
  int left = margin;
  for (const FarthestPair& pair : pairs) {
    const Point from = pair.found.from;
    body += text(left, y, colours.at(pair.source), pair.caption());
    body += text(left, y + line_height, colours.at(pair.source),
                 fmt::format("at ({}, {})", plain(from.x, 9), plain(from.y, 9)));
    body += panel(left, y + line_height + margin / 2,
                  close_up(width, from, pair.found.distance, whole), shapes, {&pair, 1});
    left += width + margin;
  }
  return page(title, y + line_height + margin / 2 + close_up_height + margin, body);
}

}  // namespace lockstep::detail
