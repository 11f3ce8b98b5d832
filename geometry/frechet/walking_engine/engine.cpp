#include <lockstep/geometry/frechet/walking_engine/engine.hpp>

#include <optional>
#include <stdexcept>
#include <tuple>

#include <lockstep/geometry/frechet/walking_engine/anchors.hpp>

namespace lockstep::detail {
namespace {

/// It ends at the next one's anchor. The last is only that anchor.
struct Window {
  WalkAnchor start;
  bool is_walked = false;
  LOCKSTEP_FIELDS(start, is_walked)
};

/// The leash from a to b at which a walk failed with a leash just too short.
template <class Cpu>
Segment leash_at_failure(Cpu& cpu, const WalkGround& ground, const WitnessRule::Entry& entry) {
  const auto [index, edge_index, is_of_a] = entry.failure;
  const Array<Point>& vertices = (is_of_a ? ground.a : ground.b).vertices;
  const LineEdge edge(cpu, (is_of_a ? ground.b : ground.a).vertices, edge_index);
  const Point vertex = cpu.read(vertices, index);
  const Sight sight = edge.sight(vertex);
  const Point other = edge.point_at(
      entry.setter == no_index
          ? sight.along
          : LineEdge::waiting_place(edge.sight(cpu.read(vertices, entry.setter)), sight));
  return is_of_a ? Segment{vertex, other} : Segment{other, vertex};
}

/// The vertices of a, with known places on the walk, between which it needs the bound.
template <class Cpu>
Range stretch_around(Cpu& cpu, const Array<LinePlace>& walk, const LeashBound& bound) {
  Range stretch = bound.vertices;
  if (bound.is_on_b) {
    const auto is_past = [&](Index edge) { return edge != no_index && edge >= bound.vertices.end; };
    for (stretch.end = 1; !is_past(cpu.read(walk, stretch.end).edge);) ++stretch.end;
    stretch.begin = stretch.end;
  }
  if (stretch.begin > 0) --stretch.begin;
  while (cpu.read(walk, stretch.begin).edge == no_index) --stretch.begin;
  while (cpu.read(walk, stretch.end).edge == no_index) ++stretch.end;
  return stretch;
}

/// An order of lines, the shorter first. The engine takes a pair in one order only, so that even
/// the roundings are symmetric.
template <Machine M>
bool comes_before(M& machine, const Array<Point>& a, const Array<Point>& b) {
  if (a.size() != b.size()) return a.size() < b.size();
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Point p = machine.read(a, i);
    const Point q = machine.read(b, i);
    if (p != q) return std::tie(p.x, p.y) < std::tie(q.x, q.y);
  }
  return false;
}

template <Machine M>
class Walking {
 public:
  /// With a `limit`, the leash is that and stays so.
  Walking(M& machine, const LinePair& lines, std::optional<double> limit)
      : machine_(machine),
        is_swapped_(comes_before(machine, lines.a, lines.b)),
        ground_(ground_of(is_swapped_ ? lines.b : lines.a, is_swapped_ ? lines.a : lines.b,
                          lines.slack, !limit)),
        bound_{limit ? *limit - lines.slack : lines.least} {
    const Index last = ground_.b.edges() - 1;
    end_ = {ground_.a.edges(), {last, LineEdge(machine, ground_.b.vertices, last).end}};
  }

  /// The distance, or infinity if it is beyond the limit.
  double run(Index spacing) {
    const auto phase = machine_.phase("walk");
    if (ground_.a.edges() <= spacing) return walk_whole(Gait::shorter_leash);
    Array<Window> windows = first_windows(spacing);
    if (4 * (windows.size() - 2) < (ground_.a.edges() - 1) / spacing) return walk_tangle();
    constexpr int most_rounds = 4;
    for (int round = 0; round < most_rounds && bound_.length < unbounded; ++round) {
      // A few windows go first, so that the rest begin with nearly the final leash.
      for (const Index stride : {8, 1}) walk_windows(windows, stride, Gait::shorter_leash);
      const std::size_t before = windows.size();
      windows = without_failed_anchors(windows);
      if (windows.size() == before && machine_.read(windows, 0).is_walked) return bound_.length;
      if (before > 8 && 2 * windows.size() < before) break;
    }
    // Nearest points mislead between signals, where a later wave may pass closer than the right
    // one.
    return walk_whole(Gait::in_step, Gait::shorter_leash);
  }

  /// After `run`: sweeps the walk's part that holds the bottleneck once more, to find it.
  Segment longest_leash() {
    const auto phase = machine_.phase("find the bottleneck");
    const SweepFront<WitnessRule::Entry> front(machine_, ground_.a.edges());
    machine_.write(ground_.walk, end_.vertex, end_.place);
    const auto found = allocate<Segment>(machine_, "longest leash", 1);
    machine_.step("follow the walk", 1, [=, ground = ground_, bound = bound_](auto& cpu) {
      const Range stretch = stretch_around(cpu, ground.walk, bound);
      const Index last = cpu.read(ground.walk, stretch.end).edge;
      WitnessRule rule(bound.length - ground.slack, bound.length + 1.5 * ground.slack);
      WitnessRule::Entry exit = WitnessRule::origin(0);
      FreeSpaceSweep(cpu, ground.a, ground.b, front, rule)
          .run(stretch, cpu.read(ground.walk, stretch.begin), last + 1,
               [&](Index edge, const WitnessRule::Entry& entry) {
                 if (edge == last) exit = entry;
                 return true;
               });
      if (!exit.has_failed()) throw std::logic_error("frechet: the walk misses its bottleneck");
      cpu.write(found, 0, leash_at_failure(cpu, ground, exit));
    });
    const Segment leash = machine_.read(found, 0);
    return is_swapped_ ? Segment{leash.to, leash.from} : leash;
  }

