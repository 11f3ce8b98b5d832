// Where each key lies in a list that is grouped by key. CREW, O(n) work, O(n/p) time.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract grouping("ranges of groups", pass_time, bounds::n);

}  // namespace detail

/// For each key below `keys`, the positions i < n with `key_of(cpu, i)` equal to it, which must be
/// consecutive. The label names the steps and the result.
template <Machine M, class KeyOf>
Array<Range> group_ranges(M& machine, const Label& label, std::size_t keys, std::size_t n,
                          const KeyOf& key_of) {
  const proof::Call call(machine, detail::grouping, std::max(keys, n), &label);
  auto ranges = tabulate(machine, label, keys, [](auto&, std::size_t) { return Range{}; });
  machine.step(label, n, [=](auto& cpu) {
    const auto i = static_cast<Index>(cpu.id());
    const Index key = key_of(cpu, i);
    if (i == 0 || key_of(cpu, i - 1) != key) cpu.write(ranges, key, {i, i});
  });
  machine.step(label, n, [=](auto& cpu) {
    const auto i = static_cast<Index>(cpu.id());
    const Index key = key_of(cpu, i);
    if (i + 1 == n || key_of(cpu, i + 1) != key) {
      cpu.write(ranges, key, {cpu.read(ranges, key).begin, i + 1});
    }
  });
  return ranges;
}

}  // namespace lockstep
