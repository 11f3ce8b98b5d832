#include <lockstep/geometry/filled_hausdorff.hpp>

#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/hausdorff/filled/directions.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/index/filling.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using detail::FilledShape;

struct Measured {
  std::array<DirectedDistance, 2> farthest;
  std::size_t handed_over = 0;
  detail::Box box;
};

/// A point that rounding has put outside goes by the segment that is nearest.
template <Machine M>
Index segment_for(M& machine, const FilledShape& shape, Point point) {
  const Index first = detail::polygon_around(machine, shape, point);
  if (first != no_index) return first;
  const auto alone = allocate<Segment>(machine, "the point", 1);
  machine.write(alone, 0, {point, point});
  const detail::BoxTree tree = detail::build_box_tree(machine, alone).value();
  return detail::directed_distance(machine, tree, shape.tree).to_segment;
}

template <Machine M>
Measured measure_areas(M& machine, const Area& a, const Area& b, const HausdorffOptions& options,
                       double limit) {
  const std::array loaded = {detail::load_area(machine, a, 0), detail::load_area(machine, b, 1)};
  const std::array shapes = {detail::fill(machine, loaded[0]), detail::fill(machine, loaded[1])};
  const auto found = detail::filled_distances(machine, shapes, options, limit);
  Measured measured{.box = shapes[0].tree.box.with(shapes[1].tree.box)};
  for (std::size_t from = 0; from < 2; ++from) {
    DirectedDistance& farthest = measured.farthest[from] = found[from].farthest;
    if (found[from].from_is_inside)
      farthest.from_segment = segment_for(machine, shapes[from], farthest.from);
    if (found[from].to_is_inside)
      farthest.to_segment = segment_for(machine, shapes[1 - from], farthest.to);
    measured.handed_over += found[from].handed_over;
  }
  return measured;
}

}  // namespace

template <Machine M>
HausdorffResult filled_hausdorff(M& machine, const Area& a, const Area& b,
                                 const HausdorffOptions& options) {
  if (a.rings.empty() && b.rings.empty())
    return hausdorff(machine, a.segments, b.segments, options);
  const detail::FloatModeScope standard_mode;
  const Measured found = measure_areas(machine, a, b, options, detail::unbounded);
  const auto& [forth, back] = found.farthest;
  return {std::max(forth.distance, back.distance), forth,
          options.directed ? std::nullopt : std::optional(back), found.handed_over};
}

template <Machine M>
WithinResult filled_hausdorff_within(M& machine, const Area& a, const Area& b, double limit,
                                     const HausdorffOptions& options) {
  if (a.rings.empty() && b.rings.empty())
    return hausdorff_within(machine, a.segments, b.segments, limit, options);
  const detail::FloatModeScope standard_mode;
  detail::require_limit(limit);
  const Measured found = measure_areas(machine, a, b, options, limit);
  const auto if_beyond = [&](const DirectedDistance& farthest) {
    return detail::exceeds(farthest.distance, limit, found.box) ? std::optional(farthest)
                                                                : std::nullopt;
  };
  const auto forth = if_beyond(found.farthest[0]);
  const auto back = if_beyond(found.farthest[1]);
  return {!forth && !back, forth, back, found.handed_over};
}

template HausdorffResult filled_hausdorff(Native&, const Area&, const Area&,
                                          const HausdorffOptions&);
template HausdorffResult filled_hausdorff(Simulator&, const Area&, const Area&,
                                          const HausdorffOptions&);
template WithinResult filled_hausdorff_within(Native&, const Area&, const Area&, double,
                                              const HausdorffOptions&);
template WithinResult filled_hausdorff_within(Simulator&, const Area&, const Area&, double,
                                              const HausdorffOptions&);

HausdorffResult filled_hausdorff(const Area& a, const Area& b, const HausdorffOptions& options) {
  Native machine(options.threads);
  return filled_hausdorff(machine, a, b, options);
}

WithinResult filled_hausdorff_within(const Area& a, const Area& b, double limit,
                                     const HausdorffOptions& options) {
  Native machine(options.threads);
  return filled_hausdorff_within(machine, a, b, limit, options);
}

}  // namespace lockstep
