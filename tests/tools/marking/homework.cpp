// What a class might hand in for the sum of n keys, and for marking the starts of their runs.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <stdexcept>
#include <type_traits>

#include <lockstep/tools/command.hpp>

namespace {

using namespace lockstep;
using tools::Keys;
using Key = std::int64_t;
using Cells = Array<Key>;

const Claim optimal{Model::erew, bounds::log_n, bounds::n / bounds::log_n, bounds::n};
const Claim at_once{Model::crew, bounds::constant, bounds::n, bounds::n};

template <class Sum = Key>
Cells sums_of_blocks(auto& machine, const Cells& keys, std::size_t block) {
  const auto phase = machine.phase("blocks");
  return tabulate(machine, "sums", divide_up(keys.size(), block), [=](auto& cpu, std::size_t b) {
    Sum sum = 0;
    for (std::size_t i = b * block; i < std::min(keys.size(), (b + 1) * block); ++i)
      sum += static_cast<Sum>(cpu.read(keys, i));
    return static_cast<Key>(static_cast<std::make_signed_t<Sum>>(sum));
  });
}

template <class Sum = Key>
Cells sums_of_blocks(auto& machine, const Cells& keys) {
  return sums_of_blocks<Sum>(machine, keys, std::max<std::size_t>(log2_up(keys.size()), 1));
}

/// `extra` is 1 in a program that also gives the middle cell of an odd number a task.
Key fold(auto& machine, const Cells& sums, std::size_t extra = 0) {
  const auto phase = machine.phase("fold");
  for (std::size_t left = sums.size(); left > 1; left = divide_up(left, 2)) {
    machine.step("add the back half", (left + extra) / 2, [=](auto& cpu) {
      cpu.write(sums, cpu.id(), cpu.read(sums, cpu.id()) + cpu.read(sums, left - 1 - cpu.id()));
    });
  }
  return machine.read(sums, 0);
}

Key total(const Keys& keys) { return std::accumulate(keys.begin(), keys.end(), Key{0}); }

tools::Program summing(const char* name, const auto& solve) {
  return tools::program_on_keys(name, optimal, solve, total);
}

/// `starts_run(cpu, keys, i)` decides for one key.
tools::Program marking_runs(const char* name, const auto& starts_run) {
  const auto solve = [=](auto& machine, const Cells& keys) {
    return tabulate(machine, "starts", keys.size(),
                    [=](auto& cpu, std::size_t i) { return Key{starts_run(cpu, keys, i)}; });
  };
  return tools::program_on_keys(name, at_once, solve, [](const Keys& keys) {
    Keys starts(keys.size(), 1);
    for (std::size_t i = 1; i < keys.size(); ++i) starts[i] = keys[i] != keys[i - 1] ? 1 : 0;
    return starts;
  });
}

/// Right, but for the sizes that `is_flawed` picks, at which `flaw` has its way.
tools::Program flawed_at(const char* name, bool (*is_flawed)(std::size_t), Key (*flaw)()) {
  return summing(name, [=](auto& machine, const Cells& keys) {
    return is_flawed(keys.size()) ? flaw() : fold(machine, sums_of_blocks(machine, keys));
  });
}

bool is_one(std::size_t n) { return n == 1; }
Key throws() { throw std::out_of_range("no second key"); }
Key gives_nothing() { return 0; }

}  // namespace

int main(int argc, char** argv) try {
  return tools::run_command(
      argc, argv,
      {summing("blocks", [](auto& m, auto& keys) { return fold(m, sums_of_blocks(m, keys)); }),
       summing("unloads-its-result",
               [](auto& m, auto& keys) {
                 const Cells sums = sums_of_blocks(m, keys);
                 fold(m, sums);
                 return m.unload(sums).front();
               }),
       marking_runs("neighbours",
                    [](auto& cpu, auto& keys, std::size_t i) {
                      return i == 0 || cpu.read(keys, i) != cpu.read(keys, i - 1);
                    }),

       summing("in-32-bits",
               [](auto& m, auto& keys) { return fold(m, sums_of_blocks<std::uint32_t>(m, keys)); }),
       summing("it's odd", [](auto& m, auto& keys) { return fold(m, sums_of_blocks(m, keys), 1); }),
       summing("shares-a-read",
               [](auto& m, auto& keys) {
                 m.step("look", 1 + keys.size() % 2, [=](auto& cpu) { cpu.read(keys, 0); });
                 return fold(m, sums_of_blocks(m, keys));
               }),
       summing("ends-on-the-host",
               [](auto& m, auto& keys) { return total(m.unload(sums_of_blocks(m, keys))); }),
       summing("all-on-the-host", [](auto& m, auto& keys) { return total(m.unload(keys)); }),
       marking_runs("zero-for-no-key",
                    [](auto& cpu, auto& keys, std::size_t i) {
                      return cpu.read(keys, i) != (i == 0 ? 0 : cpu.read(keys, i - 1));
                    }),
       marking_runs("walks-its-run",
                    [](auto& cpu, auto& keys, std::size_t i) {
                      std::size_t start = i;
                      while (start > 0 && cpu.read(keys, start - 1) == cpu.read(keys, i)) --start;
                      return start == i;
                    }),
       flawed_at("crashes-on-one-key", is_one, []() -> Key { std::abort(); }),
       flawed_at("throws-on-one-key", is_one, throws),
       flawed_at(
           "always-throws", [](std::size_t) { return true; }, throws),
       flawed_at(
           "wrong-from-3000", [](std::size_t n) { return n >= 3000; }, gives_nothing)});
} catch (const std::exception&) {
  return 2;
}
