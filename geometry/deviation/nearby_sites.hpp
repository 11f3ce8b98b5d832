// The sites of one disc, in a processor's own memory. Short segments that follow each other need
// nearly the same sites, so one search of the tree serves many.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

class NearbySites {
 public:
  /// As `SiteSearch::for_each_within`, but `visit(index, site)` meets them in no special order.
  /// `stride` is about the way from one centre to the next.
  template <class Cpu, class Visit>
  void for_each_within(SiteSearch<Cpu>& search, Point centre, const double& squared_radius,
                       double stride, const Visit& visit) {
    const double radius = std::sqrt(squared_radius);
    if (length_of({centre_, centre}) + radius > radius_ &&
        !refill(search, centre, radius, stride)) {
      search.for_each_within(centre, squared_radius,
                             [&](Index i) { return visit(i, search.site(i)); });
      return;
    }
    for (std::size_t k = 0; k < count_; ++k) {
      search.cpu().charge();
      if (squared_distance(sites_[k], centre) > squared_radius) continue;
      if (!visit(indices_[k], sites_[k])) return;
    }
  }

 private:
  static constexpr std::size_t most_sites = 16;

  template <class Cpu>
  bool refill(SiteSearch<Cpu>& search, Point centre, double radius, double stride) {
    radius_ = -1;
    if (!refills_.is_due()) return false;
    const double wider = radius + strides_ * stride;
    count_ = 0;
    bool fits = true;
    search.for_each_within(centre, wider * wider, [&](Index index) {
      fits = count_ < most_sites;
      if (fits) indices_[count_++] = index;
      return fits;
    });
    refills_.record(fits || strides_ > 2);
    strides_ = std::clamp(strides_ * (!fits ? 0.5 : count_ < most_sites / 3 ? 1.5 : 1), 2.0, 64.0);
    if (!fits) return false;
    for (std::size_t k = 0; k < count_; ++k) sites_[k] = search.site(indices_[k]);
    centre_ = centre;
    radius_ = wider;
    return true;
  }

  Point centre_;
  double radius_ = -1;
  double strides_ = 6;  // By which the disc is wider than needed.
  BackOff refills_;
  std::size_t count_ = 0;
  std::array<Index, most_sites> indices_;
  std::array<Segment, most_sites> sites_;
};

}  // namespace lockstep::detail
