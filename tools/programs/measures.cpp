// The measures beside the distance, so that they can be watched and audited.
#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/many.hpp>
#include <lockstep/geometry/match.hpp>

#include "programs/measure_program.hpp"
#include "programs/twins/brute_force.hpp"

namespace lockstep::tools {
namespace {

using Segments = std::vector<Segment>;
using Features = std::vector<std::span<const Segment>>;

/// Whether it is the Hausdorff distance, by a pair of points that brute force confirms.
bool is_distance(double distance, std::span<const Segment> a, std::span<const Segment> b,
                 double error = 0) {
  const HausdorffResult found = hausdorff(a, b, {.threads = 1});
  return std::abs(found.distance - distance) <= error && is_directed_distance(found.a_to_b, a, b) &&
         is_directed_distance(found.b_to_a.value(), b, a);
}

Features in_runs(std::span<const Segment> segments, std::size_t length) {
  Features features;
  for (std::size_t i = 0; i < segments.size(); i += length)
    features.push_back(segments.subspan(i, std::min(length, segments.size() - i)));
  return features;
}

/// Features of these lengths, each in a pair with a feature of the other set.
struct Paired {
  Paired(const Segments& of_a, const Segments& of_b, std::size_t in_a, std::size_t in_b)
      : a(in_runs(of_a, in_a)), b(in_runs(of_b, in_b)), pairs(a.size()) {
    for (std::size_t i = 0; i < a.size(); ++i) pairs[i] = {i, i % b.size()};
  }

