#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/geometry/index/distances.hpp>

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

  [[nodiscard]] std::string draw(std::span<const CoupledPositions> coupling) const {
    std::string walk;
    for (const auto [on_a, on_b] : coupling) {
      walk += fmt::format("{}{:.1f} {:.1f}", walk.empty() ? 'M' : 'L', on_a * cell_width_,
                          diagram_height - on_b * cell_height_);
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

/// Positions go on round a ring.
Point point_on(std::span<const Segment> line, double position) {
  const double edge = std::max(std::ceil(position) - 1, 0.0);
  return point_at(line[static_cast<std::size_t>(edge) % line.size()], position - edge);
}

/// At the walk's ends, and between them each time that both have gone an equal way together.
std::vector<Segment> leashes_along(const ShapePair& lines, std::span<const CoupledPositions> walk,
                                   std::size_t count) {
  const auto leash_at = [&](std::size_t i) {
    return Segment{point_on(lines[0].segments, walk[i].a), point_on(lines[1].segments, walk[i].b)};
  };
  const auto moves_to = [&](std::size_t i) {
    return std::array{Segment{leash_at(i - 1).from, leash_at(i).from},
                      Segment{leash_at(i - 1).to, leash_at(i).to}};
  };
  std::vector<long double> ways = {0};
  for (std::size_t i = 1; i < walk.size(); ++i) {
    ways.push_back(ways.back());
    for (const auto [from, to] : moves_to(i))
      ways.back() += std::hypot(to.x - from.x, to.y - from.y);
  }
  std::vector<Segment> leashes = {leash_at(0)};
  for (std::size_t k = 1; k < count && ways.back() > 0; ++k) {
    const long double way = ways.back() * k / count;
    const std::size_t i = std::ranges::lower_bound(ways, way) - ways.begin();
    const auto share = static_cast<double>((way - ways[i - 1]) / (ways[i] - ways[i - 1]));
    const auto [on_a, on_b] = moves_to(i);
    leashes.push_back({point_at(on_a, share), point_at(on_b, share)});
  }
  leashes.push_back(leash_at(walk.size() - 1));
  return leashes;
}

std::string panel(int top, const View& view, const ShapePair& lines,
                  std::span<const Segment> leashes, const FrechetResult& result) {
  const Segment start{leashes.front().from, leashes.front().from};
  const Segment other_start{leashes.front().to, leashes.front().to};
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

std::string frechet_picture(const NamedShape& a, const NamedShape& b, const Alignment& found) {
  const ShapePair lines = {a, b};
  const FrechetResult& result = found.leash;
  // The diagram has no room for a walk that goes backwards, or round a ring.
  const bool is_small = std::max(a.segments.size(), b.segments.size()) <= most_edges_in_diagram &&
                        !found.is_reversed && found.end <= static_cast<double>(b.segments.size());
  const std::vector<Segment> leashes = leashes_along(lines, found.coupling, is_small ? 64 : 128);

  int y = margin / 2;
  std::string body = legend(lines, y);
  body += paragraph(y, "#111",
                    fmt::format("Fréchet distance: {}, the black leash. The grey ones show an "
                                "optimal walk from the small dots on.",
                                plain(result.distance, 6, b.unit)));
  const View whole = overview({a.segments, b.segments});
  body += panel(y += margin / 2, whole, lines, leashes, result);
  y += whole.height + line_height + margin / 2;
  if (is_small) {
    body += text(margin, y, "#111",
                 "The free space at that distance, in white, and the walk. A runs to the right, "
                 "and B upwards.");
    body += framed(margin, y += margin / 2, {inner_width, diagram_height},
                   FreeSpaceDiagram(lines, result.distance).draw(found.coupling));
    y += diagram_height;
  } else {
    body += text(margin, y, "#111",
                 fmt::format("The longest leash, at ({}, {})", plain(result.from.x, 9),
                             plain(result.from.y, 9)));
    body += panel(y += margin / 2, close_up(inner_width, result.from, result.distance, whole),
                  lines, leashes, result);
    y += close_up_height;
  }
  return page("Fréchet distance", y + margin, body);
}

}  // namespace lockstep::detail
