// The figures of many directions, each from one set to another, as rows in a machine.
#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/geometry/deviation.hpp>

namespace lockstep::detail {

struct DirectedFigures {
  double weight = 0;  ///< 0 if a set is empty.
  double unit = 0;    ///< The weight of one unit of length, or 0 among points alone.
  double mean = 0;
  double rms = 0;
  double max = 0;
  double share_within = 0;
  std::uint64_t weightless_points = 0;
  std::uint64_t pieces = 0;
  LOCKSTEP_FIELDS(weight, unit, mean, rms, max, share_within, weightless_points, pieces)
};

/// Groups may measure different pairs at once. The options must outlive it.
class DeviationRows {
 public:
  /// Throws `InputError` for options that make no sense. With `feature_starts` there is one pair.
  template <Machine M>
  DeviationRows(M& machine, const DeviationOptions& options, std::size_t pairs);

  /// For valid sets, which may be empty.
  template <Machine M>
  void measure(M& machine, std::size_t pair, const Array<Segment>& a,
               const Array<Segment>& b) const;

  template <Machine M>
  std::vector<DeviationResult> unload(M& machine) const;

 private:
  const DeviationOptions& options_;
  std::size_t pairs_;
  std::size_t directions_;
  std::vector<double> given_percents_;  ///< Those of the options, and 95 if `hd95` needs it.
  Array<double> percents_;
  Array<Index> starts_;
  Array<DirectedFigures> figures_;  ///< The directions of each pair, and then the features.
  Array<double> percentiles_;
};

}  // namespace lockstep::detail
