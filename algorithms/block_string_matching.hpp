// String matching after Knuth, Morris and Pratt, in blocks: one task finds the pattern's borders,
// and then each scans a block of the text that is no shorter than the pattern. CREW, O(n/p + m)
// time, O(n + m) work and memory, for a pattern of m characters in a text of n.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

/// The longest prefix of the pattern that ends with `next`, if the last one was `length` long.
template <class Cpu, Cell T>
[[gnu::always_inline]] inline Index extend_prefix(Cpu& cpu, const Array<T>& pattern,
                                                  const Array<Index>& borders, Index length,
                                                  const T& next) {
  for (;; length = cpu.read(borders, length)) {
    proof::turn(cpu);
    if (cpu.read(pattern, length) == next) return length + 1;
    if (length == 0) return 0;
  }
}

}  // namespace detail

/// As `match_string`.
template <Machine M, Cell T>
Array<bool> match_string_in_blocks(M& machine, const Array<T>& text, const Array<T>& pattern) {
  const std::size_t m = pattern.size();
  const std::size_t places = text.size() + 1 - std::min(m, text.size() + 1);
  if (m == 0 || places == 0)
    return tabulate(machine, "matches", places, [](auto&, Index) { return true; });
  const std::size_t n = text.size() + m;
  const proof::Section part(machine, "string matching in blocks", n);
  const std::size_t share = divide_up(n, machine.processors());
  const Bound length = m <= 4 * share            ? detail::pass_time
                       : m <= share * log2_up(m) ? detail::pass_time * bounds::log_n
                                                 : bounds::n;
  const proof::Lemma amortised("k characters take at most 2 k turns", length,
                               "each turn lengthens the prefix by one, or shortens it");
  const auto borders = allocate<Index>(machine, "borders", m + 1);
  {
    const proof::List tasks(machine, detail::one_task, 1, 1);
    machine.step("find borders", 1, [=, &amortised](auto& cpu) {
      const proof::Loop turns(cpu, amortised, 2 * m);
      Index border = 0;
      cpu.write(borders, 1, border);
      for (std::size_t i = 1; i < m; ++i) {
        border = detail::extend_prefix(cpu, pattern, borders, border, cpu.read(pattern, i));
        cpu.write(borders, i + 1, border);
      }
    });
  }
  auto matches = allocate<bool>(machine, "matches", places);
  const Blocks blocks(machine, places, m);
  const proof::List tasks = detail::few_blocks(machine, blocks);
  step_by_blocks(machine, "scan blocks", blocks,
                 [=, &amortised](auto& cpu, std::size_t begin, std::size_t end) {
                   const proof::Loop turns(cpu, amortised, 2 * (end - begin + m - 1));
                   Index prefix = 0;
                   for (std::size_t i = begin; i < end + m - 1; ++i) {
                     prefix =
                         detail::extend_prefix(cpu, pattern, borders, prefix, cpu.read(text, i));
                     if (i + 1 >= begin + m) cpu.write(matches, i + 1 - m, prefix == m);
                     if (prefix == m) prefix = cpu.read(borders, m);
                   }
                 });
  return matches;
}

}  // namespace lockstep
