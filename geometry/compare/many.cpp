// Each pair or query is a group. Natively, a thread that has no group left joins the steps of
// another's, so one huge pair still gets all cores.
#include <lockstep/geometry/many.hpp>

#include <cmath>
#include <tuple>

#include <lockstep/algorithms/detail/distinct.hpp>
#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/compare/similar_search.hpp>
#include <lockstep/geometry/compare/waves.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using detail::cells_for;
using detail::fork_in_waves;

template <Machine M, class PairAt>
std::vector<double> distances_of(M& machine, const detail::PairMeasure& measure, std::size_t count,
                                 const PairAt& pair_at) {
  const auto distances = allocate<double>(machine, "distances", count);
  fork_in_waves(machine, "measure pairs", count, "pairs", [&](std::size_t i) {
    machine.write(distances, i, measure.distance(machine, pair_at(i)));
  });
  return machine.unload(distances);
}

/// Both lists, ready for searches from each feature of a for at most k of b.
template <Machine M>
class Searches {
 public:
  Searches(M& machine, FeatureList a, FeatureList b, std::size_t k, const ManyOptions& options)
      : machine_(machine), within_(options.within), measure_(machine, a, b, options) {
    detail::require_limit(within_);
    measure_.prepare(machine, likely_uses(a, b), likely_uses(b, a));
    boxes_ = detail::boxes_of(machine, measure_.a());
    const detail::Box around = reduce(machine, boxes_, {}, detail::Box::Union());
    // Equal segments may bound a polygon or not, and no part of them need be near its inside.
    index_ = options.is_filled()
                 ? detail::index_features(machine, measure_.b(), around, b.size(), false)
                 : detail::index_features(machine, measure_.b(), around, k, options.directed);
  }

  /// Calls `body(i, search)` in a group for each feature that can have a partner.
  template <class Body>
  void fork(const Label& label, const Body& body) const {
    fork_in_waves(machine_, label, index_.wholes.empty() ? 0 : boxes_.size(), "features",
                  [&](std::size_t i) {
                    const detail::Box box = machine_.read(boxes_, i);
                    if (box.low.x == detail::unbounded) return;
                    body(i, detail::SimilarSearch(machine_, measure_, index_, i, box, within_));
                  });
  }

  /// Each pair that the boxes do not rule out, once, with no distance yet.
  [[nodiscard]] Array<SimilarPair> candidates() const {
    const auto starts = tabulate(machine_, "starts of candidates", boxes_.size() + 1,
                                 [](auto&, std::size_t) { return std::size_t{0}; });
    fork("count candidates", [&](std::size_t i, auto search) {
      std::size_t count = 0;
      search.for_each_candidate([&](Index) { ++count; });
      machine_.write(starts, i + 1, count);
    });
    prefix_sum(machine_, starts);
    const std::size_t count = machine_.read(starts, boxes_.size());
    auto found =
        allocate<SimilarPair>(machine_, "candidates", cells_for(count, 1, 2 * sizeof(SimilarPair)));
    fork("list candidates", [&](std::size_t i, auto search) {
      std::size_t next = machine_.read(starts, i);
      search.for_each_candidate([&](Index other) { machine_.write(found, next++, {i, other}); });
    });
    if (index_.parts.empty()) return found;
    return detail::sort_distinct(machine_, "candidates", found,
                                 [](const SimilarPair& pair) { return std::pair(pair.a, pair.b); });
  }

  /// NaN if it is beyond the limit.
  [[nodiscard]] double distance(FeaturePair pair) const {
    const detail::Box box = machine_.read(boxes_, pair.a);
    return detail::distance_up_to(machine_, measure_, pair,
                                  box.with(machine_.read(index_.boxes, pair.b)), within_)
        .value_or(std::nan(""));
  }

 private:
  /// A search tries a feature with a few others, and with its share of a longer list.
  static std::size_t likely_uses(FeatureList own, FeatureList others) {
    const std::size_t share = others.size() / std::max<std::size_t>(own.size(), 1);
    return std::min(others.size(), 1 + std::max<std::size_t>(share, 1));
  }

  M& machine_;
  double within_;
  detail::PairMeasure measure_;
  detail::FeatureIndex index_;
  Array<detail::Box> boxes_;
};

}  // namespace