  Features a;
  Features b;
  std::vector<FeaturePair> pairs;
};

template <class Pair>
Program pairs_program(const MeasureSetting& setting, Pair pair) {
  return measure_program(
      setting,
      [=](auto& machine, const Segments& a, const Segments& b) {
        const Paired paired = pair(a, b);
        return pair_distances(machine, paired.a, paired.b, paired.pairs);
      },
      [=](const std::vector<double>& distances, const Segments& a, const Segments& b) {
        const Paired paired = pair(a, b);
        const std::size_t stride = divide_up(paired.pairs.size(), 16);
        for (std::size_t i = 0; i < paired.pairs.size(); i += stride) {
          if (!is_distance(distances[i], paired.a[i], paired.b[paired.pairs[i].b])) return false;
        }
        return true;
      },
      [](const std::vector<double>& distances) { return distances; });
}

const AddProgram small_pairs(pairs_program(
    {"small-pairs", "Hausdorff distances between short features, with no tree", bounds::n_log_n},
    [](const Segments& a, const Segments& b) { return Paired(a, b, 16, 16); }));

const AddProgram pairs(pairs_program(
    {.name = "pairs",
     .summary = "Hausdorff distances of short features from a long one, which is indexed once",
     .may_hand_over = true},
    [](const Segments& a, const Segments& b) { return Paired(a, b, 2, b.size()); }));

constexpr std::size_t sought_length = 1;
constexpr std::size_t searched_length = 16;
constexpr std::size_t wanted = 4;

bool are_nearest(const std::vector<SimilarFeature>& found, const Segments& a, const Segments& b) {
  const Features sought = in_runs(a, sought_length);
  const Features searched = in_runs(b, searched_length);
  for (std::size_t i = 0; i < sought.size(); i += divide_up(sought.size(), 16)) {
    std::vector<std::pair<double, std::size_t>> all;
    all.reserve(searched.size());
    for (std::size_t j = 0; j < searched.size(); ++j) {
      all.emplace_back(hausdorff(sought[i], searched[j], {.directed = true, .threads = 1}).distance,
                       j);
    }
    std::ranges::sort(all);
    for (std::size_t k = 0; k < std::min(wanted, all.size()); ++k) {
      const auto [feature, distance] = found[i * wanted + k];
      if (all[k] != std::pair(distance, feature)) return false;
    }
  }
  return true;
}

const AddProgram nearest(measure_program(
    {.name = "nearest",
     .summary = "For each segment, the four features from which it strays least"},
    [](auto& machine, const Segments& a, const Segments& b) {
      return most_similar(machine, in_runs(a, sought_length), in_runs(b, searched_length), wanted,
                          {.directed = true});
    },
    are_nearest, [](const std::vector<SimilarFeature>& found) { return found; }));

const AddProgram deviating(measure_program(
    {.name = "deviation",
     .summary = "The mean and the 95th percentile of the distance from one set to the other"},
    [](auto& machine, const Segments& a, const Segments& b) {
      return deviation(machine, a, b, {.directed = true}).a_to_b;
    },
    [](const DirectedDeviation& found, const Segments& a, const Segments& b) {
      return is_mean_and_percentile(found.mean, found.percentiles.at(0), 0.95, a, b);
    },
    [](const DirectedDeviation& found) {
      return members("mean", found.mean, "percentiles", found.percentiles, "pieces", found.pieces);
    }));

/// Of the mean and the 95th percentile, for some of the rows. `sets_of(i)` gives those of row i.
template <class SetsOf>
bool are_deviations(const std::vector<DirectedDeviation>& rows, const SetsOf& sets_of) {
  for (std::size_t i = 0; i < rows.size(); i += divide_up(rows.size(), 8)) {
    const auto [a, b] = sets_of(i);
    if (!is_mean_and_percentile(rows[i].mean, rows[i].percentiles.at(0), 0.95, a, b)) return false;
  }
  return true;
}

std::vector<double> means_of(const std::vector<DirectedDeviation>& rows) {
  std::vector<double> means(rows.size());
  std::ranges::transform(rows, means.begin(), &DirectedDeviation::mean);
  return means;
}

/// Half of the segments are one feature, and the others are many short ones.
std::vector<std::size_t> starts_for(const Segments& a) {
  std::vector<std::size_t> starts = {0};
  for (std::size_t i = divide_up(a.size(), 2); i < a.size(); i += 4) starts.push_back(i);
  return starts;
}

const AddProgram by_feature(measure_program(
    {.name = "feature-deviations",
     .summary = "The deviation of each feature of one set from all of the other"},
    [](auto& machine, const Segments& a, const Segments& b) {
      const std::vector<std::size_t> starts = starts_for(a);
      return deviation(machine, a, b, {.directed = true, .feature_starts = starts}).features;
    },
    [](const std::vector<DirectedDeviation>& rows, const Segments& a, const Segments& b) {
      std::vector<std::size_t> starts = starts_for(a);
      starts.push_back(a.size());
      return are_deviations(rows, [&](std::size_t i) {
        return std::pair(std::span(a).subspan(starts[i], starts[i + 1] - starts[i]), std::span(b));
      });
    },
    means_of));

const AddProgram by_pair(measure_program(
    {"pair-deviations", "The deviation of each pair of short features", bounds::n_log_n},
    [](auto& machine, const Segments& a, const Segments& b) {
      const Paired paired(a, b, 4, 4);
      std::vector<DirectedDeviation> rows;
      for (const DeviationResult& pair :
           pair_deviations(machine, paired.a, paired.b, paired.pairs, {.directed = true}))
        rows.push_back(pair.a_to_b);
      return rows;
    },
    [](const std::vector<DirectedDeviation>& rows, const Segments& a, const Segments& b) {
      const Paired paired(a, b, 4, 4);
      return are_deviations(
          rows, [&](std::size_t i) { return std::pair(paired.a[i], paired.b[paired.pairs[i].b]); });
    },
    means_of));

/// The open boxes are at most the budget, and a random selection chooses among them.
constexpr std::size_t budget_a_segment = 32;

const AddProgram matching(measure_program(
    {.name = "match",
     .summary = "The rigid motion that brings one set nearest to the other, within a budget",
     .may_hand_over = true,
     .items_a_segment = budget_a_segment},
    [](auto& machine, const Segments& a, const Segments& b) {
      return match(machine, a, b, {.budget = budget_a_segment * (a.size() + b.size())});
    },
    [](const MatchResult& found, Segments a, const Segments& b) {
      for (Segment& segment : a) segment = found.transform(segment);
      return found.lower_bound <= found.distance &&
             is_distance(found.distance, a, b, found.gap / 1e6);
    },
    [](const MatchResult& found) {
      return members("distance", found.distance, "lower_bound", found.lower_bound);
    }));

}  // namespace
}  // namespace lockstep::tools
