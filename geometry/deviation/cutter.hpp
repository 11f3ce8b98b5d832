// One processor cuts a segment wherever its nearest site changes. It goes along the segment in
// strides, each short enough for an envelope of a few arcs, and shows that all sites which could
// lower it.
#pragma once

#include <algorithm>
#include <limits>

#include <lockstep/geometry/deviation/envelope.hpp>
#include <lockstep/geometry/deviation/nearby_sites.hpp>
#include <lockstep/geometry/deviation/piece.hpp>
#include <lockstep/geometry/index/site_search.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

/// The set to which distances are measured, and the coordinates in which they are.
struct DeviationTarget {
  BoxTree tree;
  Frame frame;
  StripTree no_strips{};
};

template <class Cpu>
class SegmentCutter {
 public:
  SegmentCutter(Cpu& cpu, const DeviationTarget& target)
      : cpu_(cpu), search_(cpu, target.tree, target.no_strips, target.frame) {
    search_.allow(std::numeric_limits<Effort>::max());
  }

  /// Calls `take(piece, share)` for each piece in order, with the part of the segment that it is.
  /// `site` is where the search begins. Returns the one that is nearest to the segment's end.
  template <class Take>
  Index cut(const Segment& given, double weight, Index site, const Take& take) {
    const Segment segment = search_.frame().local(given);
    const double length = length_of(segment);
    if (length < 0x1p-200) {
      const NearSite nearest = nearest_to(segment.from, site);
      take(DistancePiece::level(std::sqrt(nearest.squared), weight), PieceShare{0, 1});
      return nearest.site;
    }
    envelope_.turn_to(segment, length);
    const Segment first = search_.site(site);
    double stride = std::max(
        {2 * length_of(first), std::sqrt(squared_distance(first, segment.from)), length / 1024});
    for (double begin = 0; begin < length;) {
      settle(begin, length - begin < 1.5 * stride ? length : begin + stride, length, site);
      constexpr double best_arcs = 3.5;
      const double growth = std::min(2.0, best_arcs / static_cast<double>(envelope_.arcs().size()));
      stride = std::max({growth * (envelope_.end() - begin), stride / 4, 0x1p-30 * length});
      for (const auto& [end, course, nearest] : envelope_.arcs()) {
        cpu_.charge();
        const double sign = course.slope < 0 ? -1 : 1;
        take(DistancePiece{sign * course.v(begin), sign * course.v(end), course.height,
                           weight * ((end - begin) / length)},
             PieceShare{begin / length, end / length});
        begin = end;
        site = nearest;
      }
    }
    return site;
  }

 private:
  [[gnu::noinline]] NearSite nearest_to(Point point, Index site) {
    poll_interruption();
    NearSite found{search_.squared_to(site, point), site};
    search_.improve(found, point, 0);
    return found;
  }

  /// Finds the true envelope from `begin` on, up to `end` or an earlier place.
  [[gnu::noinline]] void settle(double begin, double end, double length, Index site) {
    poll_interruption();
    envelope_.reset(begin, end, search_.site(site), site);
    while (!show_sites(length, site)) cpu_.charge();
  }

  /// Returns false if it cut the envelope short, which makes a smaller search worth beginning anew.
  bool show_sites(double length, Index known) {
    constexpr std::size_t many_arcs = 10;
    constexpr std::size_t many_sites = 48;
    const double middle = (envelope_.begin() + envelope_.end()) / 2;
    const double stride = envelope_.end() - envelope_.begin();
    double reach = envelope_.reach_from(cpu_, middle);
    double squared_reach = reach * reach;
    std::size_t shown = 0;
    bool is_whole = true;
    nearby_.for_each_within(
        search_, envelope_.point_at(middle), squared_reach, stride,
        [&](Index index, const Segment& site) {
          if (index == known) return true;
          if (envelope_.lower_by(cpu_, site, index)) {
            reach = envelope_.reach_from(cpu_, middle);
            squared_reach = reach * reach;
          }
          if (envelope_.arcs().size() > many_arcs) {
            envelope_.cut_at(cpu_, envelope_.arcs()[many_arcs / 2].end);
            is_whole = false;
          } else if (++shown > many_sites && middle < envelope_.end() &&
                     stride > std::max({reach, length / 256, length_of(site)})) {
            envelope_.cut_at(cpu_, middle);
            is_whole = false;
          }
          return is_whole;
        });
    return is_whole;
  }

  Cpu& cpu_;
  SiteSearch<Cpu> search_;
  NearbySites nearby_;
  LowerEnvelope envelope_;
};

}  // namespace lockstep::detail
