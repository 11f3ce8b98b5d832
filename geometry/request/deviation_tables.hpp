// What the deviations of a whole shape, of its features and of pairs have in common.
#pragma once

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/request/run.hpp>

namespace lockstep::detail {

Option percentile_option();
Option share_within_option();

Diagnostic without_weight(std::size_t points);

/// `with_sign` may be empty.
FigureTable figures_of_features(std::span<const DirectedDeviation> found,
                                std::span<const SignedDeviation> with_sign,
                                const DeviationOptions& settings);

}  // namespace lockstep::detail
