// String matching by doubling the prefix that is known to match, with Fine and Wilf's lemma on
// periods. Priority CRCW, O(log m) time on n processors, O(n log m) work, O(n) memory, for a
// pattern of m characters in a text of n.
//
// Matches of a prefix of length k that start within a block of k/2 positions are evenly spaced by
// its period. If the longer prefix keeps that period, it matches wherever the text keeps it long
// enough. If not, the two must break it at the same place, which leaves one candidate in the block.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/block_string_matching.hpp>
#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract matching_strings("string matching", pass_time* bounds::log_n,
                                                  bounds::n_log_n);

/// For each block, the first i below `width` for which `holds(cpu, block, i)`, or `no_index`.
template <Machine M, class Holds>
Array<Index> first_in_blocks(M& machine, const Label& label, std::size_t blocks, std::size_t width,
                             const Holds& holds) {
  auto firsts = tabulate(machine, label, blocks, [](auto&, Index) { return no_index; });
  machine.concurrent_write(label, firsts, blocks * width, [=](auto& cpu) {
    const auto block = static_cast<Index>(cpu.id() / width);
    const auto i = static_cast<Index>(cpu.id() % width);
    return holds(cpu, block, i) ? Write<Index>{block, i} : Write<Index>{};
  });
  return firsts;
}

/// Narrows `matches` from those of the first `known` characters to those of the first `wanted`.
/// Places are counted from the start of their block.
template <Machine M, Cell T>
void extend_matches(M& machine, const Array<T>& text, const Array<T>& pattern,
                    const Array<bool>& matches, std::size_t known, std::size_t wanted) {
  const std::size_t size = std::max<std::size_t>(known / 2, 1);
  const std::size_t blocks = divide_up(matches.size(), size);
  const auto is_match = [=](auto& cpu, Index block, std::size_t i) {
    return i < size && block * size + i < matches.size() && cpu.read(matches, block * size + i);
  };
  const auto firsts = first_in_blocks(machine, "first matches", blocks, size, is_match);
  const auto periods =
      first_in_blocks(machine, "periods", blocks, size, [=](auto& cpu, Index b, Index i) {
        return i > 0 && is_match(cpu, b, std::size_t{cpu.read(firsts, b)} + i);
      });
  const auto breaks = [=](auto& cpu, Index b, const Array<T>& string, std::size_t at) {
    const Index period = cpu.read(periods, b);
    if (period == no_index || at >= string.size()) return false;
    const T character = cpu.read(string, at);
    return !(character == cpu.read(string, at - period));
  };
  const auto pattern_breaks = first_in_blocks(
      machine, "breaks in the pattern", blocks, wanted,
      [=](auto& cpu, Index b, Index i) { return i >= known && breaks(cpu, b, pattern, i); });
  const auto text_breaks = first_in_blocks(
      machine, "breaks in the text", blocks, size + wanted, [=](auto& cpu, Index b, Index i) {
        return i >= cpu.read(firsts, b) + known && breaks(cpu, b, text, b * size + i);
      });
  // A block whose matches all stand or fall by the text's break needs no candidate.
  const auto candidates = tabulate(machine, "candidates", blocks, [=](auto& cpu, Index b) {
    if (cpu.read(periods, b) == no_index) return cpu.read(firsts, b);
    const Index own = cpu.read(pattern_breaks, b);
    const Index theirs = cpu.read(text_breaks, b);
    return own <= theirs && theirs != no_index && is_match(cpu, b, theirs - own) ? theirs - own
                                                                                 : no_index;
  });
  const auto mismatches =
      first_in_blocks(machine, "mismatches", blocks, wanted, [=](auto& cpu, Index b, Index i) {
        const Index candidate = cpu.read(candidates, b);
        if (candidate == no_index) return false;
        const T character = cpu.read(pattern, i);
        return !(character == cpu.read(text, b * size + candidate + i));
      });
  machine.step("drop matches", matches.size(), [=](auto& cpu) {
    const std::size_t b = cpu.id() / size;
    const std::size_t i = cpu.id() % size;
    const bool is_periodic =
        cpu.read(periods, b) != no_index && cpu.read(pattern_breaks, b) == no_index;
    const bool stays = is_periodic
                           ? i + wanted <= cpu.read(text_breaks, b)
                           : i == cpu.read(candidates, b) && cpu.read(mismatches, b) == no_index;
    if (!stays) cpu.write(matches, cpu.id(), false);
  });
}

}  // namespace detail

/// As `match_string`.
template <Machine M, Cell T>
Array<bool> match_string_by_doubling(M& machine, const Array<T>& text, const Array<T>& pattern) {
  const std::size_t places = text.size() + 1 - std::min(pattern.size(), text.size() + 1);
  const proof::Call call(machine, detail::matching_strings, text.size() + pattern.size());
  auto matches = tabulate(machine, "matches", places, [=](auto& cpu, std::size_t i) {
    if (pattern.empty()) return true;
    const T first = cpu.read(pattern, 0);
    return first == cpu.read(text, i);
  });
  const proof::Loop rounds(
      machine,
      {"at most ⌈log m⌉ rounds for a pattern of m", bounds::log_n, "each doubles the prefix"},
      log2_up(pattern.size()));
  for (std::size_t known = 1; known < pattern.size() && places > 0; known *= 2) {
    proof::turn(machine);
    const auto phase = machine.phase("double the prefix");
    detail::extend_matches(machine, text, pattern, matches, known,
                           std::min(2 * known, pattern.size()));
  }
  return matches;
}

/// For each position at which `pattern` fits into `text`, whether it matches there. It scans blocks
/// if a processor's share of the doubling would take as long as reading the pattern.
template <Machine M, Cell T>
Array<bool> match_string(M& machine, const Array<T>& text, const Array<T>& pattern) {
  const std::size_t share = text.size() / machine.processors();
  return pattern.size() <= share * log2_up(pattern.size())
             ? match_string_in_blocks(machine, text, pattern)
             : match_string_by_doubling(machine, text, pattern);
}

}  // namespace lockstep
