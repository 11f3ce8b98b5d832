// One processor's searches in a strip tree. Sites are named by their positions as given.
#pragma once

#include <algorithm>
#include <array>

#include <lockstep/geometry/index/corridor.hpp>
#include <lockstep/geometry/index/effort.hpp>
#include <lockstep/geometry/index/strip_tree.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

namespace lockstep::detail {

template <class Cpu>
class StripTreeSearch {
 public:
  StripTreeSearch(EffortMeter<Cpu>& meter, const StripTree& tree)
      : meter_(meter), cpu_(meter.cpu()), tree_(tree) {}

  /// As `SiteSearch::improve`.
  bool improve(NearSite& found, Point point, double enough) {
    return with_best_kernels<Cpu>([&](auto kernels) {
      const auto scan = [&](const auto& site_at) {
        return kernels.squared_to_segments(site_at, Frame(), point);
      };
      return traverse(kernels, meter_.left(), found.squared, to_strips(kernels, point),
                      in_leaves(kernels, scan, found, enough));
    });
  }

  /// Seeks a site whose ends are nearer to those of `segment` than `found`, by the greater of the
  /// two distances, for at most `effort`. It stops at one that has both ends within `enough`.
  void seek_twin(NearSite& found, const Segment& segment, double enough, Effort effort) {
    const Segment ends = reversed_if(runs_backwards(segment), segment);
    with_best_kernels<Cpu>([&](auto kernels) {
      const auto to_boxes = [&](std::size_t node) {
        meter_.spend();
        return greater(
            kernels.squared_to_boxes(cpu_.read(tree_.from_boxes, node), Frame(), ends.from),
            kernels.squared_to_boxes(cpu_.read(tree_.to_boxes, node), Frame(), ends.to));
      };
      const auto scan = [&](const auto& site_at) {
        meter_.spend();
        return greater(kernels.squared_to_segments(site_at, Frame(), ends.from),
                       kernels.squared_to_segments(site_at, Frame(), ends.to));
      };
      return traverse(kernels, effort, found.squared, to_boxes,
                      in_leaves(kernels, scan, found, enough));
    });
  }

  /// A share of `way`, from its start on, that one band proves to be within `reach` of the sites.
  /// It is more than `least`, or else 0.
  double leap(const Segment& way, double reach, double least, Effort effort) {
    double share = 0;
    const auto leads_on = [&](std::size_t branch, const Branch&) {
      const Band band = cpu_.read(tree_.bands, branch);
      if (band.radius > reach) return false;
      meter_.spend(2);
      share = share_in_band(cpu_, tree_.sites, band, reach, way);
      return share > least;
    };
    with_best_kernels<Cpu>([&](auto kernels) {
      return traverse(kernels, effort, reach * reach, to_strips(kernels, way.from), leads_on);
    });
    return share > least ? share : 0;
  }

  /// Calls `visit(position, site)` for each site whose clearance from the corridor is at most
  /// `limit`, until that returns false. Visits may lower the limit.
  template <class Visit>
  void for_each_in(const Corridor& corridor, const double& limit, const Visit& visit) {
    with_best_kernels<Cpu>([&](auto kernels) {
      const auto of_strips = [&](std::size_t node) {
        meter_.spend(2);
        return clearances(kernels, corridor, cpu_.read(tree_.axes, node),
                          cpu_.read(tree_.strips, node));
      };
      return traverse<true>(
          kernels, meter_.left(), limit, of_strips, [&](std::size_t, const Branch& at) {
            if (at.node != no_index) return false;
            meter_.spend(2);
            const auto site_at = [&](std::size_t k) {
              return cpu_.read(tree_.sites,
                               std::min<std::size_t>(at.sites.begin + k, at.sites.end - 1));
            };
            const Lanes bounds =
                clearances(kernels, corridor, [&](std::size_t k) { return site_at(k).segment; });
            return !visit_lanes(kernels, bounds, at.sites.size(), limit, [&](unsigned k) {
              const PlacedSite site = site_at(k);
              return visit(site.position, site.segment);
            });
          });
    });
  }

 private:
  static Lanes greater(Lanes some, const Lanes& others) {
    for (std::size_t k = 0; k < fan_out; ++k) some[k] = std::max(some[k], others[k]);
    return some;
  }

  template <class Kernels>
  auto to_strips(Kernels kernels, Point point) {
    return [=, this](std::size_t node) {
      meter_.spend();
      return kernels.squared_to_strips(cpu_.read(tree_.axes, node), cpu_.read(tree_.strips, node),
                                       point);
    };
  }

  /// Visits a leaf by taking the best of the squared distances that `scan(site_at)` gives.
  template <class Kernels, class Scan>
  auto in_leaves(Kernels kernels, const Scan& scan, NearSite& found, double enough) {
    return [=, this, &scan, &found](std::size_t, const Branch& branch) {
      if (branch.node != no_index) return false;
      meter_.spend(2);
      const auto first = std::min<std::size_t>(branch.sites.begin, tree_.sites.size() - fan_out);
      const Lanes squared =
          scan([&](std::size_t k) { return cpu_.read(tree_.sites, first + k).segment; });
      const unsigned nearer = kernels.at_most(squared, found.squared);
      if (nearer == 0) return false;
      const unsigned k = kernels.least(squared, nearer);
      found = {squared[k], cpu_.read(tree_.sites, first + k).position};
      return found.squared <= enough;
    };
  }

  /// Depth first, nearest child first, through the branches whose bound is at most `limit`, until
  /// `visit` returns true. Visits may lower the limit. Returns false if it gave up. Dear bounds
  /// are worth keeping until the search comes back to their node.
  template <bool keeps_bounds = false, class Kernels, class BoundsOf, class Visit>
  bool traverse(Kernels kernels, Effort effort, const double& limit, const BoundsOf& bounds_of,
                const Visit& visit) {
    struct Place {
      Index node;
      unsigned open;
    };
    constexpr unsigned all_children = (1U << fan_out) - 1;
    const Effort last = meter_.spent() + effort;
    std::array<Place, most_levels> unfinished;
    std::array<Lanes, keeps_bounds ? most_levels : 1> kept;
    std::size_t count = 0;
    unfinished[count++] = {0, all_children};
    while (count > 0) {
      if (meter_.spent() >= last) return false;
      auto [node, open] = unfinished[--count];
      const Lanes bounds = keeps_bounds && open != all_children ? kept[count] : bounds_of(node);
      while ((open &= kernels.at_most(bounds, limit)) != 0) {
        const unsigned k = kernels.least(bounds, open);
        open &= ~(1U << k);
        const Branch branch = cpu_.read(tree_.branches, node * fan_out + k);
        if (visit(node * fan_out + k, branch)) return true;
        if (branch.node == no_index) continue;
        if constexpr (keeps_bounds) kept[count] = bounds;
        if (open != 0) unfinished[count++] = {node, open};
        unfinished[count++] = {branch.node, all_children};
        break;
      }
    }
    return true;
  }

  EffortMeter<Cpu>& meter_;
  Cpu& cpu_;
  const StripTree& tree_;
};

}  // namespace lockstep::detail
