#include <functional>
#include <numeric>

#include <lockstep/algorithms/broadcast.hpp>
#include <lockstep/algorithms/scan.hpp>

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
            const Keys keys = make_keys(input);
            Keys expected = keys;
            const auto values = machine.load("values", expected);
            const auto phase = machine.phase(name);
            const Stopwatch watch;
            scan(machine, values, combine);
            const double elapsed = watch.milliseconds();
            const auto sequential = [=](Keys& all) {
              return std::partial_sum(all.begin(), all.end(), all.begin(), combine);
            };
            sequential(expected);
            const Keys result = machine.unload(values);
            return Outcome{result == expected, elapsed}
                .against(input, sequential, keys)
                .showing(input, keys, result);
          }),
          large_n,
          key_intake()};
}

const AddProgram sums(scan_program("prefix-sum", "Sums of all prefixes", std::plus<>()));
const AddProgram minima(scan_program("prefix-min", "Minima of all prefixes", Minimum()));
const AddProgram maxima(scan_program("prefix-max", "Maxima of all prefixes", Maximum()));

const auto run_broadcast = [](auto& machine, const Input& input) {
  const Keys keys = make_keys(input);
  const auto cells = machine.load("cells", keys);
  const auto phase = machine.phase("broadcast");
  const Stopwatch watch;
  broadcast(machine, cells);
  const double elapsed = watch.milliseconds();
  const Keys result = machine.unload(cells);
  return Outcome{result == Keys(keys.size(), keys[0]), elapsed}
      .against(
          input, [](Keys& all) { return std::ranges::fill(all, std::int64_t{all[0]}); }, keys)
      .showing(input, keys, result);
};

const AddProgram spreading(
    {"broadcast",
     "Copies one cell to all, without concurrent reads",
     Claim{Model::erew, bounds::log_n, bounds::n, bounds::n}.with_work(bounds::n, bounds::n),
     {"random"},
     on_any_machine(run_broadcast),
     large_n,
     key_intake()});

}  // namespace
}  // namespace lockstep::tools
