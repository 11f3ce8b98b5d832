// What one processor does with an order: compare two cells, and search a sorted range.
#pragma once

#include <bit>
#include <cstddef>
#include <type_traits>

#include <lockstep/pram/cell.hpp>
#include <lockstep/pram/proof.hpp>

namespace lockstep {

/// The positions `begin` to `end` − 1 of some array.
struct Range {
  Index begin = 0;
  Index end = 0;
  LOCKSTEP_FIELDS(begin, end)

  [[nodiscard]] Index size() const { return end - begin; }
  [[nodiscard]] bool empty() const { return begin == end; }
};

/// One charged comparison. An order is `less(a, b)`, or `less(cpu, a, b)` if it reads memory.
template <class Cpu, class Less, class T>
bool precedes(Cpu& cpu, const Less& less, const T& a, const T& b) {
  cpu.charge();
  if constexpr (std::is_invocable_v<const Less&, Cpu&, const T&, const T&>) {
    return less(cpu, a, b);
  } else {
    return less(a, b);
  }
}

namespace detail {

/// `partition_point` for a caller whose own lemma counts the turns.
template <class Cpu, class IsBefore>
[[gnu::always_inline]] inline Index halve_until(Cpu& cpu, std::size_t begin, std::size_t end,
                                                const IsBefore& is_before) {
  while (begin < end) {
    proof::turn(cpu);
    cpu.charge();
    const std::size_t middle = begin + (end - begin) / 2;
    if (is_before(static_cast<Index>(middle))) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return static_cast<Index>(begin);
}

inline constexpr proof::Lemma few_halvings(
    "a binary search among k takes at most ⌊log k⌋ + 1 turns", bounds::log_n,
    "each halves the range");

}  // namespace detail

/// Binary search: the first position in [begin, end) at which `is_before` fails, or `end`.
template <class Cpu, class IsBefore>
Index partition_point(Cpu& cpu, std::size_t begin, std::size_t end, const IsBefore& is_before) {
  const proof::Loop halvings(cpu, detail::few_halvings, std::bit_width(end - begin));
  return detail::halve_until(cpu, begin, end, is_before);
}

}  // namespace lockstep
