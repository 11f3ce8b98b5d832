// A percentile by length, in linear memory. Each pass weighs what lies within 16 thresholds, and
// how fast at least that weight rises between them, which about doubles the known bits. The
// segments' spreads give a first bracket, and the pieces of those that reach into it are gathered.
// While they are too many for that, each pass cuts them again. The last few go to one processor.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/deviation/few_pieces.hpp>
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

  [[nodiscard]] bool is_settled() const { return high - low <= 1; }
  [[nodiscard]] bool meets(double least, double greatest) const {
    return rank_of(greatest) > low && rank_of(least) <= high;
  }

  [[nodiscard]] std::int64_t threshold(std::int64_t k) const {
    return std::min(high, low + (k + 1) * spacing());
  }
  /// The first threshold that is at least the distance, or `ways`.
  [[nodiscard]] std::int64_t way_of(double distance) const {
    const std::int64_t rank = rank_of(distance);
    return rank > high ? ways : rank <= low ? 0 : (rank - low - 1) / spacing();
  }

  /// The part of it between two distances, which is never empty.
  [[nodiscard]] RankBracket between(double least, double greatest) const {
    const std::int64_t first = std::clamp(rank_of(std::max(least, 0.0)) - 1, low, high - 1);
    return {first, std::clamp(rank_of(std::max(greatest, 0.0)), first + 1, high)};
  }

  std::int64_t low = -1;
  std::int64_t high = 0;

 private:
  [[nodiscard]] std::int64_t spacing() const { return (high - low + ways - 1) / ways; }
};

struct ThresholdWeights {
  std::array<double, RankBracket::ways> within{};
  /// From the threshold before up to this one, the weight rises at least so fast with the distance.
  std::array<double, RankBracket::ways> rate{};
  LOCKSTEP_FIELDS(within, rate)

  friend ThresholdWeights operator+(ThresholdWeights a, const ThresholdWeights& b) {
    for (std::size_t k = 0; k < a.within.size(); ++k) {
      a.within[k] += b.within[k];
      a.rate[k] += b.rate[k];
    }
    return a;
  }

  /// For the thresholds from `k` up to `end`, which cut the piece.
  template <class Cpu>
  void add_parts(Cpu& cpu, const DistancePiece& piece, const RankBracket& bracket, std::int64_t k,
                 std::int64_t end) {
    const auto [first, last, height, weight] = piece;
    const double density = weight / (last - first);
    for (double before = -1; k < end; ++k) {
      cpu.charge();
      const double limit = RankBracket::distance_of(bracket.threshold(k));
      const double v = piece.v_at(limit);
      within[k] += density * (std::clamp(v, first, last) - std::clamp(-v, first, last));
      // v rises ever more slowly with the distance, on each side that the piece has all the way.
      if (before >= 0 && v > 0) {
        const int sides =
            (first <= before && v <= last ? 1 : 0) + (first <= -v && -before <= last ? 1 : 0);
        rate[k] += sides * density * (height == 0 ? 1 : limit / v);
      }
      before = v;
    }
  }
};

/// `search(wanted)` gives the least distance within which that weight lies.
template <class Search>
double percentile_of(const DeviationSums& sums, double percent, const Search& search) {
  // A little less, so that rounding does not carry an exact share across a gap.
  const double wanted = sums.weight * percent / 100 * (1 - 0x1p-48);
  if (wanted == 0 || sums.least_weighted == sums.greatest_weighted) return sums.least_weighted;
  if (percent == 100) return sums.greatest_weighted;
  return std::clamp(search(wanted), sums.least_weighted, sums.greatest_weighted);
}

template <Machine M>
class PercentileSearch {
 public:
  /// Keeps at most `room` pieces at once.
  PercentileSearch(M& machine, const DeviationSurvey& survey, const SurveyedPart& part,
                   std::size_t room)
      : machine_(machine), survey_(survey), part_(part), room_(room) {}

  double find(double percent) {
    return percentile_of(part_.sums, percent, [&](double wanted) {
      wanted_ = wanted;
      const RankBracket bracket = by_segments({by_spreads(true).low, by_spreads(false).high});
      return bracket.low < 0 ? 0 : RankBracket::distance_of(bracket.high);
    });
  }

 private:
  /// In the frame's units. It is not worth cutting segments again for less.
  static constexpr double tolerance = 0x1p-42;

