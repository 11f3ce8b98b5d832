// Voronoi edges (red) and source segments (blue) as well-behaved curves. Points keep an estimate
// for the filters, and the numbers of the sites that define them for the exact predicates.
#pragma once

#include <optional>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/bisectors.hpp>

namespace lockstep::detail {

struct VoronoiPoint {
  Estimate at;
  /// The sites of a vertex or a turn; the red and the blue curve of a crossing.
  std::array<Index, 3> of{};
  PointKind kind = PointKind::given;
  Sign direction = Sign::zero;
  LOCKSTEP_FIELDS(at, of, kind, direction)
};

/// A `Bisector` by the numbers of its sites.
struct VoronoiArc {
  Index upper = 0;
  Index lower = 0;
  Sign upper_side = Sign::zero;
  Sign lower_side = Sign::zero;
  LOCKSTEP_FIELDS(upper, lower, upper_side, lower_side)
};

/// One cache line that settles most questions about a curve. A blue curve is its own chord.
struct Chord {
  Segment line;  ///< In sweep order.
  double error = 0;
  double lowest = 0;  ///< Bounds on the curve's y.
  double highest = 0;
  Sign bulge = Sign::zero;
  LOCKSTEP_FIELDS(line, error, lowest, highest, bulge)
};

struct VoronoiCurves {
  using Point = VoronoiPoint;

  Array<Segment> sites;
  Array<VoronoiArc> arcs;
  Array<Chord> chords;
  Array<Point> points;
  Array<CurveEnds> ends;
  Index red_count = 0;

  template <class Cpu>
  Sign compare(Cpu& cpu, const Point& p, const Point& q) const {
    cpu.charge();
    if (const auto order = compare_estimates(p.at, q.at)) return *order;
    return compare_near_points(cpu, p, q);
  }

  template <class Cpu>
  Sign side(Cpu& cpu, const Point& point, Index curve) const {
    cpu.charge();
    const Chord chord = cpu.read(chords, curve);
    if (point.at.y - 2 * point.at.error > chord.highest) return Sign::positive;
    if (point.at.y + 2 * point.at.error < chord.lowest) return Sign::negative;
    const Sign of_chord = blurred_side(chord.line, chord.error, point.at);
    if (of_chord != Sign::zero && of_chord != chord.bulge) return of_chord;
    return side_of_near_point(cpu, point, curve);
  }

  template <class Cpu>
  Sign side_if_apart(Cpu& cpu, Index a, Index b) const {
    const Chord of_a = cpu.read(chords, a);
    const Chord of_b = cpu.read(chords, b);
    if (of_b.lowest > of_a.highest) return Sign::positive;
    return of_b.highest < of_a.lowest ? Sign::negative : Sign::zero;
  }

  /// Two edges with common ends never bulge the same way.
  template <class Cpu>
  Sign side_between_meetings(Cpu& cpu, Index a, Index b) const {
    const Sign of_a = cpu.read(chords, a).bulge;
    return compare_values(cpu.read(chords, b).bulge, of_a);
  }

  template <class Cpu>
  bool may_meet_twice(Cpu& cpu, Index red, Index /*blue*/) const {
    return cpu.read(chords, red).bulge != Sign::zero;
  }

  template <class Cpu>
  std::optional<Point> crossing(Cpu& cpu, Index red, Index blue, Sign direction) const {
    cpu.charge();
    Point point{{}, {red, blue, 0}, PointKind::crossing, direction};
    const auto estimate = find_crossing(definition(cpu, point));
    if (!estimate) return std::nullopt;
    point.at = *estimate;
    return point;
  }

  template <class Cpu>
  Bisector bisector(Cpu& cpu, Index red) const {
    const VoronoiArc arc = cpu.read(arcs, red);
    return {cpu.read(sites, arc.upper), cpu.read(sites, arc.lower), arc.upper_side, arc.lower_side};
  }

  template <class Cpu>
  PointDefinition definition(Cpu& cpu, const Point& point) const {
    const auto& [a, b, c] = point.of;
    if (point.kind == PointKind::given)
      return {point.kind, {}, {point.at.middle(), point.at.middle()}};
    if (point.kind == PointKind::crossing) {
      return {point.kind, bisector(cpu, a), cpu.read(chords, b).line, point.direction};
    }
    return {point.kind, {cpu.read(sites, a), cpu.read(sites, b)}, cpu.read(sites, c)};
  }

 private:
  template <class Cpu>
  [[gnu::noinline]] Sign compare_near_points(Cpu& cpu, const Point& p, const Point& q) const {
    if (p.kind != PointKind::given && p.kind == q.kind && p.of == q.of &&
        p.direction == q.direction) {
      return Sign::zero;
    }
    const PointDefinition of_p = definition(cpu, p);
    return compare_points(of_p, definition(cpu, q));
  }

  template <class Cpu>
  [[gnu::noinline]] Sign side_of_near_point(Cpu& cpu, const Point& point, Index curve) const {
    if (curve >= red_count) {
      const Segment segment = cpu.read(chords, curve).line;
      return side_of_segment(segment, definition(cpu, point));
    }
    const Bisector edge = bisector(cpu, curve);
    if (const auto side = side_of_bisector(edge, point.at)) return *side;
    return side_of_bisector(edge, definition(cpu, point));
  }
};

}  // namespace lockstep::detail
