// The distance between two features, for the control code of a group.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <lockstep/geometry/many.hpp>

namespace lockstep::detail {

/// Checks both lists, which must outlive it. A feature is loaded for each pair that it is in.
class PairMeasure {
 public:
  PairMeasure(FeatureList a, FeatureList b, const ManyOptions& options);

  template <Machine M>
  double distance(M& machine, FeaturePair pair) const;

  /// True only if the distance is above the limit. It stops early, and does not try for a pair so
  /// small that the distance itself is as quick.
  template <Machine M>
  bool rules_out(M& machine, FeaturePair pair, double limit) const;

  [[nodiscard]] bool is_directed() const { return is_directed_; }

 private:
  /// The vertices of all features of a list.
  struct Lines {
    Lines() = default;
    Lines(FeatureList features, const char* name);

    std::span<const Point> operator[](std::size_t feature) const {
      return std::span(vertices).subspan(starts[feature], starts[feature + 1] - starts[feature]);
    }

    std::vector<Point> vertices;
    std::vector<std::size_t> starts = {0};
  };

  FeatureList a_;
  FeatureList b_;
  bool is_frechet_;
  bool is_directed_;
  Lines lines_of_a_;
  Lines lines_of_b_;
};

}  // namespace lockstep::detail
