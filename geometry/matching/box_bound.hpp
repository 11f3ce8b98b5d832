// One processor's lower bound for a box of motions, from a pool of witnesses. A witness is a point
// of either set, and under every motion its distance from the other set is a lower bound.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include <lockstep/geometry/index/site_search.hpp>
#include <lockstep/geometry/matching/balance.hpp>
#include <lockstep/geometry/matching/sizes.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

struct PoolWitness {
  Point point;
  bool is_of_a = true;
  Index site = 0;  ///< Of the other set: where a search begins.
  LOCKSTEP_FIELDS(point, is_of_a, site)
};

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
      Placed witness = place(cpu_.read(scene_.pool, i));
      if (!measure(witness, std::min(box_.estimate, target + witness.play))) continue;
      if (witness.distance > box_.estimate) box_.worst = i;
      box_.estimate = std::max(box_.estimate, witness.distance);
      raise(lower_bound_from(witness));
    }
    if (box_.lower < target && box_.estimate > target && play() < 4 * box_.estimate) {
      balance(target);
    }
    return box_;
  }

  /// The most that the box moves any point of a.
  [[nodiscard]] double play() const { return play_.at(scene_.radius_of_a * pose_.scale); }
  [[nodiscard]] std::uint64_t measurements() const { return measurements_; }

  Index nearest_site(const PoolWitness& given) {
    Placed witness = place(given);
    measure(witness, 0);
    return witness.site;
  }

 private:
  /// A witness at the box's centre.
  struct Placed {
    bool is_of_a;
    Point arm;
    Point point;  ///< In the other set's coordinates.
    double unit;  ///< Their length in b's.
    double play;
    Index site;
    double distance = 0;
  };

  /// Covers the rounding of every bound, as the sets and the poses that matter are of size 1.
  static constexpr double margin = 0x1p-44;

  void raise(double bound) { box_.lower = std::max(box_.lower, bound - margin); }
  SiteSearch<Cpu>& search_for(const Placed& witness) { return witness.is_of_a ? in_b_ : in_a_; }

  Placed place(const PoolWitness& witness) {
    cpu_.charge();
    const Point arm =
        witness.is_of_a ? pose_.turned(witness.point) : difference(witness.point, pose_.shift);
    const Point point = witness.is_of_a ? Point{arm.x + pose_.shift.x, arm.y + pose_.shift.y}
                                        : pose_.turned_back(arm);
    return {witness.is_of_a,
            arm,
            point,
            witness.is_of_a ? 1 : pose_.scale,
            play_.at(length_of({{}, arm})),
            witness.site};
  }

  /// Whether its distance is above `enough`. Only then is it known.
  bool measure(Placed& witness, double enough) {
    ++measurements_;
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
      Placed witness = place(cpu_.read(scene_.pool, i));
      const double to_beat = count == most_minorants ? farthest.back().distance : 0;
      if (!measure(witness, std::max(to_beat, target - witness.play))) continue;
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
      if (const auto minorant = minorant_of(farthest[k])) minorants[known++] = *minorant;
    }
    if (known > 0) raise(balanced_bound(cpu_, std::span(minorants).first(known), play()));
  }

  /// Nothing if too many sites could become its nearest.
  std::optional<Minorant> minorant_of(const Placed& witness) {
    ++measurements_;
    const auto [x, y] = witness.arm;
    const MotionVector& half = box_.half;
    std::array<Point, 4> moves = {{{half[shift_x], 0},
                                   {0, half[shift_y]},
                                   {-y * half[turn_angle], x * half[turn_angle]},
                                   {x * half[log_scale], y * half[log_scale]}}};
    for (Point& move : moves) {
      cpu_.charge();
      if (!witness.is_of_a) move = pose_.turned_back({-move.x, -move.y});
    }
    const double arm = length_of({{}, witness.arm});
    const double reach = play_.shift + play_.spin * arm;
    std::optional<Minorant> minorant = along_moves(witness, moves, reach / witness.unit);
    if (!minorant) return minorant;
    minorant->value = minorant->value * witness.unit - play_.bend * arm;
    if (witness.is_of_a) return minorant;
    // Undoing a motion also turns its shift, and the distance grows with the scale.
    minorant->value -= (play_.bend + play_.spin) * play_.shift;
    for (double& slope : minorant->slope) slope *= witness.unit;
    if (half[log_scale] > 1) return std::nullopt;
    minorant->slope[log_scale] += half[log_scale] * minorant->value;
    minorant->value -= half[log_scale] * reach;
    return minorant;
  }

  /// For a point that goes straight, by any sum of the `moves` and at most `reach` far. The
  /// distance to a site is at least that to any line that has the site behind it.
  std::optional<Minorant> along_moves(const Placed& witness, const std::array<Point, 4>& moves,
                                      double reach) {
    constexpr Effort most_effort = 96;
    SiteSearch<Cpu>& search = search_for(witness);
    const auto away_from = [&](const Segment& site) {
      const Point offset = offset_from(site, witness.point);
      const double length = length_of({{}, offset});
      return length > 0x1p-400 ? Point{offset.x / length, offset.y / length} : Point{};
    };
    const auto clearance = [&](const Segment& site, Point direction) {
      return std::min(dot(direction, difference(witness.point, site.from)),
                      dot(direction, difference(witness.point, site.to)));
    };
    const Point outwards = away_from(search.site(witness.site));
    double value = clearance(search.site(witness.site), outwards);
    double squared_radius = std::pow(value + 2 * reach, 2);
    search.allow(most_effort);
    const bool is_whole = search.for_each_within(witness.point, squared_radius, [&](Index index) {
      const Segment site = search.site(index);
      const double by_nearest = clearance(site, outwards);
      if (by_nearest >= value) return true;
      cpu_.charge(moves.size());
      const Point own = away_from(site);
      double by_own = clearance(site, own);
      for (const Point move : moves) by_own -= std::abs(dot(difference(own, outwards), move));
      value = std::min(value, std::max(by_nearest, by_own));
      squared_radius = std::pow(std::max(0.0, value + 2 * reach), 2);
      return true;
    });
    if (!is_whole) return std::nullopt;
    Minorant minorant{value};
    for (std::size_t k = 0; k < moves.size(); ++k) minorant.slope[k] = dot(outwards, moves[k]);
    return minorant;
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
