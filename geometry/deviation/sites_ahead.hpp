// The sites beside the next part of a segment, in a processor's own memory. A segment that crosses
// many sites takes many strides, and one search of the strips serves dozens of them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include <lockstep/geometry/deviation/envelope.hpp>
#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

class SitesAhead {
 public:
  void clear() { end_ = -1; }
  /// All sites within this distance of the envelope's part of the segment are here.
  [[nodiscard]] double width_for(const LowerEnvelope& envelope) const {
    return envelope.end() <= end_ ? width_ : -1;
  }

  /// From the envelope's beginning on.
  template <class Cpu>
  void refill(SiteSearch<Cpu>& search, const LowerEnvelope& envelope, double stride, double width) {
    const double length = envelope.length();
    end_ = -1;
    width_ = width;
    if (!refills_.is_due()) return;
    for (bool may_shorten = true; end_ < 0 && may_shorten;) {
      const double end = std::min(length, envelope.begin() + strides_ * stride);
      may_shorten = strides_ > fewest_strides;
      if (!gather(search, envelope, end)) {
        strides_ = std::max((end - envelope.begin()) / stride / 2, fewest_strides);
        continue;
      }
      end_ = end;
      if (count_ < most_sites / 2 && end < length) strides_ *= 1.25;
    }
    refills_.record(end_ >= 0);
  }

  /// As `StripTreeSearch::for_each_in`, for the envelope's part of the segment.
  template <class Cpu, class Visit>
  void for_each_in(SiteSearch<Cpu>& search, const LowerEnvelope& envelope, const Corridor& corridor,
                   const double& limit, const Visit& visit) const {
    with_best_kernels<Cpu>([&](auto kernels) {
      std::array<std::uint8_t, most_sites> near;
      std::size_t count = 0;
      for (std::size_t group = 0; group * fan_out < count_; ++group) {
        search.spend();
        for (unsigned bits = kernels.at_most(begins_[group], envelope.end()) &
                             ~kernels.at_most(ends_[group], envelope.begin());
             bits != 0; bits &= bits - 1) {
          near[count++] = static_cast<std::uint8_t>(group * fan_out + std::countr_zero(bits));
        }
      }
      for (std::size_t first = 0; first < count; first += fan_out) {
        search.spend();
        const auto place = [&](std::size_t k) { return near[std::min(first + k, count - 1)]; };
        const Lanes bounds =
            clearances(kernels, corridor, [&](std::size_t k) { return sites_[place(k)]; });
        const auto show = [&](unsigned k) { return visit(indices_[place(k)], sites_[place(k)]); };
        if (!visit_lanes(kernels, bounds, std::min(fan_out, count - first), limit, show)) return;
      }
    });
  }

 private:
  static constexpr std::size_t most_sites = 128;
  static constexpr double fewest_strides = 3;

  /// Returns whether they fit.
  template <class Cpu>
  bool gather(SiteSearch<Cpu>& search, const LowerEnvelope& envelope, double end) {
    const double middle = (envelope.begin() + end) / 2;
    const Corridor way{envelope.point_at(middle), envelope.direction(), end - middle};
    count_ = 0;
    search.in_strips().for_each_in(way, width_, [&](Index index, const Segment& site) {
      if (++count_ > most_sites) return false;
      indices_[count_ - 1] = index;
      sites_[count_ - 1] = site;
      return true;
    });
    if (count_ > most_sites) return false;
    const double width = width_ + Corridor::rounding;
    for (std::size_t k = 0; k < divide_up(count_, fan_out) * fan_out; ++k) {
      search.cpu().charge();
      const auto [first, last] = k < count_ ? passage(way, width, sites_[k]) : Passage{};
      begins_[k / fan_out][k % fan_out] = middle + first - width;
      ends_[k / fan_out][k % fan_out] = middle + last + width;
    }
    return true;
  }

  struct Passage {
    double first = unbounded;
    double last = unbounded;
  };

  /// From where to where along the way a site is within `width` of the way's line.
  static Passage passage(const Corridor& way, double width, const Segment& site) {
    const Point from = turned(difference(site.from, way.middle), way.direction);
    const Point along = turned(difference(site.to, site.from), way.direction);
    const auto reaching = [&](double side, double if_parallel) {
      return from.x + along.x * (along.y == 0 ? if_parallel
                                              : std::clamp((side - from.y) / along.y, 0.0, 1.0));
    };
    const double one = reaching(-width, 0);
    const double other = reaching(width, 1);
    return {std::min(one, other), std::max(one, other)};
  }

  double end_ = -1;
  double width_ = 0;
  double strides_ = 12;  // That one search is for.
  BackOff refills_;
  std::size_t count_ = 0;
  std::array<Index, most_sites> indices_;
  std::array<Segment, most_sites> sites_;
  /// The places on the segment between which each site matters.
  std::array<Lanes, most_sites / fan_out> begins_;
  std::array<Lanes, most_sites / fan_out> ends_;
};

}  // namespace lockstep::detail
