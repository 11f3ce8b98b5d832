// What one task does in each of the pruning engine's three stages.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include <lockstep/geometry/hausdorff/pruning_engine/cover.hpp>
#include <lockstep/geometry/index/site_search.hpp>
#include <lockstep/pram/detail/prefetch.hpp>

namespace lockstep::detail {

template <class Cpu>
using TreeCover = SegmentCover<SiteSearch<Cpu>>;

/// What all tasks of a step know.
struct CoverGoal {
  BoxTree target;
  Frame frame;
  double reach = 0;
  StripTree strips;  ///< Empty until the boxes have proved slow.
};

/// What a segment may cost at the first attempt. On maps few need a tenth of it.
inline constexpr Effort first_allowance = 256;
inline constexpr Effort second_allowance = 2 * first_allowance;

struct Findings {
  Farthest farthest;
  Effort effort = 0;
  Effort put_off = 0;  ///< What the segments that a sweep gave up will cost at their next attempt.
  LOCKSTEP_FIELDS(farthest, effort, put_off)

  struct Combine {
    Findings operator()(const Findings& a, const Findings& b) const {
      return {b.farthest.squared > a.farthest.squared ? b.farthest : a.farthest,
              a.effort + b.effort, a.put_off + b.put_off};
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

/// The middle of a segment is sampled, as shapes that share their vertices differ only in between.
template <class Cpu>
Point sample_leaf(Cpu& cpu, TreeCover<Cpu>& cover, const BoxTree& source, std::size_t leaf) {
  const Index index = cpu.read(source.leaves, leaf).begin;
  const Segment segment = cover.search.frame().local(cpu.read(source.segments, index));
  cover.turn_to(index, segment);
  return point_at(segment, 0.5);
}

/// Long segments, for which the strips are, stick out at their ends and not in the middle.
template <class Cpu>
void measure_ends(Cpu& cpu, TreeCover<Cpu>& cover, const BoxTree& source, std::size_t leaf,
                  Index hint) {
  const Range chain = cpu.read(source.leaves, leaf);
  for (Index i = chain.begin; i < chain.end; ++i) {
    const Segment segment = cover.search.frame().local(cpu.read(source.segments, i));
    cover.turn_to(i, segment);
    hint = cover.site_for(segment.to, hint).value_or(hint);
  }
}

/// Descends from a node to a leaf, each time into the child whose box has the highest `score`.
template <class Cpu, class Score>
std::size_t best_leaf(Cpu& cpu, const BoxTree& tree, std::size_t level, std::size_t position,
                      const Score& score) {
  for (; level > 0; --level) {
    const BoxNode node = cpu.read(tree.nodes, tree.first_node(level) + position);
    const std::size_t first = position * fan_out;
    double highest = -unbounded;
    for (std::size_t k = 0; k < std::min(fan_out, tree.node_count(level - 1) - first); ++k) {
      cpu.charge();
      const double value = score(node.child(k));
      position = value > highest ? first + k : position;
      highest = std::max(highest, value);
    }
  }
  return position;
}

template <class Cpu>
BoundedSubtree bound_subtree(Cpu& cpu, TreeCover<Cpu>& cover, const BoxTree& source,
                             std::size_t level, Subtree subtree) {
  const Frame& frame = cover.search.frame();
  cpu.charge(fan_out);
  const Box box =
      frame.local(cpu.read(source.nodes, source.first_node(level) + subtree.position).box());
  const auto bounded_by = [&](Index site) {
    cpu.charge(4);
    return BoundedSubtree{{subtree.position, site},
                          farthest_squared(cover.search.site(site), box.low, box.high)};
  };
  const BoundedSubtree inherited = bounded_by(subtree.hint);
  if (inherited.squared <= cover.squared_reach()) return inherited;

  const auto off_centre = [&](const Box& child) {
    return frame.local(child).squared_extent_from(box.centre());
  };
  // A stray part of the source, which makes the box large, is the likeliest to raise the bound.
  if (level > 1) {
    const std::size_t outermost = best_leaf(cpu, source, level, subtree.position, off_centre);
    cover.site_for(sample_leaf(cpu, cover, source, outermost), subtree.hint);
    if (cover.search.has_strips()) measure_ends(cpu, cover, source, outermost, subtree.hint);
  }
  const double spare =
      std::sqrt(cover.squared_reach()) - std::sqrt(box.squared_extent_from(box.centre()));
  std::optional<Index> site;
  if (spare < 0) {  // No one site can cover the box, so any will do that starts a sweep well.
    const std::size_t first = subtree.position * BoxTree::leaves_below(level);
    site = cover.site_for(sample_leaf(cpu, cover, source, first), subtree.hint);
  } else {
    const std::size_t innermost = best_leaf(cpu, source, level, subtree.position,
                                            [&](const Box& child) { return -off_centre(child); });
    site =
        cover.measure(sample_leaf(cpu, cover, source, innermost), subtree.hint, spare * spare / 4);
  }
  return site ? bounded_by(*site) : inherited;
}

struct SweptSubtree {
  Subtree subtree;
  std::uint64_t undecided = 0;  ///< Bit 8j + k stands for segment k of leaf j.
  LOCKSTEP_FIELDS(subtree, undecided)
};

inline Effort put_off_by(const SweptSubtree& swept) {
  return std::popcount(swept.undecided) * second_allowance;
}
constexpr Effort put_off_by(const auto& /*result*/) { return 0; }

/// Covers a segment, given a site for its start. Returns one for its end, unless it gave up.
template <class Cpu>
std::optional<Index> cover_segment(TreeCover<Cpu>& cover, const Segment& segment, Index start) {
  if (cover.reaches(start, segment.to)) return start;
  if (const auto neighbour = cover.covering_neighbour(start)) return neighbour;
  const auto end = cover.site_for(segment.to, start);
  return end && cover.walk({0, start}, {1, *end}).reached.t == 1 ? end : std::nullopt;
}

/// Tries to cover each segment below a node of height 1. They share a `reserve` beyond their own
/// allowances.
template <class Cpu>
SweptSubtree sweep_subtree(Cpu& cpu, TreeCover<Cpu>& cover, const BoxTree& source, Subtree subtree,
                           Effort reserve) {
  const std::size_t first = subtree.position * fan_out;
  std::uint64_t undecided = 0;
  const std::size_t count = std::min(fan_out, source.leaves.size() - first);
  std::array<Range, fan_out> chains;
  for (std::size_t j = 0; j < count; ++j) {
    chains[j] = cpu.read(source.leaves, first + j);
    prefetch(cpu, source.segments, chains[j].begin, chains[j].end);
  }
  std::optional<Index> site;  // Has `last` within reach.
  Point last;
  for (std::size_t j = 0; j < count; ++j) {
    const Range chain = chains[j];
    for (Index k = 0; k < chain.size(); ++k) {
      const Segment segment =
          cover.search.frame().local(cpu.read(source.segments, chain.begin + k));
      cover.turn_to(chain.begin + k, segment);
      cover.search.allow(std::max(first_allowance, reserve - cover.search.spent()));
      const bool is_apart = std::exchange(last, segment.to) != segment.from || !site;
      if (cover.search.has_strips() && cover.has_twin(subtree.hint)) {
        site = subtree.hint;
        continue;
      }
      if (is_apart || *site != subtree.hint) site = cover.site_for(segment.from, subtree.hint);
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
PieceRest cover_piece(Cpu& cpu, TreeCover<Cpu>& cover, const BoxTree& source, Piece piece) {
  const Segment segment = cover.search.frame().local(cpu.read(source.segments, piece.segment));
  cover.turn_to(piece.segment, segment);
  if (cover.search.has_strips() && cover.has_twin(piece.hint)) return {piece, true};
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
