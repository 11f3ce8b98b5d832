#include <algorithm>

#include <lockstep/algorithms/radix_sort.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

const AddProgram program(
    {"radix-sort", "Stable sort of 64-bit integers by their digits",
     Claim{Model::erew, bounds::log_n, bounds::n, bounds::n}.with_work(bounds::n, bounds::n),
     key_families(), on_any_machine([](auto& machine, const Input& input) {
       const Keys given = make_keys(input);

       const auto keys = machine.load("keys", given);
       const auto phase = machine.phase("radix sort");
       const Stopwatch watch;
       radix_sort(machine, keys);
       const double elapsed = watch.milliseconds();

       const Keys result = machine.unload(keys);
       return Outcome{result == sorted(given), elapsed}
           .against(
               input, [](Keys& copy) { return sorted(std::move(copy)); }, given)
           .showing(input, given, result);
     })},
    key_intake());

}  // namespace
}  // namespace lockstep::tools
