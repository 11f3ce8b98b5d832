// One processor cuts a segment wherever its nearest site changes. It goes along the segment in
// strides, each short enough for an envelope of a few arcs.
#pragma once

#include <algorithm>
#include <utility>

#include <lockstep/geometry/deviation/envelope_search.hpp>
#include <lockstep/geometry/deviation/piece.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

/// The set to which distances are measured, and the coordinates in which they are.
struct DeviationTarget {
  BoxTree tree;
  Frame frame;
  StripTree strips{};  ///< Empty until the boxes have proved slow.
};

template <class Cpu>
class SegmentCutter {
 public:
  /// It gives up when it has spent the allowance, and what its pieces have earned beside that.
  SegmentCutter(Cpu& cpu, const DeviationTarget& target, Effort allowance = endless_effort)
      : cpu_(cpu), search_(cpu, target.tree, target.strips, target.frame) {
    search_.allow(allowance);
  }

  [[nodiscard]] bool has_given_up() const { return search_.exhausted(); }
  [[nodiscard]] Effort spent() const { return search_.spent(); }

  /// Calls `take(piece, share, goes_on)` for each piece in order, with the part of the segment that
  /// it is, and whether only the end of a stride parts it from the piece before.
  /// `site` is where the search begins. Returns the one that is nearest to the segment's end.
  template <class Take>
  Index cut(const Segment& given, double weight, Index site, const Take& take) {
    const Segment segment = search_.frame().local(given);
    const double length = length_of(segment);
    if (length < 0x1p-200) {
      const NearSite nearest = nearest_to(segment.from, site);
      if (!earns(1)) return site;
      take(DistancePiece::level(std::sqrt(nearest.squared), weight), PieceShare{0, 1}, false);
      return nearest.site;
    }
    envelope_.turn_to(segment, length);
    if (search_.has_strips()) site = twin_or(segment, site);
    double stride = first_stride(segment, length, site);
    Course last{0, 0, -1};
    for (double begin = 0; begin < length;) {
      poll_interruption();
      const double planned = length - begin < 1.5 * stride ? length : begin + stride;
      const bool is_single = envelope_search_.settle(begin, planned, site);
      if (!earns(envelope_.arcs().size())) break;
      stride = next_stride(stride, is_single);
      for (const auto& [end, course, nearest] : envelope_.arcs()) {
        cpu_.charge();
        const double sign = course.slope < 0 ? -1 : 1;
        take(DistancePiece{sign * course.v(begin), sign * course.v(end), course.height,
                           weight * ((end - begin) / length)},
             PieceShare{begin / length, end / length}, std::exchange(last, course) == course);
        begin = end;
        site = nearest;
      }
    }
    return site;
  }

 private:
  /// About what a piece costs with strips.
  static constexpr Effort effort_a_piece = 16;

  bool earns(std::size_t pieces) {
    if (has_given_up()) return false;
    search_.allow(search_.left() + effort_a_piece * static_cast<Effort>(pieces));
    return true;
  }

  /// A twin spares the look at all sites that cross the segment.
  [[gnu::noinline]] Index twin_or(const Segment& segment, Index site) {
    if (!twins_.is_due()) return site;
    constexpr Effort allowance = 64;
    NearSite twin{0, no_index};
    search_.in_strips().seek_twin(twin, segment, 0, allowance);
    twins_.record(twin.site != no_index);
    return twin.site != no_index ? twin.site : site;
  }

  [[gnu::noinline]] NearSite nearest_to(Point point, Index site) {
    poll_interruption();
    NearSite found{search_.squared_to(site, point), site};
    search_.improve(found, point, 0);
    return found;
  }

  /// After a segment through a thicket, the next is likely to begin in it.
  double first_stride(const Segment& segment, double length, Index site) {
    const bool is_in_thicket = std::exchange(full_strides_, 0) >= 3 && search_.has_strips();
    envelope_search_.turn(is_in_thicket);
    const Segment first = search_.site(site);
    const double stride = std::max(
        {2 * length_of(first), std::sqrt(squared_distance(first, segment.from)), length / 1024});
    return std::max(is_in_thicket ? std::min(stride, last_full_stride_) : stride, 0x1p-30 * length);
  }

  /// A single arc may be a sliver, and so says little about the next stride.
  double next_stride(double stride, bool is_single) {
    constexpr double best_arcs = 3.5;
    const double growth = std::min(2.0, best_arcs / static_cast<double>(envelope_.arcs().size()));
    const double made = envelope_.end() - envelope_.begin();
    if (growth < 1.5 && envelope_.end() < envelope_.length()) {
      ++full_strides_;
      last_full_stride_ = made;
    }
    const double least = is_single ? stride / 2 : std::min(stride / 4, 2 * made);
    return std::max({growth * made, least, 0x1p-30 * envelope_.length()});
  }

  Cpu& cpu_;
  SiteSearch<Cpu> search_;
  LowerEnvelope envelope_;
  EnvelopeSearch<Cpu> envelope_search_{search_, envelope_};
  std::size_t full_strides_ = 0;  // Of this segment: those with several arcs.
  double last_full_stride_ = 0;
  BackOff twins_;
};

}  // namespace lockstep::detail
