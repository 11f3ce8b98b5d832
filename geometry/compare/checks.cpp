#include <lockstep/geometry/compare/checks.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/pram/memory_limit.hpp>

namespace lockstep::detail {

std::string feature_at(std::size_t position, const char* list) {
  return fmt::format("the feature at position {} of {}", position, list);
}

FeatureList checked_features(FeatureList features, const char* list, const ManyOptions& options) {
  const bool are_lines = options.measure == Measure::frechet;
  if (are_lines && options.directed) throw InputError("the Fréchet distance has no directed form");
  if (are_lines && options.is_filled()) throw InputError("the Fréchet distance has no filled form");
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (!has_valid_coordinates(features[i])) validate(features[i], feature_at(i, list));
    if (const Segment* next = are_lines ? after_gap(features[i]) : nullptr) {
      throw InputError(Diagnostic{
          "not_one_line",
          "{feature} is not one line, as the Fréchet distance needs: a part begins at {at}",
          {{"feature", feature_at(i, list)}, {"at", next->from}}});
    }
  }
  return features;
}

void require_among(std::span<const FeaturePair> pairs, FeatureList a, FeatureList b) {
  for (const FeaturePair& pair : pairs) {
    if (pair.a < a.size() && pair.b < b.size()) continue;
    throw InputError(fmt::format("the pair ({}, {}) is not among {} and {} features", pair.a,
                                 pair.b, a.size(), b.size()));
  }
}

std::size_t cells_for(std::size_t rows, std::size_t columns, std::size_t bytes_each) {
  if (columns > 0 && rows > max_array_size / columns) {
    throw InputError(fmt::format("a result of {} by {} is past the limit of {} distances", rows,
                                 columns, max_array_size));
  }
  // Once in the machine and once for the caller.
  require_memory("the result", 2 * rows * columns * bytes_each);
  return rows * columns;
}

std::size_t cells_for_rows(std::size_t rows, std::size_t k) {
  if (k == 0) throw InputError("k is 0, but must be at least 1");
  return cells_for(rows, k, sizeof(SimilarFeature));
}

}  // namespace lockstep::detail
