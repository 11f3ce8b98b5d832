// Two lists of features on the globe, and what is asked of them. It all runs natively.
#pragma once

#include <atomic>
#include <memory>
#include <unordered_map>

#include <lockstep/geometry/globe/pair.hpp>

namespace lockstep::detail {

/// Throws `InputError` for a vertex that is not.
void require_on_globe(FeatureList features, const char* list);

/// Checks both lists, which must outlive it.
class GlobeLists {
 public:
  GlobeLists(Native& machine, const Ellipsoid& ellipsoid, FeatureList a, FeatureList b,
             const ManyOptions& options);

  std::vector<double> distances(std::span<const FeaturePair> pairs);
  std::vector<double> matrix();
  /// Up to k for each feature of a, in the order of `all_within`.
  std::vector<SimilarPair> search(std::size_t k);
  /// Nothing if a feature is empty, or one plane will not do.
  std::optional<FlatPair> flattened(FeaturePair pair);

  /// Of all that it has given.
  [[nodiscard]] double error() const { return error_; }

 private:
  /// A feature is put on the globe for each of its pairs, unless it is kept.
  struct List {
    /// Keeps the long features whose `is_reused(position)`.
    template <class IsReused>
    void keep(Native& machine, const IsReused& is_reused);
    template <class Use>
    auto with(std::size_t position, const Use& use) const;

    const Geodesy& geodesy;
    FeatureList given;
    std::unordered_map<std::size_t, std::unique_ptr<const GlobeFeature>> kept{};
  };

  struct Entry;

  double distance(FeaturePair pair);
  std::vector<SimilarPair> search_from(std::size_t position, const GlobeTree<Entry>& tree,
                                       std::size_t k);
  void count_error(double error);

  Native& machine_;
  Geodesy geodesy_;
  ManyOptions options_;
  List a_;
  List b_;
  std::atomic<double> error_ = 0;
};

}  // namespace lockstep::detail
