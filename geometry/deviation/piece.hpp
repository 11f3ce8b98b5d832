// A piece of a segment on which the nearest point of the other set is one vertex, or runs along one
// edge. There the squared distance is v² + height², and v changes evenly.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/pram/cell.hpp>

namespace lockstep::detail {

/// A part of a piece, from 0 to 1.
struct PieceShare {
  double begin = 0;
  double end = 0;
};

struct DistancePiece {
  double first = 0;  ///< v at its beginning, with the sign that makes it rise.
  double last = 0;
  double height = 0;
  double weight = 0;
  LOCKSTEP_FIELDS(first, last, height, weight)

  static DistancePiece level(double distance, double weight) {
    return {distance, distance, 0, weight};
  }

  [[nodiscard]] double distance_at(double v) const {
    return height == 0 ? std::abs(v) : std::sqrt(v * v + height * height);
  }
  /// The v of that distance which is not negative.
  [[nodiscard]] double v_at(double distance) const {
    if (height == 0) return distance;
    return std::sqrt(std::max(0.0, (distance - height) * (distance + height)));
  }
  [[nodiscard]] double least() const { return distance_at(std::clamp(0.0, first, last)); }
  [[nodiscard]] double greatest() const { return distance_at(std::max(-first, last)); }

  [[nodiscard]] double mean_square() const {
    return (first * first + first * last + last * last) / 3 + height * height;
  }

  [[nodiscard]] double mean() const {
    if (first >= 0) return mean_between(first, last);
    if (last <= 0) return mean_between(-last, -first);
    return (last * mean_between(0, last) - first * mean_between(0, -first)) / (last - first);
  }

  /// For a limit from `least()` up to but not including `greatest()`.
  [[nodiscard]] PieceShare part_within(double limit) const {
    const double half = v_at(limit);
    const auto share = [&](double v) {
      return (std::clamp(v, first, last) - first) / (last - first);
    };
    return {share(-half), share(half)};
  }

  /// A piece that exceeds the limit by no more than `slack` is a tie, and wholly within.
  [[nodiscard]] double weight_within(double limit, double slack = 0) const {
    if (greatest() <= limit + slack) return weight;
    if (least() > limit) return 0;
    const auto [begin, end] = part_within(limit);
    return weight * (end - begin);
  }

 private:
  /// For 0 ≤ low ≤ high. The integral's two ends would cancel on a short piece, so their difference
  /// is written with sums alone.
  [[nodiscard]] double mean_between(double low, double high) const {
    if (height < 0x1p-200) return (low + high) / 2;
    const double near = distance_at(low);
    const double far = distance_at(high);
    const double rise = (low + high) / (near + far);
    const double rate = (1 + rise) / (low + near);
    const double growth = (high - low) * rate;
    const double mean_inverse =
        rate * (growth < 0x1p-30 ? 1 - growth / 2 : std::log1p(growth) / growth);
    return (far + low * rise + height * height * mean_inverse) / 2;
  }
};

}  // namespace lockstep::detail
