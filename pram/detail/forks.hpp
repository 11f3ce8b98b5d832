// The three forms of `machine.fork`, which both machines build on their `run_groups`.
#pragma once

#include <array>
#include <cstddef>

#include <lockstep/pram/step.hpp>

namespace lockstep::detail {

/// The body of a fork with its type erased.
struct GroupBody {
  const void* body;
  void (*run)(const void* body, std::size_t group);
};

template <class M>
class Forks {
 public:
  /// Runs `body(group)` for each group at once, and returns when all have ended. Within the body
  /// the machine is that group's share of the processors, with control code and steps of its own.
  /// Group g has the weight `start_of(cpu, g + 1) − start_of(cpu, g)`, by which shares are dealt.
  template <class StartOf, class Body>
  void fork(const Label& label, std::size_t groups, const StartOf& start_of, const Body& body) {
    M& machine = static_cast<M&>(*this);
    const auto starts = machine.template allocate<std::size_t>("shares", groups + 1);
    machine.step(label, groups + 1,
                 [=](auto& cpu) { cpu.write(starts, cpu.id(), start_of(cpu, cpu.id())); });
    machine.run_groups(label, starts, {&body, [](const void* erased, std::size_t group) {
                                         (*static_cast<const Body*>(erased))(group);
                                       }});
  }

  /// With equal shares.
  template <class Body>
  void fork(const Label& label, std::size_t groups, const Body& body) {
    fork(
        label, groups, [](auto&, std::size_t group) { return group; }, body);
  }

  /// With the weights listed: `machine.fork("halves", {left, right}, body)`.
  template <std::size_t groups, class Body>
  void fork(const Label& label, const std::size_t (&weights)[groups], const Body& body) {
    std::array<std::size_t, groups + 1> starts{};
    for (std::size_t g = 0; g < groups; ++g) starts[g + 1] = starts[g] + weights[g];
    fork(
        label, groups, [=](auto&, std::size_t group) { return starts[group]; }, body);
  }

 private:
  friend M;
  Forks() = default;
};

/// Throws `std::invalid_argument` if the `groups` + 1 starts fall anywhere.
void require_rising(const Label& label, const std::size_t* starts, std::size_t groups);

}  // namespace lockstep::detail
