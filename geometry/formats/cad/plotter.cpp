#include <lockstep/geometry/formats/cad/plotter.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>

namespace lockstep::detail {
namespace {

constexpr double turn = 2 * std::numbers::pi;

Vector3 unit(Vector3 v) { return 1 / length_of(v) * v; }

/// The Bézier points of the span from `knots[degree]` to `knots[degree + 1]`, given the
/// `degree` + 1 control points that shape it: both knots are inserted until they are multiple.
std::vector<Weighted> bezier_of_span(std::vector<Weighted> points, std::span<const double> knots) {
  const std::size_t degree = points.size() - 1;
  const double start = knots[degree];
  const double end = knots[degree + 1];
  for (std::size_t round = 1; round <= degree; ++round) {
    for (std::size_t i = 0; i + round <= degree; ++i) {
      const double low = knots[i + round];
      points[i] = points[i].towards(points[i + 1], (start - low) / (knots[degree + i + 1] - low));
    }
  }
  for (std::size_t round = 1; round <= degree; ++round) {
    for (std::size_t i = degree; i >= round; --i) {
      const double share = (end - start) / (knots[degree + i - round + 1] - start);
      points[i] = points[i - 1].towards(points[i], share);
    }
  }
  return points;
}

/// The derivatives at the points that make the second derivative continuous: a tridiagonal system.
std::vector<Vector3> slopes_at(const std::vector<Vector3>& points, Vector3 first, Vector3 last) {
  const std::size_t n = points.size();
  std::vector<double> above(n);
  std::vector<Vector3> slopes(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Vector3 before = i > 0 ? points[i] - points[i - 1] : Vector3{};
    const Vector3 after = i + 1 < n ? points[i + 1] - points[i] : Vector3{};
    const double left = i > 0 ? 1 / length_of(before) : 0;
    const double right = i + 1 < n ? 1 / length_of(after) : 0;
    const Vector3 given = i == 0 ? first : i + 1 == n ? last : Vector3{};
    if (given != Vector3{}) {
      slopes[i] = unit(given);
      continue;
    }
    const double pivot = 2 * (left + right) - (i > 0 ? left * above[i - 1] : 0);
    const Vector3 sum = 3 * left * (left * before) + 3 * right * (right * after);
    above[i] = right / pivot;
    slopes[i] = 1 / pivot * (i > 0 ? sum - left * slopes[i - 1] : sum);
  }
  for (std::size_t i = n - 1; i-- > 0;) slopes[i] = slopes[i] - above[i] * slopes[i + 1];
  return slopes;
}

}  // namespace

Vector3 cross(Vector3 a, Vector3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

double length_of(Vector3 v) { return std::hypot(v.x, v.y, v.z); }

bool is_whole_turn(double start, double end) {
  // A little more than a turn is no short arc, but a little less may be meant.
  const double excess = end - start - turn;
  return excess > -1e-5 && excess < 0.02;
}

// The "arbitrary axis algorithm" of the DXF reference.
Placement Placement::plane_of(const Record& entity) {
  const Vector3 given = entity.point(210, {0, 0, 1});
  if (given == Vector3{} || given == Vector3{0, 0, 1}) return {};
  const Vector3 normal = unit(given);
  const bool is_upright = std::max(std::abs(normal.x), std::abs(normal.y)) < 1.0 / 64;
  const Vector3 x = unit(cross(is_upright ? Vector3{0, 1, 0} : Vector3{0, 0, 1}, normal));
  return {x, cross(normal, x), normal};
}

Point Plotter::checked(Vector3 v) const {
  if (!is_coordinate(v.x) || !is_coordinate(v.y)) {
    entity_.fail(fmt::format("this entity has a coordinate that is not {}", a_coordinate));
  }
  if (v.z != 0) builder_.note_heights();
  return {v.x, v.y};
}

void Plotter::path(std::span<const BulgedVertex> vertices, bool is_closed) const {
  if (vertices.size() == 1) return line(vertices[0].at, vertices[0].at);
  for (std::size_t i = 0; i + (is_closed ? 0 : 1) < vertices.size(); ++i) {
    const auto [from, bulge] = vertices[i];
    const Vector3 to = vertices[(i + 1) % vertices.size()].at;
    constexpr double straight = 1e-16;
    if (from == to && i + 1 == vertices.size()) break;
    if (std::abs(bulge) < straight || from == to) {
      line(from, to);
      continue;
    }
    const Curve arc = arc_between({from.x, from.y}, {to.x, to.y}, 2 * std::atan(bulge));
    builder_.add(placed(from), placed(to),
                 {arc.kind, turned({arc.u.x, arc.u.y}), turned({arc.v.x, arc.v.y}), arc.sweep});
  }
}

void Plotter::arc(Vector3 centre, Vector3 major, Vector3 minor, double start, double end) const {
  constexpr double rounding = 1e-9;
  double sweep = is_whole_turn(start, end) ? turn : std::fmod(end - start, turn);
  if (sweep <= rounding) sweep = std::min(sweep + turn, turn);
  const Vector3 u = std::cos(start) * major + std::sin(start) * minor;
  const Vector3 v = std::cos(start) * minor - std::sin(start) * major;
  const Vector3 last = sweep == turn ? u : std::cos(end) * major + std::sin(end) * minor;
  builder_.add(placed(centre + u), placed(centre + last),
               {Curve::Kind::arc, turned(u), turned(v), sweep});
}

void Plotter::bezier(std::vector<Weighted> controls, Point origin) const {
  const auto at = [&](const Weighted& control) {
    return checked({origin.x + control.point().x, origin.y + control.point().y});
  };
  const Point from = at(controls.front());
  const Point to = at(controls.back());
  if (controls.size() == 2) return builder_.add(from, to);
  const Point first = controls.front().point();
  for (Weighted& control : controls) {
    control.x -= first.x * control.weight;
    control.y -= first.y * control.weight;
  }
  builder_.add(from, to, {.kind = Curve::Kind::rational, .controls = std::move(controls)});
}

void Plotter::spline(long degree, const std::vector<Vector3>& controls, std::vector<double> knots,
                     const std::vector<double>& weights) const {
  const auto order = static_cast<std::size_t>(degree) + 1;
  const std::size_t n = controls.size();
  if (degree < 1 || order > max_spline_degree + 1 || n < order) {
    entity_.fail(
        fmt::format("a spline of degree {} with {} control points; the degree must be "
                    "below their number, and from 1 to the limit of {}",
                    degree, n, max_spline_degree));
  }
  for (std::size_t i = knots.empty() ? 0 : n + order; i < n + order; ++i) {
    knots.push_back(static_cast<double>(std::clamp(i, order - 1, n)));
  }
  if (knots.size() != n + order || !std::ranges::is_sorted(knots) || knots[order - 1] == knots[n]) {
    entity_.fail(fmt::format("this spline needs {} knots in rising order", n + order));
  }
  const double heaviest = weights.empty() ? 1 : std::ranges::max(weights);
  if (!weights.empty() && (weights.size() != n || std::ranges::min(weights) <= 1e-6 * heaviest)) {
    entity_.fail(
        "this spline needs a positive weight for each control point, and none below a "
        "millionth of another");
  }
  for (std::size_t first = 0; first + order <= n; ++first) {
    if (knots[first + order - 1] == knots[first + order]) continue;
    const Point origin = placed(controls[first]);
    std::vector<Weighted> span;
    for (std::size_t i = first; i < first + order; ++i) {
      const Point offset = turned(controls[i] - controls[first]);
      const double weight = weights.empty() ? 1 : weights[i] / heaviest;
      span.push_back({offset.x * weight, offset.y * weight, weight});
    }
    bezier(bezier_of_span(std::move(span), std::span(knots).subspan(first)), origin);
  }
}

void Plotter::spline_through(std::vector<Vector3> points, Vector3 first_tangent,
                             Vector3 last_tangent, bool is_closed) const {
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (is_closed && points.size() > 1 && points.front() == points.back()) points.pop_back();
  if (points.size() == 1) return line(points[0], points[0]);
  // The pull of an end at least halves with each point, so a ring is a long enough open run.
  const std::size_t lead = is_closed ? 53 : 0;
  const std::size_t n = points.size();
  const std::size_t spans = is_closed ? n : n - 1;
  std::vector<Vector3> run;
  for (std::size_t i = 0; i <= spans + 2 * lead; ++i)
    run.push_back(points[(i + lead * (n - 1)) % n]);
  const std::vector<Vector3> slopes = slopes_at(run, first_tangent, last_tangent);
  for (std::size_t i = lead; i < lead + spans; ++i) {
    const double third = length_of(run[i + 1] - run[i]) / 3;
    builder_.add(placed(run[i]), placed(run[i + 1]),
                 {Curve::Kind::cubic, turned(third * slopes[i]), turned(-third * slopes[i + 1])});
  }
  builder_.warn(
      "a spline has only fit points, and is read as the cubic through them; CAD programs differ a "
      "little in that curve");
}

}  // namespace lockstep::detail
