#include <lockstep/geometry/index/filling.hpp>

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>
#include <lockstep/pram/detail/borrow.hpp>

namespace lockstep::detail {
namespace {

using Cause = RingFault::Cause;

/// For each group, its items combined. Those of a group stand together, and each group has some.
template <Machine M, class GroupOf, class Item, class Combine>
auto for_each_group(M& machine, const char* name, std::size_t groups, std::size_t n,
                    const GroupOf& group_of, const Item& item, const Combine& combine) {
  auto totals = allocate<ItemOf<M, Item>>(machine, name, groups);
  segmented_scan_items(
      machine, n, item,
      [=](auto& cpu, std::size_t i) { return i == 0 || group_of(cpu, i - 1) != group_of(cpu, i); },
      combine,
      [=](auto& cpu, std::size_t i, const auto& total) {
        const Index group = group_of(cpu, i);
        if (group == no_index || (i + 1 < n && group_of(cpu, i + 1) == group)) return;
        cpu.write(totals, group, total);
      });
  return totals;
}

template <Machine M, class FaultAt>
RingFault first_fault(M& machine, std::size_t n, const FaultAt& fault_at) {
  return reduce_items(machine, n, fault_at, {},
                      [](const RingFault& a, const RingFault& b) { return a ? a : b; });
}

template <Machine M>
class WallFinder {
 public:
  WallFinder(M& machine, const FilledShape& shape, const Array<Ring>& rings)
      : machine_(machine), shape_(shape), rings_(rings) {}

  RingFault run() {
    locate_rings();
    if (const RingFault gap = find_gap()) return gap;
    if (const RingFault fault = find_turns()) return fault;
    if (has(Ring::Kind::hole)) {
      weigh([](auto&, Index, Ring::Kind kind) { return kind == Ring::Kind::hole; });
      if (const RingFault fault = check_holes()) return fault;
    }
    Array<int> depths;
    if (rings_.size() > 1 && has(Ring::Kind::loop)) depths = depths_of_loops();
    weigh([=](auto& cpu, Index ring, Ring::Kind kind) {
      return kind == Ring::Kind::hole || (!depths.empty() && cpu.read(depths, ring) % 2 == 1);
    });
    return {};
  }

 private:
  void locate_rings() {
    const std::size_t n = shape_.segments.size();
    ring_of_ = tabulate(machine_, {"ring of segment", 4}, n, [rings = rings_](auto& cpu, Index i) {
      const Index ring = partition_point(cpu, 0, rings.size(),
                                         [&](Index k) { return cpu.read(rings, k).end <= i; });
      return ring < rings.size() && cpu.read(rings, ring).begin <= i ? ring : no_index;
    });
    boxes_ = for_each_group(
        machine_, "ring boxes", rings_.size(), n,
        [ring_of = ring_of_](auto& cpu, std::size_t i) { return cpu.read(ring_of, i); },
        [all = shape_.segments](auto& cpu, std::size_t i) { return Box::around(cpu.read(all, i)); },
        Box::Union());
  }

  bool has(Ring::Kind kind) {
    const auto is_one = [=, rings = rings_](auto& cpu, std::size_t i) {
      return cpu.read(rings, i).kind == kind;
    };
    return reduce_items(machine_, rings_.size(), is_one, false, std::logical_or<>());
  }

  RingFault find_gap() {
    return first_fault(
        machine_, ring_of_.size(),
        [rings = rings_, ring_of = ring_of_, all = shape_.segments](auto& cpu, Index i) {
          const Index number = cpu.read(ring_of, i);
          if (number == no_index) return RingFault{};
          const Ring ring = cpu.read(rings, number);
          const Point end = cpu.read(all, i).to;
          const Point next = cpu.read(all, i + 1 == ring.end ? ring.begin : i + 1).from;
          return end == next ? RingFault{} : RingFault{i, Cause::gap, end};
        });
  }

  /// Writes the walls. Until the turns are known, each ring counts as counter-clockwise.
  template <class IsHole>
  void weigh(const IsHole& is_hole) {
    machine_.step(
        "weigh walls", ring_of_.size(),
        [=, shape = shape_, rings = rings_, ring_of = ring_of_, turns = turns_](auto& cpu) {
          Wall wall;
          if (const Index number = cpu.read(ring_of, cpu.id()); number != no_index) {
            const Ring ring = cpu.read(rings, number);
            const int turn = turns.empty() ? 1 : cpu.read(turns, number);
            wall = {static_cast<std::int8_t>(is_hole(cpu, number, ring.kind) ? -turn : turn),
                    ring.begin == cpu.id()};
          }
          cpu.write(shape.walls, shape.first_wall + cpu.id(), wall);
        });
  }
  void weigh_as_shells() {
    weigh([](auto&, Index, Ring::Kind) { return false; });
  }

