// The least distance from a short part of a segment to the sites that it has been shown, as a few
// pieces in one processor's own memory. Places are lengths from the segment's beginning.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>

namespace lockstep::detail {

/// The distance to a point or to a straight line: at the place t, its square is v² + height².
struct Course {
  double slope;
  double offset;
  double height;

  [[nodiscard]] double v(double t) const { return slope * t + offset; }
  [[nodiscard]] double squared_at(double t) const { return v(t) * v(t) + height * height; }

  friend bool operator==(const Course&, const Course&) = default;
};

/// One squared distance less another. It stays a product and a constant, so that lines which all
/// but coincide still have their crossing.
class CourseGap {
 public:
  CourseGap(const Course& one, const Course& other)
      : other_(other),
        less_{one.slope - other.slope, one.offset - other.offset, 0},
        sum_{one.slope + other.slope, one.offset + other.offset, 0},
        rest_((one.height - other.height) * (one.height + other.height)) {}

  /// For a range with no crossing inside. One place would not tell, as the two may touch there.
  [[nodiscard]] bool is_nearer(double begin, double end) const {
    return excess((3 * begin + end) / 4) + excess((begin + 3 * end) / 4) < 0;
  }

  [[nodiscard]] bool is_ever_nearer(double begin, double end) const {
    // Without branches, which would be guessed wrong half the time.
    const double turning = std::min(std::max(begin, -linear_factor() / (2 * square_factor())), end);
    return std::min({excess(begin), excess(end), excess(turning)}) < 0;
  }

  /// Where the two are equal, in order and brought within the range.
  [[nodiscard]] std::array<double, 2> ties(double begin, double end) const {
    const double skew = less_.slope * sum_.offset - less_.offset * sum_.slope;
    const double discriminant = skew * skew - 4 * square_factor() * rest_;
    if (discriminant < 0) return {end, end};
    const double q =
        -(linear_factor() + std::copysign(std::sqrt(discriminant), linear_factor())) / 2;
    const auto quotient = [&](double above, double below) {
      return below == 0 ? end : std::clamp(above / below, begin, end);
    };
    const double one = quotient(q, square_factor());
    const double other = quotient(less_.offset * sum_.offset + rest_, q);
    return {std::min(one, other), std::max(one, other)};
  }

 private:
  /// With a little more than rounding explains, or every shared vertex would leave a sliver.
  [[nodiscard]] double excess(double t) const {
    return less_.v(t) * sum_.v(t) + rest_ + 0x1p-50 * other_.squared_at(t);
  }
  [[nodiscard]] double square_factor() const { return less_.slope * sum_.slope; }
  [[nodiscard]] double linear_factor() const {
    return less_.slope * sum_.offset + less_.offset * sum_.slope;
  }

  const Course& other_;
  Course less_;
  Course sum_;
  double rest_;
};

class LowerEnvelope {
 public:
  /// It begins where the one before ends.
  struct Arc {
    double end;
    Course course;
    Index site;
  };

  void turn_to(const Segment& segment, double length) {
    const Point along = difference(segment.to, segment.from);
    segment_ = segment;
    length_ = length;
    direction_ = {along.x / length, along.y / length};
  }

  /// Begins anew, with one site. A twin settles all the rest of the segment.
  void reset(double begin, double end, const Segment& site, Index index) {
    begin_ = begin;
    count_ = 0;
    has_twin_ = is_twin(site);
    if (has_twin_) {
      append({length_, {0, 0, 0}, index});
      return;
    }
    const SiteView view = view_of(site);
    if (view.enters > begin) append({std::min(view.enters, end), course_to(view.first), index});
    append({std::min(view.leaves, end), view.to_line, index});
    if (view.leaves < end) append({end, course_to(view.last), index});
  }

