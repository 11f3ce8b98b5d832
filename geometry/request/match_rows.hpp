// The rows of `pairs` and `nearest`, with the features' names.
#pragma once

#include <lockstep/geometry/request.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {

std::string rows_as_csv(std::span<const requests::MatchRow> rows, std::span<const Feature> of_a,
                        std::span<const Feature> of_b);

/// As the members `matches`, `unmatched_a` and `unmatched_b`.
void add_rows(requests::Field& result, std::span<const requests::MatchRow> rows,
              std::span<const Feature> of_a, std::span<const Feature> of_b);

}  // namespace lockstep::detail