  /// `scope_of(cpu, number, ring, box)` says which walls count for a ring.
  template <class ScopeOf>
  Array<RingScope> scopes(const ScopeOf& scope_of) {
    return tabulate(machine_, "scopes", rings_.size(),
                    [=, rings = rings_, boxes = boxes_](auto& cpu, Index i) {
                      return scope_of(cpu, i, cpu.read(rings, i), cpu.read(boxes, i));
                    });
  }
  Array<WoundPart> cut(const Array<RingScope>& of_rings) {
    return wound_parts(machine_, shape_.segments, shape_, {ring_of_, of_rings});
  }

  template <class Item, class Combine>
  Array<int> for_each_ring(const char* name, const Array<WoundPart>& parts, const Item& item,
                           const Combine& combine) {
    const auto ring_at = [=, ring_of = ring_of_](auto& cpu, std::size_t i) {
      return cpu.read(ring_of, cpu.read(parts, i).origin);
    };
    const auto item_at = [=](auto& cpu, std::size_t i) {
      return item(cpu, cpu.read(parts, i), ring_at(cpu, i));
    };
    return for_each_group(machine_, name, rings_.size(), parts.size(), ring_at, item_at, combine);
  }

  /// A ring's turn is the one winding number beside 0 that it may give.
  RingFault find_turns() {
    weigh_as_shells();
    const auto parts = cut(scopes([](auto&, Index, const Ring& ring, const Box& box) {
      return RingScope{{ring.begin, ring.end}, box.low.x, box};
    }));
    const auto first_not_zero = [](int a, int b) { return a != 0 ? a : b; };
    turns_ = for_each_ring(
        "turns of rings", parts,
        [=](auto&, const WoundPart& part, Index) {
          const int winding = first_not_zero(part.winding.plus, part.winding.minus);
          return part.is_void ? 0 : std::clamp(winding, -1, 1);
        },
        first_not_zero);
    return find_fault(parts, Cause::crosses_itself, Cause::crosses_itself, turns_);
  }

  /// A crossing is the plainer fault. Without `turns`, windings must be 0 or 1.
  RingFault find_fault(const Array<WoundPart>& parts, Cause of_crossing, Cause of_winding,
                       const Array<int>& turns) {
    for (const bool by_winding : {false, true}) {
      const RingFault fault =
          first_fault(machine_, parts.size(), [=, ring_of = ring_of_](auto& cpu, std::size_t i) {
            const WoundPart part = cpu.read(parts, i);
            const auto is_wrong = [&](int winding) {
              if (winding == 0 || part.is_void) return false;
              return winding !=
                     (turns.empty() ? 1 : cpu.read(turns, cpu.read(ring_of, part.origin)));
            };
            const bool is_fault = by_winding
                                      ? is_wrong(part.winding.plus) || is_wrong(part.winding.minus)
                                      : part.follows_crossing;
            if (!is_fault) return RingFault{};
            return RingFault{part.origin, by_winding ? of_winding : of_crossing, part.segment.from};
          });
      if (fault) return fault;
    }
    return {};
  }

  RingFault check_holes() {
    const auto is_hole = [rings = rings_](auto& cpu, std::size_t i) {
      return i < rings.size() && cpu.read(rings, i).kind == Ring::Kind::hole;
    };
    const auto count_until =
        tabulate(machine_, "polygon numbers", rings_.size(),
                 [=](auto& cpu, Index i) -> Index { return is_hole(cpu, i) ? 0 : 1; });
    prefix_sum(machine_, count_until);
    const auto polygon_of = [=](auto& cpu, std::size_t i) { return cpu.read(count_until, i) - 1; };
    const auto polygons = for_each_group(
        machine_, "polygons", machine_.read(count_until, rings_.size() - 1), rings_.size(),
        polygon_of,
        [rings = rings_, boxes = boxes_](auto& cpu, std::size_t i) {
          const Ring ring = cpu.read(rings, i);
          return RingScope{{ring.begin, ring.end}, cpu.read(boxes, i).low.x};
        },
        [](const RingScope& a, const RingScope& b) {
          return RingScope{{a.counted.begin, b.counted.end}, std::min(a.left, b.left)};
        });
    const auto parts = cut(scopes([=](auto& cpu, Index i, const Ring&, const Box&) {
      const bool has_holes = is_hole(cpu, i) || is_hole(cpu, i + 1);
      return has_holes ? cpu.read(polygons, polygon_of(cpu, i)) : RingScope{};
    }));
    return find_fault(parts, Cause::crosses_other, Cause::stray_hole, {});
  }

