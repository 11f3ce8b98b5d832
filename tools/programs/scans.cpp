#include <functional>
#include <numeric>

#include <lockstep/algorithms/scan.hpp>

#include "programs/keys.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

template <class Combine>
Program scan_program(const char* name, const char* summary, Combine combine) {
  return {name,
          summary,
          Claim{Model::erew, bounds::log_n, bounds::n, bounds::n}.with_work(bounds::n, bounds::n),
          key_families(),
          on_any_machine([=](auto& machine, const Input& input) {
            auto expected = make_keys(input);
            const auto values = machine.load("values", expected);
            const auto phase = machine.phase(name);
            const Stopwatch watch;
            scan(machine, values, combine);
            const double elapsed = watch.milliseconds();
            std::partial_sum(expected.begin(), expected.end(), expected.begin(), combine);
            return Outcome{machine.unload(values) == expected, elapsed};
          }),
          large_n};
}

const AddProgram sums(scan_program("prefix-sum", "Sums of all prefixes", std::plus<>()));
const AddProgram minima(scan_program("prefix-min", "Minima of all prefixes", Minimum()));
const AddProgram maxima(scan_program("prefix-max", "Maxima of all prefixes", Maximum()));

}  // namespace
}  // namespace lockstep::tools
