#include <lockstep/geometry/globe/lists.hpp>

#include <numeric>
#include <tuple>

#include <fmt/core.h>

#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/compare/waves.hpp>
#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/guards/validate.hpp>

namespace lockstep::detail {

void require_on_globe(FeatureList features, const char* list) {
  for (std::size_t i = 0; i < features.size(); ++i) {
    for (const auto& [from, to] : features[i]) {
      if (is_on_globe(from) && is_on_globe(to)) continue;
      throw InputError(
          Diagnostic{"off_the_globe",
                     "{feature} has the vertex {at}, which is no longitude and latitude",
                     {{"feature", feature_at(i, list)}, {"at", is_on_globe(from) ? to : from}}});
    }
  }
}

/// A feature of b in the tree.
struct GlobeLists::Entry {
  GlobePoint from;  ///< A vertex.
  GlobeExtent extent;
  std::size_t position = 0;

  friend GlobeExtent extent_of(const Geodesy& geodesy, std::span<const Entry> entries) {
    GlobeExtent all = entries.front().extent;
    if (entries.size() == 1) return all;
    const std::size_t half = entries.size() / 2;
    return detail::extent_of(geodesy, extent_of(geodesy, entries.first(half)),
                             extent_of(geodesy, entries.subspan(half)));
  }
};

template <class IsReused>
void GlobeLists::List::keep(Native& machine, const IsReused& is_reused) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (GlobeFeature::is_short(given[i].size()) || !is_reused(i)) continue;
    if (kept.try_emplace(i).second) positions.push_back(i);
  }
  machine.fork("put features on the globe", positions.size(), [&](std::size_t i) {
    kept.at(positions[i]) = std::make_unique<GlobeFeature>(geodesy, given[positions[i]]);
  });
}

template <class Use>
auto GlobeLists::List::with(std::size_t position, const Use& use) const {
  const auto found = kept.find(position);
  return found != kept.end() ? use(*found->second) : use(GlobeFeature(geodesy, given[position]));
}

GlobeLists::GlobeLists(Native& machine, const Ellipsoid& ellipsoid, FeatureList a, FeatureList b,
                       const ManyOptions& options)
    : machine_(machine),
      geodesy_(ellipsoid),
      options_(options),
      a_{geodesy_, checked_features(a, "a", options)},
      b_{geodesy_, checked_features(b, "b", options)} {
  require_on_globe(a, "a");
  require_on_globe(b, "b");
}

void GlobeLists::count_error(double error) {
  for (double known = error_; known < error && !error_.compare_exchange_weak(known, error);) {
  }
}

double GlobeLists::distance(FeaturePair pair) {
  if (a_.given[pair.a].empty() || b_.given[pair.b].empty()) return std::nan("");
  const auto [metres, error] = a_.with(pair.a, [&](const GlobeFeature& a) {
    return b_.with(
        pair.b, [&](const GlobeFeature& b) { return distance_on_globe(machine_, a, b, options_); });
  });
  count_error(error);
  return metres;
}

std::optional<FlatPair> GlobeLists::flattened(FeaturePair pair) {
  if (a_.given[pair.a].empty() || b_.given[pair.b].empty()) return std::nullopt;
  std::optional<FlatPair> flat =
      in_one_plane({geodesy_, a_.given[pair.a]}, {geodesy_, b_.given[pair.b]}, options_.measure);
  if (flat) count_error(flat->error);
  return flat;
}

std::vector<double> GlobeLists::distances(std::span<const FeaturePair> pairs) {
  std::vector<std::size_t> uses_of_a(a_.given.size());
  std::vector<std::size_t> uses_of_b(b_.given.size());
  for (const auto& [a, b] : pairs) {
    ++uses_of_a[a];
    ++uses_of_b[b];
  }
  a_.keep(machine_, [&](std::size_t i) { return uses_of_a[i] > 1; });
  b_.keep(machine_, [&](std::size_t i) { return uses_of_b[i] > 1; });
  std::vector<double> all(pairs.size());
  fork_in_waves(machine_, "measure pairs", all.size(), "pairs",
                [&](std::size_t i) { all[i] = distance(pairs[i]); });
  return all;
}