  Array<RingScope> scopes_of_loops() {
    const auto ring_at = [ring_of = ring_of_](auto& cpu, std::size_t i) {
      return cpu.read(ring_of, i);
    };
    // Whole numbers, as their sum is the same in every order. It may wrap round on the way.
    const auto swept = [=, all = shape_.segments, boxes = boxes_](auto& cpu, std::size_t i) {
      const Index ring = ring_at(cpu, i);
      const auto [low, high] = ring == no_index ? Box() : cpu.read(boxes, ring);
      if (!(low.x < high.x && low.y < high.y)) return std::uint64_t{0};
      const auto share = [low = low, size = difference(high, low)](Point point) {
        return Point{(point.x - low.x) / size.x, (point.y - low.y) / size.y};
      };
      const Segment side = cpu.read(all, i);
      return static_cast<std::uint64_t>(
          static_cast<std::int64_t>(cross(share(side.from), share(side.to)) * 0x1p59));
    };
    const auto fills = for_each_group(machine_, "fills of rings", rings_.size(), ring_of_.size(),
                                      ring_at, swept, std::plus<>());
    const Range all{0, static_cast<Index>(ring_of_.size())};
    return scopes(
        [=, left = shape_.tree.box.low.x](auto& cpu, Index i, const Ring& ring, const Box& box) {
          const auto fill = static_cast<double>(static_cast<std::int64_t>(cpu.read(fills, i)));
          return ring.kind == Ring::Kind::loop
                     ? RingScope{all, left, box, true, std::abs(fill) * 0x1p-60}
                     : RingScope{};
        });
  }

  /// The winding number on the inner side of a part of a ring with that turn.
  static int inner_winding(const WoundPart& part, const Segment& side, int turn) {
    if (part.segment.is_point()) return std::numeric_limits<int>::max();
    return is_nudged_left(side) == (turn > 0) ? part.winding.plus : part.winding.minus;
  }

  /// How many larger loops are around all of each loop's inner side.
  Array<int> depths_of_loops() {
    weigh_as_shells();
    const Array<RingScope> loops = scopes_of_loops();
    const auto parts = cut(loops);
    const auto depths = for_each_ring(
        "depths of loops", parts,
        [turns = turns_, all = shape_.segments](auto& cpu, const WoundPart& part, Index ring) {
          if (ring == no_index) return 0;
          return inner_winding(part, cpu.read(all, part.origin), cpu.read(turns, ring));
        },
        Minimum());
    // Several loops may cover one together, if their walls meet it.
    const auto met = for_each_ring(
        "loops that are met", parts,
        [](auto&, const WoundPart& part, Index) { return part.is_met ? 1 : 0; }, Maximum());
    const auto doubtful = collect<Index>(machine_, "doubtful loops", rings_.size(),
                                         [=](auto& cpu, Index i, const auto& emit) {
                                           if (cpu.read(met, i) > 0 && cpu.read(depths, i) > 0)
                                             emit(i);
                                         });
    machine_.fork("try loops one by one", doubtful.size(), [&](std::size_t k) {
      const Index i = machine_.read(doubtful, k);
      machine_.write(depths, i, holders_of(i, loops, machine_.read(depths, i)));
    });
    return depths;
  }

  /// How many loops each hold all of one, which lies at least `depth` deep in them.
  int holders_of(Index number, const Array<RingScope>& loops, int depth) {
    const auto larger = collect<Index>(
        machine_, "larger loops", loops.size(),
        [=, own = machine_.read(loops, number)](auto& cpu, Index i, const auto& emit) {
          if (cpu.read(loops, i).may_hold(own)) emit(i);
        });
    if (larger.size() == static_cast<std::size_t>(depth)) return depth;
    const Ring ring = machine_.read(rings_, number);
    const auto sides = tabulate(
        machine_, "sides", ring.end - ring.begin,
        [=, all = shape_.segments](auto& cpu, Index i) { return cpu.read(all, ring.begin + i); });
    const RingScopes one{
        tabulate(machine_, "ring of segment", sides.size(), [](auto&, Index) { return Index{0}; }),
        allocate<RingScope>(machine_, "scopes", 1)};
    int holders = 0;
    for (std::size_t k = 0; k < larger.size(); ++k) {
      const Index other = machine_.read(larger, k);
      const Ring counted = machine_.read(rings_, other);
      machine_.write(one.of_ring, 0,
                     {{counted.begin, counted.end}, machine_.read(boxes_, other).low.x});
      const auto parts = wound_parts(machine_, sides, shape_, one);
      const auto winding = [=, turn = machine_.read(turns_, number)](auto& cpu, std::size_t i) {
        const WoundPart part = cpu.read(parts, i);
        return inner_winding(part, cpu.read(sides, part.origin), turn);
      };
      holders += reduce_items(machine_, parts.size(), winding, 0, Minimum()) > 0 ? 1 : 0;
    }
    return holders;
  }

