// One processor's searches among the segments of the target, which are called sites.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <lockstep/geometry/index/box_tree.hpp>
#include <lockstep/geometry/index/strip_search.hpp>

namespace lockstep::detail {

/// Sites are positions in the box tree's `segments`. A strip tree over those takes the box tree's
/// place, unless it is empty.
template <class Cpu>
class SiteSearch : public EffortMeter<Cpu> {
 public:
  SiteSearch(Cpu& processor, const BoxTree& tree, const StripTree& strips, const Frame& frame)
      : EffortMeter<Cpu>(processor), tree_(tree), strips_(strips), frame_(frame) {}

  static constexpr bool has_few_sites = false;

  using EffortMeter<Cpu>::cpu;
  using EffortMeter<Cpu>::exhausted;
  using EffortMeter<Cpu>::spend;

  [[nodiscard]] bool has_strips() const { return !strips_.empty(); }
  StripTreeSearch<Cpu> in_strips() { return {*this, strips_}; }
  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] std::size_t site_count() const { return tree_.segments.size(); }
  Segment site(std::size_t index) { return frame_.local(cpu().read(tree_.segments, index)); }
  double squared_to(std::size_t index, Point point) {
    cpu().charge();
    return squared_distance(site(index), point);
  }

  /// A near site among those around `hint` in the input. Follows the input for a little while, as
  /// long as that leads nearer and the squared distance is above `enough`.
  NearSite nearest_around(Index hint, Point point, double enough, int most_windows = 4) {
    return with_best_kernels<Cpu>([&](auto kernels) {
      constexpr Index width = fan_out;
      const auto count = static_cast<Index>(site_count());
      NearSite found;
      Index begin = hint - std::min(hint, width / 2 - 1);
      for (int windows = 0; found.squared > enough; ++windows) {
        if (windows == most_windows) {
          if (has_strips() && windows > 1) gallop(found, point, enough, found.site < hint ? -1 : 1);
          break;
        }
        const Index end = begin + std::min(width, count - begin);
        const double before = found.squared;
        scan(kernels, {begin, end}, point, found);
        if (found.squared == before) break;
        if (found.site + 1 == end && end < count) {
          begin = end;
        } else if (found.site == begin && begin > 0) {
          begin -= std::min(begin, width);
        } else {
          break;
        }
      }
      return found;
    });
  }

  /// Replaces `found` by ever nearer sites, until it is the nearest or its squared distance is at
  /// most `enough`. Returns false if it gave up before.
  bool improve(NearSite& found, Point point, double enough) {
    if (has_strips()) return improve_by_strips(found, point, enough);
    return with_best_kernels<Cpu>([&](auto kernels) {
      return descend(kernels, point, found.squared, [&](Range leaf) {
        scan(kernels, leaf, point, found);
        return found.site != no_index && found.squared <= enough;
      });
    });
  }

  /// Calls `visit(site)` for each site within the radius, near ones first, until that returns
  /// false. Visits may lower the radius. Returns false if it gave up before. It uses the boxes
  /// alone.
  template <class Visit>
  bool for_each_within(Point point, const double& squared_radius, const Visit& visit) {
    return with_best_kernels<Cpu>([&](auto kernels) {
      return descend(kernels, point, squared_radius, [&](Range leaf) {
        spend(2);
        const Lanes squared = kernels.squared_to_segments(
            [&](std::size_t k) {
              return cpu().read(tree_.segments,
                                std::min<std::size_t>(leaf.begin + k, leaf.end - 1));
            },
            frame_, point);
        for (unsigned open = (1U << leaf.size()) - 1;
             (open &= kernels.at_most(squared, squared_radius)) != 0;) {
          cpu().charge();
          const unsigned k = kernels.least(squared, open);
          open &= ~(1U << k);
          if (!visit(leaf.begin + k)) return true;
        }
        return false;
      });
    });
  }

