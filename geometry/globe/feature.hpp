// A feature on the globe, with the index that only some pairs need.
#pragma once

#include <memory>
#include <mutex>

#include <lockstep/geometry/globe/tree.hpp>

namespace lockstep::detail {

/// Threads may share it.
class GlobeFeature {
 public:
  /// There must be a segment.
  GlobeFeature(const Geodesy& geodesy, std::span<const Segment> degrees);

  /// Whether going through all arcs is as quick as an index.
  static bool is_short(std::size_t arcs) { return arcs <= 32; }
  [[nodiscard]] bool is_short() const { return is_short(arcs.size()); }

  /// The arcs, cut to the length of `Geodesy::piece`.
  [[nodiscard]] const GlobeTree<GlobeArc>& pieces() const;

  /// At least the distance from the point, and little more.
  [[nodiscard]] double metres_from(GlobePoint point) const;
  /// All pieces that come within `reach` of the point, and few others.
  [[nodiscard]] std::vector<GlobeArc> pieces_near(GlobePoint point, double reach) const;
  /// False only if there are none.
  [[nodiscard]] bool may_be_near(GlobePoint point, double reach) const;

  const Geodesy& geodesy;
  const std::vector<GlobeArc> arcs;
  const GlobeBox box;

 private:
  mutable std::once_flag is_indexed_;
  mutable std::unique_ptr<const GlobeTree<GlobeArc>> pieces_;
};

}  // namespace lockstep::detail