  M& machine_;
  const FilledShape& shape_;
  const Array<Ring>& rings_;
  Array<Index> ring_of_;
  Array<Box> boxes_;
  Array<int> turns_;
};

}  // namespace

void RingFault::raise(std::string_view name, std::size_t set, std::size_t feature) const {
  constexpr std::array causes = {"a ring has a gap", "a ring crosses itself",
                                 "two rings of a polygon cross",
                                 "a hole lies outside its shell, or in another hole,"};
  InvalidRing error(name, causes.at(static_cast<std::size_t>(cause)), at);
  error.set = set;
  error.feature = feature;
  error.segment = segment;
  throw InvalidRing(error);
}

void validate_rings(std::span<const Ring> rings, std::size_t segments, std::string_view name) {
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const auto [begin, end, kind] = rings[i];
    const Ring before = i > 0 ? rings[i - 1] : Ring{0, 0, Ring::Kind::loop};
    if (begin < before.end || end <= begin || end > segments || kind > Ring::Kind::loop) {
      throw InputError(
          fmt::format("ring {} of {} must have a kind, and follow the last within its {} segments",
                      i, name, segments));
    }
    if (kind == Ring::Kind::hole && before.kind == Ring::Kind::loop) {
      throw InputError(fmt::format("ring {} of {} is a hole, but follows no shell", i, name));
    }
  }
}

template <Machine M>
RingFault find_walls(M& machine, const FilledShape& shape, const Array<Ring>& rings) {
  const auto phase = machine.phase("check rings");
  return WallFinder<M>(machine, shape, rings).run();
}

template <Machine M>
LoadedArea load_area(M& machine, const Area& area, std::size_t set, std::size_t sets) {
  const char* name = sets == 1 ? "the set" : set == 0 ? "the first set" : "the second set";
  validate(area.segments, name);
  validate_rings(area.rings, area.segments.size(), name);
  return {borrow(machine, set == 0 ? "a" : "b", area.segments),
          borrow(machine, "rings", area.rings), name, set};
}

template <Machine M>
FilledShape fill(M& machine, const LoadedArea& area) {
  FilledShape shape{area.segments, build_box_tree(machine, area.segments).value()};
  if (area.rings.empty()) return shape;
  shape.walls = allocate<Wall>(machine, "walls", area.segments.size());
  if (const RingFault fault = find_walls(machine, shape, area.rings)) {
    fault.raise(area.name, area.set);
  }
  return shape;
}

template <Machine M>
Array<Segment> outline_of(M& machine, const FilledShape& shape, const Array<Segment>& some) {
  if (shape.walls.empty()) return some;
  const auto parts = wound_parts(machine, some, shape);
  // Where two walls run along each other, the roundings of their cuts leave a crumb between.
  const double crumb = 0x1p-51 * shape.tree.box.longer_side();
  return collect<Segment>(
      machine, "outline", parts.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
        const WoundPart part = cpu.read(parts, i);
        if (part.is_void || part.winding.is_inside()) return;
        const double size = Box::around(part.segment).longer_side();
        const double whole = Box::around(cpu.read(some, part.origin)).longer_side();
        if (size > crumb || size >= whole / 256) emit(part.segment);
      });
}

template RingFault find_walls(Native&, const FilledShape&, const Array<Ring>&);
template RingFault find_walls(Simulator&, const FilledShape&, const Array<Ring>&);
template LoadedArea load_area(Native&, const Area&, std::size_t, std::size_t);
template LoadedArea load_area(Simulator&, const Area&, std::size_t, std::size_t);
template FilledShape fill(Native&, const LoadedArea&);
template FilledShape fill(Simulator&, const LoadedArea&);
template Array<Segment> outline_of(Native&, const FilledShape&, const Array<Segment>&);
template Array<Segment> outline_of(Simulator&, const FilledShape&, const Array<Segment>&);

}  // namespace lockstep::detail
