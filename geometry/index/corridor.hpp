// The room around a straight way, in which a site may be nearer than a distance that changes evenly
// along it. A disc around the way holds far more, of sites that run beside it or lie far off.
//
// The *clearance* of a strip or a site is a lower bound on its distance from the place t of the
// way, less `slope` × t, for all t from −`half` to `half`. That of an empty strip is not a number.
// Both kinds of kernel give the same bits.
#pragma once

#include <cmath>

#include <lockstep/geometry/index/vector_kernels.hpp>

namespace lockstep::detail {

struct Corridor {
  static constexpr double rounding = 0x1p-49;

  /// Its clearances are plain distances. A way of no length would make 0 times infinity of some.
  static Corridor around(Point point) { return {point, {1, 0}, 0x1p-200}; }

  Point middle;
  Point direction;
  double half = 0;
  double slope = 0;
};

/// Like the vector instructions, these give the second if either is not a number.
inline double greater_of(double a, double b) { return a > b ? a : b; }
inline double lesser_of(double a, double b) { return a < b ? a : b; }

/// The distance to a convex thing stays above its tangent at the middle, and above the thing's
/// distance `across` from the way's line. Rounding blurs the tangent of a thing that is close.
inline double clearance(const Corridor& way, Point offset, Point heading, double across) {
  const double distance = std::sqrt(dot(offset, offset));
  const double drift =
      (std::abs(dot(offset, heading) - way.slope * distance) + Corridor::rounding) / distance;
  return greater_of(across - way.half * std::abs(way.slope), distance - way.half * drift) -
         Corridor::rounding;
}

inline Lanes clearances(PortableKernels, const Corridor& way, const AxisNode& axes,
                        const BoxNode& strips) {
  Lanes found;
  for (std::size_t k = 0; k < fan_out; ++k) {
    const Point point = turned(way.middle, {axes.x[k], axes.y[k]});
    const Point heading = turned(way.direction, {axes.x[k], axes.y[k]});
    const Point low = difference(point, strips.child(k).low);
    const Point high = difference(point, strips.child(k).high);
    const Point offset{greater_of(high.x, lesser_of(low.x, 0)),
                       greater_of(high.y, lesser_of(low.y, 0))};
    const double across = std::abs(cross(heading, {low.x + high.x, low.y + high.y})) -
                          std::abs(heading.y) * (low.x - high.x) -
                          std::abs(heading.x) * (low.y - high.y);
    found[k] = clearance(way, offset, heading, across / 2);
  }
  return found;
}

template <class SegmentAt>
Lanes clearances(PortableKernels, const Corridor& way, const SegmentAt& segment_at) {
  Lanes found;
  for (std::size_t k = 0; k < fan_out; ++k) {
    const auto [from, to] = segment_at(k);
    const Point start = difference(way.middle, from);
    const Point along = difference(to, from);
    const double t = lesser_of(greater_of(dot(start, along) / dot(along, along), 0), 1);
    const double turn = cross(way.direction, along) / 2;
    const double across = std::abs(cross(way.direction, start) - turn) - std::abs(turn);
    found[k] =
        clearance(way, {start.x - t * along.x, start.y - t * along.y}, way.direction, across);
  }
  return found;
}

#ifdef __x86_64__

[[gnu::target("avx2")]] inline __m256d magnitudes(__m256d values) {
  return _mm256_andnot_pd(_mm256_set1_pd(-0.0), values);
}

/// `ahead` is the product of the offset (x, y) and the heading.
[[gnu::target("avx2")]] inline __m256d four_clearances(const Corridor& way, __m256d x, __m256d y,
                                                       __m256d ahead, __m256d across) {
  const __m256d distance = _mm256_sqrt_pd(x * x + y * y);
  const __m256d drift = (magnitudes(ahead - way.slope * distance) + Corridor::rounding) / distance;
  return _mm256_max_pd(across - way.half * std::abs(way.slope), distance - way.half * drift) -
         Corridor::rounding;
}

[[gnu::target("avx2")]] inline Lanes clearances(Avx2Kernels, const Corridor& way,
                                                const AxisNode& axes, const BoxNode& strips) {
  Lanes found;
  for (std::size_t k = 0; k < fan_out; k += 4) {
    const __m256d cos = _mm256_loadu_pd(&axes.x[k]);
    const __m256d sin = _mm256_loadu_pd(&axes.y[k]);
    const __m256d point_x = way.middle.x * cos + way.middle.y * sin;
    const __m256d point_y = way.middle.y * cos - way.middle.x * sin;
    const __m256d heading_x = way.direction.x * cos + way.direction.y * sin;
    const __m256d heading_y = way.direction.y * cos - way.direction.x * sin;
    const __m256d low_x = point_x - _mm256_loadu_pd(&strips.left[k]);
    const __m256d low_y = point_y - _mm256_loadu_pd(&strips.bottom[k]);
    const __m256d high_x = point_x - _mm256_loadu_pd(&strips.right[k]);
    const __m256d high_y = point_y - _mm256_loadu_pd(&strips.top[k]);
    const __m256d x = _mm256_max_pd(high_x, _mm256_min_pd(low_x, _mm256_setzero_pd()));
    const __m256d y = _mm256_max_pd(high_y, _mm256_min_pd(low_y, _mm256_setzero_pd()));
    const __m256d across = magnitudes(heading_x * (low_y + high_y) - heading_y * (low_x + high_x)) -
                           magnitudes(heading_y) * (low_x - high_x) -
                           magnitudes(heading_x) * (low_y - high_y);
    _mm256_storeu_pd(&found[k],
                     four_clearances(way, x, y, x * heading_x + y * heading_y, across / 2));
  }
  return found;
}

template <class SegmentAt>
[[gnu::target("avx2")]] Lanes clearances(Avx2Kernels, const Corridor& way,
                                         const SegmentAt& segment_at) {
  const Point heading = way.direction;
  Lanes found;
  for (std::size_t k = 0; k < fan_out; k += 4) {
    const auto [from_x, from_y, to_x, to_y] = Avx2Kernels::four_segments(segment_at, k);
    const __m256d start_x = way.middle.x - from_x;
    const __m256d start_y = way.middle.y - from_y;
    const __m256d dx = to_x - from_x;
    const __m256d dy = to_y - from_y;
    __m256d t = (start_x * dx + start_y * dy) / (dx * dx + dy * dy);
    t = _mm256_min_pd(_mm256_max_pd(t, _mm256_setzero_pd()), _mm256_set1_pd(1));
    const __m256d turn = (heading.x * dy - heading.y * dx) / 2;
    const __m256d across =
        magnitudes(heading.x * start_y - heading.y * start_x - turn) - magnitudes(turn);
    const __m256d x = start_x - t * dx;
    const __m256d y = start_y - t * dy;
    _mm256_storeu_pd(&found[k], four_clearances(way, x, y, x * heading.x + y * heading.y, across));
  }
  return found;
}

#endif

/// Calls `visit(k)` for the first `count` lanes whose bounds are at most `limit`, the least first,
/// until that returns false, as this then does. Visits may lower the limit.
template <class Kernels, class Visit>
bool visit_lanes(Kernels kernels, const Lanes& bounds, std::size_t count, const double& limit,
                 const Visit& visit) {
  for (unsigned open = (1U << count) - 1; (open &= kernels.at_most(bounds, limit)) != 0;) {
    const unsigned k = kernels.least(bounds, open);
    open &= ~(1U << k);
    if (!visit(k)) return false;
  }
  return true;
}

}  // namespace lockstep::detail