  /// The segments that reach into a bracket.
  struct OpenSegments {
    Array<Index> positions;
    double lacking;  ///< The weight that is wanted of them.
  };

  /// One pass, with its thresholds in the part `tried` of the bracket. `block(cpu, begin, end,
  /// weigh)` shows each piece to `weigh`.
  template <class Block>
  RankBracket narrowed(const RankBracket& bracket, const RankBracket& tried, double wanted,
                       const Label& label, std::size_t n, const char* what, const Block& block) {
    const auto weigh_block = [=](auto& cpu, std::size_t begin, std::size_t end) {
      ThresholdWeights weights;
      std::array<double, RankBracket::ways + 1> whole_from{};
      block(cpu, begin, end, [&](const DistancePiece& piece) {
        const std::int64_t whole = tried.way_of(piece.greatest());
        whole_from[whole] += piece.weight;
        if (piece.first == piece.last) return;
        const std::int64_t first = tried.way_of(piece.least());
        if (first < whole) weights.add_parts(cpu, piece, tried, first, whole);
      });
      double so_far = 0;
      for (std::int64_t k = 0; k < RankBracket::ways; ++k) {
        cpu.charge();
        weights.within[k] += so_far += whole_from[k];
      }
      return weights;
    };
    const auto [within, rate] =
        n == 0 ? ThresholdWeights{} : sum_by_blocks(machine_, label, n, 256, what, weigh_block);
    std::int64_t k = 0;
    while (tried.threshold(k) < tried.high && within[k] < wanted) ++k;
    if (within[k] < wanted) return {std::min(tried.high, bracket.high - 1), bracket.high};
    if (k == 0) return {bracket.low, tried.threshold(0)};
    const RankBracket found{tried.threshold(k - 1), tried.threshold(k)};
    if (rate[k] == 0 || found.high - found.low <= RankBracket::ways) return found;
    const double least = RankBracket::distance_of(found.high) - (within[k] - wanted) / rate[k];
    const double most = RankBracket::distance_of(found.low) + (wanted - within[k - 1]) / rate[k];
    return found.between(std::min(least, most), std::max(least, most));
  }

