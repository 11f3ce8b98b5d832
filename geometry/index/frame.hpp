// Boxes, and the coordinates in which the pruning engine measures.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The default is empty, and infinitely far from every point.
struct Box {
  Point low{unbounded, unbounded};
  Point high{-unbounded, -unbounded};
  LOCKSTEP_FIELDS(low, high)

  static Box around(const Segment& segment) {
    return Box{segment.from, segment.from}.with(segment.to);
  }

  struct Union {
    Box operator()(const Box& a, const Box& b) const { return a.with(b); }
  };

  [[nodiscard]] Box with(const Box& other) const {
    return {{std::min(low.x, other.low.x), std::min(low.y, other.low.y)},
            {std::max(high.x, other.high.x), std::max(high.y, other.high.y)}};
  }
  [[nodiscard]] Box with(Point point) const { return with(Box{point, point}); }
  [[nodiscard]] Point centre() const { return {(low.x + high.x) / 2, (low.y + high.y) / 2}; }
  [[nodiscard]] double longer_side() const { return std::max(high.x - low.x, high.y - low.y); }

  /// The squared distance from a point to the farthest corner.
  [[nodiscard]] double squared_extent_from(Point point) const {
    const double x = std::max(high.x - point.x, point.x - low.x);
    const double y = std::max(high.y - point.y, point.y - low.y);
    return x * x + y * y;
  }

  /// Likewise between the farthest corners of two boxes.
  [[nodiscard]] double squared_extent_from(const Box& other) const {
    const double x = std::max(high.x - other.low.x, other.high.x - low.x);
    const double y = std::max(high.y - other.low.y, other.high.y - low.y);
    return x * x + y * y;
  }
  [[nodiscard]] double squared_to(const Box& other) const {
    const double x = std::max(std::max(low.x - other.high.x, other.low.x - high.x), 0.0);
    const double y = std::max(std::max(low.y - other.high.y, other.low.y - high.y), 0.0);
    return x * x + y * y;
  }
  [[nodiscard]] double squared_to(Point point) const { return squared_to(Box{point, point}); }

  /// A power of two that brings the longer side to about 1.
  [[nodiscard]] double unit_scale() const {
    int exponent = 0;
    std::frexp(longer_side(), &exponent);
    return std::ldexp(1, std::min(-exponent, 1000));
  }
};

/// Moves a box next to the origin and scales it to about 1, so that squares stay in range and the
/// points inside a segment are as precise as the box is small. Neither operation rounds.
class Frame {
 public:
  /// Changes nothing: for coordinates that are a frame's already.
  Frame() = default;
  explicit Frame(const Box& box)
      : origin_{exact_origin(box.low.x, box.high.x), exact_origin(box.low.y, box.high.y)},
        scale_(box.unit_scale()) {
    const double width = local(box.high.x - box.low.x);
    const double height = local(box.high.y - box.low.y);
    slack_ = 0x1p-48 * std::sqrt(width * width + height * height);
  }

  /// Distances that differ by less than this are a tie. It is several times the rounding error of
  /// one distance, and a third of the error that the library allows itself.
  [[nodiscard]] double slack() const { return slack_; }

  [[nodiscard]] Point origin() const { return origin_; }
  [[nodiscard]] double scale() const { return scale_; }

  [[nodiscard]] double local(double length) const { return length * scale_; }
  [[nodiscard]] Point local(Point point) const {
    return {(point.x - origin_.x) * scale_, (point.y - origin_.y) * scale_};
  }
  [[nodiscard]] Box local(const Box& box) const { return {local(box.low), local(box.high)}; }
  [[nodiscard]] Segment local(const Segment& segment) const {
    return {local(segment.from), local(segment.to)};
  }

  [[nodiscard]] double given(double length) const { return length / scale_; }
  [[nodiscard]] Point given(Point point) const {
    return {origin_.x + given(point.x), origin_.y + given(point.y)};
  }

 private:
  /// Numbers within a factor of two subtract exactly (Sterbenz). Any other range is near 0 already.
  static double exact_origin(double low, double high) {
    if (low > 0 && high <= 2 * low) return low;
    return high < 0 && low >= 2 * high ? high : 0;
  }

  Point origin_;
  double scale_ = 1;
  double slack_ = 0;
};

/// A little more than the slack, so that a distance which an engine gave passes as a limit.
inline double tolerated(double limit, const Frame& frame) {
  constexpr double beyond_all = 4;
  return std::min(frame.local(limit), beyond_all) + 1.25 * frame.slack();
}

}  // namespace lockstep::detail
