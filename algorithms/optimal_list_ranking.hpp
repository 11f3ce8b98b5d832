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

}  // namespace detail

/// As `rank_lists`: for each node, the number of nodes after it in its list.
template <Machine M>
Array<Index> rank_lists_optimally(M& machine, const Array<Index>& next) {
  const std::size_t n = next.size();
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
  const auto spliced = [=](auto& cpu, std::size_t task) {
    return cpu.read(fronts, task) - task * block;
  };
  // Seeing whether all have left takes O(log n) time, so it is done that seldom. A list in order
  // needs about 2.7 log n rounds: the last nodes of all blocks meet, and a third leave in each.
  std::uint64_t round = 0;
  do {
    for (std::size_t i = 0; i < 3 * block; ++i)
      detail::splice_round(machine, lists, fronts, block, ++round);
  } while (reduce_items(machine, fronts.size(), spliced, 0, std::plus<>()) < n);

  auto ranks = allocate<Index>(machine, "ranks", n);
  machine.show(ranks, ShownAs::vertex_marks);
  for (; round > 0; --round) {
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
