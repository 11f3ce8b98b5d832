// Gives the search over motions its Hausdorff distance.
#include <lockstep/geometry/match.hpp>

#include <lockstep/geometry/curves/validate.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/hand_over.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/geometry/matching/search.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {

using Segments = std::span<const Segment>;

template <Machine M>
MatchResult match(M& machine, Segments a, Segments b, const MatchOptions& options) {
  const detail::FloatModeScope standard_mode;
  detail::validate(a, "the first set");
  detail::validate(b, "the second set");
  const Array<Segment> first = detail::borrow(machine, "given a", a);
  const Array<Segment> second = detail::borrow(machine, "given b", b);
  const detail::BoxTree fixed = detail::build_box_tree(machine, second).value();
  const auto stray = [&](const detail::BoxTree& source, const detail::BoxTree& target) {
    const DirectedDistance found =
        detail::complete(machine, source, target, detail::prune(machine, source, target), 1)
            .farthest;
    return detail::StrayPoint{found.distance, found.from, found.from_segment};
  };
  const auto measure = [&](const Array<Segment>& segments) {
    const auto moved = detail::build_box_tree(machine, segments);
    if (!moved) throw InputError("a motion would take the first set beyond ±1e300");
    detail::FullQuery found{stray(*moved, fixed)};
    if (!options.directed) found.of_b = stray(fixed, *moved);
    return found;
  };
  return detail::search_motions(machine, first, detail::box_around(machine, first), second,
                                fixed.box, options, measure);
}

template MatchResult match(Native&, Segments, Segments, const MatchOptions&);
template MatchResult match(Simulator&, Segments, Segments, const MatchOptions&);

MatchResult match(Segments a, Segments b, const MatchOptions& options) {
  Native machine(options.threads);
  return match(machine, a, b, options);
}

}  // namespace lockstep
