#include <lockstep/geometry/formats/gis/mapinfo_arcs.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>
#include <vector>

namespace lockstep::detail {
namespace {

using Vector = std::complex<double>;

Vector vector(Point point) { return {point.x, point.y}; }
double dot(Vector a, Vector b) { return a.real() * b.real() + a.imag() * b.imag(); }

/// The angle between the vertices, if they go round an ellipse evenly. Then each second difference
/// is 2 cos(angle) − 2 times the way from the centre, and so each third that many times the first.
std::optional<double> angle_of(std::span<const Point> run) {
  if (run.size() < 4 || run.size() > 182) return std::nullopt;
  const auto first = [&](std::size_t i) { return vector(run[i + 1]) - vector(run[i]); };
  const auto third = [&](std::size_t i) { return first(i + 1) - 2.0 * first(i) + first(i - 1); };
  double product = 0;
  double squares = 0;
  double largest = 0;
  for (std::size_t i = 1; i + 2 < run.size(); ++i) {
    product += dot(third(i), first(i));
    squares += std::norm(first(i));
    largest = std::max(largest, std::abs(vector(run[i])) + 30 * std::abs(first(i)));
  }
  for (std::size_t i = 1; i + 2 < run.size(); ++i) {
    if (!(std::abs(third(i) - product / squares * first(i)) <= 1e-14 * largest))
      return std::nullopt;
  }
  const double angle = 2 * std::asin(std::sqrt(-product / squares) / 2);
  const double degrees = angle * 180 / std::numbers::pi;
  return degrees > 1.9 && degrees < 3 ? std::optional(angle) : std::nullopt;
}

void add_arc(std::span<const Point> run, double angle, ShapeBuilder& builder) {
  const double bend = 4 * std::pow(std::sin(angle / 2), 2);
  for (std::size_t i = 0; i + 1 < run.size(); ++i) {
    const std::size_t middle = std::max<std::size_t>(i, 1);
    const Vector at = vector(run[middle]);
    const Vector from_centre =
        ((at - vector(run[middle - 1])) + (at - vector(run[middle + 1]))) / bend;
    const Vector u = from_centre + (vector(run[i]) - at);
    const Vector v = (vector(run[i + 1]) - vector(run[i]) + bend / 2 * u) / std::sin(angle);
    builder.add(run[i], run[i + 1],
                {Curve::Kind::arc, {u.real(), u.imag()}, {v.real(), v.imag()}, angle});
  }
}

}  // namespace

bool add_with_arcs(std::span<const Point> vertices, ShapeBuilder& builder) {
  std::vector<std::span<const Point>> runs;
  for (std::span<const Point> rest = vertices; rest.size() > 1;) {
    const auto twice = std::ranges::adjacent_find(rest);
    if (twice == rest.end()) break;
    runs.emplace_back(rest.begin(), twice + 1);
    rest = {twice + 2, rest.end()};
  }
  const auto is_sound = [](Point p) { return is_coordinate(p.x) && is_coordinate(p.y); };
  if (runs.empty() || runs.size() > 4 || !std::ranges::all_of(vertices, is_sound) ||
      !std::ranges::all_of(runs, [](auto run) { return angle_of(run).has_value(); })) {
    return false;
  }
  const auto join = [&](std::span<const Point> path) {
    for (std::size_t i = 1; i < path.size(); ++i) {
      if (path[i - 1] != path[i]) builder.add(path[i - 1], path[i]);
    }
  };
  const Point* done = vertices.data();
  for (const auto run : runs) {
    join({done, run.data() + 1});
    add_arc(run, angle_of(run).value_or(0), builder);
    done = &run.back();
  }
  join({done, vertices.data() + vertices.size()});
  return true;
}

}  // namespace lockstep::detail
