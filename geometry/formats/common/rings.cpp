#include <algorithm>

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep {

InvalidRing::InvalidRing(std::string_view name, const char* what_is_wrong, Point place)
    : InputError(detail::Diagnostic{"invalid_ring",
                                    "in {feature}, {cause} at {at}",
                                    {{"feature", name}, {"cause", what_is_wrong}, {"at", place}},
                                    "repair the polygon, as with make_valid of Shapely or GDAL"}),
      cause(what_is_wrong),
      at(place) {}

std::vector<Ring> closed_lines(std::span<const Segment> segments,
                               std::span<const std::size_t> starts) {
  constexpr Index fewest_sides = 3;
  std::vector<Ring> loops;
  Index run = 0;
  Index latest = 0;  // The last of `starts` within the run.
  auto next = starts.begin();
  for (Index i = 0; i < segments.size(); ++i) {
    if (i > 0 && segments[i].from != segments[i - 1].to) run = latest = i;
    for (; next != starts.end() && *next <= i; ++next) latest = i;
    for (const Index begin : {latest, run}) {
      if (i + 1 - begin < fewest_sides || segments[i].to != segments[begin].from) continue;
      loops.push_back({begin, i + 1, Ring::Kind::loop});
      run = latest = i + 1;
      break;
    }
  }
  return loops;
}

std::vector<Ring> rings_among(std::span<const Ring> rings, std::size_t first, std::size_t count) {
  std::vector<Ring> own;
  for (auto ring = std::ranges::lower_bound(rings, first, {}, &Ring::begin);
       ring != rings.end() && ring->end <= first + count; ++ring) {
    own.push_back({static_cast<Index>(ring->begin - first), static_cast<Index>(ring->end - first),
                   ring->kind});
  }
  return own;
}

std::vector<Ring> rings_of(const Shape& shape) {
  if (shape.rings) return *shape.rings;
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < shape.features.entries(); ++i) {
    if (!shape.features.continues(i)) starts.push_back(shape.features.first_segment(i));
  }
  return closed_lines(shape.segments, starts);
}

}  // namespace lockstep
