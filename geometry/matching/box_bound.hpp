// One processor's lower bound for a box of motions, from a pool of witnesses.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include <lockstep/geometry/index/site_search.hpp>
#include <lockstep/geometry/matching/minorants.hpp>
#include <lockstep/geometry/matching/sizes.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

/// The two sets, each centred on the origin, and their witnesses.
struct MatchScene {
  BoxTree a;
  BoxTree b;
  double radius_of_a = 0;
  Array<PoolWitness> pool;
  Index witnesses = 0;
  bool is_directed = false;
  SetSizes sizes_of_a{};
  SetSizes sizes_of_b{};
  StripTree no_strips{};
};

template <class Cpu>
class BoxBounder {
 public:
  BoxBounder(Cpu& cpu, const MatchScene& scene, const MotionBox& box)
      : cpu_(cpu),
        scene_(scene),
        box_(box),
        pose_(box.centre),
        play_(box.half),
        in_a_(cpu, scene.a, scene.no_strips, Frame()),
        in_b_(cpu, scene.b, scene.no_strips, Frame()) {}

  /// The box with its bound and estimate. It stops once the bound is at least `target`.
  MotionBox bounded(double target) {
    box_.estimate = 0;
    raise(size_excess(scene_.sizes_of_a, pose_.scale * play_.shrink, scene_.sizes_of_b, 1));
    if (!scene_.is_directed) {
      raise(size_excess(scene_.sizes_of_b, 1, scene_.sizes_of_a, pose_.scale / play_.shrink));
    }
    const Index first = std::min(box_.worst, scene_.witnesses - 1);
    for (Index k = 0; k < scene_.witnesses && box_.lower < target; ++k) {
      const Index i = k == 0 ? first : k - (k <= first ? 1 : 0);
      Placed witness;
      const auto enough = [&] { return std::min(box_.estimate, target + witness.play); };
      if (!is_beyond(i, witness, enough)) continue;
      if (witness.distance > box_.estimate) box_.worst = i;
      box_.estimate = std::max(box_.estimate, witness.distance);
      raise(lower_bound_from(witness));
    }
    if (box_.lower < target && box_.estimate > target && 2 * play() < box_.estimate) {
      balance(target);
    }
    return box_;
  }

  /// The most that the box moves any point of a.
  [[nodiscard]] double play() const { return play_.at(scene_.radius_of_a * pose_.scale); }
  [[nodiscard]] std::uint64_t measurements() const { return measurements_; }

  /// The witness with its `site` and its `rival`.
  PoolWitness with_sites(PoolWitness given) {
    Placed witness = place(given);
    measure(witness, 0);
    given.site = witness.site;
    const double squared_radius = std::pow(witness.distance / witness.unit * (1 + 0x1p-20), 2);
    search_for(witness).for_each_within(witness.point, squared_radius, [&](Index site) {
      if (midway_to(witness, site).is_peak) given.rival = site;
      return given.rival == no_index;
    });
    return given;
  }

 private:
  using Placed = PlacedWitness;

  /// Covers the rounding of every bound, as the sets and the poses that matter are of size 1.
  static constexpr double margin = 0x1p-44;

  void raise(double bound) { box_.lower = std::max(box_.lower, bound - margin); }
  SiteSearch<Cpu>& search_for(const Placed& witness) { return witness.is_of_a ? in_b_ : in_a_; }

  Placed place(const PoolWitness& witness) {
    cpu_.charge();
    Placed placed(witness, pose_, play_);
    if (witness.rival == no_index) return placed;
    const Midway midway = midway_to(placed, witness.rival);
    if (!midway.is_peak) return placed;
    placed.share = midway.share;
    return {placed, pose_, play_};
  }

  Midway midway_to(const Placed& witness, Index rival) {
    SiteSearch<Cpu>& search = search_for(witness);
    const Segment nearest = search.site(witness.site);
    return {witness, pose_, nearest, search.site(rival)};
  }

  /// Places the pool's witness i and measures it, unless a larger box has found it harmless.
  template <class Enough>
  bool is_beyond(Index i, Placed& witness, const Enough& enough) {
    const std::uint64_t bit = i < 64 ? std::uint64_t{1} << i : 0;
    cpu_.charge();
    ++measurements_;
    if ((box_.harmless & bit) != 0) return false;
    witness = place(cpu_.read(scene_.pool, i));
    const bool is_known = measure(witness, enough());
    if (witness.distance + witness.play < box_.lower) box_.harmless |= bit;
    return is_known;
  }

  /// Whether its distance is above `enough`. Only then is it known.
  bool measure(Placed& witness, double enough) {
    SiteSearch<Cpu>& search = search_for(witness);
    search.allow(std::numeric_limits<Effort>::max() / 2);
    const double squared_enough = enough > 0 ? std::pow(enough / witness.unit, 2) : 0;
    NearSite found{search.squared_to(witness.site, witness.point), witness.site};
    if (found.squared > squared_enough) {
      poll_interruption();
      search.improve(found, witness.point, squared_enough);
    }
    witness.site = found.site;
    witness.distance = witness.unit * std::sqrt(found.squared);
    return found.squared > squared_enough;
  }

  /// A witness of b stands still. Either a moves, or in a's coordinates the witness does.
  [[nodiscard]] double lower_bound_from(const Placed& witness) const {
    if (witness.is_of_a) return witness.distance - witness.play;
    return std::max(witness.distance - play(), play_.shrink * witness.distance - witness.play);
  }

  void balance(double target) {
    std::array<Placed, most_minorants> farthest;
    std::size_t count = 0;
    for (Index i = 0; i < scene_.witnesses; ++i) {
      Placed witness;
      const double to_beat = count == most_minorants ? farthest.back().distance : 0;
      if (!is_beyond(i, witness, [&] { return std::max(to_beat, target - witness.play); }))
        continue;
      count = std::min(count + 1, most_minorants);
      std::size_t k = count - 1;
      for (; k > 0 && farthest[k - 1].distance < witness.distance; --k) {
        cpu_.charge();
        farthest[k] = farthest[k - 1];
      }
      farthest[k] = witness;
    }
    if (count == 0) return;
    std::array<Minorant, most_minorants> minorants;
    std::size_t known = 0;
    for (std::size_t k = 0; k < count; ++k) {
      ++measurements_;
      MinorantFinder finder(search_for(farthest[k]), box_.half, pose_, play_);
      if (const auto minorant = finder.best_for(farthest[k])) minorants[known++] = *minorant;
    }
    if (known > 0) raise(balanced_bound(cpu_, std::span(minorants).first(known), play()));
  }

  Cpu& cpu_;
  const MatchScene& scene_;
  MotionBox box_;
  Pose pose_;
  BoxPlay play_;
  SiteSearch<Cpu> in_a_;
  SiteSearch<Cpu> in_b_;
  std::uint64_t measurements_ = 0;
};

}  // namespace lockstep::detail
