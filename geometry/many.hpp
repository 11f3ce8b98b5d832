// Many features at once: given pairs, all pairs, or each one's most similar. docs/features.md
// describes them. Each distance is the one that `hausdorff` or `frechet` gives for that pair.
//
// A feature without segments has the distance NaN to all others. All functions throw `InputError`,
// with the feature's position, for a coordinate that is not a number within `max_coordinate`, and
// under the Fréchet distance for a feature that is not one line.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

/// The segments of each feature.
using FeatureList = std::span<const std::span<const Segment>>;
/// The rings of each feature, by the positions among its own segments.
using RingLists = std::span<const std::vector<Ring>>;

enum class Measure { hausdorff, frechet };

struct ManyOptions {
  Measure measure = Measure::hausdorff;
  bool directed = false;  ///< From a to b only. The Fréchet distance has no direction.
  /// The most threads to use, or 0 for OpenMP's choice. A machine that is passed has its own.
  std::size_t threads = 0;
  /// `most_similar` and `all_within` leave out features that are farther than this.
  double within = std::numeric_limits<double>::infinity();
  /// With these, the distance is that of `filled_hausdorff`. A list that has no polygon needs none.
  RingLists rings_of_a{};
  RingLists rings_of_b{};

  [[nodiscard]] bool is_filled() const { return !rings_of_a.empty() || !rings_of_b.empty(); }
};

/// Positions in a and in b.
struct FeaturePair {
  std::size_t a = 0;
  std::size_t b = 0;
  LOCKSTEP_FIELDS(a, b)
};

inline constexpr std::size_t no_feature = std::numeric_limits<std::size_t>::max();

struct SimilarFeature {
  std::size_t feature = no_feature;  ///< Its position in b.
  double distance = std::numeric_limits<double>::quiet_NaN();
  LOCKSTEP_FIELDS(feature, distance)
};

/// Positions in a and in b, with their distance.
struct SimilarPair {
  std::size_t a = 0;
  std::size_t b = 0;
  double distance = 0;
  LOCKSTEP_FIELDS(a, b, distance)
};

std::vector<double> pair_distances(FeatureList a, FeatureList b, std::span<const FeaturePair> pairs,
                                   const ManyOptions& options = {});
template <Machine M>
std::vector<double> pair_distances(M& machine, FeatureList a, FeatureList b,
                                   std::span<const FeaturePair> pairs,
                                   const ManyOptions& options = {});

/// What `deviation` gives for each pair, without `feature_starts`.
std::vector<DeviationResult> pair_deviations(FeatureList a, FeatureList b,
                                             std::span<const FeaturePair> pairs,
                                             const DeviationOptions& options = {});
template <Machine M>
std::vector<DeviationResult> pair_deviations(M& machine, FeatureList a, FeatureList b,
                                             std::span<const FeaturePair> pairs,
                                             const DeviationOptions& options = {});

/// A row for each feature of a, one after another.
std::vector<double> distance_matrix(FeatureList a, FeatureList b, const ManyOptions& options = {});
template <Machine M>
std::vector<double> distance_matrix(M& machine, FeatureList a, FeatureList b,
                                    const ManyOptions& options = {});

/// For each feature of a, a row of the k of b that have the least distance, the least first. Of
/// equal ones the earlier comes first. Where there are too few, the rest are `no_feature`.
std::vector<SimilarFeature> most_similar(FeatureList a, FeatureList b, std::size_t k = 1,
                                         const ManyOptions& options = {});
template <Machine M>
std::vector<SimilarFeature> most_similar(M& machine, FeatureList a, FeatureList b,
                                         std::size_t k = 1, const ManyOptions& options = {});

/// All pairs whose distance is at most `options.within`, in the order of a, and for each feature in
/// that of `most_similar`.
std::vector<SimilarPair> all_within(FeatureList a, FeatureList b, const ManyOptions& options);
template <Machine M>
std::vector<SimilarPair> all_within(M& machine, FeatureList a, FeatureList b,
                                    const ManyOptions& options);

}  // namespace lockstep
