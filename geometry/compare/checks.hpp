// What the functions for many features refuse. Each of these throws `InputError`.
#pragma once

#include <string>

#include <lockstep/geometry/many.hpp>

namespace lockstep::detail {

/// What messages call a feature of the list "a" or "b".
std::string feature_at(std::size_t position, const char* list);

FeatureList checked_features(FeatureList features, const char* list, const ManyOptions& options);

void require_among(std::span<const FeaturePair> pairs, FeatureList a, FeatureList b);

/// The size of a result, if that fits an array and the memory.
std::size_t cells_for(std::size_t rows, std::size_t columns, std::size_t bytes_each);
/// Likewise for `most_similar`.
std::size_t cells_for_rows(std::size_t rows, std::size_t k);

}  // namespace lockstep::detail