 private:
  WalkGround ground_of(const Array<Point>& a, const Array<Point>& b, double slack,
                       bool may_lengthen) {
    const auto edges = static_cast<Index>(a.size() - 1);
    return {with_boxes(machine_, a),
            with_boxes(machine_, b),
            {machine_, edges},
            allocate<LinePlace>(machine_, "walk", a.size()),
            slack,
            may_lengthen};
  }

  void take_in(const Array<LeashBound>& bounds) {
    const LeashBound::Greater greater;
    bound_ = greater(bound_, reduce(machine_, bounds, {}, greater));
  }

  Array<Window> first_windows(Index spacing) {
    const auto nearest =
        tabulate(machine_, {"nearest places", 256}, (ground_.a.edges() - 1) / spacing,
                 [=, ground = ground_](auto& cpu, Index k) {
                   const Point vertex = cpu.read(ground.a.vertices, (k + 1) * spacing);
                   return nearest_place(cpu, ground.b, vertex);
                 });
    const double before = bound_.length;
    take_in(tabulate(machine_, "first bounds", nearest.size(), [=](auto& cpu, Index k) {
      const Index vertex = (k + 1) * spacing;
      return LeashBound{std::sqrt(cpu.read(nearest, k).squared), {vertex, vertex}};
    }));
    const double farthest = bound_.length;
    // A tie with the leash is left to the walkers, who would reach the anchor.
    if (!ground_.may_lengthen)
      bound_.length = farthest > before + ground_.slack ? unbounded : before;
    const auto anchors = choose_anchors(machine_, ground_, nearest, spacing, farthest, end_);
    return tabulate(machine_, "windows", anchors.size(), [=](auto& cpu, Index i) {
      return Window{cpu.read(anchors, i), i + 1 == anchors.size()};
    });
  }

  /// Walks each `stride`th window, unless that is done.
  void walk_windows(const Array<Window>& windows, Index stride, Gait gait) {
    if (bound_.length == unbounded) return;
    const std::size_t count = divide_up(windows.size() - 1, stride);
    if (stride > 1 && count < 2) return;
    const auto walked = allocate<bool>(machine_, "walked", count);
    take_in(tabulate(machine_, {"walk windows", 1U << 14U}, count,
                     [=, ground = ground_, bound = bound_.length](auto& cpu, Index k) {
                       const Window window = cpu.read(windows, k * stride);
                       WindowWalker walker(cpu, ground, window.start,
                                           cpu.read(windows, k * stride + 1).start, bound);
                       cpu.write(walked, k, window.is_walked || walker.walk(gait));
                       return walker.bound();
                     }));
    machine_.step("mark windows", count, [=](auto& cpu) {
      const std::size_t i = cpu.id() * stride;
      cpu.write(windows, i, {cpu.read(windows, i).start, cpu.read(walked, cpu.id())});
    });
  }

  /// Lines that keep coming back have few anchors and dear sweeps, so a better start repays.
  double walk_tangle() {
    for (const bool of_a : {true, false}) {
      if (!ground_.may_lengthen) break;
      take_in(farthest_vertices(machine_, ground_, of_a, bound_.length));
    }
    return walk_whole(Gait::a_ahead, Gait::b_ahead, Gait::shorter_leash);
  }

  /// With each gait in turn, until one gets through.
  template <class... Gaits>
  double walk_whole(Gaits... gaits) {
    const auto whole = allocate<Window>(machine_, "windows", 2);
    machine_.write(whole, 0, {{0, {0, 0}}, false});
    machine_.write(whole, 1, {end_, true});
    (walk_windows(whole, 1, gaits), ...);
    return bound_.length;
  }

  Array<Window> without_failed_anchors(const Array<Window>& windows) {
    const std::size_t last = windows.size() - 1;
    return collect<Window>(machine_, "windows", last + 1, [=](auto& cpu, Index i, auto& emit) {
      const auto stays = [&](Index k) {
        return k == 0 || k == last ||
               (cpu.read(windows, k - 1).is_walked && cpu.read(windows, k).is_walked);
      };
      if (!stays(i)) return;
      const Window window = cpu.read(windows, i);
      emit(Window{window.start, i == last || (window.is_walked && stays(i + 1))});
    });
  }

  M& machine_;
  bool is_swapped_;
  WalkGround ground_;
  LeashBound bound_;
  WalkAnchor end_;
};

}  // namespace

template <Machine M>
Bottleneck distance_by_walking(M& machine, const LinePair& lines, Index spacing) {
  Walking walking(machine, lines, std::nullopt);
  const double distance = walking.run(spacing);
  if (distance <= lines.least + 1.25 * lines.slack) return {distance, lines.longer_end};
  return {distance, walking.longest_leash()};
}

template <Machine M>
bool decide_by_walking(M& machine, const LinePair& lines, double leash, Index spacing) {
  return Walking(machine, lines, leash).run(spacing) < unbounded;
}

template Bottleneck distance_by_walking(Native&, const LinePair&, Index);
template Bottleneck distance_by_walking(Simulator&, const LinePair&, Index);
template bool decide_by_walking(Native&, const LinePair&, double, Index);
template bool decide_by_walking(Simulator&, const LinePair&, double, Index);

}  // namespace lockstep::detail
