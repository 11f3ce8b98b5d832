// What holds a set of arcs: a box in space, which bounds short distances well, and a cap of the
// surface, which bounds long ones.
#pragma once

#include <span>

#include <lockstep/geometry/globe/geodesy.hpp>
#include <lockstep/geometry/index/frame.hpp>

namespace lockstep::detail {

struct GlobeBox {
  GlobePoint low{unbounded, unbounded, unbounded};
  GlobePoint high{-unbounded, -unbounded, -unbounded};

  static GlobeBox around(std::span<const GlobeArc> arcs) {
    GlobeBox box;
    for (const auto& [from, to] : arcs) box = box.with({from, from}).with({to, to});
    return box;
  }

  [[nodiscard]] GlobeBox with(const GlobeBox& other) const {
    return {
        {std::min(low.x, other.low.x), std::min(low.y, other.low.y), std::min(low.z, other.low.z)},
        {std::max(high.x, other.high.x), std::max(high.y, other.high.y),
         std::max(high.z, other.high.z)}};
  }
  [[nodiscard]] GlobePoint middle() const { return 0.5 * (low + high); }
};

struct GlobeExtent {
  GlobeBox box;      ///< Of the vertices.
  double bulge = 0;  ///< How far the arcs may leave it.
  GlobePoint centre;
  double radius = 0;
};

/// There must be an arc.
GlobeExtent extent_of(const Geodesy& geodesy, std::span<const GlobeArc> arcs);
GlobeExtent extent_of(const Geodesy& geodesy, const GlobeExtent& one, const GlobeExtent& other);

/// A lower bound on the directed Hausdorff distance to anything within `target`, from a set whose
/// vertices have the box `source` and include `vertex`.
double least_metres(const Geodesy& geodesy, const GlobeBox& source, GlobePoint vertex,
                    const GlobeExtent& target);

}  // namespace lockstep::detail
