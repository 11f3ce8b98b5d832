// A percentile by length, in linear memory. Each pass weighs what lies within 16 thresholds, and so
// finds four more bits. The segments' spreads give a first bracket, and the pieces of those that
// reach into it are gathered. While they are too many for that, each pass cuts them again.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/deviation/survey.hpp>

namespace lockstep::detail {

/// Too little lies within the distance of rank `low`, and enough within that of `high`. Ranks count
/// the doubles from one that is as good as 0.
struct RankBracket {
  static constexpr std::int64_t ways = 16;
  static constexpr auto rank_0 = std::bit_cast<std::int64_t>(0x1p-64);

  static std::int64_t rank_of(double distance) {
    return std::max<std::int64_t>(std::bit_cast<std::int64_t>(distance) - rank_0, 0);
  }
  static double distance_of(std::int64_t rank) { return std::bit_cast<double>(rank + rank_0); }

  [[nodiscard]] bool is_settled() const { return high - low == 1; }
  [[nodiscard]] bool meets(double least, double greatest) const {
    return rank_of(greatest) > low && rank_of(least) <= high;
  }

  [[nodiscard]] std::int64_t threshold(std::int64_t k) const {
    return std::min(high, low + ((k + 1) << shift()));
  }
  /// The first threshold that is at least the distance, or `ways`.
  [[nodiscard]] std::int64_t way_of(double distance) const {
    const std::int64_t rank = rank_of(distance);
    return rank > high ? ways : std::max<std::int64_t>(rank - low - 1, 0) >> shift();
  }

  /// A small part, about the rank that lies this share of the way up.
  [[nodiscard]] RankBracket around(double share) const {
    const std::int64_t width = high - low;
    const std::int64_t reach = std::max(ways / 2, width >> (width >> 44U > 0 ? 5U : 9U));
    const auto rank = low + static_cast<std::int64_t>(share * static_cast<double>(width));
    return {std::clamp(rank - reach, low, high - 1), std::clamp(rank + reach, low + 1, high)};
  }

  std::int64_t low = -1;
  std::int64_t high = 0;

 private:
  [[nodiscard]] std::size_t shift() const {
    return std::max<std::size_t>(log2_up(high - low), 4) - 4;
  }
};

/// The weight within each threshold of a bracket.
struct ThresholdWeights {
  std::array<double, RankBracket::ways> within{};
  LOCKSTEP_FIELDS(within)

  friend ThresholdWeights operator+(ThresholdWeights a, const ThresholdWeights& b) {
    for (std::size_t k = 0; k < a.within.size(); ++k) a.within[k] += b.within[k];
    return a;
  }
};

template <Machine M>
class PercentileSearch {
 public:
  /// Keeps at most `room` pieces at once.
  PercentileSearch(M& machine, const DeviationSurvey& survey, std::size_t room)
      : machine_(machine), survey_(survey), room_(room) {}

  double find(double percent) {
    const DeviationSums& sums = survey_.sums;
    if (percent == 0 || sums.least_weighted == sums.greatest_weighted) return sums.least_weighted;
    if (percent == 100) return sums.greatest_weighted;
    const auto phase = machine_.phase("percentiles");
    // A little less, so that rounding does not carry an exact share across a gap.
    wanted_ = sums.weight * percent / 100 * (1 - 0x1p-48);
    RankBracket bracket{by_spreads(true).low, by_spreads(false).high};
    while (!bracket.is_settled()) bracket = by_segments(bracket);
    const double found = bracket.high == 0 ? 0 : RankBracket::distance_of(bracket.high);
    return std::clamp(found, sums.least_weighted, sums.greatest_weighted);
  }

 private:
  struct Narrowed {
    RankBracket bracket;
    /// Where in it the answer would lie if the weight rose evenly. Below 0 if that is not known,
    /// and above 1 if even the last threshold has too little.
    double share;
  };

  /// `block(cpu, begin, end, weigh)` shows each piece to `weigh`. The weight `below` lies within
  /// the bracket's lower end, and is not among them.
  template <class Block>
  Narrowed narrowed(const RankBracket& bracket, double below, const Label& label, std::size_t n,
                    const char* what, const Block& block) {
    const auto weigh_block = [=](auto& cpu, std::size_t begin, std::size_t end) {
      ThresholdWeights weights;
      std::array<double, RankBracket::ways + 1> whole_from{};
      block(cpu, begin, end, [&](const DistancePiece& piece) {
        const std::int64_t whole = bracket.way_of(piece.greatest());
        whole_from[whole] += piece.weight;
        if (piece.first == piece.last) return;
        for (std::int64_t k = bracket.way_of(piece.least()); k < whole; ++k) {
          cpu.charge();
          const PieceShare part = piece.part_within(RankBracket::distance_of(bracket.threshold(k)));
          weights.within[k] += piece.weight * (part.end - part.begin);
        }
      });
      double so_far = 0;
      for (std::int64_t k = 0; k < RankBracket::ways; ++k) {
        cpu.charge();
        weights.within[k] += so_far += whole_from[k];
      }
      return weights;
    };
    const ThresholdWeights weights =
        n == 0 ? ThresholdWeights{} : sum_by_blocks(machine_, label, n, 256, what, weigh_block);
    std::int64_t k = 0;
    while (bracket.threshold(k) < bracket.high && below + weights.within[k] < wanted_) ++k;
    const RankBracket found{k == 0 ? bracket.low : bracket.threshold(k - 1), bracket.threshold(k)};
    if (below + weights.within[k] < wanted_) return {found, 2};
    if (k == 0) return {found, -1};
    const double before = below + weights.within[k - 1];
    return {found, (wanted_ - before) / (below + weights.within[k] - before)};
  }

