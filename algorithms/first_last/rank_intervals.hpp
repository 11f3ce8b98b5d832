// Step 3.1: the ranks in a red cover-list that each blue curve of the node's end-list crosses.
//
// The reds cut the slab into strips, and a blue curve walks from strip to strip. It crosses no red
// more than twice, so it turns at most twice: once below the lower of its first and last strips,
// and once above the higher. Cut at the turns, each piece crosses each of its reds once.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/first_last/candidates.hpp>

namespace lockstep::detail {

/// A piece of a blue curve, which crosses the reds of the ranks `low` to `high` once each.
struct RankInterval {
  Index tree = 0;  ///< The node of the segment tree, which names its interval tree too.
  Index low = 0;
  Index high = 0;
  Index blue = 0;
  Sign direction = Sign::zero;  ///< The side of those reds to which it passes.
  std::uint8_t piece = 0;       ///< Orders the pieces of one curve.
  LOCKSTEP_FIELDS(tree, low, high, blue, direction, piece)
  static constexpr ShownAs shown_as = ShownAs::intervals;
};

/// The paper's four cases, by how often the lowest and the highest red are crossed.
enum class WalkCase { once_and_once, once_and_twice, twice_nested, twice_disjoint };

/// A blue curve's way through the strips of a node. Strip r lies just below the red of rank r.
struct Walk {
  Index node = 0;
  Index blue = 0;
  Index first = 0;
  Index last = 0;
  Index lowest = 0;
  Index highest = 0;
  bool rising = true;  ///< Whether it is in its lowest strip before it is in its highest.
  LOCKSTEP_FIELDS(node, blue, first, last, lowest, highest, rising)

  [[nodiscard]] WalkCase kind() const {
    const bool turns_below = lowest < std::min(first, last);
    const bool turns_above = highest > std::max(first, last);
    if (turns_below && turns_above) return WalkCase::twice_disjoint;
    if (!turns_below && !turns_above) return WalkCase::once_and_once;
    return first == last ? WalkCase::twice_nested : WalkCase::once_and_twice;
  }
};

inline constexpr proof::Lemma few_walks("b blues have at most 2 b (⌈log n⌉ + 1) walks",
                                        bounds::n_log_n,
                                        "Section 2: a curve is in two end-lists on each level");
inline constexpr proof::Lemma few_rank_intervals(
    "b blues have at most 6 b (⌈log n⌉ + 1) rank intervals", bounds::n_log_n,
    "Step 3.1: a walk has at most three pieces");

template <Cell Point>
std::size_t most_rank_intervals(const SegmentTree<Point>& tree) {
  return 3 * tree.blue.most_entries();
}

/// One processor's searches for one blue curve in one red cover-list.
template <class Cpu, class Curves>
class StripSearch {
 public:
  StripSearch(Cpu& cpu, const CurveOrder<Curves>& order, Index node, Index blue)
      : cpu_(cpu),
        order_(order),
        node_(node),
        blue_(blue),
        reds_(cpu.read(order.tree.red.cover_of_node, node)),
        window_(common_span(cpu.read(order.tree.spans, blue), order.tree.slabs.slab(node))) {}

  bool leaves_first_strip() {
    const Index strip = strip_at(End::left);
    return crosses_below(strip) || crosses_above(strip);
  }

  Walk walk() {
    Walk walk{node_, blue_, strip_at(End::left), strip_at(End::right)};
    const Index lower = std::min(walk.first, walk.last);
    const Index upper = std::max(walk.first, walk.last);
    walk.lowest = !crosses_below(lower)
                      ? lower
                      : partition_point(cpu_, 0, lower, [&](Index rank) { return !crosses(rank); });
    walk.highest =
        !crosses_above(upper)
            ? upper
            : partition_point(cpu_, upper, reds_.size(), [&](Index rank) { return crosses(rank); });
    walk.rising = walk.first <= walk.last;
    if (walk.first == walk.last && walk.kind() == WalkCase::twice_disjoint) {
      const auto below = order_.crossing(cpu_, meet(walk.lowest), 0);
      const auto above = order_.crossing(cpu_, meet(walk.highest - 1), 0);
      walk.rising = order_.curves.compare(cpu_, below, above) == Sign::negative;
    }
    return walk;
  }

