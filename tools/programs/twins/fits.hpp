// Sequential twins of the fits without a lower bound. They try everything, in extended precision.
#pragma once

#include <span>

#include <lockstep/geometry/match.hpp>

namespace lockstep::tools {

/// Whether the result's `rms` and `trimmed_distance` are what its transform attains, to within
/// `error`. It compares each sample with each segment.
bool attains_its_misfit(const MatchResult& found, std::span<const Segment> a,
                        std::span<const Segment> b, const MatchOptions& options, long double error);

/// The least trimmed RMS under any motion, for two sets of very few points. It tries every way to
/// give each point a partner or to trim it, and fits each in closed form.
double least_rms(std::span<const Segment> a, std::span<const Segment> b,
                 const MatchOptions& options);

}  // namespace lockstep::tools
