// The Hausdorff distance between two areas, whose polygons count with their insides.
//
// All that hausdorff.hpp says holds here too. `from` and `to` may lie inside a polygon, and their
// segment is then the first of that polygon. All functions also throw `InvalidRing`.
#pragma once

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/hausdorff.hpp>

namespace lockstep {

HausdorffResult filled_hausdorff(const Area& a, const Area& b,
                                 const HausdorffOptions& options = {});
template <Machine M>
HausdorffResult filled_hausdorff(M& machine, const Area& a, const Area& b,
                                 const HausdorffOptions& options = {});

WithinResult filled_hausdorff_within(const Area& a, const Area& b, double limit,
                                     const HausdorffOptions& options = {});
template <Machine M>
WithinResult filled_hausdorff_within(M& machine, const Area& a, const Area& b, double limit,
                                     const HausdorffOptions& options = {});

}  // namespace lockstep
