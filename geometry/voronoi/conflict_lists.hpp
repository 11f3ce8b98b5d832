// Deals the conflict lists of the edges that a round removes to those that it makes.
// Lists are cut into chunks of constant size with a task for each, so a huge list costs no time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>

#include <lockstep/algorithms/scan.hpp>
#include <lockstep/geometry/voronoi/mesh.hpp>

namespace lockstep::detail {

/// An old list from which a new edge takes entries. The feeds of one edge stand together, and take
/// different cases, so that a segment on several of the old lists is listed once.
struct Feed {
  Range list;
  Index edge = 0;
  Index site = 0;                ///< The site just inserted.
  std::uint8_t takes = 0;        ///< Bit k: it takes those in conflict with the ends k.
  std::uint8_t seen_before = 0;  ///< An entry with this bit reaches a pocket by an earlier feed.
  LOCKSTEP_FIELDS(list, edge, site, takes, seen_before)

  static constexpr std::uint8_t in_pocket = 1;
  static constexpr std::uint8_t at_first_end = 2 | 8;
  static constexpr std::uint8_t at_second_end_only = 4;
  static constexpr std::uint8_t all = 15;
};

struct Chunk {
  Index owner = 0;
  Range entries;     ///< In the old lists.
  Index offset = 0;  ///< Of these entries, were all the owners' lists put one after another.
  LOCKSTEP_FIELDS(owner, entries, offset)
};

struct ChunkCount {
  std::size_t chunks = 0;
  std::size_t entries = 0;
  LOCKSTEP_FIELDS(chunks, entries)
};

/// Cuts up the lists of `owners`, each into one chunk at least. Also gives their total length.
template <Machine M, Cell Owner>
std::pair<Array<Chunk>, std::size_t> cut_into_chunks(M& machine, const Array<Owner>& owners) {
  // A round deals about six entries for each segment, so this makes a task for each processor.
  constexpr std::size_t least_size = 8;
  const auto size = static_cast<Index>(std::max(least_size, machine.grain() / 4));
  const auto before = machine.template allocate<ChunkCount>("chunks before", owners.size() + 1);
  machine.write(before, 0, {});
  scan_items(
      machine, owners.size(),
      [=](auto& cpu, std::size_t i) {
        const Index entries = cpu.read(owners, i).list.size();
        return ChunkCount{entries <= size ? 1 : divide_up(entries, size), entries};
      },
      [](ChunkCount a, ChunkCount b) {
        return ChunkCount{a.chunks + b.chunks, a.entries + b.entries};
      },
      [=](auto& cpu, std::size_t i, ChunkCount total) { cpu.write(before, i + 1, total); });
  const ChunkCount total = machine.read(before, owners.size());
  if (total.entries > max_array_size / 4)
    throw std::length_error("the conflict lists are too long");
  const std::size_t extra = total.chunks - owners.size();
  const auto chunks = tabulate(machine, {"chunks", 8}, total.chunks, [=](auto& cpu, std::size_t i) {
    const Index owner =
        partition_point(cpu, i - std::min(i, extra), std::min(i, owners.size() - 1),
                        [&](Index owner) { return cpu.read(before, owner + 1).chunks <= i; });
    const ChunkCount start = cpu.read(before, owner);
    const Range list = cpu.read(owners, owner).list;
    const auto skipped = static_cast<Index>(i - start.chunks) * size;
    return Chunk{owner,
                 {list.begin + skipped, std::min(list.begin + skipped + size, list.end)},
                 static_cast<Index>(start.entries) + skipped};
  });
  return {chunks, total.entries};
}

/// Moves the lists of the open edges to a new array with room for `more` entries, and as much
/// again.
template <Machine M>
void repack_lists(M& machine, Mesh& mesh, std::size_t more) {
  const auto cut = cut_into_chunks(machine, mesh.open);
  const Array<Chunk> chunks = cut.first;
  const auto lists = machine.template allocate<Listed>("conflict lists", 2 * (cut.second + more));
  machine.step({"repack lists", 32}, chunks.size(), [=](auto& cpu) {
    const Chunk chunk = cpu.read(chunks, cpu.id());
    for (Index i = 0; i < chunk.entries.size(); ++i) {
      cpu.write(lists, chunk.offset + i, cpu.read(mesh.lists, chunk.entries.begin + i));
    }
    if (cpu.id() > 0 && cpu.read(chunks, cpu.id() - 1).owner == chunk.owner) return;
    OpenEdge edge = cpu.read(mesh.open, chunk.owner);
    edge.list = {chunk.offset, chunk.offset + edge.list.size()};
    cpu.write(mesh.open, chunk.owner, edge);
  });
  mesh.lists = lists;
  mesh.lists_used = static_cast<Index>(cut.second);
}

/// The entries that a run of chunks keeps: in all, and for the edge of the last.
struct Tally {
  Index total = 0;
  Index edge = 0;
  Index count = 0;
  Turn first = no_turn;
  LOCKSTEP_FIELDS(total, edge, count, first)

