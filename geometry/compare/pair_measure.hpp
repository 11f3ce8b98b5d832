// The distance between two features, for the control code of a group.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <lockstep/geometry/compare/filled_features.hpp>
#include <lockstep/geometry/index/indexed_shape.hpp>

namespace lockstep::detail {

/// One of the two lists, with the indexes of those features that repay one.
struct MeasuredList {
  LoadedFeatures features;
  FilledFeatures polygons;
  std::vector<ShapeIndex> indexes{};
  Array<Index> index_of{};  ///< For each feature, unless none has an index.
};

/// Checks and loads both lists, which must outlive it.
class PairMeasure {
 public:
  template <Machine M>
  PairMeasure(M& machine, FeatureList a, FeatureList b, const ManyOptions& options);

  /// Indexes the features that repay it, if each of a, and each of b, is in so many pairs.
  template <Machine M>
  void prepare(M& machine, std::size_t uses_of_a, std::size_t uses_of_b);
  template <Machine M>
  void prepare(M& machine, const Array<FeaturePair>& pairs);

  template <Machine M>
  double distance(M& machine, FeaturePair pair) const;

  /// Nothing only if the distance is above the limit, which is mostly quicker to find. `box` is
  /// around both features, which have segments.
  template <Machine M>
  std::optional<double> distance_within(M& machine, FeaturePair pair, const Box& box,
                                        double limit) const;

  [[nodiscard]] bool is_directed() const { return is_directed_; }
  [[nodiscard]] const LoadedFeatures& a() const { return a_.features; }
  [[nodiscard]] const LoadedFeatures& b() const { return b_.features; }

 private:
  template <Machine M>
  std::array<IndexedShape, 2> shapes_of(M& machine, FeaturePair pair) const;

  /// For a pair with a polygon. Nothing only if the distance is above the limit.
  template <Machine M>
  std::optional<double> filled_distance(M& machine, FeaturePair pair, double limit) const;
  template <Machine M>
  bool has_polygon(M& machine, FeaturePair pair) const {
    return a_.polygons.has_rings(machine, pair.a) || b_.polygons.has_rings(machine, pair.b);
  }

  bool is_frechet_;
  bool is_directed_;
  MeasuredList a_;
  MeasuredList b_;
};

}  // namespace lockstep::detail
