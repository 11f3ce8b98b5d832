#include <lockstep/geometry/hausdorff.hpp>

#include <algorithm>

#include <lockstep/geometry/validate.hpp>
#include <lockstep/geometry/voronoi_engine/engine.hpp>

namespace lockstep {

template <Machine M>
HausdorffResult hausdorff(M& machine, std::span<const Segment> a, std::span<const Segment> b,
                          const HausdorffOptions& options) {
  detail::validate(a, "the first set");
  detail::validate(b, "the second set");
  const auto first = machine.load("a", a);
  const auto second = machine.load("b", b);
  if (options.directed) {
    const DirectedDistance a_to_b = detail::voronoi_distance(machine, first, second);
    return {a_to_b.distance, a_to_b, std::nullopt};
  }
  const auto [a_to_b, b_to_a] = detail::voronoi_distances(machine, first, second);
  return {std::max(a_to_b.distance, b_to_a.distance), a_to_b, b_to_a};
}

template HausdorffResult hausdorff(Native&, std::span<const Segment>, std::span<const Segment>,
                                   const HausdorffOptions&);
template HausdorffResult hausdorff(Simulator&, std::span<const Segment>, std::span<const Segment>,
                                   const HausdorffOptions&);

HausdorffResult hausdorff(std::span<const Segment> a, std::span<const Segment> b,
                          const HausdorffOptions& options) {
  Native machine;
  return hausdorff(machine, a, b, options);
}

}  // namespace lockstep