  /// As if each segment lay wholly at its least distance, or at its greatest.
  RankBracket by_spreads(bool at_least) {
    RankBracket bracket{-1, RankBracket::rank_of(survey_.sums.greatest_weighted)};
    for (int pass = 0; pass < 2 && !bracket.is_settled(); ++pass) {
      bracket = narrowed(bracket, 0, {"weigh spreads", 4}, survey_.spreads.size(), nullptr,
                         [=, spreads = survey_.spreads](auto& cpu, std::size_t i, std::size_t end,
                                                        const auto& weigh) {
                           for (; i < end; ++i) {
                             const SegmentSpread spread = cpu.read(spreads, i);
                             weigh(DistancePiece::level(at_least ? spread.least : spread.greatest,
                                                        spread.weight));
                           }
                         })
                    .bracket;
    }
    return bracket;
  }

  /// The weight of those among `item(cpu, i)` that lie wholly within the bracket's lower end.
  template <class Item>
  double weight_below(const RankBracket& bracket, std::size_t n, const Item& item) {
    return sum_by_blocks(machine_, {"weigh what is below", 2}, n, 256, nullptr,
                         [=](auto& cpu, std::size_t i, std::size_t end) {
                           double weight = 0;
                           for (; i < end; ++i) {
                             const DistancePiece piece = item(cpu, i);
                             const bool is_below =
                                 RankBracket::rank_of(piece.greatest()) <= bracket.low;
                             weight += is_below ? piece.weight : 0;
                           }
                           return weight;
                         });
  }

  RankBracket by_segments(const RankBracket& bracket) {
    const Array<SegmentSpread> spreads = survey_.spreads;
    const double below = weight_below(bracket, spreads.size(), [=](auto& cpu, std::size_t i) {
      const SegmentSpread spread = cpu.read(spreads, i);
      return DistancePiece::level(spread.greatest, spread.weight);
    });
    const auto open = collect<Index>(
        machine_, "open segments", spreads.size(), [=](auto& cpu, Index i, const auto& emit) {
          const SegmentSpread spread = cpu.read(spreads, i);
          if (spread.weight > 0 && bracket.meets(spread.least, spread.greatest)) emit(i);
        });
    const auto pieces_of = [=, survey = survey_](auto& cpu, std::size_t k, const auto& take) {
      const Index i = cpu.read(open, k);
      const SegmentSpread spread = cpu.read(spreads, i);
      if (spread.is_kept) {
        for (Index j = 0; j < spread.pieces; ++j) take(cpu.read(survey.kept, spread.first + j));
        return;
      }
      SegmentCutter(cpu, survey.target)
          .cut(cpu.read(survey.source, i), spread.weight, spread.first,
               [&](const DistancePiece& piece, PieceShare) { take(piece); });
    };
    const auto count_of = [=](auto& cpu, std::size_t k) -> std::size_t {
      return cpu.read(spreads, cpu.read(open, k)).pieces;
    };
    if (reduce_items(machine_, open.size(), count_of, 0, std::plus<>()) <= room_) {
      return by_pieces(bracket, below,
                       collect<DistancePiece>(machine_, {"pieces", 8}, open.size(), pieces_of));
    }
    return narrowed(bracket, below, {"cut and weigh", 128}, open.size(),
                    "segments, in a pass for a percentile",
                    [=](auto& cpu, std::size_t k, std::size_t end, const auto& weigh) {
                      for (; k < end; ++k) pieces_of(cpu, k, weigh);
                    })
        .bracket;
  }

  /// The weight is nearly linear in a narrow bracket, so most passes try only a small part of it.
  RankBracket by_pieces(RankBracket bracket, double below, Array<DistancePiece> pieces) {
    constexpr std::int64_t one_doubling = std::int64_t{1} << 52U;
    RankBracket tried{std::max(bracket.low, bracket.high - one_doubling), bracket.high};
    while (!bracket.is_settled()) {
      const auto [found, share] =
          narrowed(tried, below, {"weigh pieces", 32}, pieces.size(), nullptr,
                   [=](auto& cpu, std::size_t i, std::size_t end, const auto& weigh) {
                     for (; i < end; ++i) weigh(cpu.read(pieces, i));
                   });
      if (share > 1 && tried.high < bracket.high) {
        bracket.low = tried.high;
      } else {
        bracket = {found.low == tried.low ? bracket.low : found.low, found.high};
      }
      tried = share >= 0 && share <= 1 ? bracket.around(share) : bracket;
      // A wider bracket would drop too few.
      if (pieces.empty() || bracket.high - bracket.low > one_doubling) continue;
      below += weight_below(bracket, pieces.size(),
                            [=](auto& cpu, std::size_t i) { return cpu.read(pieces, i); });
      pieces = compact(machine_, "pieces", pieces, [=](const DistancePiece& piece) {
        return bracket.meets(piece.least(), piece.greatest());
      });
    }
    return bracket;
  }

  M& machine_;
  const DeviationSurvey& survey_;
  std::size_t room_;
  double wanted_ = 0;
};

}  // namespace lockstep::detail