template <Machine M>
std::vector<double> pair_distances(M& machine, FeatureList a, FeatureList b,
                                   std::span<const FeaturePair> pairs, const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  detail::PairMeasure measure(machine, a, b, options);
  detail::require_among(pairs, a, b);
  const Array<FeaturePair> loaded = detail::borrow(machine, "pairs", pairs);
  measure.prepare(machine, loaded);
  return distances_of(machine, measure, pairs.size(),
                      [&](std::size_t i) { return machine.read(loaded, i); });
}

template <Machine M>
std::vector<double> distance_matrix(M& machine, FeatureList a, FeatureList b,
                                    const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  const std::size_t cells = cells_for(a.size(), b.size(), sizeof(double));
  detail::PairMeasure measure(machine, a, b, options);
  measure.prepare(machine, b.size(), a.size());
  return distances_of(machine, measure, cells, [&](std::size_t i) {
    return FeaturePair{i / b.size(), i % b.size()};
  });
}

template <Machine M>
std::vector<SimilarFeature> most_similar(M& machine, FeatureList a, FeatureList b, std::size_t k,
                                         const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  const std::size_t cells = detail::cells_for_rows(a.size(), k);
  const Searches searches(machine, a, b, k, options);
  const auto rows =
      tabulate(machine, "most similar", cells, [](auto&, std::size_t) { return SimilarFeature(); });
  searches.fork("search", [&](std::size_t, auto search) { search.fill_row(rows, k); });
  return machine.unload(rows);
}

template <Machine M>
std::vector<SimilarPair> all_within(M& machine, FeatureList a, FeatureList b,
                                    const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  const Searches searches(machine, a, b, b.size(), options);
  const Array<SimilarPair> pairs = searches.candidates();
  fork_in_waves(machine, "measure pairs", pairs.size(), "pairs", [&](std::size_t i) {
    const SimilarPair pair = machine.read(pairs, i);
    machine.write(pairs, i, {pair.a, pair.b, searches.distance({pair.a, pair.b})});
  });
  const auto near = compact(machine, "pairs within", pairs,
                            [](const SimilarPair& pair) { return !std::isnan(pair.distance); });
  sort(machine, near, [](const SimilarPair& p, const SimilarPair& q) {
    return std::tie(p.a, p.distance, p.b) < std::tie(q.a, q.distance, q.b);
  });
  return machine.unload(near);
}

using Pairs = std::span<const FeaturePair>;
template std::vector<double> pair_distances(Native&, FeatureList, FeatureList, Pairs,
                                            const ManyOptions&);
template std::vector<double> pair_distances(Simulator&, FeatureList, FeatureList, Pairs,
                                            const ManyOptions&);
template std::vector<double> distance_matrix(Native&, FeatureList, FeatureList, const ManyOptions&);
template std::vector<double> distance_matrix(Simulator&, FeatureList, FeatureList,
                                             const ManyOptions&);
template std::vector<SimilarFeature> most_similar(Native&, FeatureList, FeatureList, std::size_t,
                                                  const ManyOptions&);
template std::vector<SimilarFeature> most_similar(Simulator&, FeatureList, FeatureList, std::size_t,
                                                  const ManyOptions&);
template std::vector<SimilarPair> all_within(Native&, FeatureList, FeatureList, const ManyOptions&);
template std::vector<SimilarPair> all_within(Simulator&, FeatureList, FeatureList,
                                             const ManyOptions&);

std::vector<double> pair_distances(FeatureList a, FeatureList b, Pairs pairs,
                                   const ManyOptions& options) {
  Native machine(options.threads);
  return pair_distances(machine, a, b, pairs, options);
}

std::vector<double> distance_matrix(FeatureList a, FeatureList b, const ManyOptions& options) {
  Native machine(options.threads);
  return distance_matrix(machine, a, b, options);
}

std::vector<SimilarFeature> most_similar(FeatureList a, FeatureList b, std::size_t k,
                                         const ManyOptions& options) {
  Native machine(options.threads);
  return most_similar(machine, a, b, k, options);
}

std::vector<SimilarPair> all_within(FeatureList a, FeatureList b, const ManyOptions& options) {
  Native machine(options.threads);
  return all_within(machine, a, b, options);
}

}  // namespace lockstep
