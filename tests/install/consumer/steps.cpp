// A step program of the user's own, on both machines: the sum of the first n squares.
#include <cstdio>
#include <functional>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/pram/machine.hpp>

template <lockstep::Machine M>
std::size_t sum_of_squares(M& machine, std::size_t n) {
  const auto squares = machine.template allocate<std::size_t>("squares", n);
  machine.step("square", n, [=](auto& cpu) { cpu.write(squares, cpu.id(), cpu.id() * cpu.id()); });
  return lockstep::reduce(machine, squares, std::size_t{0}, std::plus<>());
}

int main() {  // NOLINT(bugprone-exception-escape): the test then fails, as it should.
  lockstep::Native native;
  lockstep::Simulator simulator(16);
  std::printf("%zu %zu\n", sum_of_squares(native, 100), sum_of_squares(simulator, 100));
  return simulator.cost().time > 0 ? 0 : 1;
}
