#include <lockstep/geometry/frechet.hpp>

#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/parallel_engine/engine.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using Vertices = std::span<const Point>;

/// A lone vertex is doubled, so that every line has an edge.
template <Machine M>
Array<Point> in_frame(M& machine, const Label& label, const Array<Point>& given,
                      const detail::Frame& frame) {
  return tabulate(machine, label, std::max<std::size_t>(given.size(), 2),
                  [=](auto& cpu, std::size_t i) {
                    return frame.local(cpu.read(given, std::min(i, given.size() - 1)));
                  });
}

template <Machine M>
Array<Point> in_frame(M& machine, const Label& label, const Array<Segment>& given,
                      const detail::Frame& frame) {
  return tabulate(machine, label, given.size() + 1, [=](auto& cpu, std::size_t i) {
    return frame.local(i == 0 ? cpu.read(given, 0).from : cpu.read(given, i - 1).to);
  });
}

bool is_parallel(Vertices a, Vertices b, const FrechetOptions& options) {
  if (options.engine != FrechetEngine::parallel) return false;
  detail::require_few_cells(a.size(), b.size());
  return true;
}

}  // namespace

template <Machine M, class Item>
std::pair<detail::LinePair, detail::Frame> detail::lines_in_frame(M& machine, const Array<Item>& a,
                                                                  const Array<Item>& b) {
  const Box around_a = box_around(machine, a);
  const Frame frame(around_a.with(box_around(machine, b)));
  const Array<Point> first = in_frame(machine, "line a", a, frame);
  return {pair_of(machine, first, in_frame(machine, "line b", b, frame), frame.slack()), frame};
}

template <Machine M>
FrechetResult frechet(M& machine, Vertices a, Vertices b, const FrechetOptions& options) {
  const detail::DoubleModeScope standard_mode;
  const bool by_strips = is_parallel(a, b, options);
  const auto [lines, frame] = detail::load_lines(machine, a, b);
  const auto [distance, leash] = by_strips ? detail::distance_by_strips(machine, lines)
                                           : detail::distance_by_walking(machine, lines);
  return {frame.given(distance), frame.given(leash.from), frame.given(leash.to)};
}

template <Machine M>
bool frechet_within(M& machine, Vertices a, Vertices b, double limit,
                    const FrechetOptions& options) {
  const detail::DoubleModeScope standard_mode;
  detail::require_limit(limit);
  const bool by_strips = is_parallel(a, b, options);
  const auto [lines, frame] = detail::load_lines(machine, a, b);
  const double leash = detail::tolerated(limit, frame);
  if (lines.least > leash) return false;
  return by_strips ? detail::decide_by_strips(machine, lines, leash)
                   : detail::decide_by_walking(machine, lines, leash);
}

template std::pair<detail::LinePair, detail::Frame> detail::lines_in_frame(Native&,
                                                                           const Array<Point>&,
                                                                           const Array<Point>&);
template std::pair<detail::LinePair, detail::Frame> detail::lines_in_frame(Simulator&,
                                                                           const Array<Point>&,
                                                                           const Array<Point>&);
template std::pair<detail::LinePair, detail::Frame> detail::lines_in_frame(Native&,
                                                                           const Array<Segment>&,
                                                                           const Array<Segment>&);
template std::pair<detail::LinePair, detail::Frame> detail::lines_in_frame(Simulator&,
                                                                           const Array<Segment>&,
                                                                           const Array<Segment>&);
template FrechetResult frechet(Native&, Vertices, Vertices, const FrechetOptions&);
template FrechetResult frechet(Simulator&, Vertices, Vertices, const FrechetOptions&);
template bool frechet_within(Native&, Vertices, Vertices, double, const FrechetOptions&);
template bool frechet_within(Simulator&, Vertices, Vertices, double, const FrechetOptions&);

FrechetResult frechet(Vertices a, Vertices b, const FrechetOptions& options) {
  Native machine(options.threads);
  return frechet(machine, a, b, options);
}

bool frechet_within(Vertices a, Vertices b, double limit, const FrechetOptions& options) {
  Native machine(options.threads);
  return frechet_within(machine, a, b, limit, options);
}

}  // namespace lockstep
