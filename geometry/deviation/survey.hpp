// One pass over all pieces from a source to a target. CREW, O(n + m) memory. Its blocks, and the
// order in which their sums are added, depend on the input alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/search.hpp>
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

/// Over one segment, each times its weight.
struct SegmentIntegrals {
  double distances = 0;
  double squares = 0;
  double within = 0;
  LOCKSTEP_FIELDS(distances, squares, within)

  /// `limit` is negative if there is none.
  void add(const DistancePiece& piece, double limit, const Frame& frame) {
    distances += piece.weight * piece.mean();
    squares += piece.weight * piece.mean_square();
    if (limit >= 0) within += piece.weight_within(limit, 1.25 * frame.slack());
  }
};

struct DeviationSums {
  double weight = 0;
  double distances = 0;
  double squares = 0;
  double within = 0;
  double min = unbounded;
  double max = 0;
  double least_weighted = unbounded;
  double greatest_weighted = 0;
  std::uint64_t pieces = 0;
  std::uint64_t weightless_points = 0;
  LOCKSTEP_FIELDS(weight, distances, squares, within, min, max, least_weighted, greatest_weighted,
                  pieces, weightless_points)

  friend DeviationSums operator+(const DeviationSums& a, const DeviationSums& b) {
    return {a.weight + b.weight,
            a.distances + b.distances,
            a.squares + b.squares,
            a.within + b.within,
            std::min(a.min, b.min),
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
/// `what`, the items are dear: blocks may be short, and there are several waves, which it reports.
template <Cell Total, Machine M, class Run>
Total sum_by_waves(M& machine, std::size_t n, std::size_t longest, const char* what,
                   const Run& run) {
  constexpr std::size_t enough_blocks = 512;
  const std::size_t size =
      what == nullptr ? longest : std::clamp<std::size_t>(n / enough_blocks, 1, longest);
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
  double limit = -1;  ///< For the weight within, in the frame's units.
  double unit = 0;    ///< The weight of one unit of length, or 0 among points alone.
  Array<SegmentSpread> spreads;
  Array<DistancePiece> kept;          ///< Each block has a slice, and fills it as far as it can.
  Array<std::uint64_t> extents;       ///< Of the segments up to each, in a small unit.
  Array<SegmentIntegrals> integrals;  ///< Only if parts are to get sums of their own.
};

/// Some consecutive segments of a survey, such as those of a feature.
struct SurveyedPart {
  Range segments;
  double unit = 0;  ///< That of the survey, or 0 if they are points alone.
  DeviationSums sums;
  LOCKSTEP_FIELDS(segments, unit, sums)

  /// Which may be past the range of a double.
  [[nodiscard]] long double length() const {
    return unit > 0 ? static_cast<long double>(sums.weight) / unit : 0;
  }

  /// Of its k-th segment.
  template <class Cpu>
  SegmentSpread spread(Cpu& cpu, const Array<SegmentSpread>& spreads, std::size_t k) const {
    SegmentSpread own = cpu.read(spreads, segments.begin + k);
    if (unit == 0) own.weight = 1;
    return own;
  }

  /// Shows `take` the pieces of its k-th segment.
  template <class Cpu, class Take>
  void for_each_piece(Cpu& cpu, const DeviationSurvey& survey, std::size_t k,
                      const Take& take) const {
    const SegmentSpread own = spread(cpu, survey.spreads, k);
    if (own.least == own.greatest) return take(DistancePiece::level(own.least, own.weight));
    if (own.is_kept) {
      for (Index j = 0; j < own.pieces; ++j) take(cpu.read(survey.kept, own.first + j));
      return;
    }
    // Each needless end of a piece would leave the rate of the weight less certain.
    std::optional<DistancePiece> held;
    const auto join = [&](const DistancePiece& piece, PieceShare, bool goes_on) {
      if (held && goes_on) {
        held->last = piece.last;
        held->weight += piece.weight;
      } else if (const auto whole = std::exchange(held, piece)) {
        take(*whole);
      }
    };
    SegmentCutter(cpu, survey.target)
        .cut(cpu.read(survey.source, segments.begin + k), own.weight, own.first, join);
    if (held) take(*held);
  }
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

/// Whether a segment is a point, and not a vertex that its line repeats.
template <class Cpu>
bool is_lone_point(Cpu& cpu, const Array<Segment>& source, std::size_t i) {
  const auto [point, end] = cpu.read(source, i);
  return point == end && (i == 0 || cpu.read(source, i - 1).to != point) &&
         (i + 1 == source.size() || cpu.read(source, i + 1).from != point);
}

/// Of segment i alone.
template <class Cpu>
DeviationSums sums_of(Cpu& cpu, const DeviationSurvey& survey, std::size_t i,
                      const SegmentSpread& spread, const SegmentIntegrals& integrals) {
  DeviationSums own{.weight = spread.weight,
                    .distances = integrals.distances,
                    .squares = integrals.squares,
                    .within = spread.greatest <= survey.limit ? spread.weight : integrals.within,
                    .min = spread.least,
                    .max = spread.greatest,
                    .pieces = spread.pieces};
  if (spread.weight > 0) {
    own.least_weighted = spread.least;
    own.greatest_weighted = spread.greatest;
  } else if (is_lone_point(cpu, survey.source, i)) {
    own.weightless_points = 1;
  }
  return own;
}

/// Writes the spreads and the kept pieces of some segments, unless the cutter gives up.
template <class Cpu>
DeviationSums survey_block(Cpu& cpu, SegmentCutter<Cpu>& cutter, const DeviationSurvey& survey,
                           std::size_t begin, std::size_t end) {
  const Array<Segment>& source = survey.source;
  const double unit = survey.unit;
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
    SegmentIntegrals integrals;
    const auto take = [&](const DistancePiece& piece, PieceShare share, bool /*goes_on*/) {
      integrals.add(piece, survey.limit, survey.target.frame);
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
    cpu.write(survey.spreads, i, spread);
    if (!survey.integrals.empty()) cpu.write(survey.integrals, i, integrals);
    sums = sums + sums_of(cpu, survey, i, spread, integrals);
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
void survey_wave(M& machine, DeviationSurvey& survey, const BlockWave& wave,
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
                survey_block(cpu, cutter, survey, wave.begin(task), wave.end(task)));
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
std::pair<DeviationSurvey, SurveyedPart> survey_pieces(M& machine, const Array<Segment>& source,
                                                       const DeviationTarget& target, double limit,
                                                       bool has_parts) {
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
                         limit,
                         unit,
                         allocate<SegmentSpread>(machine, "spreads", source.size()),
                         allocate<DistancePiece>(machine, "kept pieces", room),
                         extents};
  if (has_parts) survey.integrals = allocate<SegmentIntegrals>(machine, "integrals", source.size());
  Effort patience = 8 * static_cast<Effort>(sites);
  const auto sums =
      sum_by_waves<DeviationSums>(machine, source.size(), 128, "segments",
                                  [&](const BlockWave& wave, const Array<DeviationSums>& totals) {
                                    survey_wave(machine, survey, wave, totals, patience);
                                  });
  return {survey, {{0, static_cast<Index>(source.size())}, unit, sums}};
}

}  // namespace lockstep::detail
