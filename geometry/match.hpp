// The motion of one set of segments that brings it nearest to another. No starting pose is needed.
// By the Hausdorff distance the search proves a lower bound; a fit by the root mean square, or one
// that trims outliers, has none. The result is the same on every machine. docs/match.md describes
// it.
//
// Throws `InputError` as `hausdorff` does, for options that make no sense, and if the moved set
// would leave the range of coordinates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

/// None of them mirrors, unless `MatchOptions::mirror` allows it.
enum class Motion {
  translation,
  rigid,       ///< Turns too.
  similarity,  ///< Scales too.
};

/// What is made least, of the distances from each set to the other.
enum class Fit {
  max,
  rms,  ///< Over a set's points, or along its lines.
};

struct PlaneTransform {
  double xx = 1, xy = 0, yx = 0, yy = 1, dx = 0, dy = 0;

  Point operator()(Point p) const { return {xx * p.x + xy * p.y + dx, yx * p.x + yy * p.y + dy}; }
  Segment operator()(const Segment& s) const { return {(*this)(s.from), (*this)(s.to)}; }
};

struct MatchOptions {
  Motion motion = Motion::rigid;
  bool directed = false;  ///< From the moved a to b only.
  /// The most by which the distance may exceed the lower bound. By default 10⁻⁶ of b's diagonal.
  std::optional<double> gap{};
  /// The scales that a similarity may have. A directed one needs the least, or it shrinks to a
  /// point.
  std::optional<double> min_scale{};
  std::optional<double> max_scale{};
  /// The search stops after about so many measurements from a point to a set.
  std::uint64_t budget = 100'000'000;
  /// The most threads to use, or 0 for OpenMP's choice. A machine that is passed has its own.
  std::size_t threads = 0;
  Fit fit = Fit::max;
  double trim = 0;      ///< The percentage of each set, its farthest part, that does not count.
  bool mirror = false;  ///< The motion may begin with a reflection.
};

struct MatchResult {
  PlaneTransform transform;
  double distance = 0;     ///< Hausdorff, between all of the moved a and b.
  double lower_bound = 0;  ///< No motion gives less, if `has_lower_bound`.
  /// As asked for, unless the coordinates cannot be rounded so finely.
  double gap = 0;
  /// False if the budget ran out first, or allowed a fit without a bound too few starts.
  bool is_within_gap = true;
  std::size_t boxes = 0;  ///< Of motions, that were bounded.
  std::size_t full_queries = 0;
  bool has_lower_bound = true;  ///< Only `Fit::max` without trimming has one, and a gap.
  bool is_mirrored = false;
  /// Of a fit without a bound: the root mean square and the greatest of the distances that count.
  std::optional<double> rms{};
  std::optional<double> trimmed_distance{};
  std::size_t starts = 0;  ///< From which such a fit was sought.
  /// Without `mirror`: what a mirror image attains, if one was found that fits twice as well.
  std::optional<double> if_mirrored{};
};

MatchResult match(std::span<const Segment> a, std::span<const Segment> b,
                  const MatchOptions& options = {});
template <Machine M>
MatchResult match(M& machine, std::span<const Segment> a, std::span<const Segment> b,
                  const MatchOptions& options = {});

}  // namespace lockstep
