// One processor shows an envelope all sites that could lower it. With boxes those lie in a disc,
// and with strips in a corridor. Where that holds too many, it takes one arc alone, whose bounds
// are tight.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <lockstep/geometry/deviation/envelope.hpp>
#include <lockstep/geometry/deviation/nearby_sites.hpp>
#include <lockstep/geometry/deviation/sites_ahead.hpp>
#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

template <class Cpu>
class EnvelopeSearch {
 public:
  EnvelopeSearch(SiteSearch<Cpu>& search, LowerEnvelope& envelope)
      : cpu_(search.cpu()), search_(search), envelope_(envelope) {}

  /// For a new segment, which may be expected to lie as near to the sites as the last.
  void turn(bool is_like_last) {
    ahead_.clear();
    if (!is_like_last) usual_height_ = 0;
  }

  /// Finds the true envelope from `begin` on, up to `end` or an earlier place, starting with
  /// `site`. Returns whether it took one arc alone.
  [[gnu::noinline]] bool settle(double begin, double end, Index site) {
    envelope_.reset(begin, end, search_.site(site), site);
    known_ = site;
    single_arcs_ = 0;
    if (!search_.has_strips()) {
      while (!envelope_.has_twin() && !show_disc()) cpu_.charge();
      return false;
    }
    if (usual_height_ > 0 && usual_height_ < 2 * (end - begin) && end < envelope_.length() &&
        ahead_.width_for(envelope_) < 0) {
      ahead_.refill(search_, envelope_, end - begin, 3 * usual_height_);
    }
    while (!envelope_.has_twin() && !show_from_strips()) cpu_.charge();
    return single_arcs_ > 0;
  }

 private:
  /// Rounding could otherwise let sites take turns for ever.
  static constexpr int most_single_arcs = 40;

  enum class Region { disc, ahead, corridor, arc, spot };

  /// One search, about a place on the segment.
  struct Showing {
    Region region;
    double place;
    Corridor corridor;
    double spare = 0;  ///< By which a spot reaches past the envelope.
    double limit = 0;  ///< On a site's clearance, or in a disc on its squared distance.
    std::size_t in_vain = 0;
    /// False once the envelope is so much shorter that a search is worth beginning anew. Each
    /// `show_` function returns it.
    bool goes_on = true;
  };

  Showing showing_of(Region region, double slope = 0) {
    const double half = (envelope_.end() - envelope_.begin()) / 2;
    const double middle = envelope_.begin() + half;
    Showing showing{
        region, middle, {envelope_.point_at(middle), envelope_.direction(), half, slope}};
    set_limit(showing);
    return showing;
  }

  void set_limit(Showing& showing) {
    if (showing.region == Region::disc) {
      const double reach = envelope_.greatest_with(
          cpu_, [&](double place) { return std::abs(showing.place - place); });
      showing.limit = reach * reach;
    } else if (showing.region == Region::spot) {
      showing.limit = envelope_.height_at(cpu_, showing.place) + showing.spare;
    } else {
      showing.limit = envelope_.greatest_with(
          cpu_, [&](double place) { return showing.corridor.slope * (showing.place - place); });
    }
  }

  auto visitor(Showing& showing) {
    return
        [this, &showing](Index index, const Segment& site) { return show(showing, index, site); };
  }

  bool show_disc() {
    Showing showing = showing_of(Region::disc);
    nearby_.for_each_within(search_, showing.corridor.middle, showing.limit,
                            2 * showing.corridor.half, visitor(showing));
    return showing.goes_on;
  }

  bool show_from_strips() {
    if (single_arcs_ > 0 && single_arcs_ < most_single_arcs) return show_first_arc();
    if (const double width = ahead_.width_for(envelope_); width >= 0) {
      Showing showing = showing_of(Region::ahead);
      ahead_.for_each_in(search_, envelope_, showing.corridor, showing.limit, visitor(showing));
      if (!showing.goes_on || showing.limit <= width) return note_height(showing);
    }
    // Far from the sites the envelope keeps its slope, and among them it is level on the whole.
    const double stride = envelope_.end() - envelope_.begin();
    const double first = envelope_.height_at(cpu_, envelope_.begin());
    const double last = envelope_.height_at(cpu_, envelope_.end());
    const double squared = std::min(first * first, last * last);
    const double trust = squared / (squared + stride * stride + 0x1p-900);
    Showing showing =
        showing_of(Region::corridor, trust * std::clamp((last - first) / stride, -1.0, 1.0));
    show_in_strips(showing);
    return note_height(showing);
  }

  [[gnu::noinline]] bool show_in_strips(Showing& showing) {
    search_.in_strips().for_each_in(showing.corridor, showing.limit, visitor(showing));
    return showing.goes_on;
  }

  bool note_height(const Showing& showing) {
    if (!showing.goes_on) return false;
    usual_height_ = usual_height_ > 0 ? (3 * usual_height_ + showing.limit) / 4 : showing.limit;
    return true;
  }

