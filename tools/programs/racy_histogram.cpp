// A wrong program, to show what a conflict looks like: keys that fall in one bin all update it at
// once. A CRCW machine lets that pass, and loses all updates but one.
#include <cstdint>
#include <vector>

#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

constexpr std::size_t bin_count = 8;

template <Machine M>
Array<std::int64_t> racy_histogram(M& machine, const Array<std::int64_t>& keys) {
  const auto phase = machine.phase("histogram");
  auto bins =
      tabulate(machine, "bins", bin_count, [](auto&, std::size_t) { return std::int64_t{0}; });
  const auto updates = tabulate(machine, "new totals", keys.size(), [=](auto& cpu, std::size_t i) {
    const std::int64_t key = cpu.read(keys, i);
    const auto bin = static_cast<Index>(key % bin_count);
    return Write<std::int64_t>{bin, cpu.read(bins, bin) + key};
  });
  machine.concurrent_write("add key to its bin", bins, keys.size(),
                           [=](auto& cpu) { return cpu.read(updates, cpu.id()); });
  return bins;
}

const AddProgram racy(
    {"racy-histogram", "Wrong on purpose: sums keys into bins, and collides",
     Claim{Model::crew, bounds::constant, bounds::n, bounds::n}.with_work(bounds::n, bounds::n),
     key_families(), on_any_machine([](auto& machine, const Input& input) {
       const auto keys = make_keys(input);
       const Stopwatch watch;
       const auto bins = racy_histogram(machine, machine.load("keys", keys));
       const double elapsed = watch.milliseconds();
       std::vector<std::int64_t> expected(bin_count);
       for (const std::int64_t key : keys) expected[key % bin_count] += key;
       const Keys result = machine.unload(bins);
       return Outcome{result == expected, elapsed}.showing(input, keys, result);
     })},
    key_intake());

}  // namespace
}  // namespace lockstep::tools
