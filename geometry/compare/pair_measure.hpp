// The distance between two features, for the control code of a group.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include <lockstep/geometry/index/indexed_shape.hpp>
#include <lockstep/geometry/many.hpp>

namespace lockstep::detail {

/// Checks both lists, which must outlive it. A feature without an index is loaded for each pair
/// that it is in.
class PairMeasure {
 public:
  using Uses = std::vector<std::size_t>;

  PairMeasure(FeatureList a, FeatureList b, const ManyOptions& options);

  /// Indexes the features that repay it, given the number of pairs that each is in.
  template <Machine M>
  void prepare(M& machine, const Uses& of_a, const Uses& of_b);

  template <Machine M>
  double distance(M& machine, FeaturePair pair) const;

  /// Nothing only if the distance is above the limit, which is mostly quicker to find. `box` is
  /// around both features, which have segments.
  template <Machine M>
  std::optional<double> distance_within(M& machine, FeaturePair pair, const Box& box,
                                        double limit) const;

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

  using Indexes = std::unordered_map<std::size_t, ShapeIndex>;

  template <Machine M>
  std::array<IndexedShape, 2> load(M& machine, FeaturePair pair) const;
  template <Machine M>
  std::optional<double> frechet_of(M& machine, FeaturePair pair, double limit) const;

  FeatureList a_;
  FeatureList b_;
  bool is_frechet_;
  bool is_directed_;
  Lines lines_of_a_;
  Lines lines_of_b_;
  Indexes indexes_of_a_;
  Indexes indexes_of_b_;
};

}  // namespace lockstep::detail
