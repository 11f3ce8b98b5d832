// What one task does in each of the pruning engine's three stages.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <lockstep/geometry/pruning_engine/cover.hpp>

namespace lockstep::detail {

/// What a segment may cost at the first attempt. On maps few need a tenth of it.
inline constexpr Effort first_allowance = 256;

struct Findings {
  Farthest farthest;
  Effort effort = 0;
  LOCKSTEP_FIELDS(farthest, effort)

  struct Combine {
    Findings operator()(const Findings& a, const Findings& b) const {
      return {b.farthest.squared > a.farthest.squared ? b.farthest : a.farthest,
              a.effort + b.effort};
    }
  };
};

/// A node of the source's tree, by its position in its level, and a site that is probably near.
struct Subtree {
  Index position = 0;
  Index hint = 0;
  LOCKSTEP_FIELDS(position, hint)
};

struct BoundedSubtree {
  Subtree subtree;
  double squared = 0;  ///< No point in it is farther from the target.
  LOCKSTEP_FIELDS(subtree, squared)
};

/// Samples the middle of a segment, as shapes that share their vertices differ only in between.
template <class Cpu>
BoundedSubtree bound_subtree(Cpu& cpu, Cover<Cpu>& cover, const BoxTree& source, std::size_t level,
                             Subtree subtree) {
  const Frame& frame = cover.search.frame();
  cpu.charge(fan_out);
  const Box box = cpu.read(source.nodes, source.first_node(level) + subtree.position).box();
  const Point low = frame.local(box.low);
  const Point high = frame.local(box.high);
  const auto bounded_by = [&](Index site) {
    cpu.charge(4);
    return BoundedSubtree{{subtree.position, site},
                          farthest_squared(cover.search.site(site), low, high)};
  };
  const BoundedSubtree inherited = bounded_by(subtree.hint);
  if (inherited.squared <= cover.squared_reach()) return inherited;

  const std::size_t first = subtree.position * BoxTree::leaves_below(level);
  const std::size_t end = std::min(first + BoxTree::leaves_below(level), source.leaves.size());
  const Index sample = cpu.read(source.leaves, (first + end) / 2).begin;
  const Segment segment = frame.local(cpu.read(source.segments, sample));
  cover.turn_to(sample, segment);
  const Point point = point_at(segment, 0.5);
  const Point diagonal = difference(high, low);
  const double radius = std::sqrt(dot(diagonal, diagonal)) / 2;
  const double spare = std::sqrt(cover.squared_reach()) - radius;
  // If no site can cover so large a box, there is no use in seeking a near one.
  const auto site = spare < 0 ? cover.site_for(point, subtree.hint)
                              : cover.measure(point, subtree.hint, spare * spare / 4);
  return site ? bounded_by(*site) : inherited;
}

struct SweptSubtree {
  Subtree subtree;
  std::uint64_t undecided = 0;  ///< Bit 8j + k stands for segment k of leaf j.
  LOCKSTEP_FIELDS(subtree, undecided)
};

/// Covers a segment, given a site for its start. Returns one for its end, unless it gave up.
template <class Cpu>
std::optional<Index> cover_segment(Cover<Cpu>& cover, const Segment& segment, Index start) {
  if (cover.reaches(start, segment.to)) return start;
  if (const auto neighbour = cover.covering_neighbour(start)) return neighbour;
  const auto end = cover.site_for(segment.to, start);
  return end && cover.walk({0, start}, {1, *end}).reached.t == 1 ? end : std::nullopt;
}

/// Tries to cover each segment below a node of height 1.
template <class Cpu>
SweptSubtree sweep_subtree(Cpu& cpu, Cover<Cpu>& cover, const BoxTree& source, Subtree subtree) {
  const std::size_t first = subtree.position * fan_out;
  std::uint64_t undecided = 0;
  for (std::size_t j = 0; j < std::min(fan_out, source.leaves.size() - first); ++j) {
    const Range chain = cpu.read(source.leaves, first + j);
    std::optional<Index> site;
    for (Index k = 0; k < chain.size(); ++k) {
      const Segment segment =
          cover.search.frame().local(cpu.read(source.segments, chain.begin + k));
      cover.turn_to(chain.begin + k, segment);
      cover.search.allow(first_allowance);
      if (!site) site = cover.site_for(segment.from, subtree.hint);
      if (site) site = cover_segment(cover, segment, *site);
      if (site) {
        subtree.hint = *site;
      } else {
        undecided |= std::uint64_t{1} << (j * fan_out + k);
      }
    }
  }
  return {subtree, undecided};
}

/// The part of a segment of the source from `begin` to `end`, both between 0 and 1.
struct Piece {
  Index segment = 0;
  Index hint = 0;
  double begin = 0;
  double end = 0;
  Effort allowance = 0;
  LOCKSTEP_FIELDS(segment, hint, begin, end, allowance)
};

struct PieceRest {
  Piece piece;
  bool is_covered = false;
  bool is_moving = false;  ///< Its allowance pays for several strides, and not just for starting.
  LOCKSTEP_FIELDS(piece, is_covered, is_moving)
};

template <class Cpu>
PieceRest cover_piece(Cpu& cpu, Cover<Cpu>& cover, const BoxTree& source, Piece piece) {
  const Segment segment = cover.search.frame().local(cpu.read(source.segments, piece.segment));
  cover.turn_to(piece.segment, segment);
  const auto first = cover.site_for(point_at(segment, piece.begin), piece.hint);
  if (!first) return {piece};
  piece.hint = *first;
  const auto last = cover.site_for(point_at(segment, piece.end), *first);
  if (!last) return {piece};
  const auto [reached, strides] = cover.walk({piece.begin, *first}, {piece.end, *last});
  piece.begin = reached.t;
  piece.hint = reached.site;
  return {piece, reached.t == piece.end, strides >= 8};
}

/// What is not yet covered gets twice the effort in the next round, as two halves or as one piece.
template <class Emit>
void continue_piece(const PieceRest& rest, bool may_halve, Effort share, const Emit& emit) {
  if (rest.is_covered) return;
  const auto [segment, hint, begin, end, allowance] = rest.piece;
  if (rest.is_moving && may_halve) {
    emit(Piece{segment, hint, begin, (begin + end) / 2, allowance});
    emit(Piece{segment, hint, (begin + end) / 2, end, allowance});
  } else {
    emit(Piece{segment, hint, begin, end, 2 * std::min(allowance, share)});
  }
}

}  // namespace lockstep::detail
