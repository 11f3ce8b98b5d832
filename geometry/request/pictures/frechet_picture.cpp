#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/geometry/frechet/leashes.hpp>
#include <lockstep/geometry/shape_parts.hpp>

#include <lockstep/geometry/request/pictures/shape_pair.hpp>

namespace lockstep::detail {
namespace {

using namespace svg;

constexpr std::size_t most_edges_in_diagram = 40;
constexpr int diagram_height = 480;
constexpr int inner_width = page_width - 2 * margin;

/// A runs to the right and B upwards, each edge taking the same room.
class FreeSpaceDiagram {
 public:
  FreeSpaceDiagram(const ShapePair& lines, double distance)
      : lines_(lines),
        cell_width_(1.0 * inner_width / static_cast<double>(lines[0].segments.size())),
        cell_height_(1.0 * diagram_height / static_cast<double>(lines[1].segments.size())) {
    detail::Box box;
    for (const NamedShape& line : lines) {
      for (const Segment& segment : line.segments) box = box.with(detail::Box::around(segment));
    }
    frame_ = detail::Frame(box);
    leash_ = detail::tolerated(distance, frame_);
  }

  [[nodiscard]] std::string draw(std::span<const detail::WalkLeash> leashes) const {
    std::string walk;
    for (const detail::WalkLeash& leash : leashes) {
      walk += fmt::format("{}{:.1f} {:.1f}", walk.empty() ? 'M' : 'L', leash.on_a * cell_width_,
                          diagram_height - leash.on_b * cell_height_);
    }
    return fmt::format(R"(<rect width="{}" height="{}" fill="#c9ced6"/>)"
                       R"(<path class="free-space" stroke="#fff" stroke-width="1.2" )"
                       R"(stroke-linecap="butt" d="{}"/>)"
                       R"(<path stroke="#888" stroke-width=".5" d="{}"/>)"
                       R"(<path class="walk" stroke="#2c8a4a" stroke-width="2" d="{}"/>)"
                       "\n",
                       inner_width, diagram_height, free_space(), grid(), walk);
  }

 private:
  /// One column of pixels at a time.
  [[nodiscard]] std::string free_space() const {
    std::string data;
    for (int x = 0; x < inner_width; ++x) {
      const double on_a = (x + 0.5) / cell_width_;
      const auto column = static_cast<std::size_t>(on_a);
      const detail::LineEdge of_a = edge(lines_[0].segments[column]);
      const Point point = of_a.point_at((on_a - static_cast<double>(column)) * of_a.end);
      double bottom = diagram_height;
      for (const Segment& segment : lines_[1].segments) {
        const detail::LineEdge of_b = edge(segment);
        const detail::FreeInterval free = of_b.within(of_b.sight(point), leash_ * leash_);
        if (!free.empty()) {
          const double high = of_b.end > 0 ? free.high / of_b.end : 1;
          data +=
              fmt::format("M{}.5 {:.1f}V{:.1f}", x, bottom - free.low / of_b.unit() * cell_height_,
                          bottom - high * cell_height_);
        }
        bottom -= cell_height_;
      }
    }
    return data;
  }

  [[nodiscard]] std::string grid() const {
    std::string data;
    for (std::size_t i = 1; i < lines_[0].segments.size(); ++i) {
      data += fmt::format("M{:.1f} 0V{}", static_cast<double>(i) * cell_width_, diagram_height);
    }
    for (std::size_t j = 1; j < lines_[1].segments.size(); ++j) {
      data += fmt::format("M0 {:.1f}H{}", static_cast<double>(j) * cell_height_, inner_width);
    }
    return data;
  }

  [[nodiscard]] detail::LineEdge edge(const Segment& segment) const {
    return {frame_.local(segment.from), frame_.local(segment.to)};
  }

  ShapePair lines_;
  double cell_width_;
  double cell_height_;
  detail::Frame frame_;
  double leash_ = 0;
};

std::string panel(int top, const View& view, const ShapePair& lines,
                  std::span<const Segment> leashes, const FrechetResult& result) {
  const Segment start{lines[0].segments.front().from, lines[0].segments.front().from};
  const Segment other_start{lines[1].segments.front().from, lines[1].segments.front().from};
  return framed(
      margin, top, view,
      fmt::format(R"(<g class="leashes">{}</g>{}{}{})"
                  R"(<g class="pair" stroke="#111"><title>The longest leash</title>{}</g>)"
                  "\n",
                  path(view, leashes, Part::lines, "#9aa3ad"), both_shapes(view, lines),
                  path(view, {&start, 1}, Part::points, colours[0]),
                  path(view, {&other_start, 1}, Part::points, colours[1]),
                  gap_marks(view, {result.from, result.to}, colours[0])));
}

}  // namespace

std::string frechet_picture(const NamedShape& a, const NamedShape& b, const FrechetResult& result) {
  const ShapePair lines = {a, b};
  const bool is_small = std::max(a.segments.size(), b.segments.size()) <= most_edges_in_diagram;
  const std::vector<detail::WalkLeash> walk = detail::leashes_along_walk(
      vertices_of(a.segments), vertices_of(b.segments), result.distance, is_small ? 512 : 128);
  std::vector<Segment> leashes;
  for (std::size_t i = 0; i < walk.size(); i += is_small ? 8 : 1) leashes.push_back(walk[i].ends);

  int y = margin / 2;
  std::string body = legend(lines, y);
  body += text(margin, y += line_height, "#111",
               fmt::format("Fréchet distance: {:.6g}, the black leash. The grey ones show an "
                           "optimal walk from the small dots on.",
                           result.distance));
  const View whole = overview({a.segments, b.segments});
  body += panel(y += margin / 2, whole, lines, leashes, result);
  y += whole.height + line_height + margin / 2;
  if (is_small) {
    body += text(margin, y, "#111",
                 "The free space at that distance, in white, and the walk. A runs to the right, "
                 "and B upwards.");
    body += framed(margin, y += margin / 2, {inner_width, diagram_height},
                   FreeSpaceDiagram(lines, result.distance).draw(walk));
    y += diagram_height;
  } else {
    body +=
        text(margin, y, "#111",
             fmt::format("The longest leash, at ({:.9g}, {:.9g})", result.from.x, result.from.y));
    body += panel(y += margin / 2, close_up(inner_width, result.from, result.distance, whole),
                  lines, leashes, result);
    y += close_up_height;
  }
  return page("Fréchet distance", y + margin, body);
}

}  // namespace lockstep::detail
