// The deviation of pairs on the globe. Lengths add up over a whole pair, so tiles would not do:
// each pair has one plane, and the error of that. Projecting a pair is part of loading it.
#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/globe.hpp>
#include <lockstep/geometry/globe/lists.hpp>
#include <lockstep/geometry/globe/planes.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

detail::FlatPair around_both(const detail::GlobeFeature& a, const detail::GlobeFeature& b) {
  const detail::Geodesy& geodesy = a.geodesy;
  if (std::optional<detail::FlatPair> flat = detail::in_tangent_plane(a, b))
    return std::move(*flat);
  std::vector<detail::GlobeArc> arcs = a.arcs;
  arcs.insert(arcs.end(), b.arcs.begin(), b.arcs.end());
  const detail::GlobeExtent extent = extent_of(geodesy, arcs);
  // Within a hemisphere, the shortest way between two points stays in the cap. There the plane
  // keeps lengths from the centre outwards, and stretches those around it by angle / sin(angle).
  const double angle = extent.radius / geodesy.least_radius;
  if (angle > 1.5) return {.error = detail::unbounded};
  const detail::EquidistantPlane plane(geodesy, extent.centre);
  return {plane.image_of(a.arcs, geodesy.slack), plane.image_of(b.arcs, geodesy.slack),
          angle / std::sin(angle) - 1};
}

}  // namespace

template <Machine M>
std::vector<DeviationResult> Surface::pair_deviations(M& machine, FeatureList a, FeatureList b,
                                                      std::span<const FeaturePair> pairs,
                                                      const DeviationOptions& options) const {
  if (!ellipsoid_ || pairs.empty()) return lockstep::pair_deviations(machine, a, b, pairs, options);
  const detail::FloatModeScope standard_mode;
  detail::require_among(pairs, a, b);
  detail::require_on_globe(a, "a");
  detail::require_on_globe(b, "b");
  const detail::Geodesy geodesy(*ellipsoid_);
  Native host(std::is_same_v<M, Native> ? machine.processors() : options.threads);
  std::vector<DeviationResult> all;
  all.reserve(detail::cells_for(pairs.size(), 1, sizeof(DeviationResult)));
  // One feature may be in every pair, so not all images are held at once.
  constexpr std::size_t segments_at_once = std::size_t{1} << 20U;
  while (!pairs.empty()) {
    std::size_t count = 0;
    for (std::size_t size = 0; count < pairs.size() && size < segments_at_once; ++count)
      size += a[pairs[count].a].size() + b[pairs[count].b].size();
    std::vector<detail::FlatPair> flats(count);
    std::vector<std::span<const Segment>> flat_a(count), flat_b(count);
    std::vector<FeaturePair> in_planes(count);
    host.fork("project pairs", count, [&](std::size_t i) {
      const auto one = a[pairs[i].a], other = b[pairs[i].b];
      if (!one.empty() && !other.empty()) flats[i] = around_both({geodesy, one}, {geodesy, other});
      flat_a[i] = flats[i].a;
      flat_b[i] = flats[i].b;
      in_planes[i] = {i, i};
    });
    auto found = lockstep::pair_deviations(machine, flat_a, flat_b, in_planes, options);
    for (std::size_t i = 0; i < count; ++i)
      all.emplace_back(std::move(found[i])).scale_error = flats[i].error;
    pairs = pairs.subspan(count);
  }
  return all;
}

template std::vector<DeviationResult> Surface::pair_deviations(Native&, FeatureList, FeatureList,
                                                               std::span<const FeaturePair>,
                                                               const DeviationOptions&) const;
template std::vector<DeviationResult> Surface::pair_deviations(Simulator&, FeatureList, FeatureList,
                                                               std::span<const FeaturePair>,
                                                               const DeviationOptions&) const;

}  // namespace lockstep
