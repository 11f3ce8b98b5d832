#include <algorithm>
#include <cstdint>

#include <lockstep/algorithms/bitonic_sort.hpp>
#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/quicksort.hpp>
#include <lockstep/algorithms/sort.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

template <class Sort>
Program sort_program(const char* name, const char* summary, const Claim& claim, Sort sort_keys) {
  const auto run = [=](auto& machine, const Input& input) {
    const Keys given = make_keys(input);

    const auto keys = machine.load("keys", given);
    const auto phase = machine.phase("sort");
    const Stopwatch watch;
    sort_keys(machine, keys);
    const double elapsed = watch.milliseconds();

    const Keys result = machine.unload(keys);
    return Outcome{result == sorted(given), elapsed}
        .against(
            input, [](Keys& copy) { return sorted(std::move(copy)); }, given)
        .showing(input, given, result);
  };
  // In "bit-reversed", the two halves of every merge interleave perfectly.
  std::vector<std::string> families = key_families();
  families.emplace_back("bit-reversed");
  return {name, summary, claim, families, on_any_machine(run), large_n, key_intake()};
}

const AddProgram merging(sort_program(
    "sort", "Stable merge sort with O(n log n) work",
    Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n}.with_work(bounds::n_log_n,
                                                                       bounds::n_log_n),
    [](auto& machine, const auto& keys) { sort(machine, keys); }));

const AddProgram pipelined(sort_program(
    "cole-sort", "Stable merge sort with all levels in one pipeline",
    Claim{Model::crew, bounds::log_n, bounds::n, bounds::n, "Cole"}.with_work(bounds::n_log_n,
                                                                              bounds::n_log_n),
    [](auto& machine, const auto& keys) {
      // Below the sizes that `verify` runs, sorted blocks would leave no pipeline to see.
      constexpr std::size_t least_with_blocks = 64;
      keys.size() < least_with_blocks ? cole_sort_by_levels(machine, keys)
                                      : cole_sort(machine, keys);
    }));

const AddProgram recursive(sort_program(
    "quicksort", "Stable quicksort with random pivots, on groups",
    Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n, "Hoare", Guarantee::expected}
        .with_work(bounds::n_log_n, bounds::n_log_n),
    [](auto& machine, const auto& keys) { quicksort(machine, keys); }));

const AddProgram network(sort_program(
    "bitonic-sort", "Sorting network with O(n log² n) work",
    Claim{Model::erew, bounds::log2_n, bounds::n, bounds::n, "Batcher"}.with_work(bounds::n_log2_n,
                                                                                  bounds::n_log_n),
    [](auto& machine, const auto& keys) { bitonic_sort(machine, keys); }));

}  // namespace
}  // namespace lockstep::tools
