// The coordinates in which the search works, and the motions that it has to consider.
#pragma once

#include <utility>

#include <lockstep/geometry/match.hpp>
#include <lockstep/geometry/matching/motions.hpp>

namespace lockstep::detail {

/// Centres a set and scales it by a power of two.
struct Centring {
  [[nodiscard]] Point local(Point p) const {
    return {(p.x - centre.x) * scale, (p.y - centre.y) * scale};
  }
  [[nodiscard]] Segment local(const Segment& s) const { return {local(s.from), local(s.to)}; }

  Point centre;
  double scale = 1;
};

/// Of points or of segments.
template <Machine M, class Item>
Array<Item> centred(M& machine, const Label& label, const Array<Item>& given,
                    const Centring& centring) {
  return tabulate(machine, label, given.size(),
                  [=](auto& cpu, std::size_t i) { return centring.local(cpu.read(given, i)); });
}

/// Lengths are in b's local coordinates.
class MatchSetting {
 public:
  /// Throws `InputError` if the options make no sense for sets in these boxes.
  MatchSetting(const Box& a, const Box& b, const MatchOptions& options);

  [[nodiscard]] const Centring& of_a() const { return of_a_; }
  [[nodiscard]] const Centring& of_b() const { return of_b_; }
  [[nodiscard]] double gap() const { return gap_; }
  [[nodiscard]] double radius_of_a() const { return length_of({{}, half_a_}); }

  /// For a fit to which the boxes' centres mean nothing. Each point must lie in its set's box.
  void centre_on(Point in_a, Point in_b);
  /// The least and the greatest that the options allow, whatever the gap.
  [[nodiscard]] std::pair<double, double> log_scales() const;

  /// Lays centre on centre, and makes the sizes alike if it may.
  [[nodiscard]] MotionVector first_guess() const;
  /// No motion outside it gives less than `distance`, or else less by 1/32 of the gap than one
  /// inside.
  [[nodiscard]] MotionBox motions_within(double distance) const;
  [[nodiscard]] PlaneTransform transform(const MotionVector& motion) const;

 private:
  Motion motion_;
  bool is_directed_;
  Centring of_a_;
  Centring of_b_;
  Point half_a_;
  Point half_b_;
  double half_side_a_ = 0;
  double half_side_b_ = 0;
  double gap_ = 0;
  double min_scale_ = 1;
  double max_scale_ = 1;
  double min_asked_ = 1;    // `min_scale_` leaves out the scales that the gap cannot tell apart.
  double given_scale_ = 1;  // What the scale 1 between local coordinates is between the given ones.
};

}  // namespace lockstep::detail
