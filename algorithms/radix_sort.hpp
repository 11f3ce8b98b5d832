// Stable radix sort for integer keys, least digit first: count, scan, move. For keys of one word:
// EREW, O(n) work, O(n/p + log n) time, O(n) memory.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <type_traits>
#include <utility>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/scan.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract radix_sorting("radix sort", scan_time, bounds::n);

/// A stable counting sort by `digit(item)`, which is below `radix`.
template <Machine M, Cell T, class Digit>
void move_by_digit(M& machine, const Blocks& blocks, const Array<T>& from, const Array<T>& to,
                   std::size_t radix, const Digit& digit) {
  const auto places = machine.template allocate<Index>("digit places", blocks.count * radix);
  step_by_blocks(machine, "count digits", blocks,
                 [=](auto& cpu, std::size_t begin, std::size_t end) {
                   const std::size_t row = cpu.id() * radix;
                   for (std::size_t d = 0; d < radix; ++d) cpu.write(places, row + d, 0);
                   for (std::size_t i = begin; i < end; ++i) {
                     const std::size_t cell = row + digit(cpu.read(from, i));
                     cpu.write(places, cell, cpu.read(places, cell) + 1);
                   }
                 });
  // Each block has a row to itself, and the output goes column by column.
  const auto by_column = [=, rows = blocks.count](std::size_t i) {
    return i % rows * radix + i / rows;
  };
  scan_items(
      machine, places.size(),
      [=](auto& cpu, std::size_t i) { return cpu.read(places, by_column(i)); }, std::plus<Index>(),
      [=](auto& cpu, std::size_t i, Index end) {
        cpu.write(places, by_column(i), end - cpu.read(places, by_column(i)));
      });
  step_by_blocks(machine, "move by digit", blocks,
                 [=](auto& cpu, std::size_t begin, std::size_t end) {
                   const std::size_t row = cpu.id() * radix;
                   for (std::size_t i = begin; i < end; ++i) {
                     const T item = cpu.read(from, i);
                     const std::size_t cell = row + digit(item);
                     const Index place = cpu.read(places, cell);
                     cpu.write(places, cell, place + 1);
                     cpu.write(to, place, item);
                   }
                 });
}

}  // namespace detail

/// Sorts in place by the unsigned number `key(item)`, which has at most `key_bits` ≤ 64 bits.
template <Machine M, Cell T, class Key>
void radix_sort(M& machine, const Array<T>& items, const Key& key, std::size_t key_bits) {
  if (items.size() < 2 || key_bits == 0) return;
  const proof::Call call(machine, detail::radix_sorting, items.size());
  constexpr std::size_t shortest_block = 16;
  const Blocks blocks(machine, items.size(), shortest_block);
  // A block's counters must be cheap beside its items, and fit the nearest cache.
  const std::size_t length = std::min(blocks.size, items.size());
  const std::size_t widest_digit = std::clamp<std::size_t>(log2_up(length / 16), 4, 11);
  // An even number of passes ends in `items`. Digits may overlap by a bit, which does no harm.
  const std::size_t passes = 2 * divide_up(key_bits, 2 * widest_digit);
  const std::size_t digit_bits = divide_up(key_bits, passes);
  const std::size_t radix = std::size_t{1} << digit_bits;
  Array<T> from = items;
  Array<T> to = machine.template allocate<T>("sort buffer", items.size());
  const proof::Loop all_passes(
      machine, {"at most 16 passes", bounds::constant, "a key has 64 bits, and a digit 4 or more"},
      16);
  for (std::size_t pass = 0; pass < passes; ++pass) {
    proof::turn(machine);
    detail::move_by_digit(machine, blocks, from, to, radix,
                          [=, shift = pass * key_bits / passes](const T& item) -> std::size_t {
                            return std::uint64_t{key(item)} >> shift & (radix - 1);
                          });
    std::swap(from, to);
  }
}

/// Sorts integers in place.
template <Machine M, std::integral T>
void radix_sort(M& machine, const Array<T>& keys) {
  using Unsigned = std::make_unsigned_t<T>;
  const auto above_least = [](T key) {
    return static_cast<Unsigned>(static_cast<Unsigned>(key) -
                                 static_cast<Unsigned>(std::numeric_limits<T>::min()));
  };
  radix_sort(machine, keys, above_least, std::numeric_limits<Unsigned>::digits);
}

}  // namespace lockstep
