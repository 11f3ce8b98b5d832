#include <algorithm>

#include <lockstep/algorithms/sort.hpp>

#include "programs/keys.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

const AddProgram merge_sort({"sort", "Stable merge sort with O(n log n) work",
                             Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n},
                             key_families(), on_any_machine([](auto& machine, const Input& input) {
                               auto expected = make_keys(input);
                               const auto keys = machine.load("keys", expected);
                               const auto phase = machine.phase("sort");
                               const Stopwatch watch;
                               sort(machine, keys);
                               const double elapsed = watch.milliseconds();
                               std::sort(expected.begin(), expected.end());
                               return Outcome{machine.unload(keys) == expected, elapsed};
                             })});

}  // namespace
}  // namespace lockstep::tools