  [[nodiscard]] bool has_twin() const { return has_twin_; }
  [[nodiscard]] Point direction() const { return direction_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double begin() const { return begin_; }
  [[nodiscard]] double end() const { return arcs().back().end; }
  [[nodiscard]] std::span<const Arc> arcs() const { return {arcs_.data(), count_}; }
  [[nodiscard]] Point point_at(double t) const {
    return {segment_.from.x + t * direction_.x, segment_.from.y + t * direction_.y};
  }

  /// Gives up what lies beyond a place after the beginning.
  template <class Cpu>
  void cut_at(Cpu& cpu, double end) {
    for (; count_ > 1 && arcs()[count_ - 2].end >= end; --count_) cpu.charge();
    arcs_[count_ - 1].end = end;
  }

  template <class Cpu>
  double height_at(Cpu& cpu, double place) const {
    std::size_t k = 0;
    for (; k + 1 < count_ && arcs_[k].end < place; ++k) cpu.charge();
    return std::sqrt(arcs_[k].course.squared_at(place));
  }

  /// The greatest of its height plus `extra(place)`, which is convex as the arcs are.
  template <class Cpu, class Extra>
  double greatest_with(Cpu& cpu, const Extra& extra) const {
    double greatest = std::sqrt(arcs().front().course.squared_at(begin_)) + extra(begin_);
    for (const Arc& arc : arcs()) {
      cpu.charge();
      greatest = std::max(greatest, std::sqrt(arc.course.squared_at(arc.end)) + extra(arc.end));
    }
    return greatest;
  }

  /// Returns whether it changed. It ends earlier if its arcs become too many.
  template <class Cpu>
  bool lower_by(Cpu& cpu, const Segment& site, Index index) {
    cpu.charge();
    if (is_twin(site)) {
      reset(begin_, end(), site, index);
      return true;
    }
    const auto [enters, leaves, to_line, first, last] = view_of(site);
    bool has_changed = lower_by(cpu, to_line, enters, leaves, index);
    if (enters > begin_) has_changed |= lower_by(cpu, course_to(first), begin_, enters, index);
    if (leaves < end()) has_changed |= lower_by(cpu, course_to(last), leaves, end(), index);
    return has_changed;
  }

 private:
  static constexpr std::size_t most_arcs = 24;

  /// A site's nearest point is its end `first` up to the place `enters`, then inside it, and from
  /// `leaves` on its end `last`.
  struct SiteView {
    double enters;
    double leaves;
    Course to_line;
    Point first;
    Point last;
  };

  /// Its distance is exactly 0, which rounding would not give.
  [[nodiscard]] bool is_twin(const Segment& site) const {
    return site == segment_ || site == Segment{segment_.to, segment_.from};
  }

  [[nodiscard]] SiteView view_of(const Segment& site) const {
    const double length = length_of(site);
    if (length < 0x1p-200) return {-unbounded, -unbounded, {}, site.from, site.from};
    const Point along = difference(site.to, site.from);
    const Point unit{along.x / length, along.y / length};
    const Point offset = difference(segment_.from, site.from);
    const double foot = dot(offset, unit);
    const double pace = dot(direction_, unit);
    const auto passing = [&](double at) {
      return pace != 0 ? (at - foot) / pace : at > foot ? unbounded : -unbounded;
    };
    const Course to_line{cross(unit, direction_), cross(unit, offset), 0};
    if (pace < 0) return {passing(length), passing(0), to_line, site.to, site.from};
    return {passing(0), passing(length), to_line, site.from, site.to};
  }

  [[nodiscard]] Course course_to(Point point) const {
    const Point offset = difference(segment_.from, point);
    return {1, dot(offset, direction_), std::abs(cross(direction_, offset))};
  }

  /// For a course that holds from `from` to `to`.
  template <class Cpu>
  bool lower_by(Cpu& cpu, const Course& course, double from, double to, Index site) {
    if (from >= end() || to <= begin_) return false;
    const std::uint32_t lowered = arcs_lowered(cpu, course, from, to);
    if (lowered == 0) return false;
    const std::size_t kept = std::countr_zero(lowered);
    const std::size_t count = std::exchange(count_, kept);
    for (std::size_t k = kept; k < count; ++k) before_[k] = arcs_[k];
    for (std::size_t k = kept; k < count; ++k) {
      cpu.charge(4);
      if ((lowered >> k & 1U) != 0 && !append_nearer(before_[k], course, from, to, site)) break;
      if (!append(before_[k])) break;
    }
    return true;
  }

  /// A bit for each arc that the course is below somewhere.
  template <class Cpu>
  std::uint32_t arcs_lowered(Cpu& cpu, const Course& course, double from, double to) const {
    std::uint32_t lowered = 0;
    for (std::size_t k = 0; k < count_; ++k) {
      cpu.charge();
      const double low = std::max(k == 0 ? begin_ : arcs_[k - 1].end, from);
      const double high = std::min(arcs_[k].end, to);
      if (low >= high) continue;
      lowered |= (CourseGap(course, arcs_[k].course).is_ever_nearer(low, high) ? 1U : 0U) << k;
    }
    return lowered;
  }

  /// Goes on as far as both hold, with whichever is the nearer.
  bool append_nearer(const Arc& arc, const Course& course, double from, double to, Index site) {
    double low = std::max(count_ == 0 ? begin_ : end(), from);
    const double high = std::min(arc.end, to);
    if (!append({low, arc.course, arc.site})) return false;
    const CourseGap gap(course, arc.course);
    const auto [first_tie, second_tie] = gap.ties(low, high);
    for (const double end : {first_tie, second_tie, high}) {
      if (end <= low) continue;
      const bool is_nearer = gap.is_nearer(low, end);
      if (!append(is_nearer ? Arc{end, course, site} : Arc{end, arc.course, arc.site}))
        return false;
      low = end;
    }
    return true;
  }

  /// Returns false if there is no room.
  bool append(const Arc& arc) {
    if (arc.end <= (count_ == 0 ? begin_ : arcs_[count_ - 1].end)) return true;
    if (count_ > 0 && arcs_[count_ - 1].course == arc.course) --count_;
    if (count_ == most_arcs) return false;
    arcs_[count_++] = arc;
    return true;
  }

  Segment segment_;
  Point direction_;
  double length_ = 0;
  double begin_ = 0;
  bool has_twin_ = false;
  std::array<Arc, most_arcs> arcs_;
  std::array<Arc, most_arcs> before_;  // During a change.
  std::size_t count_ = 0;
};

}  // namespace lockstep::detail