std::vector<double> GlobeLists::matrix() {
  const std::size_t columns = b_.given.size();
  std::vector<double> all(cells_for(a_.given.size(), columns, sizeof(double)));
  a_.keep(machine_, [&](std::size_t) { return columns > 1; });
  b_.keep(machine_, [&](std::size_t) { return a_.given.size() > 1; });
  fork_in_waves(machine_, "measure pairs", all.size(), "pairs", [&](std::size_t i) {
    all[i] = distance({i / columns, i % columns});
  });
  return all;
}

std::vector<SimilarPair> GlobeLists::search(std::size_t k) {
  require_limit(options_.within);
  b_.keep(machine_, [](std::size_t) { return true; });
  std::vector<Entry> entries;
  entries.reserve(b_.given.size());
  for (std::size_t j = 0; j < b_.given.size(); ++j) {
    if (!b_.given[j].empty()) entries.push_back({.position = j});
  }
  if (entries.empty()) return {};
  fork_in_waves(machine_, "bound features", entries.size(), "features", [&](std::size_t j) {
    b_.with(entries[j].position, [&](const GlobeFeature& feature) {
      entries[j].from = feature.arcs.front().from;
      entries[j].extent = extent_of(geodesy_, feature.arcs);
    });
  });
  const GlobeTree<Entry> tree(geodesy_, std::move(entries), &machine_);

  std::vector<std::vector<SimilarPair>> rows(a_.given.size());
  std::atomic<std::size_t> count = 0;
  fork_in_waves(machine_, "search", rows.size(), "features", [&](std::size_t i) {
    if (a_.given[i].empty()) return;
    rows[i] = search_from(i, tree, k);
    // A join may outgrow the memory, so it asks again whenever it has doubled.
    const std::size_t before = count.fetch_add(rows[i].size());
    const std::size_t now = before + rows[i].size();
    if (std::bit_width(now) > std::bit_width(before)) cells_for(now, 1, sizeof(SimilarPair));
  });
  std::vector<SimilarPair> all;
  all.reserve(count);
  for (const std::vector<SimilarPair>& row : rows) all.insert(all.end(), row.begin(), row.end());
  return all;
}

std::vector<SimilarPair> GlobeLists::search_from(std::size_t position, const GlobeTree<Entry>& tree,
                                                 std::size_t k) {
  const GlobeFeature own(geodesy_, a_.given[position]);
  const GlobeExtent own_extent = extent_of(geodesy_, own.arcs);
  const auto to = [&](const GlobeExtent& extent) {
    return least_metres(geodesy_, own.box, own.arcs.front().from, extent);
  };
  const auto bound = [&]<class Held>(const Held& held) {
    if constexpr (std::is_same_v<Held, Entry>) {
      const double back =
          options_.directed ? 0 : least_metres(geodesy_, held.extent.box, held.from, own_extent);
      return less_errors(geodesy_, std::max(to(held.extent), back));
    } else {
      return less_errors(geodesy_, to(held));
    }
  };

  using Found = std::tuple<double, std::size_t, double>;  // Distance, position and error.
  std::priority_queue<Found> best;
  double limit = options_.within;
  tree.search(bound, limit, [&](const Entry& entry) {
    if (best.size() == k && limit == 0 && entry.position > std::get<1>(best.top())) return;
    const auto [metres, error] = b_.with(entry.position, [&](const GlobeFeature& other) {
      return distance_on_globe(machine_, own, other, options_, limit);
    });
    if (metres > limit) return;
    best.emplace(metres, entry.position, error);
    if (best.size() > k) best.pop();
    if (best.size() == k) limit = std::get<0>(best.top());
  });

  std::vector<SimilarPair> row(best.size());
  for (; !best.empty(); best.pop()) {
    const auto [metres, other, error] = best.top();
    row[best.size() - 1] = {position, other, metres};
    count_error(error);
  }
  return row;
}

}  // namespace lockstep::detail
