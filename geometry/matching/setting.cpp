#include <lockstep/geometry/matching/setting.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/diagnostic.hpp>

namespace lockstep::detail {
namespace {

void require_sense(const MatchOptions& options) {
  const auto require_positive = [](const std::optional<double>& value, const char* name) {
    if (!value || (*value > 0 && is_finite(*value))) return;
    throw InputError(fmt::format("{} is {}, but must be a finite number above 0", name, *value));
  };
  require_positive(options.gap, "the gap");
  require_positive(options.min_scale, "the least scale");
  require_positive(options.max_scale, "the greatest scale");
  if (!(options.trim >= 0 && options.trim < 100)) {
    throw InputError(
        fmt::format("the trim is {}, but must be a percentage from 0 to below 100", options.trim));
  }
  if (options.gap && (options.fit == Fit::rms || options.trim > 0)) {
    throw InputError(Diagnostic{
        "bad_option", "a fit with `fit=rms` or `trim` has no lower bound, so it takes no `gap`"});
  }
  const bool is_similarity = options.motion == Motion::similarity;
  if (!is_similarity && (options.min_scale || options.max_scale)) {
    throw InputError("only a similarity has a range of scales");
  }
  if (is_similarity && options.directed && !options.min_scale) {
    throw InputError(Diagnostic{
        "needs_least_scale",
        "a directed similarity would shrink the first set to a point, so it needs `min_scale`"});
  }
  if (options.min_scale.value_or(0) > options.max_scale.value_or(unbounded)) {
    throw InputError("the least scale is above the greatest");
  }
}

double magnitude(const Box& box) {
  return std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
}

/// The centre is rounded, so the two sides may differ.
Point reach_from_centre(const Centring& centring, const Box& box) {
  const Point low = centring.local(box.low);
  const Point high = centring.local(box.high);
  return {std::max(high.x, -low.x), std::max(high.y, -low.y)};
}

double unit_scale(double size) { return Box{{}, {size, 0}}.unit_scale(); }

}  // namespace

MatchSetting::MatchSetting(const Box& a, const Box& b, const MatchOptions& options)
    : motion_(options.motion), is_directed_(options.directed) {
  require_sense(options);
  const bool scales = motion_ == Motion::similarity && a.longer_side() > 0;
  const double least = scales ? options.min_scale.value_or(0) : 1;
  double size = std::max(b.longer_side(), least * a.longer_side());
  if (size == 0) size = a.longer_side() * std::min(1.0, options.max_scale.value_or(1));
  if (!(size <= max_coordinate * 2)) throw InputError("the least scale is too large for the set");
  if (motion_ == Motion::similarity && !scales) {  // A point is the same at every scale.
    given_scale_ =
        std::clamp(1.0, options.min_scale.value_or(0), options.max_scale.value_or(unbounded));
  }
  // A set may be far smaller than the rounding of its place, whose square must stay in range too.
  const double offset = std::max(magnitude(b), scales ? 0 : given_scale_ * magnitude(a));
  of_b_ = {b.centre(), unit_scale(size)};
  if (offset * of_b_.scale > 0x1p60) of_b_.scale = unit_scale(0x1p-60 * offset);
  of_a_ = {a.centre(), scales ? a.unit_scale() : of_b_.scale};
  half_a_ = reach_from_centre(of_a_, a);
  half_b_ = reach_from_centre(of_b_, b);
  half_side_a_ = a.longer_side() * of_a_.scale / 2;
  half_side_b_ = b.longer_side() * of_b_.scale / 2;

  if (scales) {
    const double ratio = of_b_.scale / of_a_.scale;
    given_scale_ = 1 / ratio;
    min_asked_ = min_scale_ = least * ratio;
    max_scale_ = options.max_scale.value_or(unbounded) * ratio;
    if (!(ratio > 0x1p-1000 && ratio < 0x1p1000 && max_scale_ > 0x1p-300)) {
      throw InputError("the sizes of the two sets, with the range of scales, are too far apart");
    }
  }
  // A transform is applied in the user's coordinates, which round by their own size.
  const double of_first = scales ? std::min(max_scale_, 4.0) : given_scale_;
  const double rounding =
      0x1p-50 * (magnitude(b) * of_b_.scale + of_first * magnitude(a) * of_a_.scale);
  if (!(rounding < 0x1p99)) {
    throw InputError("the first set lies too far from the origin for the scale that it needs");
  }
  const double wanted = options.gap ? *options.gap * of_b_.scale : 2e-6 * length_of({{}, half_b_});
  const double if_point = options.gap || b.longer_side() > 0 ? 0 : 1e-6;
  gap_ = std::min(std::max({wanted, if_point, 0x1p-39, 2 * rounding}), 0x1p100);
  if (scales)
    min_scale_ =
        std::min(std::max(min_scale_, std::min(gap_, 1.0) / (32 * radius_of_a())), max_scale_);
}

void MatchSetting::centre_on(Point in_a, Point in_b) {
  of_a_.centre = in_a;
  of_b_.centre = in_b;
}

std::pair<double, double> MatchSetting::log_scales() const {
  // Beyond these, a square would leave the range.
  const double most = std::min(max_scale_, 0x1p200);
  return {std::log(std::min(std::max(min_asked_, 0x1p-300), most)), std::log(most)};
}

MotionVector MatchSetting::first_guess() const {
  const double alike = radius_of_a() > 0 ? length_of({{}, half_b_}) / radius_of_a() : 1;
  return {0, 0, 0, std::log(std::clamp(alike, min_scale_, max_scale_))};
}

MotionBox MatchSetting::motions_within(double distance) const {
  const double reach = distance + gap_;
  // The centre of a's box lies in its convex hull, and at this distance all of a is near b's box.
  MotionBox box{{}, {half_b_.x + reach, half_b_.y + reach}};
  if (motion_ != Motion::translation && radius_of_a() > 0) box.half[turn_angle] = std::numbers::pi;
  double low = min_scale_;
  double high = max_scale_;
  if (low < high) {
    // Diameters differ by at most twice the distance, and lie between a box's side and diagonal.
    high = std::clamp((length_of({{}, half_b_}) + reach) / half_side_a_, low, high);
    if (!is_directed_) low = std::clamp((half_side_b_ - reach) / radius_of_a(), low, high);
  }
  box.centre[log_scale] = (std::log(low) + std::log(high)) / 2;
  box.half[log_scale] = (std::log(high) - std::log(low)) / 2;
  return box;
}

PlaneTransform MatchSetting::transform(const MotionVector& motion) const {
  const Pose pose(motion);
  const double scale = pose.scale * given_scale_;
  PlaneTransform transform{scale * pose.unit.x, 0 - scale * pose.unit.y, scale * pose.unit.y,
                           scale * pose.unit.x};
  const Point image = transform(of_a_.centre);
  transform.dx = (of_b_.centre.x - image.x) + pose.shift.x / of_b_.scale;
  transform.dy = (of_b_.centre.y - image.y) + pose.shift.y / of_b_.scale;
  return transform;
}

}  // namespace lockstep::detail
