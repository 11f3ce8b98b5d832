#include <lockstep/geometry/curves/snap_rounding.hpp>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>

#include <lockstep/geometry/curves/cgal_crossings.hpp>
#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {
namespace {

__extension__ using Wide = __int128;

Wide whole(double coordinate) { return static_cast<std::int64_t>(coordinate); }

/// Whether a segment meets the unit squares around the points of a box. A square includes its left
/// and lower sides, and of its corners only the lower left.
bool meets_squares(const Segment& segment, const Segment& box) {
  const auto& [from, to] = segment;
  if (std::max(from.x, to.x) < box.from.x || std::min(from.x, to.x) > box.to.x ||
      std::max(from.y, to.y) < box.from.y || std::min(from.y, to.y) > box.to.y) {
    return false;
  }
  const Wide dx = whole(to.x - from.x);
  const Wide dy = whole(to.y - from.y);
  // Twice the cross product with the way to a corner is a term of its y less a term of its x.
  const Wide bottom = dx * (2 * whole(box.from.y - from.y) - 1);
  const Wide top = dx * (2 * whole(box.to.y - from.y) + 1);
  const Wide left = dy * (2 * whole(box.from.x - from.x) - 1);
  const Wide right = dy * (2 * whole(box.to.x - from.x) + 1);
  return bottom == left || (std::min(bottom, top) < std::max(left, right) &&
                            std::max(bottom, top) > std::min(left, right));
}

/// A k-d tree: the middle of each range is its root, and has the range's box.
class HotSquares {
 public:
  explicit HotSquares(std::vector<Point> centres) : centres_(std::move(centres)) {
    std::sort(centres_.begin(), centres_.end());
    centres_.erase(std::unique(centres_.begin(), centres_.end()), centres_.end());
    boxes_.resize(centres_.size());
    build(0, std::ssize(centres_));
  }

  /// In order along an ascending segment.
  [[nodiscard]] std::vector<Point> along(const Segment& segment) const {
    std::vector<Point> met;
    gather(segment, 0, std::ssize(centres_), met);
    const bool falls = segment.to.y < segment.from.y;
    std::sort(met.begin(), met.end(), [&](Point a, Point b) {
      return a.x != b.x ? a.x < b.x : falls ? b.y < a.y : a.y < b.y;
    });
    return met;
  }

 private:
  void build(std::ptrdiff_t begin, std::ptrdiff_t end) {
    if (begin == end) return;
    Segment box{centres_[begin], centres_[begin]};
    for (std::ptrdiff_t i = begin; i < end; ++i) {
      box.from = {std::min(box.from.x, centres_[i].x), std::min(box.from.y, centres_[i].y)};
      box.to = {std::max(box.to.x, centres_[i].x), std::max(box.to.y, centres_[i].y)};
    }
    const bool wide = box.to.x - box.from.x > box.to.y - box.from.y;
    const std::ptrdiff_t middle = (begin + end) / 2;
    std::nth_element(centres_.begin() + begin, centres_.begin() + middle, centres_.begin() + end,
                     [&](Point a, Point b) { return wide ? a.x < b.x : a.y < b.y; });
    boxes_[middle] = box;
    build(begin, middle);
    build(middle + 1, end);
  }

  void gather(const Segment& segment, std::ptrdiff_t begin, std::ptrdiff_t end,
              std::vector<Point>& met) const {
    const std::ptrdiff_t middle = (begin + end) / 2;
    if (begin == end || !meets_squares(segment, boxes_[middle])) return;
    if (meets_squares(segment, {centres_[middle], centres_[middle]}))
      met.push_back(centres_[middle]);
    gather(segment, begin, middle, met);
    gather(segment, middle + 1, end, met);
  }

  std::vector<Point> centres_;
  std::vector<Segment> boxes_;
};

/// Joins the segments that overlap on one line, of which n would otherwise make n² equal pieces.
/// Points are left out.
std::vector<Segment> join_overlaps(std::span<const Segment> segments) {
  using Line = std::tuple<std::int64_t, std::int64_t, Wide>;  // Its least step, and its offset.
  std::vector<std::pair<Line, Segment>> by_line;
  for (const Segment& given : segments) {
    if (given.is_point()) continue;
    const auto [from, to] = given.ascending();
    const auto dx = static_cast<std::int64_t>(to.x - from.x);
    const auto dy = static_cast<std::int64_t>(to.y - from.y);
    const std::int64_t steps = std::gcd(dx, dy);
    const Wide offset = dx / steps * whole(from.y) - dy / steps * whole(from.x);
    by_line.push_back({{dx / steps, dy / steps, offset}, {from, to}});
  }
  std::sort(by_line.begin(), by_line.end());
  std::vector<Segment> joined;
  for (std::size_t i = 0; i < by_line.size(); ++i) {
    const auto& [line, segment] = by_line[i];
    if (i > 0 && by_line[i - 1].first == line && segment.from < joined.back().to) {
      joined.back().to = std::max(joined.back().to, segment.to);
    } else {
      joined.push_back(segment);
    }
  }
  return joined;
}

}  // namespace

std::vector<Segment> snap_round(std::span<const Segment> segments) {
  const std::vector<Segment> joined = join_overlaps(segments);
  std::vector<Point> centres = rounded_crossings(joined, max_self_crossings);
  std::vector<Segment> pieces;
  for (const Segment& segment : segments) {
    centres.insert(centres.end(), {segment.from, segment.to});
    if (segment.is_point()) pieces.push_back(segment);
  }
  const HotSquares hot(std::move(centres));

  // Segments that all but overlap share many squares without crossing in them.
  const std::size_t most_pieces = 4 * (segments.size() + max_self_crossings);
  for (const Segment& segment : joined) {
    const std::vector<Point> way = hot.along(segment);
    for (std::size_t i = 1; i < way.size(); ++i)
      pieces.push_back(Segment{way[i - 1], way[i]}.ascending());
    if (pieces.size() > most_pieces) {
      throw InputError("a shape runs so close to itself that it falls into more than " +
                       std::to_string(most_pieces) +
                       " pieces, which is the limit of the Voronoi engine");
    }
  }
  return pieces;
}

}  // namespace lockstep::detail