 private:
  Index red(Index rank) { return cpu_.read(order_.tree.red.covers, reds_.begin + rank).curve; }
  Meeting meet(Index rank) { return order_.meet(cpu_, red(rank), blue_); }
  bool crosses(Index rank) { return !order_.crossings_within(cpu_, meet(rank), window_).empty(); }
  bool crosses_below(Index strip) { return strip > 0 && crosses(strip - 1); }
  bool crosses_above(Index strip) { return strip < reds_.size() && crosses(strip); }

  Index strip_at(End end) {
    return partition_point(cpu_, 0, reds_.size(), [&](Index rank) {
      return order_.side_near(cpu_, red(rank), blue_, event_at(window_, end)) == Sign::positive;
    });
  }

  Cpu& cpu_;
  const CurveOrder<Curves>& order_;
  Index node_;
  Index blue_;
  Range reds_;
  Span window_;
};

/// The walks that cross some red. On maps most cross none, so those are sifted out first, with one
/// bit for each end-list in which a curve stands.
template <Machine M, class Curves>
Array<Walk> find_walks(M& machine, const CurveOrder<Curves>& order, LevelTasks tasks) {
  const Array<Endpoint> blues = order.tree.blue.lefts.sorted;
  const auto node_of_bit = [slabs = order.tree.slabs](Span span, Index bit) {
    return slabs.end_node(span, bit / 2, static_cast<End>(bit % 2));
  };
  const proof::List all_tasks = tasks.tasks_for(machine, blues.size());
  const auto crossing_bits = tabulate(
      machine, {"end-lists with crossings", tasks.weight()}, tasks.count(blues.size()),
      [=](auto& cpu, std::size_t task) {
        const Index blue = cpu.read(blues, tasks.item(task)).curve;
        const Span span = cpu.read(order.tree.spans, blue);
        const Range levels = span.left == span.right ? Range{} : tasks.levels(task);
        std::uint64_t bits = 0;
        const proof::Loop nodes = tasks.visits(cpu, 2);
        for (Index bit = 2 * levels.begin; bit < 2 * levels.end; ++bit) {
          proof::turn(cpu);
          cpu.charge();
          const Index node = node_of_bit(span, bit);
          if (node != no_index && StripSearch(cpu, order, node, blue).leaves_first_strip()) {
            bits |= std::uint64_t{1} << bit;
          }
        }
        return bits;
      });
  auto walks = collect<Walk>(
      machine, "walks", crossing_bits.size(), [=](auto& cpu, std::size_t task, const auto& emit) {
        const proof::Loop nodes = tasks.visits(cpu, 2);
        for (std::uint64_t bits = cpu.read(crossing_bits, task); bits != 0; bits &= bits - 1) {
          proof::turn(cpu);
          const Index blue = cpu.read(blues, tasks.item(task)).curve;
          emit({node_of_bit(cpu.read(order.tree.spans, blue), std::countr_zero(bits)), blue});
        }
      });
  const proof::List list(machine, few_walks, walks, order.tree.blue.most_entries());
  machine.step({"follow each walk", 64}, walks.size(), [=](auto& cpu) {
    const Walk start = cpu.read(walks, cpu.id());
    cpu.write(walks, cpu.id(), StripSearch(cpu, order, start.node, start.blue).walk());
  });
  return walks;
}

template <Machine M>
Array<RankInterval> split_walks(M& machine, const Array<Walk>& walks) {
  return collect<RankInterval>(
      machine, "rank intervals", walks.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
        const Walk walk = cpu.read(walks, i);
        const std::array<Index, 4> stops = {walk.first, walk.rising ? walk.lowest : walk.highest,
                                            walk.rising ? walk.highest : walk.lowest, walk.last};
        for (std::uint8_t piece = 0; piece < 3; ++piece) {
          const Index from = stops[piece];
          const Index to = stops[piece + 1];
          if (from == to) continue;
          emit({walk.node, std::min(from, to), std::max(from, to) - 1, walk.blue,
                compare_values(to, from), piece});
        }
      });
}

}  // namespace lockstep::detail
