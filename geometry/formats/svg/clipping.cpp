#include <lockstep/geometry/formats/svg/clipping.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <lockstep/geometry/numbers/vectors.hpp>

namespace lockstep::detail {
namespace {

class Piece {
 public:
  Piece(const Segment& chord, const Curve* curve) : chord_(chord), curve_(curve) {}

  [[nodiscard]] Point at(double share) const {
    const auto& [from, to] = chord_;
    if (share == 0 || share == 1) return share == 0 ? from : to;
    if (curve_ != nullptr) return curve_->at(chord_, share);
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
  }

  [[nodiscard]] bool is_inside(const HalfPlane& side, double share) const {
    return dot(side.normal, at(share)) + side.offset >= 0;
  }

  void add_crossings(const HalfPlane& side, std::vector<double>& shares) const {
    const std::vector<double> stops = turning_points(side.normal);
    for (std::size_t i = 1; i < stops.size(); ++i) {
      double low = stops[i - 1];
      double high = stops[i];
      const bool starts_inside = is_inside(side, low);
      if (is_inside(side, high) == starts_inside) continue;
      for (int halvings = 0; halvings < 53; ++halvings) {
        const double middle = (low + high) / 2;
        (is_inside(side, middle) == starts_inside ? low : high) = middle;
      }
      shares.push_back(starts_inside ? low : high);
    }
  }

  void add_part(double begin, double end, ShapeBuilder& builder) const {
    if (curve_ == nullptr) return builder.add(at(begin), at(end));
    if (begin == 0 && end == 1) return builder.add(chord_.from, chord_.to, *curve_);
    Curve part = *curve_;
    if (part.kind == Curve::Kind::arc) {
      const double cosine = std::cos(begin * part.sweep);
      const double sine = std::sin(begin * part.sweep);
      part.u = mixed(cosine, sine, 0);
      part.v = mixed(-sine, cosine, 0);
      part.sweep *= end - begin;
    } else {
      part.u = cubic_slope(begin, end - begin);
      part.v = cubic_slope(end, begin - end);
    }
    builder.add(at(begin), at(end), part);
  }

 private:
  [[nodiscard]] Point mixed(double of_u, double of_v, double of_chord) const {
    return {of_u * curve_->u.x + of_v * curve_->v.x + of_chord * (chord_.to.x - chord_.from.x),
            of_u * curve_->u.y + of_v * curve_->v.y + of_chord * (chord_.to.y - chord_.from.y)};
  }

  /// A third of the derivative, times `factor`.
  [[nodiscard]] Point cubic_slope(double t, double factor) const {
    const double s = 1 - t;
    return mixed(factor * s * (s - 2 * t), factor * t * (2 * s - t), factor * 2 * s * t);
  }

  /// 0, 1, and the places between which the curve runs one way along `normal`.
  [[nodiscard]] std::vector<double> turning_points(Point normal) const {
    std::vector<double> stops = {0, 1};
    const auto add = [&](double share) {
      if (share > 0 && share < 1) stops.push_back(share);
    };
    if (curve_ != nullptr && curve_->kind == Curve::Kind::arc) {
      const double first = std::atan2(dot(normal, curve_->v), dot(normal, curve_->u));
      for (int half = -3; half <= 3; ++half) add((first + half * std::numbers::pi) / curve_->sweep);
    } else if (curve_ != nullptr) {
      const auto slope = [&](double t) { return dot(normal, cubic_slope(t, 1)); };
      const double c = slope(0);
      const double a = 2 * (c + slope(1)) - 4 * slope(0.5);
      const double b = slope(1) - a - c;
      const double q = -(b + std::copysign(std::sqrt(b * b - 4 * a * c), b)) / 2;
      add(q / a);
      add(c / q);
    }
    std::sort(stops.begin(), stops.end());
    return stops;
  }

  const Segment& chord_;
  const Curve* curve_;
};

}  // namespace

void add_sides(std::vector<HalfPlane>& sides, Point size, const Transform& transform) {
  // What is drawn right on the edge stays, whatever the rounding.
  constexpr double margin = 1e-12;
  const auto [a, b, c, d, e, f] = transform;
  const double area = a * d - b * c;
  for (const Point row : {Point{d / area / size.x, -c / area / size.x},
                          Point{-b / area / size.y, a / area / size.y}}) {
    const double offset = -dot(row, {e, f});
    const double slack = margin + 1e-15 * std::abs(offset);
    sides.push_back({row, offset + slack});
    sides.push_back({{-row.x, -row.y}, 1 - offset + slack});
  }
}

bool add_clipped(const Segment& chord, const Curve* curve, std::span<const HalfPlane> sides,
                 ShapeBuilder& builder) {
  const Piece piece(chord, curve);
  if (sides.empty()) {
    piece.add_part(0, 1, builder);
    return true;
  }
  std::vector<double> shares = {0, 1};
  for (const HalfPlane& side : sides) piece.add_crossings(side, shares);
  std::sort(shares.begin(), shares.end());
  bool is_whole = true;
  for (std::size_t i = 1; i < shares.size(); ++i) {
    const double middle = (shares[i - 1] + shares[i]) / 2;
    const auto is_inside = [&](const HalfPlane& side) { return piece.is_inside(side, middle); };
    // What merely touches the edge from outside leaves a speck within the margin.
    if (shares[i] - shares[i - 1] > 1e-9 && std::ranges::all_of(sides, is_inside)) {
      piece.add_part(shares[i - 1], shares[i], builder);
    } else {
      is_whole = false;
    }
  }
  return is_whole;
}

}  // namespace lockstep::detail
