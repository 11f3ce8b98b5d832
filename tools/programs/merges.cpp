// The two merges.
#include <algorithm>
#include <array>

#include <lockstep/algorithms/merge.hpp>
#include <lockstep/algorithms/valiant_merge.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

/// The two halves of the family's keys, each sorted.
std::array<Keys, 2> make_runs(const Input& input) {
  if (!input.given.empty()) return {input.given[0].integers(), input.given[1].integers()};
  const Keys keys = make_keys(input);
  const auto middle = keys.begin() + std::ssize(keys) / 2;
  std::array runs = {Keys(keys.begin(), middle), Keys(middle, keys.end())};
  for (Keys& run : runs) std::ranges::sort(run);
  return runs;
}

Intake run_intake() {
  return {"two sorted lists of whole numbers",
          [](const Input& input) {
            const std::array<Keys, 2> runs = make_runs(input);
            for (std::size_t i = 0; i < 2; ++i) {
              const auto fall = std::ranges::is_sorted_until(runs[i]);
              if (fall == runs[i].end()) continue;
              input.given[i].refuse_at(fall - runs[i].begin(),
                                       "the list falls here, and must be sorted");
            }
            return runs[0].size() + runs[1].size();
          },
          2};
}

template <class Merge>
auto merging(Merge merge_runs) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const std::array<Keys, 2> runs = make_runs(input);
    const auto left = machine.load("left", runs[0]);
    const auto right = machine.load("right", runs[1]);
    const auto phase = machine.phase("merge");
    const Stopwatch watch;
    const auto merged = merge_runs(machine, left, right);
    const double elapsed = watch.milliseconds();
    Keys expected(merged.size());
    const auto sequential = [&] { return std::ranges::merge(runs[0], runs[1], expected.begin()); };
    sequential();
    const Keys result = machine.unload(merged);
    return Outcome{result == expected, elapsed}
        .against(input, sequential)
        .showing(input, runs, result);
  });
}

const AddProgram by_blocks(
    {"merge", "Merges two sorted lists, with one search for each block",
     Claim{Model::crew, bounds::log_n, bounds::n_over_log_n, bounds::n}.with_work(bounds::n,
                                                                                  bounds::n),
     key_families(), merging([](auto& machine, const auto& left, const auto& right) {
       return merge(machine, left, right);
     }),
     large_n},
    run_intake());

const AddProgram valiant({"valiant-merge", "Merges two sorted lists, by square roots on groups",
                          Claim{Model::crew, bounds::log_log_n, bounds::n, bounds::n, "Valiant"}
                              .with_work(bounds::n* bounds::log_log_n, bounds::n),
                          key_families(),
                          merging([](auto& machine, const auto& left, const auto& right) {
                            return valiant_merge(machine, left, right);
                          }),
                          large_n},
                         run_intake());

}  // namespace
}  // namespace lockstep::tools
