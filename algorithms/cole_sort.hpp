// Cole's pipelined merge sort (Parallel merge sort, SIAM J. Comput. 17, 1988), made stable.
// CREW, O(log n) time on n processors, O(n log n) work, O(n) memory.
//
// The keys are the leaves of a binary tree. In each stage, the list of every active node becomes
// the merge of samples of its children's lists: each fourth item, and once the children are
// complete each second, and then all. So a list doubles in every stage, and level k is complete
// after stage 3k, when the levels above it are already under way. Between two neighbours of a
// node's old list lie at most three items of either new sample. One processor for each such gap
// therefore does the merge in a constant number of ticks, and no list is ever searched.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <functional>
#include <optional>
#include <type_traits>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/matrix.hpp>

namespace lockstep {
namespace detail::cole {

/// Blocks of 32 keys or more are first sorted by one processor each, for a quarter of the work that
/// the pipeline would spend on these levels. docs/logarithmic-time.md has the effect on time.
inline constexpr std::size_t block_levels = 5;

inline constexpr proof::Contract contract("Cole's sort", pass_time* bounds::log_n, bounds::n_log_n);

/// An item of a list.
struct Entry {
  Index key;        ///< A position in the input. Those from n on pad it to a power of two.
  Index from_left;  ///< How many of the list's items up to this one came from the left child.
  LOCKSTEP_FIELDS(key, from_left)
};

/// How many items of each child's next sample are not greater than a list's item. Their sum is the
/// item's rank in the node's next list.
struct Ranks {
  Index left;
  Index right;
  LOCKSTEP_FIELDS(left, right)
};

/// The list that a node has `lag` stages before it is complete.
struct NodeList {
  std::size_t level;
  std::size_t node;
  std::size_t lag;

  /// Both children first send one item, so a list begins with two.
  [[nodiscard]] std::size_t size() const {
    return lag < level ? std::size_t{1} << (level - lag) : 0;
  }
  [[nodiscard]] std::size_t first_key() const { return node << level; }
  [[nodiscard]] NodeList earlier() const { return {level, node, lag + 1}; }
  /// This list takes every `stride()`-th item of `source(0)` and of `source(1)`.
  [[nodiscard]] NodeList source(std::size_t side) const {
    return {level - 1, 2 * node + side, lag - std::min<std::size_t>(lag, 2)};
  }
  [[nodiscard]] std::size_t stride() const {
    return std::size_t{1} << std::min<std::size_t>(lag, 2);
  }
};

/// A task's share of a stage: the part of `list` that comes after the first `index` items of the
/// node's earlier list, up to the next of them.
struct Gap {
  NodeList list;
  std::size_t index;
};

template <Cell T, class Less>
struct Pipeline {
  Array<T> keys;
  Less less;
  std::size_t height;
  Array<Entry> entries;
  Array<Ranks> ranks;  ///< Parallel to the lists in `entries` that are not complete.
  std::size_t sorted_levels;

  /// The lists of lag j on one level fill the cells from N / 2^j to 2 N / 2^j, for N leaves. The
  /// lags of the active levels differ by three, so a stage overwrites nothing that is still needed,
  /// except for complete lists, which therefore alternate between two places.
  [[nodiscard]] std::size_t cell(const NodeList& list, std::size_t position) const {
    const std::size_t band = list.lag == 0 ? 1 + list.level % 2 : 1;
    return (band << (height - list.lag)) + list.node * list.size() + position;
  }

  /// A sorted block, or a node of padding alone, is in order already and stores no list.
  [[nodiscard]] bool is_stored(const NodeList& list) const {
    return list.level > sorted_levels && list.first_key() < keys.size();
  }

  /// The tasks from N / 2^(j+2) to N / 2^j serve the level of lag j. Returns false for a spare
  /// task.
  [[nodiscard]] bool find_gap(std::size_t stage, std::size_t task, Gap& gap) const {
    const std::size_t most_lag = height - std::bit_width(task);
    const std::size_t level = (stage + most_lag) / 3;
    if (3 * level < stage || level > height) return false;
    gap.list = {level, 0, 3 * level - stage};
    const std::size_t first_task = (std::size_t{1} << (height - gap.list.lag)) / 4;
    if (gap.list.size() == 0 || task < first_task) return false;
    const auto gaps = static_cast<Index>(gap.list.earlier().size() + 1);
    gap.list.node = static_cast<Index>(task - first_task) / gaps;
    gap.index = static_cast<Index>(task - first_task) % gaps;
    return is_stored(gap.list);
  }

  /// Item i of the sample that `list` takes from one child.
  template <class Cpu>
  Index sample(Cpu& cpu, const NodeList& list, std::size_t side, std::size_t i) const {
    const NodeList source = list.source(side);
    if (is_stored(source)) return cpu.read(entries, cell(source, (i + 1) * list.stride() - 1)).key;
    cpu.charge();
    return static_cast<Index>(source.first_key() + ((i + 1) << list.lag) - 1);
  }

