// Step 3 of a round: the conflict lists of the new diagram, from those of the old.
//
// A new vertex sifts the lists of the old edge that owns it. A segment that conflicts with no
// vertex of an edge but with its middle lies wholly in the edge's region, and is found by its home.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/groups.hpp>
#include <lockstep/geometry/voronoi/homes.hpp>
#include <lockstep/geometry/voronoi/lemmas.hpp>

namespace lockstep::detail {

/// For entries that are grouped by their list.
template <Machine M>
ConflictLists lists_of(M& machine, const Stage& stage, const Array<Listed>& entries) {
  return {
      entries,
      group_ranges(machine, "list ranges", stage.vertices.size() + stage.edges.size(),
                   entries.size(), [=](auto& cpu, Index i) { return cpu.read(entries, i).list; }),
      static_cast<Index>(stage.vertices.size())};
}

/// The part of each list that lies in the sample of the first `size` turns.
template <Machine M>
ConflictLists fresh_part(M& machine, const Stage& stage, const ConflictLists& lists, Index size) {
  return lists_of(machine, stage,
                  compact(machine, "fresh entries", lists.entries,
                          [=](const Listed& entry) { return entry.turn < size; }));
}

/// An old list that a new vertex sifts.
struct Feed {
  Range list;
  Index vertex = 0;
  Index sifted_before =
      no_index;  ///< An old vertex, whose list may have some of these entries too.
  LOCKSTEP_FIELDS(list, vertex, sifted_before)
};

/// A test without a division that clears most segments, since most are short.
inline bool is_far_from(const Segment& segment, Point centre, double radius) {
  const Point along = way_between(segment.from, segment.to);
  const Point way = way_between(segment.from, centre);
  const double reach = (1 + 0x1p-40) * (radius + std::abs(along.x) + std::abs(along.y));
  return way.x * way.x + way.y * way.y > reach * reach;
}

/// All feeds are laid end to end and cut into equal blocks, so a long list costs no time.
template <Machine M>
Array<Listed> sift_for_vertices(M& machine, const Round& round, const ConflictLists& lists,
                                const Array<Vertex>& vertices, Index sample_size) {
  const auto feeds = collect<Feed>(machine, {"feeds", 8}, vertices.size(),
                                   [=](auto& cpu, Index v, const auto& emit) {
                                     const Index owner = cpu.read(vertices, v).owner;
                                     if (owner == no_index) return;
                                     const GridEdge edge = cpu.read(round.stage.edges, owner);
                                     const auto three = lists.of_edge(cpu, owner, edge);
                                     for (Index k = 0; k < 3; ++k) {
                                       if (!three[k].empty())
                                         emit({three[k], v, k == 1 ? edge.from : no_index});
                                     }
                                   });
  const auto starts =
      slice_starts(machine, "feed starts", feeds.size(),
                   [=](auto& cpu, std::size_t i) { return cpu.read(feeds, i).list.size(); });
  const Blocks blocks = Blocks(machine, machine.read(starts, feeds.size())).balanced();
  const proof::List tests(machine,
                          {"sifting makes at most 46,000 n tests", bounds::n,
                           "Lemma 2 of the diagram, for Σ (32 + 6 k) 2 w", Guarantee::expected},
                          blocks.items, most_expected_tests(round.sites.ends.size()));
  const proof::Lemma even_share("a task sifts its processor's share", bounds::n_over_p,
                                "the tests are dealt out evenly");
  const auto sift_block = [=](auto& cpu, std::size_t block, const auto& emit) {
    Places places(cpu, round.sites.all);
    std::size_t next = blocks.begin(block);
    const Index first_feed = slice_of(cpu, starts, next);
    const proof::Loop entries(cpu, even_share, blocks.size);
    for (Index f = first_feed; next < blocks.end(block); ++f) {
      const Feed feed = cpu.read(feeds, f);
      const Vertex vertex = cpu.read(vertices, feed.vertex);
      const Vertex before = feed.sifted_before == no_index
                                ? Vertex{}
                                : cpu.read(round.stage.vertices, feed.sifted_before);
      const double radius = std::sqrt(vertex.circle.surely_outside);
      const std::size_t start = cpu.read(starts, f);
      const std::size_t end = std::min(start + feed.list.size(), blocks.end(block));
      for (; next < end; ++next) {
        proof::turn(cpu);
        const Index turn = cpu.read(lists.entries, feed.list.begin + (next - start)).turn;
        if (turn < sample_size) continue;
        const Segment shape = cpu.read(round.samples.shape_of_turn, turn);
        if (is_far_from(shape, vertex.circle.centre.middle(), radius)) continue;
        if (places.conflicts(vertex.circle, vertex.sites, shape) &&
            !(before.circle.has_inside() && places.conflicts(before.circle, before.sites, shape))) {
          emit(Listed{feed.vertex, turn});
        }
      }
    }
  };
  return gather<Listed>(
      machine, {"vertex conflicts", 4 * blocks.size}, blocks.count, blocks.items,
      [=](auto&, std::size_t block) { return blocks.begin(block); }, even_share, blocks.size,
      sift_block);
}

/// `next` is the diagram of the first `sample_size` turns. Updates `homes`.
template <Machine M>
ConflictLists deal_lists(M& machine, const Round& round, const ConflictLists& lists,
                         const Stage& next, const Array<Index>& homes, Index sample_size) {
  const auto at_vertices = sift_for_vertices(machine, round, lists, next.vertices, sample_size);
  const auto at_edges = move_homes(machine, round, next, homes, sample_size);
  return lists_of(machine, next, joined(machine, "conflict lists", at_vertices, at_edges));
}

}  // namespace lockstep::detail
