// Sorting that drops repeats. CREW, O(log² n) time on n processors.
#pragma once

#include <functional>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep::detail {

/// Sorts `values` by `key(value)`, and returns the first with each key.
template <Machine M, Cell T, class Key = std::identity>
Array<T> sort_distinct(M& machine, const Label& label, const Array<T>& values,
                       const Key& key = {}) {
  sort(machine, values, [=](const T& a, const T& b) { return key(a) < key(b); });
  return collect<T>(machine, label, values.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
    const T value = cpu.read(values, i);
    if (i == 0 || key(cpu.read(values, i - 1)) != key(value)) emit(value);
  });
}

}  // namespace lockstep::detail
