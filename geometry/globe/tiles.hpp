// The Hausdorff distance between features of any size. The source is halved into tiles, and each is
// measured in a plane around it, against what lies near enough of the target. Tiles that cannot
// raise the distance are passed over.
#pragma once

#include <lockstep/geometry/globe/feature.hpp>

namespace lockstep::detail {

/// That of a plane, and of straight images for bent ones.
inline constexpr double tile_error = 7.5e-5;

/// It may stop at any distance above `limit`.
double hausdorff_by_tiles(Native& machine, const GlobeFeature& a, const GlobeFeature& b,
                          bool directed, double limit);

}  // namespace lockstep::detail
