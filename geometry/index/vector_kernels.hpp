// The distances from a point to eight boxes, strips or segments, in portable code and in AVX2,
// chosen at run time. Both give the same bits: they do the same operations, and none is fused.
#pragma once

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <type_traits>

#include <lockstep/geometry/index/box_tree.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/index/strip_tree.hpp>

namespace lockstep::detail {

struct PortableKernels {
  static Lanes squared_to_boxes(const BoxNode& node, const Frame& frame, Point point) {
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; ++k) {
      const Box box = node.child(k);
      squared[k] = Box{frame.local(box.low), frame.local(box.high)}.squared_to(point);
    }
    return squared;
  }

  static Lanes squared_to_strips(const AxisNode& axes, const BoxNode& strips, Point point) {
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; ++k) {
      squared[k] = strips.child(k).squared_to(turned(point, {axes.x[k], axes.y[k]}));
    }
    return squared;
  }

  template <class SegmentAt>
  static Lanes squared_to_segments(const SegmentAt& segment_at, const Frame& frame, Point point) {
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; ++k) {
      squared[k] = squared_distance(frame.local(segment_at(k)), point);
    }
    return squared;
  }

  /// Bit k is set if lane k is at most `limit`.
  static unsigned at_most(const Lanes& lanes, double limit) {
    unsigned bits = 0;
    for (std::size_t k = 0; k < fan_out; ++k) bits |= (lanes[k] <= limit ? 1U : 0U) << k;
    return bits;
  }

  /// The first of the least lanes among `bits`, which is not 0.
  static unsigned least(const Lanes& lanes, unsigned bits) {
    unsigned least = std::countr_zero(bits);
    for (bits &= bits - 1; bits != 0; bits &= bits - 1) {
      const unsigned k = std::countr_zero(bits);
      least = lanes[k] < lanes[least] ? k : least;
    }
    return least;
  }
};

template <class Work>
[[gnu::flatten, gnu::noinline]] auto with_portable_kernels(const Work& work) {
  return work(PortableKernels());
}

#ifdef __x86_64__