  /// As if each segment lay wholly at its least distance, or at its greatest.
  RankBracket by_spreads(bool at_least) {
    RankBracket bracket{RankBracket::rank_of(part_.sums.least_weighted) - 1,
                        RankBracket::rank_of(part_.sums.greatest_weighted)};
    for (int pass = 0; pass < 2 && !bracket.is_settled(); ++pass) {
      bracket = narrowed(
          bracket, bracket, wanted_, {"weigh spreads", 4}, part_.segments.size(), nullptr,
          [=, spread_at = spreads()](auto& cpu, std::size_t i, std::size_t end, const auto& weigh) {
            for (; i < end; ++i) {
              const SegmentSpread spread = spread_at(cpu, i);
              weigh(DistancePiece::level(at_least ? spread.least : spread.greatest, spread.weight));
            }
          });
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

  OpenSegments open_segments(const RankBracket& bracket) {
    const auto spread_at = spreads();
    const std::size_t n = part_.segments.size();
    const double below = weight_below(bracket, n, [=](auto& cpu, std::size_t i) {
      const SegmentSpread spread = spread_at(cpu, i);
      return DistancePiece::level(spread.greatest, spread.weight);
    });
    const auto if_open = [=](auto& cpu, Index i, const auto& emit) {
      const SegmentSpread spread = spread_at(cpu, i);
      if (spread.weight > 0 && bracket.meets(spread.least, spread.greatest)) emit(i);
    };
    return {collect<Index>(machine_, "open segments", n, if_open), wanted_ - below};
  }

  [[nodiscard]] auto spreads() const {
    return [part = part_, spreads = survey_.spreads](auto& cpu, std::size_t k) {
      return part.spread(cpu, spreads, k);
    };
  }

  /// A function that shows `take` the pieces of the k-th of some segments.
  auto pieces_of(const Array<Index>& positions) {
    return [=, part = part_, survey = survey_](auto& cpu, std::size_t k, const auto& take) {
      part.for_each_piece(cpu, survey, cpu.read(positions, k), take);
    };
  }

  RankBracket by_segments(RankBracket bracket) {
    while (!bracket.is_settled()) {
      const OpenSegments open = open_segments(bracket);
      const std::size_t count = open.positions.size();
      const auto count_of = [=, spread_at = spreads()](auto& cpu, std::size_t k) {
        return std::size_t{spread_at(cpu, cpu.read(open.positions, k)).pieces};
      };
      if (reduce_items(machine_, count, count_of, 0, std::plus<>()) <= room_) {
        return by_pieces(
            bracket, open.lacking,
            collect<DistancePiece>(machine_, {"pieces", 8}, count, pieces_of(open.positions)));
      }
      if (RankBracket::distance_of(bracket.high) - RankBracket::distance_of(bracket.low) <=
          tolerance) {
        break;
      }
      const RankBracket tried = by_samples(bracket, open);
      const auto [positions, lacking] = open_segments(tried);
      bracket = narrowed(bracket, tried, lacking, {"cut and weigh", 128}, positions.size(),
                         "segments, in a pass for a percentile",
                         [pieces = pieces_of(positions)](auto& cpu, std::size_t k, std::size_t end,
                                                         const auto& weigh) {
                           for (; k < end; ++k) pieces(cpu, k, weigh);
                         });
    }
    return bracket;
  }

  /// The likely part of a bracket, by three standard deviations. Where much of the length
  /// runs at one distance, that is just this distance.
  RankBracket by_samples(const RankBracket& bracket, const OpenSegments& open) {
    const auto samples =
        tabulate(machine_, "samples", open.positions.size(),
                 [spread_at = spreads(), positions = open.positions](auto& cpu, std::size_t k) {
                   const SegmentSpread spread = spread_at(cpu, cpu.read(positions, k));
                   return DistancePiece::level(spread.sample, spread.weight);
                 });
    const double share = wanted_ / part_.sums.weight;
    const double margin =
        3 * std::sqrt(share * (1 - share) *
                      sum_by_blocks(machine_, {"square weights", 2}, samples.size(), 256, nullptr,
                                    [=](auto& cpu, std::size_t k, std::size_t end) {
                                      double sum = 0;
                                      for (; k < end; ++k) {
                                        const double weight = cpu.read(samples, k).weight;
                                        sum += weight * weight;
                                      }
                                      return sum;
                                    }));
    const std::int64_t low = by_pieces(bracket, open.lacking - margin, samples).low;
    const std::int64_t high = by_pieces(bracket, open.lacking + margin, samples).high;
    // Samples that put the answer at an end of the bracket have been proved wrong, or say nothing.
    if (low + 1 == bracket.high || high - 1 == bracket.low) return bracket;
    return bracket.between(RankBracket::distance_of(low) - tolerance,
                           RankBracket::distance_of(high) + tolerance);
  }

  RankBracket by_pieces(RankBracket bracket, double wanted, Array<DistancePiece> pieces) {
    constexpr std::int64_t one_doubling = std::int64_t{1} << 52U;
    RankBracket tried{std::max(bracket.low, bracket.high - one_doubling), bracket.high};
    for (; !bracket.is_settled(); tried = bracket) {
      if (wanted > 0 && pieces.size() <= FewPieces<typename M::Cpu>::most)
        return by_one_task(bracket, wanted, pieces);
      bracket = narrowed(bracket, tried, wanted, {"weigh pieces", 32}, pieces.size(), nullptr,
                         [=](auto& cpu, std::size_t i, std::size_t end, const auto& weigh) {
                           for (; i < end; ++i) weigh(cpu.read(pieces, i));
                         });
      // A wider bracket would drop too few.
      if (pieces.empty() || bracket.high - bracket.low > one_doubling) continue;
      wanted -= weight_below(bracket, pieces.size(),
                             [=](auto& cpu, std::size_t i) { return cpu.read(pieces, i); });
      pieces = compact(machine_, "pieces", pieces, [=](const DistancePiece& piece) {
        return bracket.meets(piece.least(), piece.greatest());
      });
    }
    return bracket;
  }

  RankBracket by_one_task(const RankBracket& bracket, double wanted,
                          const Array<DistancePiece>& pieces) {
    const auto found = tabulate(machine_, "among few pieces", 1, [=](auto& cpu, std::size_t) {
      FewPieces few(cpu);
      for (std::size_t i = 0; i < pieces.size(); ++i) few.add(cpu.read(pieces, i));
      return few.distance_of(wanted);
    });
    const double distance = machine_.read(found, 0);
    return bracket.between(distance, distance);
  }

  M& machine_;
  const DeviationSurvey& survey_;
  SurveyedPart part_;
  std::size_t room_;
  double wanted_ = 0;
};

}  // namespace lockstep::detail
