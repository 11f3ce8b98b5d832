#include <lockstep/geometry/index/windings.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <tuple>

#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/orientation.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {
namespace {

bool boxes_meet(const Box& a, const Box& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/// Whether the box surely lies on one side of the segment's line. An overflow says no.
bool is_beside(const Segment& line, const Box& box) {
  const double x = line.to.x - line.from.x;
  const double y = line.to.y - line.from.y;
  const auto [low_left, high_left] =
      std::minmax({x * (box.low.y - line.from.y), x * (box.high.y - line.from.y)});
  const auto [low_right, high_right] =
      std::minmax({y * (box.low.x - line.from.x), y * (box.high.x - line.from.x)});
  const auto is_above = [](double a, double b) {
    return a - b > 4 * rounding_error * (std::abs(a) + std::abs(b)) + underflow_error;
  };
  return is_above(low_left, high_right) || is_above(low_right, high_left);
}

/// Where two segments cross at an end of neither. It is the same in every order and direction.
Point crossing_of(const Segment& one, const Segment& other) {
  using Real = long double;
  const auto [a, b] = std::minmax({one.ascending(), other.ascending()});
  const auto height = [&line = b](Point p) {
    return std::abs((Real{line.to.x} - line.from.x) * (Real{p.y} - line.from.y) -
                    (Real{line.to.y} - line.from.y) * (Real{p.x} - line.from.x));
  };
  const Real before = height(a.from);
  const Real both = before + height(a.to);
  const Real t = both > 0 ? before / both : 0;
  const auto along = [t](double from, double to, double other_from, double other_to) {
    return std::clamp(static_cast<double>(from + t * (Real{to} - from)),
                      std::max(std::min(from, to), std::min(other_from, other_to)),
                      std::min(std::max(from, to), std::max(other_from, other_to)));
  };
  return {along(a.from.x, a.to.x, b.from.x, b.to.x), along(a.from.y, a.to.y, b.from.y, b.to.y)};
}

struct WallMeeting {
  enum class Place { start, end, wall_start, wall_end, between };

  Winding change;
  Place place = Place::between;
};

/// Nothing if the path crosses the wall under neither nudge.
std::optional<WallMeeting> meet_wall(const Segment& path, const Segment& wall, int weight) {
  const auto side_of = [](const Segment& line, Point point) {
    return line.ends_at(point) ? Sign::zero : orientation(line.from, line.to, point);
  };
  const Sign first = side_of(path, wall.from);
  const Sign last = side_of(path, wall.to);
  if (first == last) return std::nullopt;
  const Sign start = side_of(wall, path.from);
  const Sign end = side_of(wall, path.to);
  const auto change = [&](bool is_plus) {
    const auto is_left = [](Sign side, bool if_on) {
      return side == Sign::zero ? if_on : side == Sign::positive;
    };
    const bool path_goes_left = is_nudged_left(wall) == is_plus;
    const bool wall_goes_left = is_nudged_left(path) != is_plus;
    if (is_left(first, wall_goes_left) == is_left(last, wall_goes_left)) return 0;
    return (is_left(end, path_goes_left) ? weight : 0) -
           (is_left(start, path_goes_left) ? weight : 0);
  };
  const Winding both{change(true), change(false)};
  if (both.plus == 0 && both.minus == 0) return std::nullopt;
  using Place = WallMeeting::Place;
  return WallMeeting{both, start == Sign::zero   ? Place::start
                           : end == Sign::zero   ? Place::end
                           : first == Sign::zero ? Place::wall_start
                           : last == Sign::zero  ? Place::wall_end
                                                 : Place::between};
}

/// From just beyond `left`, where no ring winds.
Segment ray_to(Point point, double left) {
  return {{std::nextafter(std::min(left, point.x), -unbounded), point.y}, point};
}

/// One processor's search for the walls that count for one segment of the source.
template <class Cpu>
class WallSearch {
 public:
  WallSearch(Cpu& cpu, const FilledShape& area, const RingScopes& scopes, std::size_t segment)
      : cpu_(cpu), area_(area), scopes_(scopes) {
    if (scopes.ring_of.empty()) {
      scope_ = {{0, static_cast<Index>(area.walls.empty() ? 0 : area.segments.size())},
                area.tree.box.low.x};
    } else if (const Index ring = cpu.read(scopes.ring_of, segment); ring != no_index) {
      scope_ = cpu.read(scopes.of_ring, ring);
    }
  }

  [[nodiscard]] double left() const { return scope_.left; }

  /// Calls `visit(wall, meeting)`. Depth first, with a byte for each level in place of a stack.
  template <class Visit>
  void for_each_met(const Segment& path, const Visit& visit) {
    if (scope_.counted.empty() || path.is_point()) return;
    poll_interruption();
    const BoxTree& tree = area_.tree;
    const Box box = Box::around(path);
    const std::size_t first_lowest = tree.first_node(1);
    std::array<std::uint8_t, 12> unvisited{};  // 8^11 leaves are more than an array can hold.
    std::size_t depth = 0;
    std::size_t node = 0;
    unvisited[0] = children_near(node, path, box);
    while (depth > 0 || unvisited[0] != 0) {
      cpu_.charge();
      std::uint8_t& open = unvisited[depth];
      if (open == 0) {
        node = (node - 1) / fan_out;
        --depth;
        continue;
      }
      const auto k = static_cast<std::size_t>(std::countr_zero(open));
      open &= static_cast<std::uint8_t>(open - 1);
      if (node < first_lowest) {
        node = node * fan_out + 1 + k;
        unvisited[++depth] = children_near(node, path, box);
        continue;
      }
      const Range leaf = cpu_.read(tree.leaves, (node - first_lowest) * fan_out + k);
      for (Index i = leaf.begin; i < leaf.end; ++i) {
        const Segment wall = cpu_.read(tree.segments, i);
        const int weight = boxes_meet(box, Box::around(wall)) ? weight_of(i) : 0;
        if (weight == 0) continue;
        cpu_.charge();
        if (const auto meeting = meet_wall(path, wall, weight)) visit(wall, *meeting);
      }
    }
  }

 private:
  std::uint8_t children_near(std::size_t position, const Segment& path, const Box& box) {
    const BoxNode node = cpu_.read(area_.tree.nodes, position);
    const double shorter_side = std::min(box.high.x - box.low.x, box.high.y - box.low.y);
    unsigned near = 0;
    for (std::size_t k = 0; k < fan_out; ++k) {
      cpu_.charge();
      const Box child = node.child(k);
      if (!boxes_meet(box, child)) continue;
      if (child.longer_side() > shorter_side || !is_beside(path, child)) near |= 1U << k;
    }
    return static_cast<std::uint8_t>(near);
  }

  int weight_of(Index in_tree) {
    const Array<Index>& positions = area_.tree.positions;
    const Index segment = positions.empty() ? in_tree : cpu_.read(positions, in_tree);
    if (segment < scope_.counted.begin || segment >= scope_.counted.end) return 0;
    const Wall wall = area_.wall(cpu_, segment);
    if (wall.weight != 0 && scope_.only_larger) {
      const RingScope other = cpu_.read(scopes_.of_ring, cpu_.read(scopes_.ring_of, segment));
      if (!other.may_hold(scope_)) return 0;
    }
    return wall.weight;
  }

  Cpu& cpu_;
  const FilledShape& area_;
  const RingScopes& scopes_;
  RingScope scope_;
};

/// How the winding changes over one segment of the source.
struct Passage {
  bool is_anew = false;  ///< The way to its start is from outside, not from the segment before.
  Winding with_way;      ///< Over that way and the segment.
  Winding after_start;   ///< From its first part to its end.
  Index cuts = 0;
  bool is_met = false;
  LOCKSTEP_FIELDS(is_anew, with_way, after_start, cuts, is_met)
};

template <class Cpu>
Passage pass_along(Cpu& cpu, const Array<Segment>& source, const FilledShape& area,
                   const RingScopes& scopes, std::size_t i) {
  WallSearch search(cpu, area, scopes, i);
  const Segment segment = cpu.read(source, i);
  const Point start = segment.from;
  Passage passage{.is_anew = true};
  Segment way = boxes_meet(area.tree.box, {start, start}) ? ray_to(start, search.left())
                                                          : Segment{start, start};
  const Array<Index>& ring_of = scopes.ring_of;
  if (i > 0 && (ring_of.empty() || cpu.read(ring_of, i - 1) == cpu.read(ring_of, i))) {
    const Segment onwards{cpu.read(source, i - 1).to, start};
    passage.is_anew = Box::around(way).longer_side() < Box::around(onwards).longer_side();
    if (!passage.is_anew) way = onwards;
  }
  for (const bool is_way : {true, false}) {
    search.for_each_met(is_way ? way : segment, [&](const Segment&, const WallMeeting& meeting) {
      passage.with_way = passage.with_way + meeting.change;
      passage.is_met |= !is_way;
      if (is_way || meeting.place == WallMeeting::Place::start) return;
      passage.after_start = passage.after_start + meeting.change;
      if (meeting.place != WallMeeting::Place::end) ++passage.cuts;
    });
  }
  return passage;
}

struct WallCut {
  Index segment = 0;
  double along = 0;  ///< The coordinate in which the segment is longer, with the sign that rises.
  Point at;
  Winding change;  ///< At first its own, and then that of the segment's cuts up to it.
  bool is_crossing = false;
  LOCKSTEP_FIELDS(segment, along, at, change, is_crossing)
};

WallCut cut_by(const Segment& wall, const WallMeeting& meeting, const Segment& path, Index number) {
  using enum WallMeeting::Place;
  const Point at = meeting.place == wall_start ? wall.from
                   : meeting.place == wall_end ? wall.to
                                               : crossing_of(path, wall);
  const Point way{path.to.x - path.from.x, path.to.y - path.from.y};
  const double along =
      std::abs(way.x) >= std::abs(way.y) ? (way.x > 0 ? at.x : -at.x) : (way.y > 0 ? at.y : -at.y);
  return {number, along, at, meeting.change, meeting.place == between};
}

template <Machine M>
Array<WallCut> cuts_in_order(M& machine, const Array<Segment>& source, const FilledShape& area,
                             const RingScopes& scopes, const Array<std::size_t>& starts) {
  const auto cuts = allocate<WallCut>(machine, "cuts", machine.read(starts, source.size()));
  if (cuts.empty()) return cuts;
  machine.step({"find cuts", 32}, source.size(), [=](auto& cpu) {
    const auto i = static_cast<Index>(cpu.id());
    std::size_t next = cpu.read(starts, i);
    if (next == cpu.read(starts, i + 1)) return;
    const Segment path = cpu.read(source, i);
    WallSearch(cpu, area, scopes, i).for_each_met(path, [&](const Segment& wall, WallMeeting met) {
      if (met.place > WallMeeting::Place::end) cpu.write(cuts, next++, cut_by(wall, met, path, i));
    });
  });
  sort(machine, cuts, [](const WallCut& a, const WallCut& b) {
    return std::tie(a.segment, a.along) < std::tie(b.segment, b.along);
  });
  segmented_scan_items(
      machine, cuts.size(), [=](auto& cpu, std::size_t i) { return cpu.read(cuts, i); },
      [=](auto& cpu, std::size_t i) { return cpu.read(starts, cpu.read(cuts, i).segment) == i; },
      [](const WallCut& earlier, WallCut later) {
        later.change = earlier.change + later.change;
        return later;
      },
      [=](auto& cpu, std::size_t i, const WallCut& cut) { cpu.write(cuts, i, cut); });
  return cuts;
}

}  // namespace

template <Machine M>
Array<WoundPart> wound_parts(M& machine, const Array<Segment>& source, const FilledShape& area,
                             const RingScopes& scopes) {
  const std::size_t n = source.size();
  if (n == 0) return {};
  const auto phase = machine.phase("cut at rings");
  const auto passages = tabulate(machine, {"passages", 128}, n, [=](auto& cpu, std::size_t i) {
    return pass_along(cpu, source, area, scopes, i);
  });
  const auto at_start = allocate<Winding>(machine, "windings", n);
  segmented_scan_items(
      machine, n, [=](auto& cpu, std::size_t i) { return cpu.read(passages, i).with_way; },
      [=](auto& cpu, std::size_t i) { return cpu.read(passages, i).is_anew; }, std::plus<>(),
      [=](auto& cpu, std::size_t i, Winding at_end) {
        cpu.write(at_start, i, at_end - cpu.read(passages, i).after_start);
      });
  const auto starts = slice_starts(machine, "first cuts", n, [=](auto& cpu, std::size_t i) {
    return cpu.read(passages, i).cuts;
  });
  const auto cuts = cuts_in_order(machine, source, area, scopes, starts);

  // One part begins at each segment's start, and one at each cut.
  const auto parts = allocate<WoundPart>(machine, "parts", n + cuts.size());
  machine.step({"make parts", 4}, parts.size(), [=](auto& cpu) {
    const bool is_first = cpu.id() < n;
    const WallCut cut =
        is_first ? WallCut{static_cast<Index>(cpu.id())} : cpu.read(cuts, cpu.id() - n);
    const std::size_t next = is_first ? cpu.read(starts, cut.segment) : cpu.id() - n + 1;
    const bool is_last = next == cpu.read(starts, cut.segment + 1);
    Segment part = cpu.read(source, cut.segment);
    if (!is_first) part.from = cut.at;
    if (!is_last) part.to = cpu.read(cuts, next).at;
    cpu.write(parts, cut.segment + next,
              {part, cut.segment, cpu.read(at_start, cut.segment) + cut.change, cut.is_crossing,
               part.is_point() && !(is_first && is_last), cpu.read(passages, cut.segment).is_met});
  });
  return parts;
}

template <Machine M>
Index polygon_around(M& machine, const FilledShape& area, Point point) {
  if (area.walls.empty()) return no_index;
  const std::size_t n = area.segments.size();
  const Segment ray = ray_to(point, area.tree.box.low.x);
  const auto so_far = tabulate(machine, {"windings so far", 4}, n, [=](auto& cpu, std::size_t i) {
    const auto meeting = meet_wall(ray, cpu.read(area.segments, i), area.wall(cpu, i).weight);
    return meeting ? meeting->change.plus : 0;
  });
  prefix_sum(machine, so_far);
  if (machine.read(so_far, n - 1) <= 0) return no_index;
  // After the last ring before which the point is outside, it stays inside.
  const auto if_outside = [=](auto& cpu, std::size_t i) {
    const bool counts = i > 0 && area.wall(cpu, i).opens_ring && cpu.read(so_far, i - 1) <= 0;
    return counts ? static_cast<Index>(i) : Index{0};
  };
  return reduce_items(machine, n, if_outside, 0, Maximum());
}

template Array<WoundPart> wound_parts(Native&, const Array<Segment>&, const FilledShape&,
                                      const RingScopes&);
template Array<WoundPart> wound_parts(Simulator&, const Array<Segment>&, const FilledShape&,
                                      const RingScopes&);
template Index polygon_around(Native&, const FilledShape&, Point);
template Index polygon_around(Simulator&, const FilledShape&, Point);

}  // namespace lockstep::detail