  friend Tally operator+(const Tally& a, const Tally& b) {
    if (a.edge != b.edge) return {a.total + b.total, b.edge, b.count, b.first};
    return {a.total + b.total, b.edge, a.count + b.count, std::min(a.first, b.first)};
  }
};

/// Tests a chunk against its new edge, and writes the entries that it keeps to `kept`.
template <class Cpu>
Tally sift_chunk(Cpu& cpu, const Mesh& mesh, const Chunk& chunk, const Feed& feed,
                 const OpenEdge& edge, const Array<Listed>& kept) {
  EdgeTests tests(cpu, mesh, edge.ports);
  const Index first_segment = mesh.sites.point_count();
  const bool takes_pocket = (feed.takes & Feed::in_pocket) != 0 && tests.has_pocket();
  const bool takes_ends = feed.takes != Feed::in_pocket;
  Index count = 0;
  for (Index i = chunk.entries.begin; i < chunk.entries.end && (takes_pocket || takes_ends); ++i) {
    const Listed entry = cpu.read(mesh.lists, i);
    const Index segment = entry / 4;
    const bool may_pocket = takes_pocket && (entry & feed.seen_before) == 0;
    if (first_segment + segment == feed.site || (!takes_ends && !may_pocket)) continue;
    const Segment site = cpu.read(mesh.sites.all, first_segment + segment);
    const Index ends = tests.ends_in_conflict(site);
    // Writing first and counting after spares a real processor a branch that it cannot predict.
    cpu.write(kept, chunk.offset + count, 4 * segment + ends);
    count += ((feed.takes & ~Feed::in_pocket) >> ends) & 1;
    if (may_pocket && ends == 0 && tests.in_pocket(site)) ++count;
  }
  Turn first = no_turn;
  for (Index i = 0; i < count; ++i) {
    first = std::min(first, mesh.turn_of(cpu.read(kept, chunk.offset + i) / 4));
  }
  return {count, feed.edge, count, first};
}

/// Gives each of the `fresh` edges its list. Those that they replace are closed already.
template <Machine M>
void deal_lists(M& machine, Mesh& mesh, const Array<Feed>& feeds, const Array<OpenEdge>& fresh) {
  const auto cut = cut_into_chunks(machine, feeds);
  const Array<Chunk> chunks = cut.first;
  const std::size_t n = chunks.size();
  const auto kept = machine.template allocate<Listed>("kept entries", cut.second);
  const auto tallies =
      tabulate(machine, {"sift chunks", 16 + 4 * cut.second / n}, n, [=](auto& cpu, Index i) {
        const Chunk chunk = cpu.read(chunks, i);
        const Feed feed = cpu.read(feeds, chunk.owner);
        return sift_chunk(cpu, mesh, chunk, feed, cpu.read(fresh, feed.edge), kept);
      });
  scan(machine, tallies, std::plus<>());

  const Index total = machine.read(tallies, n - 1).total;
  if (mesh.lists_used + std::size_t{total} > mesh.lists.size()) repack_lists(machine, mesh, total);
  machine.step({"append lists", 4 + total / n}, n, [=](auto& cpu) {
    const std::size_t i = cpu.id();
    const Tally tally = cpu.read(tallies, i);
    const Index begin = mesh.lists_used + (i == 0 ? 0 : cpu.read(tallies, i - 1).total);
    const Index end = mesh.lists_used + tally.total;
    const Index offset = cpu.read(chunks, i).offset;
    for (Index j = begin; j < end; ++j)
      cpu.write(mesh.lists, j, cpu.read(kept, offset + j - begin));
    if (i + 1 < n && cpu.read(tallies, i + 1).edge == tally.edge) return;
    cpu.write(fresh, tally.edge,
              {cpu.read(fresh, tally.edge).ports,
               {end - tally.count, end},
               static_cast<Index>(tally.first)});
  });
  mesh.lists_used += total;
}

}  // namespace lockstep::detail
