// How far two sets of segments lie apart on the whole: the mean, the RMS and percentiles of the
// distance from one to the other, by length and without sampling. docs/deviation.md defines them.
//
// Means and percentiles are within 10⁻¹² times the diagonal of the common bounding box, and the
// same on every machine. Memory is linear, but time grows with the number of places at which the
// nearest segment changes, of which there can be n·m. All functions throw `InputError` for an empty
// set, a coordinate that is not a number within `max_coordinate`, or options that make no sense.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

struct DeviationOptions {
  std::vector<double> percentiles = {95};  ///< Each from 0 to 100.
  std::optional<double> within{};          ///< The distance for `share_within`.
  bool directed = false;                   ///< From a to b only.
  /// The most threads to use, or 0 for OpenMP's choice. A machine that is passed has its own.
  std::size_t threads = 0;
  /// Where each feature of a begins, if they are to get figures of their own.
  std::span<const std::size_t> feature_starts{};
};

/// A segment counts as often as it is given. In a set of points alone, each counts equally.
struct DirectedDeviation {
  double length = 0;
  double mean = 0;
  double rms = 0;
  double max = 0;  ///< The directed Hausdorff distance.
  /// For each that was asked for: the least distance within which that share lies.
  std::vector<double> percentiles;
  std::optional<double> share_within;
  std::size_t weightless_points = 0;  ///< Beside lines, they count for `max` alone.
  std::size_t pieces = 0;             ///< Into which the segments were cut.
};

/// Unless `directed`, all but `surface_dice` are there. That needs `within` too.
struct DeviationResult {
  DirectedDeviation a_to_b;
  std::optional<DirectedDeviation> b_to_a;
  std::optional<double> assd;          ///< The mean over both lengths together.
  std::optional<double> masd;          ///< The mean of the two means.
  std::optional<double> hd95;          ///< The greater of the two 95th percentiles.
  std::optional<double> surface_dice;  ///< The share of both lengths within.
  /// From each of `feature_starts` to all of b. One without segments has NaN for its figures.
  std::vector<DirectedDeviation> features{};
  double scale_error = 0;  ///< On the globe: the share by which its lengths may be too long.
};

DeviationResult deviation(std::span<const Segment> a, std::span<const Segment> b,
                          const DeviationOptions& options = {});
template <Machine M>
DeviationResult deviation(M& machine, std::span<const Segment> a, std::span<const Segment> b,
                          const DeviationOptions& options = {});

/// Of the distance from b's segments, which is negative inside its polygons.
struct SignedDeviation {
  double mean = 0;
  double min = 0;
  double max = 0;
  LOCKSTEP_FIELDS(mean, min, max)
};

/// From a to b, with the weights of `DirectedDeviation`. Also throws `InvalidRing`.
SignedDeviation signed_deviation(std::span<const Segment> a, const Area& b,
                                 std::size_t threads = 0);
template <Machine M>
SignedDeviation signed_deviation(M& machine, std::span<const Segment> a, const Area& b);

/// Likewise for each feature of a, with `starts` as in `DeviationOptions`.
template <Machine M>
std::vector<SignedDeviation> signed_deviations(M& machine, std::span<const Segment> a,
                                               std::span<const std::size_t> starts, const Area& b);

struct StretchBeyond {
  std::size_t segment = 0;  ///< Its position in a.
  Segment part;             ///< Where that reaches the segment's ends, it has them exactly.
  double max = 0;           ///< Its greatest distance from b.
};

/// Hands over, in order, each longest part of a segment of a that is farther than `limit` from b.
/// It runs on the calling thread.
void for_each_stretch_beyond(std::span<const Segment> a, std::span<const Segment> b, double limit,
                             const std::function<void(const StretchBeyond&)>& take);

}  // namespace lockstep
