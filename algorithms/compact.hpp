// Compaction: count, scan, write. EREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include <lockstep/algorithms/scan.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract compaction("compaction", scan_time, bounds::n);

}  // namespace detail

/// Gathers, in order of i, all that `produce(cpu, i, emit)` passes to `emit` for i < n.
/// `produce` runs twice, to count and to write, so keep the result of a costly search in an array.
/// The label names the steps and the result.
template <Cell T, Machine M, class Produce>
Array<T> collect(M& machine, const Label& label, std::size_t n, const Produce& produce) {
  if (n == 0) return detail::allocate_result<T>(machine, label, 0);
  const proof::Call call(machine, detail::compaction, n, &label);
  const Blocks blocks = Blocks(machine, n).balanced();
  const auto produce_block = [=](auto& cpu, const auto& emit) {
    const proof::Loop items(cpu, detail::short_blocks, blocks.size);
    const std::size_t end = blocks.end(cpu.id());
    for (std::size_t i = blocks.begin(cpu.id()); i < end; ++i) {
      proof::turn(cpu);
      cpu.charge();
      produce(cpu, i, emit);
    }
  };
  const auto ends = machine.template allocate<std::size_t>("block ends", blocks.count);
  const auto step = [&](const auto& body) {
    const proof::List tasks = detail::few_blocks(machine, blocks);
    machine.step(label.times(blocks.size), blocks.count, body);
  };
  step([=](auto& cpu) {
    std::size_t count = 0;
    produce_block(cpu, [&](const T&) {
      cpu.charge();
      ++count;
    });
    cpu.write(ends, cpu.id(), count);
  });
  detail::sweep_up_and_down(machine, ends, std::plus<>());
  auto result = detail::allocate_result<T>(machine, label, machine.read(ends, blocks.count - 1));
  step([=](auto& cpu) {
    std::size_t next = cpu.id() == 0 ? 0 : cpu.read(ends, cpu.id() - 1);
    produce_block(cpu, [&](const T& item) { cpu.write(result, next++, item); });
  });
  return result;
}

/// The values for which `keep(value)` holds, in their order.
template <Machine M, Cell T, class Keep>
Array<T> compact(M& machine, const Label& label, const Array<T>& values, const Keep& keep) {
  return collect<T>(machine, label, values.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
    const T value = cpu.read(values, i);
    if (keep(value)) emit(value);
  });
}

}  // namespace lockstep
