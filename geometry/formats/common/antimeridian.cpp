#include <lockstep/geometry/formats/common/antimeridian.hpp>

#include <algorithm>

#include <lockstep/geometry/formats/common/crs.hpp>

namespace lockstep::detail {

void apply_cuts(Shape& shape, const std::vector<Cut>& cuts) {
  std::vector<Segment>& segments = shape.segments;
  std::size_t unmoved = segments.size();
  segments.resize(segments.size() + cuts.size());
  for (std::size_t count = cuts.size(); count > 0; --count) {
    const auto& [index, before, after] = cuts[count - 1];
    const Segment whole = segments[index];
    std::move_backward(segments.data() + index + 1, segments.data() + unmoved,
                       segments.data() + unmoved + count);
    segments[index + count - 1] = {whole.from, before};
    segments[index + count] = {after, whole.to};
    unmoved = index;
  }
  shape.renumber([&](std::size_t first) {
    return first + static_cast<std::size_t>(
                       std::ranges::lower_bound(cuts, first, {}, &Cut::segment) - cuts.begin());
  });
}

void cut_at_antimeridian(Shape& shape) {
  const double turn = is_in_grads(shape.crs) ? 400 : 360;
  std::vector<Cut> cuts;
  bool has_long_way = false;
  for (std::size_t i = 0; i < shape.segments.size(); ++i) {
    const auto& [from, to] = shape.segments[i];
    const double step = longitude_step(from.x, to.x, turn);
    has_long_way |= std::abs(step) > turn / 2 && std::abs(step) <= turn * 5 / 6;
    if (step == to.x - from.x) continue;
    // Some maps count longitude from 0 to a whole turn.
    const double east = std::max(from.x, to.x) > turn * 3 / 4 ? turn : turn / 2;
    const double edge = step > 0 ? east : east - turn;
    const double share = std::clamp((edge - from.x) / step, 0.0, 1.0);
    const Point at{from.x + share * step, from.y + share * (to.y - from.y)};
    cuts.push_back({i, at, {at.x - std::copysign(turn, step), at.y}});
  }
  if (has_long_way) {
    shape.warn(
        {"long_way",
         "a segment spans more than half the globe, and is read as not crossing the antimeridian"});
  }
  if (cuts.empty()) return;
  shape.warn({"antimeridian",
              "{feature} crosses the antimeridian at the map's edge, and is cut there",
              {{"feature", shape.feature_of(cuts.front().segment)}},
              "distances do not reach across that edge unless you give `crs=auto`"});
  apply_cuts(shape, cuts);
}

}  // namespace lockstep::detail