  /// The distance to a line changes evenly, as a corridor's does. A site can beat a vertex, or a
  /// line straight ahead, only if it does so at one of the arc's ends.
  bool show_first_arc() {
    ++single_arcs_;
    const LowerEnvelope::Arc arc = envelope_.arcs().front();
    const Course& course = arc.course;
    const double begin = envelope_.begin();
    envelope_.cut_at(cpu_, arc.end);
    const double obliquity = std::max(0.0, 1 - course.slope * course.slope);
    if (obliquity > 0x1p-30) {
      const double crossing =
          course.v(begin) * course.v(arc.end) < 0 ? -course.offset / course.slope : arc.end;
      if (crossing > begin + (arc.end - begin) / 64)
        envelope_.cut_at(cpu_, std::min(crossing, arc.end));
      const double sign = course.v((begin + envelope_.end()) / 2) < 0 ? -1 : 1;
      Showing showing = showing_of(Region::arc, sign * course.slope);
      return show_in_strips(showing);
    }
    const double half = (arc.end - begin) / 2;
    for (const double place : {arc.end, begin}) {
      const double squared = course.squared_at(place);
      Showing showing{Region::spot, place, Corridor::around(envelope_.point_at(place)),
                      std::sqrt(squared + obliquity * half * half) - std::sqrt(squared)};
      set_limit(showing);
      show_in_strips(showing);
      const LowerEnvelope::Arc& first = envelope_.arcs().front();
      if (!showing.goes_on || first.end != arc.end || first.course != course) return false;
    }
    return true;
  }

  /// Returns whether to go on. It is out of line, or the vector kernels' caller would take in a
  /// copy of all its work.
  [[gnu::noinline]] bool show(Showing& showing, Index index, const Segment& site) {
    constexpr std::size_t many_arcs = 12;
    constexpr std::size_t many_sites = 32;
    if (index == known_) return true;
    search_.spend(3);
    if (!envelope_.lower_by(cpu_, site, index)) {
      if (++showing.in_vain % many_sites == 0) showing.goes_on = !narrows(showing, site);
      return showing.goes_on;
    }
    if (envelope_.has_twin()) return false;
    if (envelope_.arcs().size() > many_arcs) {
      envelope_.cut_at(cpu_, envelope_.arcs()[many_arcs / 2].end);
      showing.goes_on = showing.region != Region::spot &&
                        envelope_.end() - envelope_.begin() > showing.corridor.half / 2;
    }
    set_limit(showing);
    return showing.goes_on;
  }

  /// Whether a site comes within a factor of the envelope, at one of its breaks or ends.
  bool ties(const Segment& site, double factor) {
    const auto ties_at = [&](const Course& course, double place) {
      cpu_.charge();
      return std::sqrt(squared_distance(site, envelope_.point_at(place))) <=
             factor * std::sqrt(course.squared_at(place)) + search_.frame().slack();
    };
    return ties_at(envelope_.arcs().front().course, envelope_.begin()) ||
           std::ranges::any_of(envelope_.arcs(),
                               [&](const auto& arc) { return ties_at(arc.course, arc.end); });
  }

  /// After many sites that changed nothing, of which this is the last. No search can pass over one
  /// that ties, and a shorter stride would still meet one that all but does.
  bool narrows(const Showing& showing, const Segment& site) {
    if (showing.region == Region::ahead || showing.region == Region::spot) return false;
    if (showing.region != Region::disc && single_arcs_ < most_single_arcs &&
        (showing.region == Region::corridor || envelope_.arcs().size() > 1)) {
      if (ties(site, 1)) return false;
      ++single_arcs_;
      return true;
    }
    const double height = envelope_.height_at(cpu_, showing.place);
    // A site that runs alongside stays in every corridor, as far as it keeps its distance.
    const double drift = std::abs(cross(envelope_.direction(), difference(site.to, site.from)));
    const double gap = std::sqrt(squared_distance(site, envelope_.point_at(showing.place)));
    const double alongside = length_of(site) * (drift > gap ? gap / drift : 1);
    const double shortest = std::max({height / 4, 0x1p-30 * envelope_.length(),
                                      showing.region == Region::disc ? 0 : alongside / 4});
    if (showing.place >= envelope_.end() || showing.corridor.half <= shortest || ties(site, 1.02)) {
      return false;
    }
    envelope_.cut_at(cpu_, showing.place);
    return true;
  }

  Cpu& cpu_;
  SiteSearch<Cpu>& search_;
  LowerEnvelope& envelope_;
  NearbySites nearby_;
  SitesAhead ahead_;
  Index known_ = 0;
  int single_arcs_ = 0;      // Attempts in this stride.
  double usual_height_ = 0;  // Of the envelope, on the last strides.
};

}  // namespace lockstep::detail
