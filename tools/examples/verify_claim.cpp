// Verifies a program of your own: prefix sums by doubling, as Hillis and Steele compute them.
#include <cstdint>
#include <iostream>
#include <numeric>
#include <random>
#include <vector>

#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/verify.hpp>

using namespace lockstep;

template <Machine M>
Array<std::int64_t> doubling_sums(M& machine, Array<std::int64_t> sums) {
  for (std::size_t gap = 1; gap < sums.size(); gap *= 2) {
    sums = tabulate(machine, "sums", sums.size(), [=](auto& cpu, std::size_t i) {
      return cpu.read(sums, i) + (i >= gap ? cpu.read(sums, i - gap) : 0);
    });
  }
  return sums;
}

// Makes the input that the trial names, runs the program, and checks its answer.
bool run(Simulator& machine, const Trial& trial) {
  std::mt19937_64 random(trial.seed);
  std::vector<std::int64_t> values(trial.n, 1);
  if (trial.family == "random") {
    for (std::int64_t& value : values) value = static_cast<std::int64_t>(random() % 100);
  }
  const auto sums = doubling_sums(machine, machine.load("values", values));
  std::partial_sum(values.begin(), values.end(), values.begin());
  return machine.unload(sums) == values;
}

int main() {
  const Claim claim{
      .model = Model::crew, .time = bounds::log_n, .processors = bounds::n, .memory = bounds::n};
  const Verification result = verify({"doubling-sums", claim, {"random", "ones"}, run});
  std::cout << to_text(result);
  return result.rejected() ? 1 : 0;
}
