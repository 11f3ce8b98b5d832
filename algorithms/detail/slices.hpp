// Arrays that are made of slices of unequal length. CREW, O(n/p + log n) time beside the tasks.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/search.hpp>

namespace lockstep::detail {

/// The cells of `first`, and then those of `second`.
template <Machine M, Cell T>
Array<T> joined(M& machine, const Label& label, const Array<T>& first, const Array<T>& second) {
  return tabulate(machine, label, first.size() + second.size(), [=](auto& cpu, std::size_t i) {
    return i < first.size() ? cpu.read(first, i) : cpu.read(second, i - first.size());
  });
}

/// Where each of n slices of `size(cpu, i)` cells begins, and then their total.
template <Machine M, class Size>
Array<std::size_t> slice_starts(M& machine, const Label& label, std::size_t n, const Size& size) {
  auto starts = tabulate(machine, label, n + 1, [=](auto& cpu, std::size_t i) -> std::size_t {
    return i == 0 ? 0 : size(cpu, i - 1);
  });
  prefix_sum(machine, starts);
  return starts;
}

/// The slice in which a cell lies.
template <class Cpu>
Index slice_of(Cpu& cpu, const Array<std::size_t>& starts, std::size_t cell) {
  return partition_point(cpu, 1, starts.size(),
                         [&](Index i) { return cpu.read(starts, i) <= cell; }) -
         1;
}

/// Runs `task(cpu, i, emit)` once for each i < n, and gathers in order what the tasks emit. Task i
/// first emits to its own slice of `all_room` cells, which begins at `room(cpu, i)`, and has at
/// most `most_room` by the lemma `small_slices`. Unlike `collect`, this suits tasks that are costly
/// or that write.
template <Cell T, Machine M, class Room, class Task>
Array<T> gather(M& machine, const Label& label, std::size_t n, std::size_t all_room,
                const Room& room, const proof::Lemma& small_slices, std::size_t most_room,
                const Task& task) {
  const auto spread = machine.template allocate<T>("emitted", all_room);
  const auto starts = slice_starts(machine, label, n, [=](auto& cpu, std::size_t i) {
    const std::size_t begin = room(cpu, i);
    std::size_t next = begin;
    task(cpu, i, [&](const T& item) { cpu.write(spread, next++, item); });
    return next - begin;
  });
  auto packed = machine.template allocate<T>(label.text, machine.read(starts, n));
  machine.step({"pack", 1 + packed.size() / (n + 1)}, n, [=](auto& cpu) {
    std::size_t from = room(cpu, cpu.id());
    const std::size_t end = cpu.read(starts, cpu.id() + 1);
    const proof::Loop items(cpu, small_slices, most_room);
    for (std::size_t to = cpu.read(starts, cpu.id()); to < end; ++to) {
      proof::turn(cpu);
      cpu.write(packed, to, cpu.read(spread, from++));
    }
  });
  return packed;
}

}  // namespace lockstep::detail
