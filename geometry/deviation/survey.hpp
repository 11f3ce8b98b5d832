// One pass over all pieces from a source to a target. CREW, O(n + m) memory. Its blocks, and the
// order in which their sums are added, depend on the input alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/algorithms/scan.hpp>
#include <lockstep/geometry/deviation/cutter.hpp>

namespace lockstep::detail {

/// Enough of a segment's pieces to tell whether they matter, and to find them again.
struct SegmentSpread {
  double least = unbounded;
  double greatest = 0;
  double weight = 0;
  bool is_kept = false;
  Index first = 0;  ///< Of its pieces if they are kept, and else a site to begin with.
  Index pieces = 0;
  LOCKSTEP_FIELDS(least, greatest, weight, is_kept, first, pieces)
};

struct DeviationSums {
  double weight = 0;
  double distances = 0;  ///< Each times its weight.
  double squares = 0;
  double within = 0;
  double max = 0;
  double least_weighted = unbounded;
  double greatest_weighted = 0;
  std::uint64_t pieces = 0;
  std::uint64_t weightless_points = 0;
  LOCKSTEP_FIELDS(weight, distances, squares, within, max, least_weighted, greatest_weighted,
                  pieces, weightless_points)

  friend DeviationSums operator+(const DeviationSums& a, const DeviationSums& b) {
    return {a.weight + b.weight,
            a.distances + b.distances,
            a.squares + b.squares,
            a.within + b.within,
            std::max(a.max, b.max),
            std::min(a.least_weighted, b.least_weighted),
            std::max(a.greatest_weighted, b.greatest_weighted),
            a.pieces + b.pieces,
            a.weightless_points + b.weightless_points};
  }
};

/// Adds up `block_total(cpu, begin, end)` over blocks of at most `longest` of n ≥ 1 items. With
/// `what`, it goes in waves and reports them.
template <Machine M, class BlockTotal>
auto sum_by_blocks(M& machine, const Label& label, std::size_t n, std::size_t longest,
                   const char* what, const BlockTotal& block_total) {
  using Total = std::invoke_result_t<BlockTotal, typename M::Cpu&, std::size_t, std::size_t>;
  constexpr std::size_t enough_blocks = 512;
  const std::size_t size = std::clamp<std::size_t>(n / enough_blocks, 1, longest);
  const auto totals = allocate<Total>(machine, "block sums", divide_up(n, size));
  const std::size_t wave =
      what == nullptr ? totals.size() : std::max<std::size_t>(totals.size() / 16, 64);
  for (std::size_t first = 0; first < totals.size(); first += wave) {
    if (what != nullptr) machine.report_progress(first * size, n, what);
    machine.step(label.times(size), std::min(wave, totals.size() - first), [=](auto& cpu) {
      const std::size_t block = first + cpu.id();
      cpu.write(totals, block, block_total(cpu, block * size, std::min(n, (block + 1) * size)));
    });
  }
  return combine_pairs(machine, totals, std::plus<>());
}

struct DeviationSurvey {
  Array<Segment> source;
  DeviationTarget target;
  double unit = 0;  ///< The weight of one unit of length, or 0 in a set of points alone.
  Array<SegmentSpread> spreads;
  Array<DistancePiece> kept;  ///< Each block has a slice, and fills it as far as it can.
  DeviationSums sums;
};

/// Whether a point of the source is a vertex that its line repeats.
template <class Cpu>
bool is_repeated_vertex(Cpu& cpu, const Array<Segment>& source, std::size_t i, Point point) {
  return (i > 0 && cpu.read(source, i - 1).to == point) ||
         (i + 1 < source.size() && cpu.read(source, i + 1).from == point);
}

/// `limit` is in the frame's units.
template <Machine M>
DeviationSurvey survey_pieces(M& machine, const Array<Segment>& source,
                              const DeviationTarget& target, double limit) {
  const auto phase = machine.phase("integrate");
  const auto extent = [=](auto& cpu, std::size_t i) {
    return Box::around(cpu.read(source, i)).longer_side();
  };
  const double longest = reduce_items(machine, source.size(), extent, 0, Maximum());
  const double unit = longest > 0 ? Box{{}, {longest, 0}}.unit_scale() : 0;
  const auto spreads = allocate<SegmentSpread>(machine, "spreads", source.size());
  const std::size_t room =
      std::min((source.size() + target.tree.segments.size()) * 3 / 2, max_array_size);
  const auto kept = allocate<DistancePiece>(machine, "kept pieces", room);
  const auto survey_block = [=](auto& cpu, std::size_t begin, std::size_t end) {
    SegmentCutter cutter(cpu, target);
    DeviationSums sums;
    Index site = 0;
    std::size_t next = begin * room / source.size();
    const std::size_t slice_end = end * room / source.size();
    for (std::size_t i = begin; i < end; ++i) {
      const Segment segment = cpu.read(source, i);
      const Point along = difference(segment.to, segment.from);
      SegmentSpread spread{
          .weight = unit > 0 ? length_of({{}, {along.x * unit, along.y * unit}}) : 1,
          .first = site};
      DeviationSums own{.weight = spread.weight};
      site = cutter.cut(segment, spread.weight, site, [&](const DistancePiece& piece, PieceShare) {
        own.distances += piece.weight * piece.mean();
        own.squares += piece.weight * piece.mean_square();
        if (limit >= 0) own.within += piece.weight_within(limit, 1.25 * target.frame.slack());
        spread.least = std::min(spread.least, piece.least());
        spread.greatest = std::max(spread.greatest, piece.greatest());
        if (next + spread.pieces < slice_end) cpu.write(kept, next + spread.pieces, piece);
        ++spread.pieces;
      });
      spread.is_kept = next + spread.pieces <= slice_end;
      if (spread.is_kept)
        spread.first = static_cast<Index>(std::exchange(next, next + spread.pieces));
      if (spread.greatest <= limit) own.within = own.weight;
      own.max = spread.greatest;
      own.pieces = spread.pieces;
      if (spread.weight > 0) {
        own.least_weighted = spread.least;
        own.greatest_weighted = spread.greatest;
      } else if (segment.is_point() && !is_repeated_vertex(cpu, source, i, segment.from)) {
        own.weightless_points = 1;
      }
      cpu.write(spreads, i, spread);
      sums = sums + own;
    }
    return sums;
  };
  return {source,
          target,
          unit,
          spreads,
          kept,
          sum_by_blocks(machine, {"cut and integrate", 128}, source.size(), 128, "segments",
                        survey_block)};
}

}  // namespace lockstep::detail
