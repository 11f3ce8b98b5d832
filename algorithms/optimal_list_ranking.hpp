// List ranking with linear work, after Anderson and Miller: each task splices the log n nodes of
// its block out of their lists, one a round, and then puts them back in the opposite order. CREW,
// expected O(log n) time on n / log n processors, expected O(n) work, O(n) memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract splicing("list ranking by splicing", scan_time, bounds::n);

/// A node's rank is its weight plus the rank of the next, which splicing keeps true.
struct SplicedLists {
  Array<Index> next;
  Array<Index> previous;
  Array<Index> weights;
  Array<std::uint64_t>
      tickets;  ///< The round of a node's last bid, and below that a random number.
};

struct Bid {
  Index node;
  Index previous;
  Index next;
  LOCKSTEP_FIELDS(node, previous, next)
};

/// The node at each task's `fronts` leaves unless a neighbour bids higher: with a chance of at
/// least a third.
template <Machine M>
void splice_round(M& machine, const SplicedLists& lists, const Array<Index>& fronts,
                  std::size_t block, std::uint64_t round) {
  const RandomSource random = machine.random();
  const auto bids = tabulate(machine, {"bids", 6}, fronts.size(), [=](auto& cpu, std::size_t task) {
    const Index node = cpu.read(fronts, task);
    if (node == std::min((task + 1) * block, lists.next.size())) return Bid{no_index, 0, 0};
    cpu.write(lists.tickets, node, round << 32U | random.of(cpu).bits() >> 32U);
    return Bid{node, cpu.read(lists.previous, node), cpu.read(lists.next, node)};
  });
  machine.step({"splice out", 10}, fronts.size(), [=](auto& cpu) {
    const Bid bid = cpu.read(bids, cpu.id());
    if (bid.node == no_index) return;
    const std::pair own(cpu.read(lists.tickets, bid.node), bid.node);
    for (const Index rival : {bid.previous, bid.next}) {
      if (rival != no_index && std::pair(cpu.read(lists.tickets, rival), rival) > own) return;
    }
    cpu.write(fronts, cpu.id(), bid.node + 1);
    if (bid.next != no_index) cpu.write(lists.previous, bid.next, bid.previous);
    if (bid.previous == no_index) return;
    cpu.write(lists.next, bid.previous, bid.next);
    cpu.write(lists.weights, bid.previous,
              cpu.read(lists.weights, bid.previous) + cpu.read(lists.weights, bid.node));
  });
}

/// Returns the number of rounds. Seeing whether all nodes have left takes O(log n) time, so it is
/// done only after a batch of rounds. After only `block`, any one lost bid would make the answer
/// no.
template <Machine M>
std::uint64_t splice_all(M& machine, const SplicedLists& lists, const Array<Index>& fronts,
                         std::size_t block) {
  const auto spliced = [=](auto& cpu, std::size_t task) {
    return cpu.read(fronts, task) - task * block;
  };
  std::uint64_t round = 0;
  const proof::Loop batches(
      machine,
      {"at most 7 batches", bounds::constant,
       "a bid wins with a chance of a third; Chernoff's bound for each task", Guarantee::expected},
      7);
  do {
    proof::turn(machine);
    const proof::Loop rounds(
        machine, {"a batch has 2 (⌈log n⌉ + 1) rounds", bounds::log_n, "by its definition"},
        2 * block);
    for (std::size_t i = 0; i < 2 * block; ++i) {
      proof::turn(machine);
      splice_round(machine, lists, fronts, block, ++round);
    }
  } while (reduce_items(machine, fronts.size(), spliced, 0, std::plus<>()) < lists.next.size());
  return round;
}

}  // namespace detail

/// As `rank_lists`: for each node, the number of nodes after it in its list.
template <Machine M>
Array<Index> rank_lists_optimally(M& machine, const Array<Index>& next) {
  const std::size_t n = next.size();
  const proof::Call call(machine, detail::splicing, n);
  const detail::SplicedLists lists{
      tabulate(machine, "links", n, [=](auto& cpu, Index v) { return cpu.read(next, v); }),
      tabulate(machine, "previous", n, [](auto&, Index) { return no_index; }),
      allocate<Index>(machine, "weights", n),
      tabulate(machine, "tickets", n, [](auto&, Index) { return std::uint64_t{0}; })};
  machine.show(lists.next, ShownAs::arrows);
  machine.step("link backwards", n, [=](auto& cpu) {
    const Index after = cpu.read(next, cpu.id());
    cpu.write(lists.weights, cpu.id(), after == no_index ? 0 : 1);
    if (after != no_index) cpu.write(lists.previous, after, static_cast<Index>(cpu.id()));
  });
  const std::size_t block = log2_up(n) + 1;
  const auto fronts = tabulate(machine, "fronts", divide_up(n, block),
                               [=](auto&, Index task) { return static_cast<Index>(task * block); });
  auto ranks = allocate<Index>(machine, "ranks", n);
  const proof::List tasks(
      machine, {"at most ⌈n / log n⌉ tasks", bounds::n_over_log_n, "each has ⌈log n⌉ + 1 nodes"},
      fronts.size(), divide_up(n, std::max<std::size_t>(log2_up(n), 1)));
  std::uint64_t round = detail::splice_all(machine, lists, fronts, block);

  machine.show(ranks, ShownAs::vertex_marks);
  const proof::Loop rounds(machine,
                           {"at most 14 (⌈log n⌉ + 1) rounds to undo", bounds::log_n,
                            "those of 7 batches", Guarantee::expected},
                           14 * block);
  for (; round > 0; --round) {
    proof::turn(machine);
    machine.step({"put back", 7}, fronts.size(), [=](auto& cpu) {
      const Index front = cpu.read(fronts, cpu.id());
      if (front == cpu.id() * block || cpu.read(lists.tickets, front - 1) >> 32U != round) return;
      const Index after = cpu.read(lists.next, front - 1);
      const Index weight = cpu.read(lists.weights, front - 1);
      cpu.write(ranks, front - 1, weight + (after == no_index ? 0 : cpu.read(ranks, after)));
      cpu.write(fronts, cpu.id(), front - 1);
    });
  }
  return ranks;
}

}  // namespace lockstep
