// One processor's proof that a part of the source cannot beat the farthest point known.
//
// The *reach* is that point's distance, plus the frame's slack. The distance to one site is convex
// along a line, so a site that has both ends of a piece within reach covers all of it. A point
// with no site within reach becomes the new farthest point.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include <lockstep/geometry/hausdorff/pruning_engine/farthest.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/index/effort.hpp>

namespace lockstep::detail {

/// A place on a segment, from 0 to 1, with a site that has it within reach.
struct Stop {
  double t = 0;
  Index site = no_index;
};

/// How far a walk along a segment came, and in how many strides.
struct Walked {
  Stop reached;
  std::size_t strides = 0;
};

/// `Search` is a `SiteSearch`, a `GroupSearch` or a `RowSearch`.
template <class Search>
class SegmentCover {
 public:
  template <class... Arguments>
  explicit SegmentCover(double squared_reach, Arguments&... of_search)
      : search(of_search...), slack_(search.frame().slack()), squared_reach_(squared_reach) {}

  [[nodiscard]] double squared_reach() const { return squared_reach_; }
  /// The farthest point beyond the first reach that this task has met, if any.
  [[nodiscard]] const Farthest& farthest() const { return farthest_; }

  /// Subsequent points lie on this segment of the source.
  void turn_to(Index index, const Segment& segment) {
    index_ = index;
    segment_ = segment;
    near_twin_ = no_index;
  }

  /// Extends the reach to a point with its nearest site, if that is beyond it.
  void take_in(const Farthest& point) {
    if (point.squared <= squared_reach_) return;
    farthest_ = point;
    const double reach = std::sqrt(point.squared) + slack_;
    squared_reach_ = reach * reach;
  }

  /// The nearest site, or any whose squared distance is at most `enough`, which is within reach.
  /// Nothing if the search gave up.
  std::optional<Index> measure(Point point, Index hint, double enough) {
    NearSite found = search.nearest_around(hint, point, enough);
    if (found.squared > enough && !search.improve(found, point, enough)) return std::nullopt;
    take_in({found.squared, point, index_, found.site});
    return found.site;
  }

  /// A site that has the point within reach, which grows if it must. Nothing if the search gave up.
  std::optional<Index> site_for(Point point, Index hint) {
    if (const auto site = site_within_reach(point, hint)) return site;
    return measure(point, hint, squared_reach_);
  }

  bool reaches(Index site, Point point) { return search.squared_to(site, point) <= squared_reach_; }

  /// A site beside `site` in the input that covers the whole segment. Where the two shapes run side
  /// by side, that saves nearly every search.
  std::optional<Index> covering_neighbour(Index site) {
    for (int side = 0; side < 2; ++side) {
      const Index next = site + heading_;
      if (next < search.site_count() && reaches(next, segment_.to) &&
          reaches(next, segment_.from)) {
        return next;
      }
      heading_ = -heading_;
    }
    return std::nullopt;
  }

  /// With strips: whether one site covers the whole segment, as its twin in a shifted, rounded or
  /// equal copy does. That site, or one that comes close, replaces `hint`.
  bool has_twin(Index& hint) {
    const double squared =
        std::max(search.squared_to(hint, segment_.from), search.squared_to(hint, segment_.to));
    if (squared <= squared_reach_) return true;
    if (const auto neighbour = covering_neighbour(hint)) {
      hint = *neighbour;
      return true;
    }
    if (!twins_.is_due()) return false;
    NearSite found{std::min(squared, close_enough * close_enough * squared_reach_), hint};
    search.in_strips().seek_twin(found, segment_, squared_reach_, twin_allowance);
    const bool is_new = std::exchange(hint, found.site) != found.site;
    const bool covers = is_new && found.squared <= squared_reach_;
    if (is_new && !covers && reaches(hint, point_at(segment_, 0.5))) near_twin_ = hint;
    twins_.record(covers || near_twin_ != no_index);
    return covers;
  }

  /// Covers the segment from `left` towards `end`, until it arrives or the allowance is spent.
  Walked walk(Stop left, Stop end) {
    // A processor has few words, so when these are full the nearest stop ahead is forgotten.
    std::array<Stop, 6> ahead{end};
    std::size_t count = 1;
    std::size_t strides = 0;
    bool may_leap = true;
    while (count > 0 && !search.exhausted()) {
      const Stop right = ahead[count - 1];
      const auto gap = gap_between(left, right);
      if (!gap) {
        left = right;
        --count;
        ++strides;
        may_leap = true;
      } else if ((leaps_.has_succeeded() || count > halvings_before_leap) &&
                 std::exchange(may_leap, false)) {
        if constexpr (requires { search.in_strips(); }) left = leap(left, end);
        while (count > 0 && ahead[count - 1].t <= left.t) --count;
      } else if (const auto stop = stop_in_gap(*gap, left, right)) {
        count = std::min(count + 1, ahead.size());
        ahead[count - 1] = *stop;
      }
    }
    return {left, strides};
  }

  Search search;

 private:
  /// A place, and its distance to the nearer and to the farther of two sites.
  struct Balance {
    double t;
    double nearer;
    double farther;
  };

  static constexpr double close_enough = 2;  ///< In reaches, for a twin that is only a hint.
  static constexpr Effort twin_allowance = 40;
  static constexpr Effort leap_allowance = 64;
  /// Shorter walks are over before a band is found.
  static constexpr std::size_t halvings_before_leap = 3;

