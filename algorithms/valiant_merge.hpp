// Valiant's merge: rank every √m-th of m keys among the others in constant time, and leave the √m
// pairs of pieces between them to as many groups.
// CREW, O(log log n) time on n processors, O(n log log n) work, O(n) memory.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline Index whole_root(Index n) { return static_cast<Index>(std::sqrt(n)); }

/// Finds `ranks[key]` for each of `keys`: the first position among `others` that does not come
/// before it, as `is_before(cpu, other, key)` tells.
template <Machine M, class IsBefore>
struct ValiantRanks {
  M& machine;
  Array<Index> ranks;
  IsBefore is_before;

  void rank(Range keys, Range others) const {
    if (keys.empty()) return;
    const Index stride = whole_root(keys.size());
    const std::size_t samples = divide_up(keys.size(), stride);
    rank_samples(keys.begin, stride, samples, others);
    if (stride == 1) return;

    const auto sample = [=](std::size_t i) {
      return i < samples ? static_cast<Index>(keys.begin + i * stride) : keys.end;
    };
    const auto rank_of = [=, ranks = ranks](auto& reader, std::size_t i) {
      return i < samples ? reader.read(ranks, sample(i)) : others.end;
    };
    machine.fork(
        "rank the pieces", samples,
        [=](auto& cpu, std::size_t i) { return std::size_t{sample(i)} + rank_of(cpu, i); },
        [&](std::size_t i) {
          rank({sample(i) + 1, sample(i + 1)}, {rank_of(machine, i), rank_of(machine, i + 1)});
        });
  }

  /// With √n tasks for each sample, one step finds its block of √n others, and one its place there.
  void rank_samples(Index first, Index stride, std::size_t samples, Range others) const {
    const Index width = whole_root(others.size()) + 1;
    const auto blocks = allocate<Index>(machine, "blocks", samples);
    const auto is_rank_in = [=, is_before = is_before](auto& cpu, std::size_t sample,
                                                       std::size_t low, std::size_t high) {
      const auto key = static_cast<Index>(first + sample * stride);
      return low <= others.end &&
             (low == others.begin || is_before(cpu, static_cast<Index>(low - 1), key)) &&
             (high >= others.end || !is_before(cpu, static_cast<Index>(high), key));
    };
    machine.step({"find the blocks", 6}, samples * width, [=](auto& cpu) {
      const std::size_t low = others.begin + cpu.id() % width * width;
      if (!is_rank_in(cpu, cpu.id() / width, low, low + width - 1)) return;
      cpu.write(blocks, cpu.id() / width, static_cast<Index>(low));
    });
    machine.step({"find the places", 6}, samples * width, [=, ranks = ranks](auto& cpu) {
      const std::size_t place = cpu.read(blocks, cpu.id() / width) + cpu.id() % width;
      if (!is_rank_in(cpu, cpu.id() / width, place, place)) return;
      cpu.write(ranks, first + cpu.id() / width * stride, static_cast<Index>(place));
    });
  }
};

/// Writes each of `keys` to its place in the merge with `others`.
template <Machine M, Cell T, class Less>
void place_by_rank(M& machine, const Array<T>& keys, const Array<T>& others, bool keys_go_first,
                   const Array<T>& merged, const Less& less) {
  const auto is_before = [=](auto& cpu, Index other, Index key) {
    const T theirs = cpu.read(others, other);
    const T own = cpu.read(keys, key);
    return keys_go_first ? precedes(cpu, less, theirs, own) : !precedes(cpu, less, own, theirs);
  };
  const auto ranks = allocate<Index>(machine, "ranks", keys.size());
  ValiantRanks<M, decltype(is_before)>{machine, ranks, is_before}.rank(
      {0, static_cast<Index>(keys.size())}, {0, static_cast<Index>(others.size())});
  machine.step("place", keys.size(), [=](auto& cpu) {
    const T key = cpu.read(keys, cpu.id());
    cpu.write(merged, cpu.id() + cpu.read(ranks, cpu.id()), key);
  });
}

}  // namespace detail

/// As `merge`: stable, with equal keys from `left` first.
template <Machine M, Cell T, class Less = std::less<T>>
Array<T> valiant_merge(M& machine, const Array<T>& left, const Array<T>& right,
                       const Less& less = {}) {
  auto merged = allocate<T>(machine, "merged", left.size() + right.size());
  detail::place_by_rank(machine, left, right, true, merged, less);
  detail::place_by_rank(machine, right, left, false, merged, less);
  return merged;
}

}  // namespace lockstep
