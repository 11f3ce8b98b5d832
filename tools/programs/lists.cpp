// The textbook programs on linked lists.
#include <bit>

#include <lockstep/algorithms/list_ranking.hpp>
#include <lockstep/algorithms/optimal_list_ranking.hpp>
#include <lockstep/algorithms/three_colouring.hpp>

#include "programs/inputs/graphs.hpp"

namespace lockstep::tools {
namespace {

template <class Solve, class IsRight>
auto on_lists(const char* name, Solve solve, IsRight is_right,
              Indices (*sequential)(const Indices&) = sequential_ranks) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const Indices next = make_lists(input);
    const auto lists = machine.load("next", next);
    machine.show(lists, ShownAs::lists);
    const auto phase = machine.phase(name);
    const Stopwatch watch;
    const auto found = solve(machine, lists);
    const double elapsed = watch.milliseconds();
    const Indices result = machine.unload(found);
    return Outcome{is_right(next, result), elapsed}
        .against(input, sequential, next)
        .showing(input, next, result);
  });
}

bool are_ranks(const Indices& next, const Indices& ranks) {
  return ranks == sequential_ranks(next);
}

bool is_three_colouring(const Indices& next, const Indices& colours) {
  for (Index v = 0; v < next.size(); ++v) {
    if (colours[v] > 2 || (next[v] != no_index && colours[v] == colours[next[v]])) return false;
  }
  return true;
}

/// Each node in turn takes the least colour that its neighbours have left it.
Indices sequential_colours(const Indices& next) {
  Indices colours(next.size(), 3);  // Until a node's turn, the colour of the one before it.
  for (Index v = 0; v < next.size(); ++v) {
    const Index after = next[v] < v ? colours[next[v]] : 3;
    colours[v] = std::countr_one(1U << colours[v] | 1U << after);
    if (next[v] > v && next[v] != no_index) colours[next[v]] = colours[v];
  }
  return colours;
}

const AddProgram ranking(
    {"list-ranking", "Each node's distance from the end of its list",
     Claim{Model::erew, bounds::log_n, bounds::n, bounds::n, "Wyllie"}.with_work(bounds::n_log_n,
                                                                                 bounds::n),
     list_families(),
     on_lists(
         "list ranking", [](auto& machine, const auto& next) { return rank_lists(machine, next); },
         are_ranks),
     large_n},
    list_intake(false));

const AddProgram optimal({"optimal-list-ranking", "List ranking with linear work, by splicing",
                          Claim{Model::crew, bounds::log_n, bounds::n_over_log_n, bounds::n,
                                "Anderson and Miller", Guarantee::expected}
                              .with_work(bounds::n, bounds::n),
                          list_families(),
                          on_lists(
                              "list ranking",
                              [](auto& machine, const auto& next) {
                                return rank_lists_optimally(machine, next);
                              },
                              are_ranks),
                          large_n},
                         list_intake(false));

const AddProgram colouring(
    {"three-colouring", "Three colours for lists and cycles, by deterministic coin tossing",
     // No size that can be run tells this work from the sequential O(n), so that is not asked.
     Claim{.model = Model::crew,
           .time = bounds::log_star_n,
           .processors = bounds::n,
           .memory = bounds::n,
           .source = "Cole and Vishkin",
           .work = bounds::n * bounds::log_star_n},
     list_families(),
     on_lists(
         "colouring",
         [](auto& machine, const auto& next) { return three_colouring(machine, next); },
         is_three_colouring, sequential_colours),
     large_n},
    list_intake(true));

}  // namespace
}  // namespace lockstep::tools
