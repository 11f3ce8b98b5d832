// A few dozen sites in one processor's own memory. Measuring to all of them with vector
// instructions is quicker than any index. Distances have the same bits as `squared_distance`.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include <lockstep/geometry/index/effort.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

namespace lockstep::detail {

inline constexpr std::size_t most_row_sites = 64;
/// A number for each site.
using Row = std::array<double, most_row_sites>;

struct SiteRows {
  static constexpr std::size_t lanes = 4;

  std::size_t width;  ///< A multiple of `lanes`: the last site is repeated.
  Row x, y, dx, dy, squared_length;
};

inline double squared_in_row(const SiteRows& sites, std::size_t k, Point point) {
  const Point offset =
      offset_along(difference(point, {sites.x[k], sites.y[k]}), {sites.dx[k], sites.dy[k]});
  return dot(offset, offset);
}

/// Fills `squared` with the distances to all sites, and returns the least.
inline double measure_row(PortableKernels, const SiteRows& sites, Point point, Row& squared) {
  double least = unbounded;
  for (std::size_t k = 0; k < sites.width; ++k) {
    squared[k] = squared_in_row(sites, k, point);
    least = std::min(least, squared[k]);
  }
  return least;
}

inline double least_of_greater(PortableKernels, const Row& a, const Row& b, std::size_t width) {
  double least = unbounded;
  for (std::size_t k = 0; k < width; ++k) least = std::min(least, std::max(a[k], b[k]));
  return least;
}

inline Index first_place_of(PortableKernels, double value, const Row& row, std::size_t width) {
  return static_cast<Index>(std::find(row.begin(), row.begin() + width, value) - row.begin());
}

#ifdef __x86_64__

[[gnu::target("avx2")]] inline double least_lane(__m256d lanes) {
  const __m128d two = _mm_min_pd(_mm256_castpd256_pd128(lanes), _mm256_extractf128_pd(lanes, 1));
  return _mm_cvtsd_f64(_mm_min_sd(two, _mm_unpackhi_pd(two, two)));
}

[[gnu::target("avx2")]] inline double measure_row(Avx2Kernels, const SiteRows& sites, Point point,
                                                  Row& squared) {
  __m256d least = _mm256_set1_pd(unbounded);
  for (std::size_t k = 0; k < sites.width; k += SiteRows::lanes) {
    const __m256d four = Avx2Kernels::squared_offsets(
        point.x - _mm256_loadu_pd(&sites.x[k]), point.y - _mm256_loadu_pd(&sites.y[k]),
        _mm256_loadu_pd(&sites.dx[k]), _mm256_loadu_pd(&sites.dy[k]),
        _mm256_loadu_pd(&sites.squared_length[k]));
    _mm256_storeu_pd(&squared[k], four);
    least = _mm256_min_pd(least, four);
  }
  return least_lane(least);
}

[[gnu::target("avx2")]] inline double least_of_greater(Avx2Kernels, const Row& a, const Row& b,
                                                       std::size_t width) {
  __m256d least = _mm256_set1_pd(unbounded);
  for (std::size_t k = 0; k < width; k += SiteRows::lanes) {
    least = _mm256_min_pd(least, _mm256_max_pd(_mm256_loadu_pd(&a[k]), _mm256_loadu_pd(&b[k])));
  }
  return least_lane(least);
}

[[gnu::target("avx2")]] inline Index first_place_of(Avx2Kernels, double value, const Row& row,
                                                    std::size_t width) {
  std::uint64_t equal = 0;
  for (std::size_t k = 0; k < width; k += SiteRows::lanes) {
    const __m256d four = _mm256_cmp_pd(_mm256_loadu_pd(&row[k]), _mm256_set1_pd(value), _CMP_EQ_OQ);
    equal |= static_cast<std::uint64_t>(_mm256_movemask_pd(four)) << k;
  }
  return static_cast<Index>(std::countr_zero(equal));
}

#endif

/// What `SegmentCover` needs of a `SiteSearch`, by trying every site. It never gives up.
template <class Cpu, class Kernels>
class RowSearch {
 public:
  RowSearch(Cpu& cpu, const Array<Segment>& sites, const Frame& frame)
      : cpu_(cpu), sites_(sites), frame_(frame) {
    rows_.width = divide_up(sites.size(), SiteRows::lanes) * SiteRows::lanes;
    for (std::size_t k = 0; k < rows_.width; ++k) {
      const auto [from, to] = site(std::min(k, sites.size() - 1));
      const Point along = difference(to, from);
      rows_.x[k] = from.x;
      rows_.y[k] = from.y;
      rows_.dx[k] = along.x;
      rows_.dy[k] = along.y;
      rows_.squared_length[k] = dot(along, along);
    }
  }

  static constexpr bool has_few_sites = true;

  void spend() { cpu_.charge(fan_out); }
  static constexpr bool exhausted() { return false; }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  Segment site(std::size_t index) { return frame_.local(cpu_.read(sites_, index)); }
  double squared_to(std::size_t index, Point point) {
    cpu_.charge();
    return squared_in_row(rows_, index, point);
  }

  /// Fills `squared` with the distances to all sites, and returns the nearest.
  NearSite measure(Point point, Row& squared) {
    cpu_.charge(2 * rows_.width);
    const double least = measure_row(Kernels(), rows_, point, squared);
    return {least, first_place_of(Kernels(), least, squared, rows_.width)};
  }
  /// No point between two measured ones is farther from the sites than this.
  double bound_between(const Row& one, const Row& other) {
    cpu_.charge(rows_.width);
    return least_of_greater(Kernels(), one, other, rows_.width);
  }

  NearSite nearest_around(Index /*hint*/, Point point, double /*enough*/) {
    Row squared;
    return measure(point, squared);
  }
  /// `nearest_around` leaves nothing to improve.
  static bool improve(NearSite& /*found*/, Point /*point*/, double /*enough*/) { return true; }

 private:
  Cpu& cpu_;
  const Array<Segment>& sites_;
  const Frame& frame_;
  SiteRows rows_;
};

}  // namespace lockstep::detail
