// The header that a step program includes: both machines, and the forms of step built on `step`.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>

#include <lockstep/pram/native.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep {

template <class M>
concept Machine = std::same_as<M, Simulator> || std::same_as<M, Native>;

/// The type that `function(cpu, index)` returns.
template <Machine M, class Function>
using ItemOf = std::decay_t<std::invoke_result_t<const Function&, typename M::Cpu&, std::size_t>>;

constexpr std::size_t divide_up(std::size_t a, std::size_t b) {
  return a / b + (a % b == 0 ? 0 : 1);
}

/// ⌈log₂ n⌉, and 0 for n = 0.
constexpr std::size_t log2_up(std::size_t n) { return n < 2 ? 0 : std::bit_width(n - 1); }

/// `items` positions cut into consecutive blocks, at most one for each processor.
struct Blocks {
  template <Machine M>
  Blocks(const M& machine, std::size_t items, std::size_t smallest = 1)
      : items(items),
        size(std::max({divide_up(items, machine.processors()), machine.task_grain(), smallest})),
        count(divide_up(items, size)) {}

  /// For items of unequal cost: long blocks are cut up, so that few processors stay evenly busy.
  [[nodiscard]] Blocks balanced() const {
    Blocks blocks = *this;
    blocks.size = std::min(size, longest_balanced);
    blocks.count = divide_up(items, blocks.size);
    return blocks;
  }

  [[nodiscard]] std::size_t begin(std::size_t block) const { return block * size; }
  [[nodiscard]] std::size_t end(std::size_t block) const {
    return std::min(items, (block + 1) * size);
  }

  static constexpr std::size_t longest_balanced = 1U << 14U;

  std::size_t items;
  std::size_t size;
  std::size_t count;
};

/// A step with one task for each block: `body(cpu, begin, end)`.
template <Machine M, class Body>
void step_by_blocks(M& machine, const Label& label, const Blocks& blocks, const Body& body) {
  machine.step(label.times(blocks.size), blocks.count,
               [=](auto& cpu) { body(cpu, blocks.begin(cpu.id()), blocks.end(cpu.id())); });
}

namespace detail {

/// matrix.hpp defines it.
template <class T>
struct MatrixMaker;

template <class T>
struct Allocate {
  template <Machine M>
  Array<T> operator()(M& machine, std::string_view name, std::size_t size) const {
    return machine.template allocate<T>(name, size);
  }
  template <Machine M>
  auto operator()(M& machine, std::string_view name, std::size_t rows, std::size_t columns) const {
    return MatrixMaker<T>::make(machine, name, rows, columns);
  }
};

/// The array that a step of this label fills.
template <class T, Machine M>
Array<T> allocate_result(M& machine, const Label& label, std::size_t size) {
  auto result = machine.template allocate<T>(label.text, size);
  if (label.makes_layer) machine.show(result, ShownAs::layer);
  return result;
}

}  // namespace detail

/// `machine.allocate<T>(name, size)`, in a spelling that needs no `template` within a template.
/// With matrix.hpp, `allocate<T>(machine, name, rows, columns)` gives a `Matrix`. It is an object,
/// so that argument-dependent lookup never sets it against a user's function of that name.
template <class T>
inline constexpr detail::Allocate<T> allocate{};

/// A new array whose cell i is `item(cpu, i)`. The label names both the step and the array.
template <Machine M, class Item>
auto tabulate(M& machine, const Label& label, std::size_t size, const Item& item) {
  auto result = detail::allocate_result<ItemOf<M, Item>>(machine, label, size);
  machine.step(label, size, [=](auto& cpu) { cpu.write(result, cpu.id(), item(cpu, cpu.id())); });
  return result;
}

/// For programs that overwrite what they read: all tasks run `kept = read_half(cpu)`, and then all
/// run `write_half(cpu, kept)`. One processor may have many tasks but only a few private words, so
/// the kept values pass through shared memory, and this counts as two steps.
template <Machine M, class ReadHalf, class WriteHalf>
void step_in_halves(M& machine, const Label& label, std::size_t tasks, const ReadHalf& read_half,
                    const WriteHalf& write_half) {
  const auto kept =
      tabulate(machine, label, tasks, [=](auto& cpu, std::size_t) { return read_half(cpu); });
  machine.step(label, tasks, [=](auto& cpu) { write_half(cpu, cpu.read(kept, cpu.id())); });
}

}  // namespace lockstep
