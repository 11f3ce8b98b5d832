// Sorting keys that stand in their groups already. CREW; for groups of constant size and one sort
// of the rest, O(n/p + log n) more time than that sort.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep::detail {

/// `groups` has the positions of each `group_of(key)`, and `less` orders keys of different groups
/// as they stand. A group of up to `longest_alone` keys has a task to itself, which spares it the
/// merges with all the others. `sort` takes the rest.
template <Machine M, Cell T, class GroupOf, class Less, class Sort>
void sort_in_groups(M& machine, const Array<T>& keys, const Array<Range>& groups,
                    const GroupOf& group_of, std::size_t longest_alone, const Less& less,
                    const Sort& sort) {
  if (longest_alone < 2) return sort(machine, keys, less);
  const auto spare = machine.template allocate<T>("sort buffer", keys.size());
  const Label label("sort short groups", 1 + 16 * keys.size() / (groups.size() + 1));
  machine.step(label, groups.size(), [=](auto& cpu) {
    const Range group = cpu.read(groups, cpu.id());
    if (group.size() < 2 || group.size() > longest_alone) return;
    const proof::Loop turns = sorting_block(cpu, longest_alone, bounds::constant);
    sort_block(cpu, keys, keys, spare, group.begin, group.end, less);
  });
  const auto positions = collect<Index>(
      machine, "positions in long groups", keys.size(), [=](auto& cpu, Index i, const auto& emit) {
        if (cpu.read(groups, group_of(cpu.read(keys, i))).size() > longest_alone) emit(i);
      });
  const auto rest = tabulate(machine, "long groups", positions.size(), [=](auto& cpu, Index i) {
    return cpu.read(keys, cpu.read(positions, i));
  });
  sort(machine, rest, less);
  machine.step("put long groups back", rest.size(), [=](auto& cpu) {
    const Index position = cpu.read(positions, cpu.id());
    cpu.write(keys, position, cpu.read(rest, cpu.id()));
  });
}

}  // namespace lockstep::detail
