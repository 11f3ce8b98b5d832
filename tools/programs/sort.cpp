#include <algorithm>
#include <cstdint>

#include <lockstep/algorithms/bitonic_sort.hpp>
#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/sort.hpp>

#include "programs/keys.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

template <class Sort>
Program sort_program(const char* name, const char* summary, const Claim& claim, Sort sort_keys) {
  const auto run = [=](auto& machine, const Input& input) {
    auto expected = make_keys(input);
    const auto keys = machine.load("keys", expected);
    const auto phase = machine.phase("sort");
    const Stopwatch watch;
    sort_keys(machine, keys);
    const double elapsed = watch.milliseconds();
    std::sort(expected.begin(), expected.end());
    return Outcome{machine.unload(keys) == expected, elapsed};
  };
  return {name, summary, claim, sort_families(), on_any_machine(run), large_n};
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
    [](auto& machine, const auto& keys) { cole_sort(machine, keys, std::less<>()); }));

const AddProgram network(sort_program(
    "bitonic-sort", "Sorting network with O(n log² n) work",
    Claim{Model::erew, bounds::log2_n, bounds::n, bounds::n, "Batcher"}.with_work(bounds::n_log2_n,
                                                                                  bounds::n_log_n),
    [](auto& machine, const auto& keys) { bitonic_sort(machine, keys); }));

}  // namespace
}  // namespace lockstep::tools
