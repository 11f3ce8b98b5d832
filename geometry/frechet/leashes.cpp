// Hirschberg's recursion: sweeps from both ends meet at the middle leash.
#include <lockstep/geometry/frechet/leashes.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/rules.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep::detail {
namespace {

using Line = std::vector<Point>;

double length_of_line(const Line& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += length_of({line[i - 1], line[i]});
  return length;
}

/// A vertex at which a leash is wanted.
struct Post {
  Index vertex;
  double on_given;
  LinePlace place{};
};

std::pair<Line, std::vector<Post>> with_posts(const Line& given, std::size_t count) {
  const double gap = length_of_line(given) / static_cast<double>(count);
  Line line;
  std::vector<Post> posts;
  double behind = 0;
  std::size_t next = 1;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const auto add = [&](Point point, double share, bool is_post) {
      if (is_post)
        posts.push_back({static_cast<Index>(line.size()), static_cast<double>(i) + share});
      line.push_back(point);
    };
    add(given[i], 0, i == 0 || i + 1 == given.size() || given.size() < count);
    if (i + 1 == given.size()) break;
    const LineEdge edge(given[i], given[i + 1]);
    const double length = length_of({edge.from, edge.to});
    for (; next < count && static_cast<double>(next) * gap < behind + length; ++next) {
      const double share = std::max(0.0, static_cast<double>(next) * gap - behind) / length;
      add(edge.point_at(share * edge.end), share, true);
    }
    behind += length;
  }
  return {line, posts};
}

/// The lowest place on each edge of b that a sweep reaches, forwards or along the reversed lines.
class Reach {
 public:
  Reach(Native& machine, const Line& a, const Line& b)
      : a_(with_boxes(machine, machine.load("a", a))),
        b_(with_boxes(machine, machine.load("b", b))),
        front_(machine, a_.edges()) {}

  [[nodiscard]] std::vector<LinePlace> at(Range columns, LinePlace start, Index rows,
                                          double leash) const {
    std::vector<LinePlace> reached;
    Native::Cpu cpu(0);
    BoundingRule rule(leash, leash);
    FreeSpaceSweep(cpu, a_, b_, front_, rule)
        .run(columns, start, rows, [&](Index edge, const BoundingRule::Entry& entry) {
          reached.push_back({edge, entry.at});
          return true;
        });
    return reached;
  }

  /// The two directions round differently, so each level gets a leash that is this much longer.
  static constexpr double growth = 0x1p-42;

 private:
  BoxedLine a_;
  BoxedLine b_;
  SweepFront<BoundingRule::Entry> front_;
};

class Halving {
 public:
  Halving(Native& machine, const Line& a, const Line& b)
      : a_(a),
        b_(b),
        forwards_(machine, a, b),
        backwards_(machine, {a.rbegin(), a.rend()}, {b.rbegin(), b.rend()}) {}

  /// The first and the last post have their places.
  void place(std::span<Post> posts, double leash) const {
    if (posts.size() < 3) return;
    const std::size_t half = posts.size() / 2;
    const Post& first = posts.front();
    const Post& last = posts.back();
    Post& middle = posts[half];
    const auto end = static_cast<Index>(a_.size() - 1);
    const auto from_start =
        forwards_.at({first.vertex, middle.vertex}, first.place, last.place.edge + 1, leash);
    double shortest = unbounded;
    for (const LinePlace& reversed :
         backwards_.at({end - last.vertex, end - middle.vertex},
                       {mirrored(last.place.edge), from_other_end(last.place).at},
                       mirrored(first.place.edge) + 1, leash)) {
      const LinePlace highest = from_other_end({mirrored(reversed.edge), reversed.at});
      const auto lowest = std::ranges::lower_bound(from_start, highest.edge, {}, &LinePlace::edge);
      if (lowest == from_start.end() || lowest->edge != highest.edge) continue;
      const LineEdge edge = edge_of(highest);
      if (lowest->at > highest.at + 0x1p-50 * edge.end) continue;
      const Sight sight = edge.sight(a_[middle.vertex]);
      const double at = std::max(lowest->at, std::min(sight.along, highest.at));
      if (edge.squared_at(sight, at) >= shortest) continue;
      shortest = edge.squared_at(sight, at);
      middle.place = {highest.edge, at};
    }
    if (shortest == unbounded) throw std::logic_error("frechet: no walk has this leash");
    place(posts.first(half + 1), leash + Reach::growth);
    place(posts.subspan(half), leash + Reach::growth);
  }

  [[nodiscard]] LineEdge edge_of(LinePlace place) const {
    return {b_[place.edge], b_[place.edge + 1]};
  }

 private:
  [[nodiscard]] Index mirrored(Index edge) const {
    return static_cast<Index>(b_.size() - 2 - edge);
  }
  [[nodiscard]] LinePlace from_other_end(LinePlace place) const {
    return {place.edge, edge_of(place).end - place.at};
  }

  const Line& a_;
  const Line& b_;
  Reach forwards_;
  Reach backwards_;
};

}  // namespace

std::vector<WalkLeash> leashes_along_walk(std::span<const Point> a, std::span<const Point> b,
                                          double distance, std::size_t count) {
  const FloatModeScope standard_mode;
  Native machine(1);
  const auto [lines, frame] = load_lines(machine, a, b);
  Line longer = machine.unload(lines.a);
  Line other = machine.unload(lines.b);
  const bool is_swapped = length_of_line(longer) < length_of_line(other);
  if (is_swapped) std::swap(longer, other);
  auto [line, posts] = with_posts(longer, count);
  const Halving halving(machine, line, other);
  const auto last_edge = static_cast<Index>(other.size() - 2);
  posts.front().place = {0, 0};
  posts.back().place = {last_edge, halving.edge_of({last_edge}).end};
  halving.place(posts, frame.local(distance) + Reach::growth);

  std::vector<WalkLeash> leashes;
  leashes.reserve(posts.size());
  for (const auto& [vertex, on_longer, place] : posts) {
    const LineEdge edge = halving.edge_of(place);
    const Point post = frame.given(line[vertex]);
    const Point point = frame.given(edge.point_at(place.at));
    const double on_other = place.edge + place.at / edge.unit();
    leashes.push_back(is_swapped ? WalkLeash{{point, post}, on_other, on_longer}
                                 : WalkLeash{{post, point}, on_longer, on_other});
  }
  return leashes;
}

}  // namespace lockstep::detail
