// The functions of many.hpp for features in longitude and latitude, with distances in metres.
// docs/reference-systems.md describes how each pair gets planes of its own.
//
// Coordinates are degrees, and a segment is the shortest way between its ends. A distance depends
// on its pair alone. Beyond what many.hpp refuses, the functions throw `InputError` for a vertex
// that is not on the globe.
#pragma once

#include <array>
#include <optional>

#include <lockstep/geometry/ellipsoid.hpp>
#include <lockstep/geometry/many.hpp>

namespace lockstep {

/// No Hausdorff distance on the globe is off by more than this share of itself and a centimetre.
/// Nor is a Fréchet distance, unless both lines are long.
inline constexpr double usual_globe_error = 1e-4;

/// Where features lie: on an ellipsoid or, without one, in the plane of many.hpp.
class Surface {
 public:
  explicit Surface(std::optional<Ellipsoid> ellipsoid) : ellipsoid_(ellipsoid) {}

  /// On the simulator, pairs that need more than one plane are a host phase, and so is a search.
  template <Machine M>
  std::vector<double> pair_distances(M& machine, FeatureList a, FeatureList b,
                                     std::span<const FeaturePair> pairs,
                                     const ManyOptions& options = {});
  /// Each pair has one plane, whose error is its `scale_error` and does not count for `error`. That
  /// is infinite, and the figures are NaN, if the pair is too wide for a plane.
  template <Machine M>
  std::vector<DeviationResult> pair_deviations(M& machine, FeatureList a, FeatureList b,
                                               std::span<const FeaturePair> pairs,
                                               const DeviationOptions& options = {}) const;
  std::vector<double> distance_matrix(Native& machine, FeatureList a, FeatureList b,
                                      const ManyOptions& options = {});
  template <Machine M>
  std::vector<SimilarFeature> most_similar(M& machine, FeatureList a, FeatureList b,
                                           std::size_t k = 1, const ManyOptions& options = {});
  template <Machine M>
  std::vector<SimilarPair> all_within(M& machine, FeatureList a, FeatureList b,
                                      const ManyOptions& options);

  /// The greatest share by which a distance that it has given may be off. Nothing in the plane.
  [[nodiscard]] std::optional<double> error() const {
    return ellipsoid_ ? std::optional(error_) : std::nullopt;
  }

 private:
  std::optional<Ellipsoid> ellipsoid_;
  double error_ = 0;
};

/// Of a feature's vertices, in metres from the centre of the ellipsoid. As no way through space is
/// longer than on the surface, a caller that cuts its data into parts can bound distances by it.
struct BoxInSpace {
  std::array<double, 3> low;
  std::array<double, 3> high;
  double room;  ///< How far the segments may leave it, or seem to.
};

/// All is NaN for a feature without segments.
std::vector<BoxInSpace> boxes_in_space(const Ellipsoid& ellipsoid, FeatureList features);

}  // namespace lockstep
