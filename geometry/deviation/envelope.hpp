// The least distance from a short part of a segment to the sites that it has been shown, as a few
// pieces in one processor's own memory. Places are lengths from the segment's beginning.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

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

  /// By more than rounding explains, or every shared vertex would leave a sliver.
  [[nodiscard]] bool is_nearer(double t) const {
    return less_.v(t) * sum_.v(t) + rest_ < -0x1p-50 * other_.squared_at(t);
  }

  [[nodiscard]] bool is_ever_nearer(double begin, double end) const {
    if (is_nearer(begin) || is_nearer(end)) return true;
    const double bend = 2 * square_factor();
    return bend > 0 && -linear_factor() > bend * begin && -linear_factor() < bend * end &&
           is_nearer(-linear_factor() / bend);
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
    direction_ = {along.x / length, along.y / length};
  }

  /// Begins anew, from any point of the site.
  void reset(double begin, double end, const Segment& site, Index index) {
    begin_ = begin;
    arcs_[side_][0] = {end, course_to(site.from), index};
    count_ = 1;
  }

  [[nodiscard]] double begin() const { return begin_; }
  [[nodiscard]] double end() const { return arcs().back().end; }
  [[nodiscard]] std::span<const Arc> arcs() const { return {arcs_[side_].data(), count_}; }
  [[nodiscard]] Point point_at(double t) const {
    return {segment_.from.x + t * direction_.x, segment_.from.y + t * direction_.y};
  }

  /// Gives up what lies beyond a place after the beginning.
  template <class Cpu>
  void cut_at(Cpu& cpu, double end) {
    for (; count_ > 1 && arcs()[count_ - 2].end >= end; --count_) cpu.charge();
    arcs_[side_][count_ - 1].end = end;
  }

  /// No site that is farther than this from the place can change the envelope.
  template <class Cpu>
  double reach_from(Cpu& cpu, double place) const {
    double reach = std::sqrt(arcs().front().course.squared_at(begin_)) + std::abs(place - begin_);
    for (const Arc& arc : arcs()) {
      cpu.charge();
      reach =
          std::max(reach, std::sqrt(arc.course.squared_at(arc.end)) + std::abs(arc.end - place));
    }
    return reach;
  }

  /// Returns whether it changed. It ends earlier if its arcs become too many.
  template <class Cpu>
  bool lower_by(Cpu& cpu, const Segment& site, Index index) {
    cpu.charge();
    if (site == segment_ || site == Segment{segment_.to, segment_.from}) {
      arcs_[side_][0] = {end(), {0, 0, 0}, index};  // Exactly, which rounding would not give.
      count_ = 1;
      return true;
    }
    const double length = length_of(site);
    if (length < 0x1p-200) return lower_by(cpu, course_to(site.from), begin_, end(), index);
    const Point along = difference(site.to, site.from);
    const Point unit{along.x / length, along.y / length};
    const Point offset = difference(segment_.from, site.from);
    const double foot = dot(offset, unit);
    const double pace = dot(direction_, unit);
    // The places at which the foot passes the site's ends.
    const auto passing = [&](double at) {
      return pace != 0 ? (at - foot) / pace : at > foot ? unbounded : -unbounded;
    };
    const bool is_reversed = pace < 0;
    const double enters = passing(is_reversed ? length : 0);
    const double leaves = passing(is_reversed ? 0 : length);
    const Course to_line{cross(unit, direction_), cross(unit, offset), 0};
    bool has_changed = lower_by(cpu, to_line, enters, leaves, index);
    if (enters > begin_) {
      has_changed |=
          lower_by(cpu, course_to(is_reversed ? site.to : site.from), begin_, enters, index);
    }
    if (leaves < end()) {
      has_changed |=
          lower_by(cpu, course_to(is_reversed ? site.from : site.to), leaves, end(), index);
    }
    return has_changed;
  }

 private:
  static constexpr std::size_t most_arcs = 24;

  [[nodiscard]] Course course_to(Point point) const {
    const Point offset = difference(segment_.from, point);
    return {1, dot(offset, direction_), std::abs(cross(direction_, offset))};
  }

  /// For a course that holds from `from` to `to`.
  template <class Cpu>
  bool lower_by(Cpu& cpu, const Course& course, double from, double to, Index site) {
    if (from >= end() || to <= begin_ || !is_ever_nearer(cpu, course, from, to)) return false;
    const std::span<const Arc> before = arcs();
    side_ = 1 - side_;
    count_ = 0;
    double begin = begin_;
    for (const Arc& arc : before) {
      cpu.charge(4);
      double low = std::max(begin, from);
      const double high = std::min(arc.end, to);
      if (low < high) {
        if (!append({low, arc.course, arc.site})) return true;
        const CourseGap gap(course, arc.course);
        const auto [first_tie, second_tie] = gap.ties(low, high);
        for (const double end : {first_tie, second_tie, high}) {
          if (end <= low) continue;
          const bool is_nearer = gap.is_nearer((low + end) / 2);
          if (!append(is_nearer ? Arc{end, course, site} : Arc{end, arc.course, arc.site}))
            return true;
          low = end;
        }
      }
      if (!append(arc)) return true;
      begin = arc.end;
    }
    return true;
  }

  template <class Cpu>
  bool is_ever_nearer(Cpu& cpu, const Course& course, double from, double to) const {
    double begin = begin_;
    for (const Arc& arc : arcs()) {
      cpu.charge();
      const double low = std::max(begin, from);
      const double high = std::min(arc.end, to);
      if (low < high && CourseGap(course, arc.course).is_ever_nearer(low, high)) return true;
      begin = arc.end;
    }
    return false;
  }

  /// Returns false if there is no room.
  bool append(const Arc& arc) {
    auto& arcs = arcs_[side_];
    if (arc.end <= (count_ == 0 ? begin_ : arcs[count_ - 1].end)) return true;
    if (count_ > 0 && arcs[count_ - 1].course == arc.course) --count_;
    if (count_ == most_arcs) return false;
    arcs[count_++] = arc;
    return true;
  }

  Segment segment_;
  Point direction_;
  double begin_ = 0;
  std::array<std::array<Arc, most_arcs>, 2> arcs_;  // Each change writes the other side.
  std::size_t side_ = 0;
  std::size_t count_ = 0;
};

}  // namespace lockstep::detail
