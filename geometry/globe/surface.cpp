#include <lockstep/geometry/globe.hpp>

#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/globe/lists.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using Pairs = std::span<const FeaturePair>;

/// One call on the globe, which raises `error` by what it gives.
struct GlobeCall {
  template <class Ask>
  auto ask(Native& machine, const Ask& question) const {
    const detail::FloatModeScope standard_mode;
    if (options.is_filled())
      throw InputError("areas are measured in the plane; project them first");
    detail::GlobeLists lists(machine, ellipsoid, a, b, options);
    auto answer = question(lists);
    error = std::max(error, lists.error());
    return answer;
  }

  std::vector<double> distances(Native& machine, Pairs pairs) const {
    return ask(machine, [&](auto& lists) { return lists.distances(pairs); });
  }

  /// Projecting a pair is part of loading it.
  std::vector<double> distances(Simulator& machine, Pairs pairs) const {
    Native host(options.threads);
    const auto flats = ask(host, [&](auto& lists) {
      std::vector<std::optional<detail::FlatPair>> all;
      for (const FeaturePair& pair : pairs) all.push_back(lists.flattened(pair));
      return all;
    });
    std::vector<std::span<const Segment>> flat_a, flat_b;
    std::vector<FeaturePair> in_planes, others;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const std::optional<detail::FlatPair>& flat = flats[i];
      flat_a.push_back(flat ? flat->a : std::span<const Segment>());
      flat_b.push_back(flat ? flat->b : std::span<const Segment>());
      in_planes.push_back({i, i});
      if (is_left(flat, pairs[i])) others.push_back(pairs[i]);
    }
    std::vector<double> all = pair_distances(machine, flat_a, flat_b, in_planes, options);
    if (others.empty()) return all;
    const std::vector<double> rest =
        machine.host_phase("measure in several planes", [&] { return distances(host, others); });
    for (std::size_t i = 0, next = 0; i < pairs.size(); ++i) {
      if (is_left(flats[i], pairs[i])) all[i] = rest[next++];
    }
    return all;
  }

  [[nodiscard]] bool is_left(const std::optional<detail::FlatPair>& flat, FeaturePair pair) const {
    return !flat && !a[pair.a].empty() && !b[pair.b].empty();
  }

  std::vector<SimilarPair> search(Native& machine, std::size_t k) const {
    return ask(machine, [&](auto& lists) { return lists.search(k); });
  }

  std::vector<SimilarPair> search(Simulator& machine, std::size_t k) const {
    Native host(options.threads);
    std::vector<SimilarPair> found =
        machine.host_phase("search the globe", [&] { return search(host, k); });
    std::vector<FeaturePair> pairs;
    pairs.reserve(found.size());
    for (const SimilarPair& pair : found) pairs.push_back({pair.a, pair.b});
    const std::vector<double> measured = distances(machine, pairs);
    for (std::size_t i = 0; i < found.size(); ++i) found[i].distance = measured[i];
    return found;
  }

  const Ellipsoid& ellipsoid;
  FeatureList a;
  FeatureList b;
  const ManyOptions& options;
  double& error;
};

}  // namespace

template <Machine M>
std::vector<double> Surface::pair_distances(M& machine, FeatureList a, FeatureList b, Pairs pairs,
                                            const ManyOptions& options) {
  if (!ellipsoid_) return lockstep::pair_distances(machine, a, b, pairs, options);
  detail::require_among(pairs, a, b);
  return GlobeCall{*ellipsoid_, a, b, options, error_}.distances(machine, pairs);
}

std::vector<double> Surface::distance_matrix(Native& machine, FeatureList a, FeatureList b,
                                             const ManyOptions& options) {
  if (!ellipsoid_) return lockstep::distance_matrix(machine, a, b, options);
  return GlobeCall{*ellipsoid_, a, b, options, error_}.ask(
      machine, [](auto& lists) { return lists.matrix(); });
}

template <Machine M>
std::vector<SimilarFeature> Surface::most_similar(M& machine, FeatureList a, FeatureList b,
                                                  std::size_t k, const ManyOptions& options) {
  if (!ellipsoid_) return lockstep::most_similar(machine, a, b, k, options);
  std::vector<SimilarFeature> rows(detail::cells_for_rows(a.size(), k));
  std::size_t cell = 0;
  for (const SimilarPair& pair : GlobeCall{*ellipsoid_, a, b, options, error_}.search(machine, k)) {
    cell = std::max(cell, pair.a * k);
    rows[cell++] = {pair.b, pair.distance};
  }
  return rows;
}

template <Machine M>
std::vector<SimilarPair> Surface::all_within(M& machine, FeatureList a, FeatureList b,
                                             const ManyOptions& options) {
  if (!ellipsoid_) return lockstep::all_within(machine, a, b, options);
  return GlobeCall{*ellipsoid_, a, b, options, error_}.search(machine, b.size());
}

std::vector<BoxInSpace> boxes_in_space(const Ellipsoid& ellipsoid, FeatureList features) {
  const detail::FloatModeScope standard_mode;
  detail::require_on_globe(features, "the list");
  const detail::Geodesy geodesy(ellipsoid);
  std::vector<BoxInSpace> boxes(features.size(), {{NAN, NAN, NAN}, {NAN, NAN, NAN}, NAN});
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (features[i].empty()) continue;
    const auto extent = extent_of(geodesy, detail::GlobeFeature(geodesy, features[i]).arcs);
    const auto& [low, high] = extent.box;
    boxes[i] = {{low.x, low.y, low.z}, {high.x, high.y, high.z}, extent.bulge + 2 * geodesy.slack};
  }
  return boxes;
}

template std::vector<double> Surface::pair_distances(Native&, FeatureList, FeatureList, Pairs,
                                                     const ManyOptions&);
template std::vector<double> Surface::pair_distances(Simulator&, FeatureList, FeatureList, Pairs,
                                                     const ManyOptions&);
template std::vector<SimilarFeature> Surface::most_similar(Native&, FeatureList, FeatureList,
                                                           std::size_t, const ManyOptions&);
template std::vector<SimilarFeature> Surface::most_similar(Simulator&, FeatureList, FeatureList,
                                                           std::size_t, const ManyOptions&);
template std::vector<SimilarPair> Surface::all_within(Native&, FeatureList, FeatureList,
                                                      const ManyOptions&);
template std::vector<SimilarPair> Surface::all_within(Simulator&, FeatureList, FeatureList,
                                                      const ManyOptions&);

}  // namespace lockstep
