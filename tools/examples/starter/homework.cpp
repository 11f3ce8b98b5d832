// A step program with its claim and its sequential twin. This one counts the positive keys.
#include <algorithm>
#include <cstdint>

#include <lockstep/tools/command.hpp>

using namespace lockstep;

template <Machine M>
std::int64_t count_positive(M& machine, const Array<std::int64_t>& keys) {
  const auto counts = tabulate(machine, "counts", keys.size(), [=](auto& cpu, std::size_t i) {
    return std::int64_t{cpu.read(keys, i) > 0 ? 1 : 0};
  });
  for (std::size_t left = counts.size(); left > 1; left = divide_up(left, 2)) {
    machine.step("add the back half", left / 2, [=](auto& cpu) {
      const std::int64_t back = cpu.read(counts, left - 1 - cpu.id());
      cpu.write(counts, cpu.id(), cpu.read(counts, cpu.id()) + back);
    });
  }
  return machine.read(counts, 0);
}

int main(int argc, char** argv) {
  const auto program = tools::program_on_keys(
      "count-positive",
      {.model = Model::erew, .time = bounds::log_n, .processors = bounds::n, .memory = bounds::n},
      [](auto& machine, const auto& keys) { return count_positive(machine, keys); },
      [](const tools::Keys& keys) {
        return std::ranges::count_if(keys, [](std::int64_t key) { return key > 0; });
      });
  return tools::run_command(argc, argv, {program});
}