  /// Goes from band to band as far as they lead, which may be nowhere.
  Stop leap(Stop left, Stop end) {
    if (!search.has_strips() || !leaps_.is_due()) return left;
    // The margin leaves room for the rounding of the band's sides.
    const double reach = std::sqrt(squared_reach_) - slack_ / 4;
    const Point last = point_at(segment_, end.t);
    double t = left.t;
    while (!search.exhausted()) {
      const Point point = point_at(segment_, t);
      const Point rest = difference(last, point);
      const double least = std::min(reach / std::sqrt(dot(rest, rest)), 0.5);
      const double share = search.in_strips().leap({point, last}, reach, least, leap_allowance);
      if (share == 0) break;
      if (share == 1) {
        leaps_.record(true);
        return end;
      }
      t = std::min(t + share * (end.t - t), end.t);
    }
    leaps_.record(t > left.t);
    if (t == left.t) return left;
    const auto site = site_for(point_at(segment_, t), left.site);
    return site ? Stop{t, *site} : left;
  }

  std::optional<Index> site_within_reach(Point point, Index hint) {
    NearSite found = search.nearest_around(hint, point, squared_reach_);
    if (found.squared <= squared_reach_) return found.site;
    found = {squared_reach_, no_index};
    search.improve(found, point, squared_reach_);
    return found.site == no_index ? std::nullopt : std::optional(found.site);
  }

  /// A place between two stops that neither of their sites reaches, or nothing if they cover all.
  std::optional<double> gap_between(Stop left, Stop right) {
    search.spend();
    if (left.site == right.site) return std::nullopt;
    const Point first = point_at(segment_, left.t);
    const Point last = point_at(segment_, right.t);
    const double right_at_first = search.squared_to(right.site, first);
    const double left_at_last = search.squared_to(left.site, last);
    if (std::min(right_at_first, left_at_last) <= squared_reach_) return std::nullopt;
    // By convexity, each site's distance stays below the line between its values at the stops.
    const double reach = std::sqrt(squared_reach_);
    const double left_room = reach - std::sqrt(search.squared_to(left.site, first));
    const double right_room = reach - std::sqrt(search.squared_to(right.site, last));
    const double left_lack = std::sqrt(left_at_last) - reach;
    const double right_lack = std::sqrt(right_at_first) - reach;
    if (std::min(left_room, right_room) > 0 && left_room * right_room >= left_lack * right_lack) {
      return std::nullopt;
    }
    // Where those lines cross. Among many sites a gap is likely, and is best entered in the middle.
    const double lead = left_room + right_lack;
    const double lag = right_room + left_lack;
    const double share = Search::has_few_sites && lead > 0 && lag > 0 ? lead / (lead + lag) : 0.5;
    const Balance found = balance(left, right, share, [&](const Balance& at) {
      return at.farther <= reach || at.nearer > reach;
    });
    return found.nearer > reach ? std::optional(found.t) : std::nullopt;
  }

  std::optional<Stop> stop_in_gap(double t, Stop left, Stop right) {
    const Point point = point_at(segment_, t);
    if (near_twin_ != no_index && reaches(near_twin_, point)) return Stop{t, near_twin_};
    const Index between = left.site / 2 + right.site / 2;
    if (const auto site = site_within_reach(point, between)) return Stop{t, *site};
    // The farthest point is about to change, so it is worth finding the very peak. If rounding
    // leaves that within reach of the same two sites, the gap's own place is not, so the walk
    // cannot stall.
    const double share = right.t > left.t ? (t - left.t) / (right.t - left.t) : 0;
    const double peak = balance(left, right, share, [](const Balance&) { return false; }).t;
    const double before = squared_reach_;
    auto site = measure(point_at(segment_, peak), left.site, before);
    if (site && (squared_reach_ > before || (*site != left.site && *site != right.site))) {
      return Stop{peak, *site};
    }
    if (site) site = measure(point, left.site, before);
    return site ? std::optional(Stop{t, *site}) : std::nullopt;
  }

  /// Seeks the place that is equally far from the sites of both stops, from `share` of the way on,
  /// until `suffices` or as nearly as doubles can tell. Newton's method, with bisection wherever
  /// that gains too little.
  template <class Suffices>
  Balance balance(Stop left, Stop right, double share, const Suffices& suffices) {
    constexpr double resolution = 0x1p-53;
    const Segment left_site = search.site(left.site);
    const Segment right_site = search.site(right.site);
    const Point along = difference(segment_.to, segment_.from);
    double low = left.t;
    double high = right.t;
    double stride = high - low;
    for (double t = std::min(low + share * stride, high);;) {
      search.spend();
      const Point point = point_at(segment_, t);
      const Point from_left = offset_from(left_site, point);
      const Point from_right = offset_from(right_site, point);
      const double to_left = std::sqrt(dot(from_left, from_left));
      const double to_right = std::sqrt(dot(from_right, from_right));
      const Balance here{t, std::min(to_left, to_right), std::max(to_left, to_right)};
      if (suffices(here) || to_left == to_right || high - low <= resolution) return here;
      (to_left < to_right ? low : high) = t;
      const double slope = dot(from_left, along) / to_left - dot(from_right, along) / to_right;
      const double newton = t - (to_left - to_right) / slope;
      const bool gains = low < newton && newton < high && std::abs(newton - t) <= stride / 2;
      if (!gains && here.farther - here.nearer <= slack_ / 8) return here;
      const double next = gains ? newton : (low + high) / 2;
      stride = std::abs(next - t);
      t = next;
    }
  }

  double slack_;
  double squared_reach_;
  Farthest farthest_;
  Index index_ = 0;
  Segment segment_;
  Index near_twin_ = no_index;  ///< Covers the middle of the segment, and perhaps most of it.
  BackOff twins_;
  BackOff leaps_;
  Index heading_ = 1;  ///< 1 or −1: the way in which the target last ran beside the source.
};

}  // namespace lockstep::detail
