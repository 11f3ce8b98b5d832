#include <lockstep/geometry/index/bands.hpp>

#include <array>
#include <cstdint>
#include <utility>

namespace lockstep::detail {
namespace {

/// Joins up to eight sites or bands into one band.
///
/// On a line across all of them, go from rail to rail. A point between the first rail and the last
/// lies between two successive ones: inside one member, which is convex, or in a gap. The width of
/// a gap is linear along the axis, so it is greatest at an end. That holds for any order of the
/// members and for any subset; sorting them only makes the gaps small.
class BandJoiner {
 public:
  explicit BandJoiner(Point axis) : band_{axis, -unbounded, unbounded, 0} {}

  void add_site(Index index, const Segment& site) {
    const Rail rail(site, band_.axis);
    if (!rail.is_flat) return;
    keep_between(rail.from.x, rail.from.x + rail.run);
    members_[count_++] = {{{{rail, index}, {rail, index}}}};
  }

  void add_band(const Band& band, const Segment& low, const Segment& high) {
    const Member member{{{{Rail(low, band_.axis), band.low}, {Rail(high, band_.axis), band.high}}}};
    if (!member.sides[0].rail.is_flat || !member.sides[1].rail.is_flat) return;
    for (const Segment& site : {low, high}) {
      const Rail rail(site, band.axis);
      const auto corner = [&](double along) {
        return turned(point_at(site, (along - rail.from.x) / rail.run), band_.axis).x;
      };
      keep_between(corner(band.begin), corner(band.end));
    }
    band_.radius = std::max(band_.radius, band.radius);
    members_[count_++] = member;
  }

  template <class Cpu>
  Band joined(Cpu& cpu) {
    const Band none{band_.axis};
    if (count_ == 0 || band_.begin >= band_.end) return none;
    const auto order = sorted(cpu);
    for (std::size_t k = 1; k < count_; ++k) {
      cpu.charge();
      const auto [at_begin, at_end] = widths(members_[order[k - 1]], members_[order[k]]);
      band_.radius = std::max({band_.radius, at_begin / 2, at_end / 2});
    }
    const Member& first = members_[order[0]];
    const Member& last = members_[order[count_ - 1]];
    band_.low = first.sides[0].site;
    band_.high = last.sides[1].site;
    const auto [at_begin, at_end] = widths(last, first);
    return at_begin <= 0 && at_end <= 0 ? band_ : none;
  }

 private:
  struct Side {
    Rail rail;
    Index site = 0;
  };
  struct Member {
    std::array<Side, 2> sides;
  };

  void keep_between(double one, double other) {
    band_.begin = std::max(band_.begin, std::min(one, other));
    band_.end = std::min(band_.end, std::max(one, other));
  }

  /// From the high side of `below` to the low side of `above`, at both ends.
  [[nodiscard]] std::array<double, 2> widths(const Member& below, const Member& above) const {
    const auto at = [&](double along) {
      return above.sides[0].rail.at(along) - below.sides[1].rail.at(along);
    };
    return {at(band_.begin), at(band_.end)};
  }

  template <class Cpu>
  std::array<std::uint8_t, fan_out> sorted(Cpu& cpu) {
    const double middle = (band_.begin + band_.end) / 2;
    Lanes heights{};
    for (std::size_t k = 0; k < count_; ++k) {
      auto& [low, high] = members_[k].sides;
      if (low.rail.at(middle) > high.rail.at(middle)) std::swap(low, high);
      heights[k] = low.rail.at(middle);
    }
    std::array<std::uint8_t, fan_out> order{};
    for (std::size_t k = 0; k < count_; ++k) {
      cpu.charge(count_);
      std::size_t rank = 0;
      for (std::size_t j = 0; j < k; ++j) rank += heights[j] <= heights[k] ? 1 : 0;
      for (std::size_t j = k + 1; j < count_; ++j) rank += heights[j] < heights[k] ? 1 : 0;
      order[rank] = static_cast<std::uint8_t>(k);
    }
    return order;
  }

  Band band_;
  std::array<Member, fan_out> members_;
  std::size_t count_ = 0;
};

}  // namespace

template <Machine M>
void find_bands(M& machine, const Array<PlacedSite>& sites, const EndSplits& splits,
                const Array<Band>& bands) {
  for (std::size_t level = splits.levels.size() - 1; level-- > 0;) {
    const std::size_t first = splits.levels[level];
    machine.step({"join bands", 8 * fan_out}, splits.levels[level + 1] - first,
                 [=, branches = splits.branches](auto& cpu) {
                   const auto [range, node] = cpu.read(branches, first + cpu.id());
                   if (range.empty()) return;
                   const auto site = [&](Index i) { return cpu.read(sites, i).segment; };
                   BandJoiner joiner(cpu.read(bands, first + cpu.id()).axis);
                   if (node == no_index) {
                     for (Index i = range.begin; i < range.end; ++i) joiner.add_site(i, site(i));
                   } else {
                     for (std::size_t k = 0; k < fan_out; ++k) {
                       const Band band = cpu.read(bands, node * fan_out + k);
                       if (band.radius == unbounded) continue;
                       joiner.add_band(band, site(band.low), site(band.high));
                     }
                   }
                   cpu.write(bands, first + cpu.id(), joiner.joined(cpu));
                 });
  }
}

template void find_bands(Native&, const Array<PlacedSite>&, const EndSplits&, const Array<Band>&);
template void find_bands(Simulator&, const Array<PlacedSite>&, const EndSplits&,
                         const Array<Band>&);

}  // namespace lockstep::detail