  /// An item in a processor's hands. Its key is read once, when it is first compared.
  struct Held {
    Index position;
    std::optional<T> key = std::nullopt;
  };

  /// Whether a is not after b. Positions break ties, so no two items are equal.
  template <class Cpu>
  bool in_order(Cpu& cpu, Held& a, Held& b) const {
    const bool a_is_late = a.position > b.position;
    Held& early = a_is_late ? b : a;
    Held& late = a_is_late ? a : b;
    if (a.position == b.position || late.position >= keys.size()) return !a_is_late;
    if (!early.key) early.key = cpu.read(keys, early.position);
    if (!late.key) late.key = cpu.read(keys, late.position);
    return precedes(cpu, less, *late.key, *early.key) == a_is_late;
  }

  /// The rank of `item` in one child's new sample, given its rank in the old one. The child knows
  /// where the old sample's items went, and at most three new items follow each.
  template <class Cpu>
  Index rank_in_sample(Cpu& cpu, const NodeList& list, std::size_t side, Held& item,
                       std::size_t old_rank) const {
    // Two samples of one complete list differ by just one item in each gap.
    const bool grew = list.lag >= 2 && is_stored(list.source(side));
    std::size_t rank = 2 * old_rank;
    if (grew && old_rank > 0) {
      const Ranks moved = cpu.read(ranks, cell(list.source(side).earlier(), 4 * old_rank - 1));
      rank = (moved.left + moved.right) / 4;
    }
    for (std::size_t stride = grew ? 2 : 1; stride > 0; stride /= 2) {
      if (rank + stride > list.size() / 2) continue;
      Held probe{sample(cpu, list, side, rank + stride - 1)};
      if (in_order(cpu, probe, item)) rank += stride;
    }
    return static_cast<Index>(rank);
  }

  template <class Cpu>
  void rank_old_item(Cpu& cpu, const Gap& gap) const {
    const NodeList old = gap.list.earlier();
    if (gap.index == old.size()) return;
    const Entry entry = cpu.read(entries, cell(old, gap.index));
    Held item{entry.key};
    const Index left = rank_in_sample(cpu, gap.list, 0, item, entry.from_left);
    const Index right = rank_in_sample(cpu, gap.list, 1, item, gap.index + 1 - entry.from_left);
    cpu.write(ranks, cell(old, gap.index), {left, right});
  }