 private:
  /// A source that runs between two windings of the target needs sites from both by turns, so the
  /// places in the input where the last searches ended are tried first.
  bool improve_by_strips(NearSite& found, Point point, double enough) {
    if (returns_.is_due()) {
      for (Index& recent : recent_) {
        if (recent == no_index) continue;
        const NearSite near = nearest_around(recent, point, enough, 1);
        if (near.squared > std::min(enough, found.squared)) continue;
        recent = (found = near).site;
        returns_.record(true);
        return true;
      }
      if (recent_.back() != no_index) returns_.record(false);
    }
    const bool is_done = in_strips().improve(found, point, enough);
    if (found.site != no_index) recent_ = {found.site, recent_[0]};
    return is_done;
  }

  /// Goes on along the input in strides that double while they lead nearer, and then halve. Seen
  /// from near its centre, a fine arc defeats every bound but leads straight to its nearest site.
  void gallop(NearSite& found, Point point, double enough, std::int64_t heading) {
    const auto leads_nearer = [&](std::int64_t stride) {
      const std::int64_t site = found.site + stride;
      if (site < 0 || site >= static_cast<std::int64_t>(site_count())) return false;
      const double squared = squared_to(site, point);
      if (squared >= found.squared) return false;
      found = {squared, static_cast<Index>(site)};
      return true;
    };
    std::int64_t stride = heading * static_cast<std::int64_t>(fan_out);
    for (; leads_nearer(stride); stride *= 2) spend();
    for (stride /= 2; stride != 0 && found.squared > enough; stride /= 2) {
      spend();
      if (!leads_nearer(stride)) leads_nearer(-stride);
    }
  }

  /// Depth first, nearest child first, to each leaf within the squared `limit`, until `ends_at`
  /// one. In place of a stack, each level has a byte of the children that are still to visit.
  template <class Kernels, class EndsAt>
  bool descend(Kernels kernels, Point point, const double& limit, const EndsAt& ends_at) {
    constexpr unsigned all_children = (1U << fan_out) - 1;
    const std::size_t first_lowest = tree_.first_node(1);
    std::array<std::uint8_t, 11> unvisited{};  // 8^11 leaves are more than an array can hold.
    std::size_t depth = 0;
    std::size_t node = 0;
    unsigned open = all_children;
    while (!exhausted()) {
      spend();
      const Lanes squared = kernels.squared_to_boxes(cpu().read(tree_.nodes, node), frame_, point);
      open &= kernels.at_most(squared, limit);
      while (open != 0 && node >= first_lowest) {
        const unsigned k = kernels.least(squared, open);
        if (ends_at(cpu().read(tree_.leaves, (node - first_lowest) * fan_out + k))) return true;
        open &= ~(1U << k) & kernels.at_most(squared, limit);
      }
      if (open != 0) {
        const unsigned k = kernels.least(squared, open);
        unvisited[depth++] = static_cast<std::uint8_t>(open & ~(1U << k));
        node = node * fan_out + 1 + k;
        open = all_children;
      }
      while (open == 0) {
        if (depth == 0) return true;
        cpu().charge();
        node = (node - 1) / fan_out;
        open = unvisited[--depth];
      }
    }
    return false;
  }

  template <class Kernels>
  void scan(Kernels kernels, Range sites, Point point, NearSite& found) {
    spend(2);  // Each site must be read, too.
    if (sites.size() <= 2 || site_count() < fan_out) {
      for (Index i = sites.begin; i < sites.end; ++i) {
        const double squared = squared_to(i, point);
        if (squared <= found.squared) found = {squared, i};
      }
      return;
    }
    // Whole vectors are cheaper than parts, and the sites beside a leaf are as good as any.
    const std::size_t first = std::min<std::size_t>(sites.begin, site_count() - fan_out);
    const Lanes squared = kernels.squared_to_segments(
        [&](std::size_t k) { return cpu().read(tree_.segments, first + k); }, frame_, point);
    const unsigned nearer = kernels.at_most(squared, found.squared);
    if (nearer == 0) return;
    const unsigned k = kernels.least(squared, nearer);
    found = {squared[k], static_cast<Index>(first + k)};
  }

  const BoxTree& tree_;
  const StripTree& strips_;
  Frame frame_;
  std::array<Index, 2> recent_{no_index, no_index};
  BackOff returns_;
};

}  // namespace lockstep::detail
