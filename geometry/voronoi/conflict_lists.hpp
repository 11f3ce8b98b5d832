// Step 3 of a round: the conflict lists of the new diagram, from those of the old.
//
// A new vertex sifts the lists of the old edge that owns it. A segment that conflicts with no
// vertex of an edge but with its middle lies wholly in the edge's region. So each waiting segment
// keeps a *home*, the edge whose region holds its midpoint.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/groups.hpp>
#include <lockstep/algorithms/optimal_sort.hpp>
#include <lockstep/geometry/voronoi/corners.hpp>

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
  const auto sift_block = [=](auto& cpu, std::size_t block, const auto& emit) {
    Places places(cpu, round.sites.all);
    std::size_t next = blocks.begin(block);
    for (Index f = slice_of(cpu, starts, next); next < blocks.end(block); ++f) {
      const Feed feed = cpu.read(feeds, f);
      const Vertex vertex = cpu.read(vertices, feed.vertex);
      const Vertex before = feed.sifted_before == no_index
                                ? Vertex{}
                                : cpu.read(round.stage.vertices, feed.sifted_before);
      const double radius = std::sqrt(vertex.circle.surely_outside);
      const std::size_t start = cpu.read(starts, f);
      const std::size_t end = std::min(start + feed.list.size(), blocks.end(block));
      for (; next < end; ++next) {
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
      [=](auto&, std::size_t block) { return blocks.begin(block); }, sift_block);
}

/// The site of the next sample that is nearest to a point of an old edge's region.
template <class Cpu>
Index nearest_site(Cpu& cpu, const Round& round, Index home, Point point) {
  const Sites& sites = round.sites;
  const GridEdge edge = cpu.read(round.stage.edges, home);
  NearestSite nearest(point, cpu.read(sites.all, edge.left));
  Index site = edge.left;
  const auto is_nearer = [&](const Segment& shape) {
    cpu.charge();
    if (nearest.compare(shape) != Sign::negative) return false;
    nearest.take(shape);
    return true;
  };
  if (is_nearer(cpu.read(sites.all, edge.right))) site = edge.right;
  for (const Range list : round.fresh.of_edge(cpu, home, edge)) {
    for (Index i = list.begin; i < list.end; ++i) {
      const Index turn = cpu.read(round.fresh.entries, i).turn;
      if (is_nearer(cpu.read(round.samples.shape_of_turn, turn))) {
        site = sites.point_count() + cpu.read(round.samples.segment_of_turn, turn);
      }
    }
  }
  cpu.charge();
  const Segment part = nearest_part_to(point, nearest.site());
  if (site < sites.point_count() || !part.is_point()) return site;
  const CurveEnds ends = cpu.read(sites.ends, site - sites.point_count());
  return part.from == nearest.site().from ? ends.from : ends.to;
}

/// Moves each waiting segment to its new home, and returns those that lie wholly there.
template <Machine M>
Array<Listed> move_homes(M& machine, const Round& round, const Stage& next,
                         const Array<Index>& homes, Index sample_size) {
  const auto is_enclosed =
      tabulate(machine, {"move homes", 64}, homes.size() - sample_size, [=](auto& cpu, Index i) {
        const Index turn = sample_size + i;
        Index home = cpu.read(homes, turn);
        if (home == no_index) return false;
        const Segment shape = cpu.read(round.samples.shape_of_turn, turn);
        const Index site = nearest_site(cpu, round, home, midpoint(shape));
        // A lone point that is another segment's end has nothing more to add.
        const bool is_there = shape.is_point() && cpu.read(round.sites.all, site) == shape;
        home = is_there ? no_index : edge_facing(cpu, round.sites.all, next, site, midpoint(shape));
        cpu.write(homes, turn, home);
        if (is_there) return false;
        const GridEdge edge = cpu.read(next.edges, home);
        const auto conflicts_with = [&](Index end) {
          const Vertex vertex = cpu.read(next.vertices, end);
          return Places(cpu, round.sites.all).conflicts(vertex.circle, vertex.sites, shape);
        };
        return !conflicts_with(edge.from) && !conflicts_with(edge.to);
      });
  const auto first_list = static_cast<Index>(next.vertices.size());
  auto enclosed = collect<Listed>(
      machine, "edge conflicts", is_enclosed.size(), [=](auto& cpu, Index i, const auto& emit) {
        if (cpu.read(is_enclosed, i))
          emit({first_list + cpu.read(homes, sample_size + i), sample_size + i});
      });
  optimal_sort(machine, enclosed, [](const Listed& a, const Listed& b) { return a.list < b.list; });
  return enclosed;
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
