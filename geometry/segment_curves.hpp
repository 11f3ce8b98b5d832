// Line segments as well-behaved curves, exact for all finite coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/geometry/numbers/ball.hpp>
#include <lockstep/geometry/orientation.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// An end of a segment, or the crossing of the segments `a` and `b`.
struct SegmentPoint {
  detail::Ball x;
  detail::Ball y;
  Index a = no_index;
  Index b = no_index;
  LOCKSTEP_FIELDS(x, y, a, b)

  [[nodiscard]] bool is_end() const { return a == no_index; }
  /// Exact for an end.
  [[nodiscard]] Point middle() const { return {x.middle, y.middle}; }
};

namespace detail {

/// All that defines a `SegmentPoint`. An end is a first segment of no length.
using SegmentPair = std::array<Segment, 2>;

Sign compare_crossings(const SegmentPair& p, const SegmentPair& q);
/// For segments that are not parallel; the numbers `a` and `b` are left open.
SegmentPoint estimate_crossing(const SegmentPair& pair);
Point round_crossing(const SegmentPair& pair);

}  // namespace detail

struct SegmentCurves {
  using Point = SegmentPoint;

  Array<Segment> segments;  ///< Each from its lesser end to its greater.
  Array<Point> points;
  Array<CurveEnds> ends;
  Index red_count = 0;

  template <class Cpu>
  Sign compare(Cpu& cpu, const Point& p, const Point& q) const {
    cpu.charge();
    if (p.a == q.a && p.b == q.b) {
      return p.is_end() ? compare_values(p.middle(), q.middle()) : Sign::zero;
    }
    detail::Filter<detail::Ball> filter;
    Sign order = filter.sign(p.x - q.x);
    if (order == Sign::zero) order = filter.sign(p.y - q.y);
    if (filter.certain()) return order;
    const detail::SegmentPair of_p = definition(cpu, p);
    return detail::compare_crossings(of_p, definition(cpu, q));
  }

  template <class Cpu>
  Sign side(Cpu& cpu, const Point& point, Index curve) const {
    cpu.charge();
    const Segment segment = cpu.read(segments, curve);
    return orientation(segment.from, segment.to, point.middle());
  }

  template <class Cpu>
  Sign side_if_apart(Cpu& cpu, Index a, Index b) const {
    const Segment s = cpu.read(segments, a);
    const Segment t = cpu.read(segments, b);
    if (std::min(t.from.y, t.to.y) > std::max(s.from.y, s.to.y)) return Sign::positive;
    if (std::max(t.from.y, t.to.y) < std::min(s.from.y, s.to.y)) return Sign::negative;
    return Sign::zero;
  }

  template <class Cpu>
  Sign side_between_meetings(Cpu& /*cpu*/, Index /*a*/, Index /*b*/) const {
    return Sign::zero;
  }

  template <class Cpu>
  bool may_meet_twice(Cpu& /*cpu*/, Index /*a*/, Index /*b*/) const {
    return false;
  }

  template <class Cpu>
  std::optional<Point> crossing(Cpu& cpu, Index a, Index b, Sign direction) const {
    cpu.charge();
    const detail::SegmentPair pair = {cpu.read(segments, a), cpu.read(segments, b)};
    if (orientation(pair[0].from, pair[0].to, pair[1].to) != direction ||
        orientation(pair[0].from, pair[0].to, pair[1].from) != -direction) {
      return std::nullopt;
    }
    const Point point = detail::estimate_crossing(pair);
    return Point{point.x, point.y, a, b};
  }

  /// Each coordinate within two roundings.
  template <class Cpu>
  lockstep::Point rounded(Cpu& cpu, const Point& point) const {
    cpu.charge();
    return point.is_end() ? point.middle() : detail::round_crossing(definition(cpu, point));
  }

 private:
  template <class Cpu>
  detail::SegmentPair definition(Cpu& cpu, const Point& point) const {
    if (point.is_end()) return {Segment{point.middle(), point.middle()}, Segment{}};
    return {cpu.read(segments, point.a), cpu.read(segments, point.b)};
  }
};

template <Machine M>
SegmentCurves segment_curves(M& machine, const Array<Segment>& red,
                             const Array<Segment>& blue = {}) {
  const std::size_t n = red.size() + blue.size();
  const auto segments = tabulate(machine, detail::layer("segments"), n, [=](auto& cpu, Index i) {
    return (i < red.size() ? cpu.read(red, i) : cpu.read(blue, i - red.size())).ascending();
  });
  const auto points = tabulate(machine, "points", 2 * n, [=](auto& cpu, Index i) {
    const Segment segment = cpu.read(segments, i / 2);
    const Point end = i % 2 == 0 ? segment.from : segment.to;
    return SegmentPoint{{end.x}, {end.y}};
  });
  return {segments, points, separate_ends(machine, n), static_cast<Index>(red.size())};
}

}  // namespace lockstep
