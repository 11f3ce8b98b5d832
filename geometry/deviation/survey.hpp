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
  double sample = 0;  ///< The distance at one place, which differs from segment to segment.
  double weight = 0;
  bool is_kept = false;
  Index first = 0;  ///< Of its pieces if they are kept, and else a site to begin with.
  Index pieces = 0;
  LOCKSTEP_FIELDS(least, greatest, sample, weight, is_kept, first, pieces)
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

/// Some of the blocks into which n items are cut, one for each task of a step.
struct BlockWave {
  std::size_t n;
  std::size_t block_size;
  std::size_t first;
  std::size_t count;

  [[nodiscard]] std::size_t begin(std::size_t task) const { return (first + task) * block_size; }
  [[nodiscard]] std::size_t end(std::size_t task) const { return std::min(n, begin(task + 1)); }
};

/// Adds up what `run(wave, totals)` writes for each block of at most `longest` of n ≥ 1 items. With
/// `what`, there are several waves, which it reports.
template <Cell Total, Machine M, class Run>
Total sum_by_waves(M& machine, std::size_t n, std::size_t longest, const char* what,
                   const Run& run) {
  constexpr std::size_t enough_blocks = 512;
  const std::size_t size = std::clamp<std::size_t>(n / enough_blocks, 1, longest);
  const auto totals = allocate<Total>(machine, "block sums", divide_up(n, size));
  const std::size_t wave =
      what == nullptr ? totals.size() : std::max<std::size_t>(totals.size() / 16, 64);
  for (std::size_t first = 0; first < totals.size(); first += wave) {
    if (what != nullptr) machine.report_progress(first * size, n, what);
    run(BlockWave{n, size, first, std::min(wave, totals.size() - first)}, totals);
  }
  return combine_pairs(machine, totals, std::plus<>());
}

/// Likewise for `block_total(cpu, begin, end)`.
template <Machine M, class BlockTotal>
auto sum_by_blocks(M& machine, const Label& label, std::size_t n, std::size_t longest,
                   const char* what, const BlockTotal& block_total) {
  using Total = std::invoke_result_t<BlockTotal, typename M::Cpu&, std::size_t, std::size_t>;
  return sum_by_waves<Total>(
      machine, n, longest, what, [&](const BlockWave& wave, const Array<Total>& totals) {
        machine.step(label.times(wave.block_size), wave.count, [=](auto& cpu) {
          cpu.write(totals, wave.first + cpu.id(),
                    block_total(cpu, wave.begin(cpu.id()), wave.end(cpu.id())));
        });
      });
}

struct DeviationSurvey {
  Array<Segment> source;
  DeviationTarget target;
  double unit = 0;  ///< The weight of one unit of length, or 0 in a set of points alone.
  Array<SegmentSpread> spreads;
  Array<DistancePiece> kept;     ///< Each block has a slice, and fills it as far as it can.
  Array<std::uint64_t> extents;  ///< Of the segments up to each, in a small unit.
  DeviationSums sums;
};

/// Where a segment's slice of the kept pieces begins. Half of the room goes by length.
template <class Cpu>
std::size_t slice_begin(Cpu& cpu, const DeviationSurvey& survey, std::size_t i) {
  if (i == 0) return 0;
  const std::size_t n = survey.source.size();
  const double share = static_cast<double>(i) / static_cast<double>(n) +
                       static_cast<double>(cpu.read(survey.extents, i - 1)) /
                           static_cast<double>(cpu.read(survey.extents, n - 1));
  return static_cast<std::size_t>(share / 2 * static_cast<double>(survey.kept.size()));
}

/// Whether a point of the source is a vertex that its line repeats.
template <class Cpu>
bool is_repeated_vertex(Cpu& cpu, const Array<Segment>& source, std::size_t i, Point point) {
  return (i > 0 && cpu.read(source, i - 1).to == point) ||
         (i + 1 < source.size() && cpu.read(source, i + 1).from == point);
}

