// The nested random samples. Each segment has a *level*, the number of heads before a coin's first
// tail, and sample j holds those of level j or more. CREW, O(log² n) time on n processors.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/guards/random_key.hpp>
#include <lockstep/geometry/index/hilbert.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

/// An *item* is a segment or one of its ends, numbered in the order in which a mesh takes them.
/// That is the random order of the levels, in which no cell is rebuilt often.
enum class ItemPart : Index { first_end, second_end, whole };

constexpr Index item_at(Index turn, ItemPart part) { return 4 * turn + static_cast<Index>(part); }
constexpr Index turn_of(Index item) { return item / 4; }
constexpr ItemPart part_of(Index item) { return static_cast<ItemPart>(item % 4); }

/// A segment's *turn* is its position by falling level, so each sample is a prefix of the turns.
struct Samples {
  Array<Index> segment_of_turn;
  Array<Segment> shape_of_turn;
  Array<Index> item_of_site;  ///< Not for the frame.
  Array<Index> sizes;         ///< Of the samples 0 to ⌈log n⌉.
};

struct Keyed {
  std::uint64_t key = 0;
  Index item = 0;
  LOCKSTEP_FIELDS(key, item)

  friend bool operator<(const Keyed& a, const Keyed& b) { return a.key < b.key; }
};

/// The place along Hilbert's curve of the nearest point of the grid's square.
inline std::uint64_t grid_position(Point point) {
  const auto on_lattice = [](double coordinate) {
    return static_cast<std::uint32_t>(std::clamp(coordinate / grid_limit + 1, 0.0, 2.0) *
                                      0x7fffffffU);
  };
  return hilbert_position(on_lattice(point.x), on_lattice(point.y));
}

template <Machine M>
Array<Index> items_of_sites(M& machine, const Sites& sites, const Array<Keyed>& turns) {
  auto items = machine.template allocate<Index>("item of site", sites.all.size());
  machine.step({"number the items", 4}, turns.size(), [=](auto& cpu) {
    const auto turn = static_cast<Index>(cpu.id());
    const Index segment = cpu.read(turns, turn).item;
    const CurveEnds ends = cpu.read(sites.ends, segment);
    cpu.write(items, sites.point_count() + segment, item_at(turn, ItemPart::whole));
    for (const ItemPart part : {ItemPart::first_end, ItemPart::second_end}) {
      const Index point = part == ItemPart::first_end ? ends.from : ends.to;
      if (cpu.read(sites.segment_at_point, point - first_given_site) == segment)
        cpu.write(items, point, item_at(turn, part));
    }
  });
  return items;
}

template <Machine M>
Samples draw_samples(M& machine, const Sites& sites, const Array<Segment>& segments,
                     std::uint64_t seed) {
  constexpr unsigned level_shift = 58;
  const std::size_t n = segments.size();
  const std::uint64_t top = log2_up(n);
  const RandomKey random = random_key(machine, segments, seed);
  // Within a level, neighbours in the plane follow each other, which keeps a mesh's walks short.
  const auto turns = tabulate(machine, {"turns", 8}, n, [=](auto& cpu, Index i) {
    cpu.charge();
    const auto level = std::min<std::uint64_t>(std::countr_one(random.bits(i)), top);
    const std::uint64_t position = grid_position(midpoint(cpu.read(segments, i)));
    return Keyed{(top - level) << level_shift | position >> (64 - level_shift), i};
  });
  sort(machine, turns);
  return {tabulate(machine, "segment of turn", n,
                   [=](auto& cpu, Index i) { return cpu.read(turns, i).item; }),
          tabulate(machine, {"shape of turn", 2}, n,
                   [=](auto& cpu, Index i) { return cpu.read(segments, cpu.read(turns, i).item); }),
          items_of_sites(machine, sites, turns),
          tabulate(machine, "sample sizes", top + 1, [=](auto& cpu, Index level) {
            return partition_point(cpu, 0, n, [&](Index i) {
              return cpu.read(turns, i).key >> level_shift <= top - level;
            });
          })};
}

}  // namespace lockstep::detail
