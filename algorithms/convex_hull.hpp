// The convex hull in the plane: sort, and join neighbouring chains by their common tangents.
// CREW, O(log² n) time on n processors, O(n log² n) work, O(n) memory. Where a processor has
// several points, it first makes their chain by Andrew's scan.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

template <Cell P>
struct HullChain {
  Array<P> corners;
  Index size;
};

/// Puts each block's chain at its beginning in `chains`, and returns their ends.
template <Machine M, Cell P, class Bends>
Array<Index> scan_blocks(M& machine, const Blocks& blocks, const Array<P>& points,
                         const Array<P>& chains, const Bends& bends) {
  const proof::List tasks = few_blocks(machine, blocks);
  return tabulate(
      machine, {"chain ends", blocks.size}, blocks.count, [=](auto& cpu, std::size_t block) {
        const proof::Loop turns(cpu,
                                {"b points take at most 2 b turns", pass_time,
                                 "each joins the chain once, and leaves it at most once"},
                                2 * blocks.size);
        const std::size_t begin = blocks.begin(block);
        std::size_t end = begin;
        for (std::size_t i = begin; i < blocks.end(block); ++i) {
          proof::turn(cpu);
          const P point = cpu.read(points, i);
          for (; end >= begin + 2; --end) {
            cpu.charge();
            const P before = cpu.read(chains, end - 2);
            if (bends(before, cpu.read(chains, end - 1), point)) break;
            proof::turn(cpu);
          }
          cpu.write(chains, end++, point);
        }
        return static_cast<Index>(end);
      });
}

/// Of distinct sorted points, the chain from the first to the last that `bends` at each corner and
/// has all others on its inner side. A block's chain stands at its beginning, up to `ends[block]`.
template <Machine M, Cell P, class Bends>
HullChain<P> hull_chain(M& machine, const Array<P>& points, const Bends& bends) {
  const std::size_t n = points.size();
  const proof::Section part(machine, "hull chain", n);
  const Blocks blocks(machine, n);
  Array<P> chains = blocks.size == 1 ? points : allocate<P>(machine, "chains", n);
  auto ends = blocks.size == 1
                  ? tabulate(machine, "chain ends", n, [](auto&, Index i) { return i + 1; })
                  : scan_blocks(machine, blocks, points, chains, bends);
  const proof::Loop rounds(
      machine, {"at most ⌈log n⌉ rounds of joins", bounds::log_n, "each halves the chains"},
      log2_up(n));
  for (std::size_t width = blocks.size; width < n; width *= 2) {
    proof::turn(machine);
    // The points under the common tangent of each pair of chains, and the gap between the two.
    const auto cuts = machine.template allocate<Range>("cuts", divide_up(n, 2 * width));
    machine.step("find common tangents", n, [=](auto& cpu) {
      const auto i = static_cast<Index>(cpu.id());
      const std::size_t block = i / static_cast<Index>(width);
      const Index end = cpu.read(ends, block);
      if (block % 2 == 1 || i >= end) return;
      if (block + 1 == ends.size()) {
        if (i + 1 == end) cpu.write(cuts, block / 2, {end, end});
        return;
      }
      const auto bends_at = [&](Index a, Index b, Index c) {
        cpu.charge();
        const P first = cpu.read(chains, a);
        const P second = cpu.read(chains, b);
        return bends(first, second, cpu.read(chains, c));
      };
      const Index touch = partition_point(cpu, (block + 1) * width, cpu.read(ends, block + 1) - 1,
                                          [&](Index j) { return !bends_at(i, j, j + 1); });
      if ((i == block * width || bends_at(i - 1, i, touch)) &&
          (i + 1 == end || !bends_at(i, i + 1, touch))) {
        cpu.write(cuts, block / 2, {i + 1, touch});
      }
    });
    const auto joined_ends =
        tabulate(machine, "chain ends", cuts.size(), [=](auto& cpu, std::size_t pair) {
          return cpu.read(ends, std::min(2 * pair + 1, ends.size() - 1)) -
                 cpu.read(cuts, pair).size();
        });
    const auto joined = machine.template allocate<P>("chains", n);
    machine.step("join chains", n, [=](auto& cpu) {
      const std::size_t i = cpu.id();
      if (i >= cpu.read(joined_ends, i / (2 * width))) return;
      const Range cut = cpu.read(cuts, i / (2 * width));
      cpu.write(joined, i, cpu.read(chains, i < cut.begin ? i : i + cut.size()));
    });
    chains = joined;
    ends = joined_ends;
  }
  return {chains, machine.read(ends, 0)};
}

}  // namespace detail

/// The corners of the hull, counterclockwise from the least point. Points may repeat or be
/// collinear. `less(a, b)` orders them by x, then y, and `turn(a, b, c)` is positive for a left
/// turn, negative for a right turn and otherwise zero; both must be exact. Sorts `points`.
template <Machine M, Cell P, class Less, class Turn, class Sort = MergeSort>
Array<P> convex_hull(M& machine, const Array<P>& points, const Less& less, const Turn& turn,
                     const Sort& sort = {}) {
  sort(machine, points, less);
  auto distinct = collect<P>(machine, "distinct points", points.size(),
                             [=](auto& cpu, std::size_t i, const auto& emit) {
                               const P point = cpu.read(points, i);
                               if (i == 0 || precedes(cpu, less, cpu.read(points, i - 1), point))
                                 emit(point);
                             });
  if (distinct.size() < 3) return distinct;
  const auto chain = [&](bool lower) {
    return detail::hull_chain(machine, distinct, [=](const P& a, const P& b, const P& c) {
      return lower ? turn(a, b, c) > 0 : turn(a, b, c) < 0;
    });
  };
  const auto lower = chain(true);
  const auto upper = chain(false);
  const std::size_t corners = lower.size + upper.size - 2;
  return tabulate(machine, "hull", corners, [=](auto& cpu, std::size_t i) {
    return i < lower.size ? cpu.read(lower.corners, i) : cpu.read(upper.corners, corners - i);
  });
}

}  // namespace lockstep