  template <class Cpu>
  void merge_gap(Cpu& cpu, const Gap& gap) const {
    const NodeList old = gap.list.earlier();
    const auto all = static_cast<Index>(gap.list.size() / 2);
    Ranks next = gap.index == 0 ? Ranks{0, 0} : cpu.read(ranks, cell(old, gap.index - 1));
    const Ranks end =
        gap.index == old.size() ? Ranks{all, all} : cpu.read(ranks, cell(old, gap.index));
    const auto head = [&](std::size_t side, Index i, Index stop) {
      return Held{i < stop ? sample(cpu, gap.list, side, i) : no_index};
    };
    Held left = head(0, next.left, end.left);
    Held right = head(1, next.right, end.right);
    const proof::Loop items(
        cpu, {"a gap gets at most 3 items of either sample", bounds::constant, "Cole's 3-cover"},
        6);
    while (left.position != no_index || right.position != no_index) {
      proof::turn(cpu);
      const std::size_t out = cell(gap.list, next.left + next.right);
      if (in_order(cpu, left, right)) {
        cpu.write(entries, out, {left.position, ++next.left});
        left = head(0, next.left, end.left);
      } else {
        cpu.write(entries, out, {right.position, next.left});
        right = head(1, ++next.right, end.right);
      }
    }
  }
};

/// Returns their length, which is a power of two.
template <Machine M, Cell T, class Less>
std::size_t sort_blocks(M& machine, const Array<T>& keys, const Array<T>& buffer,
                        const Less& less) {
  constexpr std::size_t shortest = std::size_t{1} << block_levels;
  const std::size_t n = keys.size();
  const std::size_t block = std::bit_floor(std::max(n / machine.processors(), shortest));
  const std::size_t count = divide_up(n, block);
  const proof::List tasks(
      machine,
      {"at most two blocks for each processor", plain_block_count, "a block has over n / 2 p keys"},
      count, std::min(2 * machine.processors(), n));
  machine.step({"sort blocks", 16 * block}, count, [=](auto& cpu) {
    const proof::Loop turns = sorting_block(cpu, block, contract.time);
    const std::size_t begin = cpu.id() * block;
    sort_block(cpu, keys, keys, buffer, begin, std::min(begin + block, n), less);
  });
  return block;
}

/// Blocks of 2^`sorted_levels` keys must be in order.
template <Machine M, Cell T, class Less, class AfterStage>
void run_pipeline(M& machine, const Array<T>& keys, const Array<T>& buffer, const Less& less,
                  std::size_t sorted_levels, const AfterStage& after_stage) {
  const std::size_t n = keys.size();
  const std::size_t height = log2_up(n);
  const std::size_t leaves = std::size_t{1} << height;
  const Pipeline<T, std::decay_t<Less>> pipeline{
      keys,
      less,
      height,
      machine.template allocate<Entry>("lists", 3 * leaves),
      machine.template allocate<Ranks>("ranks", leaves),
      sorted_levels};

  // The list of level k gets its first two items in stage 2k + 1.
  const proof::Loop stages(
      machine, {"at most 3 ⌈log n⌉ stages", bounds::log_n, "level k is complete after stage 3 k"},
      3 * height);
  for (std::size_t stage = 2 * (sorted_levels + 1) + 1; stage <= 3 * height; ++stage) {
    proof::turn(machine);
    const std::size_t tasks = leaves >> (3 * divide_up(stage, 3) - stage);
    machine.step({"rank old lists in new samples", 16}, tasks, [=](auto& cpu) {
      cpu.charge();
      Gap gap{};
      if (pipeline.find_gap(stage, cpu.id(), gap)) pipeline.rank_old_item(cpu, gap);
    });
    machine.step({"merge within gaps", 16}, tasks, [=](auto& cpu) {
      cpu.charge();
      Gap gap{};
      if (pipeline.find_gap(stage, cpu.id(), gap)) pipeline.merge_gap(cpu, gap);
    });
    after_stage(pipeline, stage);
  }
  machine.step("gather keys", n, [=](auto& cpu) {
    const Entry item = cpu.read(pipeline.entries, pipeline.cell({height, 0, 0}, cpu.id()));
    cpu.write(buffer, cpu.id(), cpu.read(keys, item.key));
  });
  machine.step("copy keys back", n,
               [=](auto& cpu) { cpu.write(keys, cpu.id(), cpu.read(buffer, cpu.id())); });
}

}  // namespace detail::cole

/// Sorts in place; equal keys keep their order. See `precedes` for the forms of `less`.
/// A processor with many keys sorts those alone. `sort` does less work, and is the one to use
/// natively.
template <Machine M, Cell T, class Less = std::less<T>>
void cole_sort(M& machine, const Array<T>& keys, const Less& less = {}) {
  namespace cole = detail::cole;
  const std::size_t n = keys.size();
  if (n < 2) return;
  const proof::Call call(machine, cole::contract, n);
  const auto buffer = machine.template allocate<T>("sort buffer", n);
  const std::size_t block = cole::sort_blocks(machine, keys, buffer, less);
  if (n <= block) return;

  cole::run_pipeline(machine, keys, buffer, less, log2_up(block), [](const auto&, std::size_t) {});
}

/// Cole's sort for a class to watch. The pipeline begins at single keys, and after each stage a
/// further step for each active level copies its lists into the matrix "levels", with the root in
/// the top row. That takes O(n log n) memory.
template <Machine M, Cell T, class Less = std::less<T>>
void cole_sort_by_levels(M& machine, const Array<T>& keys, const Less& less = {}) {
  namespace cole = detail::cole;
  const std::size_t n = keys.size();
  if (n < 2) return;
  const std::size_t height = log2_up(n);
  const auto levels = allocate<T>(machine, "levels", height + 1, std::size_t{1} << height);
  machine.step("show the leaves", n,
               [=](auto& cpu) { cpu.write(levels, height, cpu.id(), cpu.read(keys, cpu.id())); });
  const auto show_stage = [&](const auto& pipeline, std::size_t stage) {
    for (std::size_t level = divide_up(stage, 3); level <= height && 2 * level < stage; ++level) {
      const std::size_t lag = 3 * level - stage;
      machine.step("show a level", levels.columns >> lag, [=](auto& cpu) {
        const cole::NodeList list{level, cpu.id() >> (level - lag), lag};
        if (!pipeline.is_stored(list)) return;
        const Index key =
            cpu.read(pipeline.entries, pipeline.cell(list, cpu.id() % list.size())).key;
        // A sample stands at the end of the stretch of the complete list that it speaks for.
        if (key < n)
          cpu.write(levels, height - level, ((cpu.id() + 1) << lag) - 1, cpu.read(keys, key));
      });
    }
  };
  cole::run_pipeline(machine, keys, allocate<T>(machine, "sort buffer", n), less, 0, show_stage);
}

/// `cole_sort` as a value, for programs that take their sort as a parameter.
struct ColeSort {
  template <Machine M, Cell T, class Less>
  void operator()(M& machine, const Array<T>& keys, const Less& less) const {
    cole_sort(machine, keys, less);
  }
};

}  // namespace lockstep