struct Avx2Kernels {
  [[gnu::target("avx2")]] static Lanes squared_to_boxes(const BoxNode& node, const Frame& frame,
                                                        Point point) {
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; k += 4) {
      const __m256d x = outside(node.left, node.right, k, frame.origin().x, frame.scale(), point.x);
      const __m256d y = outside(node.bottom, node.top, k, frame.origin().y, frame.scale(), point.y);
      _mm256_storeu_pd(&squared[k], x * x + y * y);
    }
    return squared;
  }

  [[gnu::target("avx2")]] static Lanes squared_to_strips(const AxisNode& axes,
                                                         const BoxNode& strips, Point point) {
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; k += 4) {
      const __m256d cos = _mm256_loadu_pd(&axes.x[k]);
      const __m256d sin = _mm256_loadu_pd(&axes.y[k]);
      const __m256d x = outside(_mm256_loadu_pd(&strips.left[k]), _mm256_loadu_pd(&strips.right[k]),
                                point.x * cos + point.y * sin);
      const __m256d y = outside(_mm256_loadu_pd(&strips.bottom[k]), _mm256_loadu_pd(&strips.top[k]),
                                point.y * cos - point.x * sin);
      _mm256_storeu_pd(&squared[k], x * x + y * y);
    }
    return squared;
  }

  struct FourSegments {
    __m256d from_x, from_y, to_x, to_y;
  };

  /// Those from k on.
  template <class SegmentAt>
  [[gnu::target("avx2")]] static FourSegments four_segments(const SegmentAt& segment_at,
                                                            std::size_t k) {
    const Segment a = segment_at(k);
    const Segment b = segment_at(k + 1);
    const Segment c = segment_at(k + 2);
    const Segment d = segment_at(k + 3);
    const __m256d from_ac = side_by_side(a.from, c.from);
    const __m256d from_bd = side_by_side(b.from, d.from);
    const __m256d to_ac = side_by_side(a.to, c.to);
    const __m256d to_bd = side_by_side(b.to, d.to);
    return {_mm256_unpacklo_pd(from_ac, from_bd), _mm256_unpackhi_pd(from_ac, from_bd),
            _mm256_unpacklo_pd(to_ac, to_bd), _mm256_unpackhi_pd(to_ac, to_bd)};
  }

  template <class SegmentAt>
  [[gnu::target("avx2")]] static Lanes squared_to_segments(const SegmentAt& segment_at,
                                                           const Frame& frame, Point point) {
    const Point origin = frame.origin();
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; k += 4) {
      const FourSegments four = four_segments(segment_at, k);
      const __m256d from_x = (four.from_x - origin.x) * frame.scale();
      const __m256d from_y = (four.from_y - origin.y) * frame.scale();
      const __m256d dx = (four.to_x - origin.x) * frame.scale() - from_x;
      const __m256d dy = (four.to_y - origin.y) * frame.scale() - from_y;
      _mm256_storeu_pd(&squared[k], squared_offsets(point.x - from_x, point.y - from_y, dx, dy,
                                                    dx * dx + dy * dy));
    }
    return squared;
  }

  /// The squared lengths of four times `offset_along`.
  [[gnu::target("avx2")]] static __m256d squared_offsets(__m256d x, __m256d y, __m256d dx,
                                                         __m256d dy, __m256d squared_length) {
    __m256d t = (x * dx + y * dy) / squared_length;
    t = _mm256_min_pd(_mm256_max_pd(t, _mm256_setzero_pd()), _mm256_set1_pd(1));
    x -= t * dx;
    y -= t * dy;
    return x * x + y * y;
  }

  [[gnu::target("avx2")]] static unsigned at_most(const Lanes& lanes, double limit) {
    return bits_at_most(lanes, _mm256_set1_pd(limit));
  }

  [[gnu::target("avx2")]] static unsigned least(const Lanes& lanes, unsigned bits) {
    __m256d least = _mm256_min_pd(chosen(lanes, 0, bits), chosen(lanes, 4, bits));
    least = _mm256_min_pd(least, _mm256_permute2f128_pd(least, least, 1));
    least = _mm256_min_pd(least, _mm256_permute_pd(least, 0b0101));
    return std::countr_zero(bits & bits_at_most(lanes, least));
  }

 private:
  [[gnu::target("avx2")]] static __m256d outside(const Lanes& low, const Lanes& high, std::size_t k,
                                                 double origin, double scale, double value) {
    return outside((_mm256_loadu_pd(&low[k]) - origin) * scale,
                   (_mm256_loadu_pd(&high[k]) - origin) * scale, _mm256_set1_pd(value));
  }

  [[gnu::target("avx2")]] static __m256d outside(__m256d low, __m256d high, __m256d values) {
    return _mm256_max_pd(_mm256_max_pd(low - values, values - high), _mm256_setzero_pd());
  }

  [[gnu::target("avx2")]] static __m256d side_by_side(Point first, Point second) {
    return _mm256_set_m128d(std::bit_cast<__m128d>(second), std::bit_cast<__m128d>(first));
  }

  [[gnu::target("avx2")]] static unsigned bits_at_most(const Lanes& lanes, __m256d limit) {
    return _mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(&lanes[0]), limit, _CMP_LE_OQ)) |
           _mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(&lanes[4]), limit, _CMP_LE_OQ)) << 4U;
  }

  /// Lanes k to k + 3, with infinity for those that are not in `bits`.
  [[gnu::target("avx2")]] static __m256d chosen(const Lanes& lanes, std::size_t k, unsigned bits) {
    const __m256i signs =
        _mm256_sllv_epi64(_mm256_set1_epi64x(bits >> k), _mm256_setr_epi64x(63, 62, 61, 60));
    return _mm256_blendv_pd(_mm256_set1_pd(unbounded), _mm256_loadu_pd(&lanes[k]),
                            _mm256_castsi256_pd(signs));
  }
};

template <class Work>
[[gnu::flatten, gnu::target("avx2")]] auto with_avx2_kernels(const Work& work) {
  return work(Avx2Kernels());
}

#endif

/// Tests clear it, to hold the two kinds of kernel against each other.
inline std::atomic<bool> may_use_avx2 = true;

/// Returns `work(kernels)`. A simulated processor spends its time on checks, so it gains nothing.
template <class Cpu, class Work>
auto with_best_kernels(const Work& work) {
  if constexpr (std::is_same_v<Cpu, Native::Cpu>) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && may_use_avx2.load(std::memory_order_relaxed)) {
      return with_avx2_kernels(work);
    }
#endif
    return with_portable_kernels(work);
  } else {
    return work(PortableKernels());
  }
}

}  // namespace lockstep::detail
