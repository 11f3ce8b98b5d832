// Draws in an entity's own three dimensions, as seen from above.
#pragma once

#include <span>
#include <vector>

#include <lockstep/geometry/formats/cad/records.hpp>
#include <lockstep/geometry/formats/common/shape_builder.hpp>

namespace lockstep::detail {

Vector3 cross(Vector3 a, Vector3 b);
double length_of(Vector3 v);

/// Whether an arc between these angles goes all round, but for the digits that files leave out.
bool is_whole_turn(double start, double end);

/// An affine map, by the images of the axes and of the origin.
struct Placement {
  Vector3 x{1, 0, 0};
  Vector3 y{0, 1, 0};
  Vector3 z{0, 0, 1};
  Vector3 origin;

  /// The plane in which a flat entity is drawn, which follows from its normal.
  static Placement plane_of(const Record& entity);

  [[nodiscard]] Vector3 of_vector(Vector3 v) const { return v.x * x + v.y * y + v.z * z; }
  [[nodiscard]] Vector3 of_point(Vector3 p) const { return of_vector(p) + origin; }
  /// First `inner`, then this.
  Placement operator*(const Placement& inner) const {
    return {of_vector(inner.x), of_vector(inner.y), of_vector(inner.z), of_point(inner.origin)};
  }
};

/// With the tangent of a quarter of the angle of the arc that begins there.
struct BulgedVertex {
  Vector3 at;
  double bulge = 0;
};

class Plotter {
 public:
  Plotter(const Record& entity, const Placement& placement, ShapeBuilder& builder)
      : entity_(entity), placement_(placement), builder_(builder) {}

  [[nodiscard]] Plotter within(const Placement& inner) const {
    return {entity_, placement_ * inner, builder_};
  }

  void line(Vector3 from, Vector3 to) const { builder_.add(placed(from), placed(to)); }
  void path(std::span<const BulgedVertex> vertices, bool is_closed) const;
  /// `centre + major cos t + minor sin t`, for t from `start` to `end`, or all round if they agree.
  void arc(Vector3 centre, Vector3 major, Vector3 minor, double start, double end) const;
  void warn(std::string_view text) const { builder_.warn(text); }
  /// A B-spline. Without knots they are even, and without weights all are 1.
  void spline(long degree, const std::vector<Vector3>& controls, std::vector<double> knots,
              const std::vector<double>& weights) const;
  /// The cubic spline whose parameter goes by the chords. A tangent of 0 leaves an end free.
  void spline_through(std::vector<Vector3> points, Vector3 first_tangent, Vector3 last_tangent,
                      bool is_closed) const;

 private:
  [[nodiscard]] Point checked(Vector3 v) const;
  [[nodiscard]] Point placed(Vector3 p) const { return checked(placement_.of_point(p)); }
  [[nodiscard]] Point turned(Vector3 v) const { return checked(placement_.of_vector(v)); }
  void bezier(std::vector<Weighted> controls, Point origin) const;

  const Record& entity_;
  Placement placement_;
  ShapeBuilder& builder_;
};

}  // namespace lockstep::detail
