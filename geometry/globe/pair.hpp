// The distance between two features on the globe.
#pragma once

#include <array>
#include <optional>

#include <lockstep/geometry/globe/feature.hpp>
#include <lockstep/geometry/many.hpp>

namespace lockstep::detail {

struct GlobeDistance {
  double metres = unbounded;
  double error = 0;  ///< The share by which it may be off.
};

struct FlatPair {
  std::vector<Segment> a;
  std::vector<Segment> b;
  double error = 0;
};

/// Nothing unless both are small and near each other.
std::optional<FlatPair> in_tangent_plane(const GlobeFeature& a, const GlobeFeature& b);

/// Nothing unless one plane is exact enough for the pair, and the quickest way to measure it.
std::optional<FlatPair> in_one_plane(const GlobeFeature& a, const GlobeFeature& b, Measure measure);

/// Above `limit`, it may be any distance that is above it too.
GlobeDistance distance_on_globe(Native& machine, const GlobeFeature& a, const GlobeFeature& b,
                                const ManyOptions& options, double limit = unbounded);

/// What a lower bound leaves of itself for a distance that was measured in planes.
inline double less_errors(const Geodesy& geodesy, double bound) {
  return std::max(0.0, bound * (1 - 1.25 * bend_share) - 2 * geodesy.slack);
}

}  // namespace lockstep::detail