/// Writes the spreads and the kept pieces of some segments, unless the cutter gives up.
template <class Cpu>
DeviationSums survey_block(Cpu& cpu, SegmentCutter<Cpu>& cutter, const DeviationSurvey& survey,
                           double limit, std::size_t begin, std::size_t end) {
  const Array<Segment>& source = survey.source;
  const double unit = survey.unit;
  const double slack = 1.25 * survey.target.frame.slack();
  DeviationSums sums;
  Index site = 0;
  std::size_t next = slice_begin(cpu, survey, begin);
  const std::size_t slice_end = slice_begin(cpu, survey, end);
  for (std::size_t i = begin; i < end && !cutter.has_given_up(); ++i) {
    const Segment segment = cpu.read(source, i);
    const Point along = difference(segment.to, segment.from);
    SegmentSpread spread{.weight = unit > 0 ? length_of({{}, {along.x * unit, along.y * unit}}) : 1,
                         .first = site};
    // Multiples of the golden ratio fill the range from 0 to 1 evenly.
    const double sampled = static_cast<std::uint32_t>((i + 1) * 0x9e3779b9U) * 0x1p-32;
    DeviationSums own{.weight = spread.weight};
    const auto take = [&](const DistancePiece& piece, PieceShare share, bool /*goes_on*/) {
      own.distances += piece.weight * piece.mean();
      own.squares += piece.weight * piece.mean_square();
      if (limit >= 0) own.within += piece.weight_within(limit, slack);
      spread.least = std::min(spread.least, piece.least());
      spread.greatest = std::max(spread.greatest, piece.greatest());
      if (share.begin <= sampled && sampled < share.end) {
        const double part = (sampled - share.begin) / (share.end - share.begin);
        spread.sample = piece.distance_at(piece.first + part * (piece.last - piece.first));
      }
      if (next + spread.pieces < slice_end) cpu.write(survey.kept, next + spread.pieces, piece);
      ++spread.pieces;
    };
    site = cutter.cut(segment, spread.weight, site, take);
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
    cpu.write(survey.spreads, i, spread);
    sums = sums + own;
  }
  return sums;
}

struct SurveyAttempt {
  Effort effort = 0;
  Effort unfinished = 0;  ///< Blocks.
  LOCKSTEP_FIELDS(effort, unfinished)

  friend SurveyAttempt operator+(const SurveyAttempt& a, const SurveyAttempt& b) {
    return {a.effort + b.effort, a.unfinished + b.unfinished};
  }
};

/// Blocks that the boxes make dear try again, and all such share a `patience` of about the cost of
/// strips. When that does not suffice, the target gets its strips.
template <Machine M>
void survey_wave(M& machine, DeviationSurvey& survey, double limit, const BlockWave& wave,
                 const Array<DeviationSums>& totals, Effort& patience) {
  const auto attempts = allocate<SurveyAttempt>(machine, "attempts", wave.count);
  const auto attempt = [&](Effort allowance, bool is_first) {
    const Label label{"cut and integrate", 128 * wave.block_size};
    machine.step(label, wave.count, [=](auto& cpu) {
      const std::size_t task = cpu.id();
      if (!is_first && cpu.read(attempts, task).unfinished == 0)
        return cpu.write(attempts, task, {});
      SegmentCutter cutter(cpu, survey.target, allowance);
      cpu.write(totals, wave.first + task,
                survey_block(cpu, cutter, survey, limit, wave.begin(task), wave.end(task)));
      cpu.write(attempts, task, {cutter.spent(), cutter.has_given_up() ? 1 : 0});
    });
    return allowance == endless_effort ? SurveyAttempt{}
                                       : reduce(machine, attempts, {}, std::plus<>());
  };
  DeviationTarget& target = survey.target;
  const bool has_choice = target.strips.empty() && target.tree.segments.size() >= fan_out;
  const Effort usual = 256 + 8 * static_cast<Effort>(wave.block_size);
  SurveyAttempt last = attempt(has_choice ? usual : endless_effort, true);
  if (last.unfinished > 0 && 2 * static_cast<std::size_t>(last.unfinished) <= wave.count + 1 &&
      patience / last.unfinished > 2 * usual) {
    last = attempt(patience / last.unfinished, false);
    patience -= last.effort;
  }
  if (last.unfinished == 0) return;
  target.strips = build_strip_tree(machine, target.tree.segments, target.frame);
  attempt(endless_effort, false);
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
  const std::size_t sites = target.tree.segments.size();
  // A line that runs along a fine one has two pieces for each site.
  const std::size_t room = std::min((3 * source.size() + 5 * sites) / 2, max_array_size);
  const double unit = longest > 0 ? Box{{}, {longest, 0}}.unit_scale() : 0;
  // Whole numbers, as their sums are the same in every order.
  const auto extents = tabulate(machine, "extents", source.size(), [=](auto& cpu, std::size_t i) {
    return 1 + static_cast<std::uint64_t>(extent(cpu, i) * unit * 0x1p24);
  });
  scan(machine, extents, std::plus<>());
  DeviationSurvey survey{source,
                         target,
                         unit,
                         allocate<SegmentSpread>(machine, "spreads", source.size()),
                         allocate<DistancePiece>(machine, "kept pieces", room),
                         extents};
  Effort patience = 8 * static_cast<Effort>(sites);
  survey.sums =
      sum_by_waves<DeviationSums>(machine, source.size(), 128, "segments",
                                  [&](const BlockWave& wave, const Array<DeviationSums>& totals) {
                                    survey_wave(machine, survey, limit, wave, totals, patience);
                                  });
  return survey;
}

}  // namespace lockstep::detail
