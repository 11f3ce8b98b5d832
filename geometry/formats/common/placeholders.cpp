#include <lockstep/geometry/formats/common/vertex_lists.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

namespace lockstep::detail {
namespace {

constexpr std::array<double, 7> placeholder_sizes = {0, 999, 999.9, 999.99, 999.999, 9999, 99999};

/// How a position lies to the rest of a shape.
struct Standing {
  Standing(std::span<const Segment> segments, Point position) {
    Point low{HUGE_VAL, HUGE_VAL};
    Point high{-HUGE_VAL, -HUGE_VAL};
    bool has_arrived = false;
    for (const auto& [from, to] : segments) {
      double& longest = from == position || to == position ? jump : step;
      longest = std::max({longest, std::abs(to.x - from.x), std::abs(to.y - from.y)});
      pads |= has_arrived && from == position && to == position;
      has_arrived = from != position && to == position;
      visits += has_arrived ? 1 : 0;
      for (const Point p : {from, to}) {
        if (p == position) continue;
        low = {std::min(low.x, p.x), std::min(low.y, p.y)};
        high = {std::max(high.x, p.x), std::max(high.y, p.y)};
      }
    }
    extent = std::max(high.x - low.x, high.y - low.y);
    away = std::max(
        {low.x - position.x, position.x - high.x, low.y - position.y, position.y - high.y});
  }

  double extent = 0;  ///< Of the box around the rest.
  double away = 0;    ///< From that box.
  double jump = 0;    ///< The longest segment that touches the position.
  double step = 0;    ///< The longest that does not.
  std::size_t visits = 0;
  bool pads = false;  ///< Whether a line comes to it and stays.
};

void take_out(Shape& shape, Point position, bool splits) {
  const std::vector<Segment> old = std::exchange(shape.segments, {});
  std::size_t vertices = 0;
  Point last;
  const auto end_line = [&] {
    if (std::exchange(vertices, 0) == 1) shape.segments.push_back({last, last});
  };
  const auto add = [&](Point vertex) {
    if (vertex == position) return splits ? end_line() : void();
    if (vertices++ > 0) shape.segments.push_back({last, vertex});
    last = vertex;
  };
  std::size_t done = 0;
  std::vector<Index> places;  // Of the old segments among the new.
  bool begins_feature = true;
  const auto copy_up_to = [&](std::size_t end, bool ends_feature) {
    for (; done < std::min(end, old.size()); ++done) {
      if (std::exchange(begins_feature, false) || old[done - 1].to != old[done].from) {
        end_line();
        add(old[done].from);
      }
      places.push_back(static_cast<Index>(shape.segments.size()));
      add(old[done].to);
    }
    if (ends_feature) end_line();
    begins_feature |= ends_feature;
    return shape.segments.size();
  };
  std::size_t entry = 0;
  shape.features.renumber(
      [&](std::size_t first) { return copy_up_to(first, !shape.features.continues(entry++)); });
  const auto size = static_cast<Index>(copy_up_to(old.size(), true));
  places.push_back(size);
  if (!shape.rings) return;
  for (Ring& ring : *shape.rings) ring = {places.at(ring.begin), places.at(ring.end), ring.kind};
  std::erase_if(*shape.rings, [](const Ring& ring) { return ring.begin == ring.end; });
}

void settle_placeholder(Shape& shape, double value, bool zero_is_no_fix, Gaps gaps) {
  const Standing its(shape.segments, {value, value});
  // Many shapes have a true vertex at the origin, so that must stand out more.
  const bool is_zero = value == 0;
  const double factor = is_zero ? 10 : 1;
  const bool is_far = its.away > factor * its.extent;
  const bool jumps = its.step > 0 && its.jump > factor * its.step;
  const bool repeats = is_zero ? its.pads : its.visits > 1;
  if (!(its.extent > 0) || !(is_far || jumps || repeats)) return;
  const bool is_clear =
      is_zero ? zero_is_no_fix && (is_far || jumps) && std::max(its.away, its.jump) > 1 : is_far;
  const requests::Fields facts = {
      {"at", Point{value, value}},
      {"meaning", is_zero ? "a missing fix or padding" : "a separator or a missing value"}};
  if (gaps == Gaps::automatic && !is_clear) {
    return shape.warn({"placeholder_kept", "{at} is read as a vertex, but may stand for {meaning}",
                       facts, "to leave it out, give `gaps=split` or `gaps=join`"});
  }
  const bool splits = gaps == Gaps::automatic ? !is_zero : gaps == Gaps::split;
  take_out(shape, {value, value}, splits);
  shape.warn({"placeholder_dropped",
              splits ? "{at} is taken for {meaning}, and breaks the line"
                     : "{at} is taken for {meaning}, and is skipped",
              facts, "if it is a vertex, give `gaps=keep`"});
}

}  // namespace

void settle_placeholders(Shape& shape, Listing listing, bool in_degrees, Gaps gaps) {
  const bool lists_vertices = listing != Listing::geometries;
  if (gaps == Gaps::keep || !(lists_vertices || in_degrees)) return;
  std::set<double> found;
  const auto note = [&](Point p) {
    if (p.x == p.y && std::ranges::count(placeholder_sizes, std::abs(p.x)) > 0) found.insert(p.x);
  };
  for (const auto& [from, to] : shape.segments) {
    note(from);
    note(to);
  }
  // The origin comes last, as the others would hide how far it lies from the data.
  const bool has_zero = found.erase(0) > 0;
  for (const double value : found) {
    if (lists_vertices) settle_placeholder(shape, value, false, gaps);
  }
  if (has_zero) settle_placeholder(shape, 0, lists_vertices && in_degrees, gaps);
}

}  // namespace lockstep::detail
