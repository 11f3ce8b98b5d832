// Up to 128 sites in one processor's own memory, in groups of eight with a box each. That is too
// many to try them all, and too few for a tree to repay its building.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lockstep/geometry/index/effort.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

namespace lockstep::detail {

inline constexpr std::size_t most_grouped_sites = 2 * fan_out * fan_out;

/// What `SegmentCover` needs of a `SiteSearch`. It never gives up.
template <class Cpu, class Kernels>
class GroupSearch {
 public:
  GroupSearch(Cpu& cpu, const Array<Segment>& sites, const Frame& frame)
      : cpu_(cpu), frame_(frame), count_(static_cast<Index>(sites.size())) {
    for (std::size_t group = 0; group < most_grouped_sites / fan_out; ++group) {
      cpu.charge();
      Box box;
      for (std::size_t i = group * fan_out; i < (group + 1) * fan_out && group * fan_out < count_;
           ++i) {
        sites_[i] = frame.local(cpu.read(sites, std::min<std::size_t>(i, count_ - 1)));
        box = box.with(sites_[i].from).with(sites_[i].to);
      }
      boxes_[group / fan_out].set_child(group % fan_out, box);
    }
  }

  static constexpr bool has_few_sites = true;

  void spend() { cpu_.charge(fan_out); }
  static constexpr bool exhausted() { return false; }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] std::size_t site_count() const { return count_; }
  [[nodiscard]] Segment site(std::size_t index) const { return sites_[index]; }
  double squared_to(std::size_t index, Point point) {
    cpu_.charge();
    return squared_distance(sites_[index], point);
  }

  NearSite nearest_around(Index hint, Point point, double /*enough*/) {
    constexpr Index width = fan_out;
    NearSite found;
    scan(std::min(hint - std::min(hint, width / 2 - 1), count_ - std::min(count_, width)), point,
         found);
    return found;
  }

  bool improve(NearSite& found, Point point, double enough) {
    for (std::size_t half = 0; half * fan_out * fan_out < count_; ++half) {
      spend();
      const Lanes squared = Kernels::squared_to_boxes(boxes_[half], Frame(), point);
      for (unsigned open = (1U << fan_out) - 1;
           (open &= Kernels::at_most(squared, found.squared)) != 0;) {
        const unsigned k = Kernels::least(squared, open);
        open &= ~(1U << k);
        scan(static_cast<Index>((half * fan_out + k) * fan_out), point, found);
        if (found.site != no_index && found.squared <= enough) return true;
      }
    }
    return true;
  }

 private:
  void scan(Index first, Point point, NearSite& found) {
    spend();
    const Lanes squared = Kernels::squared_to_segments(
        [&](std::size_t k) { return sites_[first + k]; }, Frame(), point);
    const unsigned nearer = Kernels::at_most(squared, found.squared);
    if (nearer == 0) return;
    const unsigned k = Kernels::least(squared, nearer);
    found = {squared[k], std::min(first + k, count_ - 1)};
  }

  Cpu& cpu_;
  const Frame& frame_;
  Index count_;
  std::array<Segment, most_grouped_sites> sites_;  // The last one fills up its group.
  std::array<BoxNode, 2> boxes_;
};

}  // namespace lockstep::detail
