// The parts of one edge that belong to the λ-medial axis (Chazal and Lieutier): those whose two
// nearest points are at least 2λ apart. For coordinates in a frame.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/medial_axis.hpp>

namespace lockstep::detail {

/// The Bézier curve's blossom, which for s = t is its point.
inline Point blossom(const MedialEdge& edge, double s, double t) {
  return point_at({point_at({edge.from, edge.control}, s), point_at({edge.control, edge.to}, s)},
                  t);
}

/// Calls `emit(part)` up to twice, for an edge between these two sites.
template <class Emit>
void for_each_unpruned(const MedialEdge& edge, const Segment& left, const Segment& right,
                       double lambda, const Emit& emit) {
  const auto chord_at = [&](Point point) {
    return difference(nearest_point(left, point).point, nearest_point(right, point).point);
  };
  // Both nearest points move evenly with the curve's parameter, so the chord does too.
  const Point chord = chord_at(edge.from);
  const Point change = difference(chord_at(edge.to), chord);
  const double least = 2 * lambda;
  if (squared_distance({chord, chord_at(edge.to)}, {}) >= least * least) return emit(edge);
  const double rate = std::sqrt(dot(change, change));
  if (rate == 0) return;
  const double middle = -dot(chord, change) / rate / rate;
  const double shortest = cross(chord, change) / rate;
  const double half = std::sqrt(std::max(0.0, (least - shortest) * (least + shortest))) / rate;
  const auto emit_between = [&](double s, double t) {
    const Point from = blossom(edge, s, s);
    const Point to = blossom(edge, t, t);
    emit(MedialEdge{from, blossom(edge, s, t), to,
                    s == 0 ? edge.from_radius : nearest_point(left, from).distance,
                    t == 1 ? edge.to_radius : nearest_point(left, to).distance, edge.is_parabolic});
  };
  if (middle - half > 0) emit_between(0, std::min(middle - half, 1.0));
  if (middle + half < 1) emit_between(std::max(middle + half, 0.0), 1);
}

}  // namespace lockstep::detail
