// Linear functions that stay below a witness's distance over a whole box of motions.
//
// A witness midway between two sites comes nearer to one of them whichever way it moves. So it may
// *slide* along its own segment, by a linear function of the motion that keeps it midway.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <lockstep/geometry/index/site_search.hpp>
#include <lockstep/geometry/matching/balance.hpp>
#include <lockstep/geometry/matching/witness.hpp>

namespace lockstep::detail {

template <class Cpu>
class MinorantFinder {
 public:
  /// `search` is in the other set.
  MinorantFinder(SiteSearch<Cpu>& search, const MotionVector& half, const Pose& pose,
                 const BoxPlay& play)
      : search_(search), half_(half), pose_(pose), play_(play) {}

  /// Nothing if too many sites could become its nearest.
  std::optional<Minorant> best_for(const PlacedWitness& witness) {
    const std::optional<Minorant> fixed = minorant_of(witness, moves_of(witness), 0);
    if (!fixed || rival_ == no_index) return fixed;
    const std::optional<Minorant> slid = sliding(witness, search_.site(rival_));
    return slid && slid->value > fixed->value ? slid : fixed;
  }

 private:
  /// How far each axis of the box takes a point, in the other set's coordinates.
  using Moves = std::array<Point, 4>;

  Moves moves_of(const PlacedWitness& witness) {
    const auto [x, y] = witness.arm;
    Moves moves = {{{half_[shift_x], 0},
                    {0, half_[shift_y]},
                    {-y * half_[turn_angle], x * half_[turn_angle]},
                    {x * half_[log_scale], y * half_[log_scale]}}};
    for (Point& move : moves) {
      search_.cpu().charge();
      if (!witness.is_of_a) move = pose_.turned_back({-move.x, -move.y});
    }
    return moves;
  }

  /// Nothing if it would leave its segment.
  std::optional<Minorant> sliding(PlacedWitness witness, const Segment& rival) {
    const auto [way, across, midway, is_peak] =
        Midway(witness, pose_, search_.site(witness.site), rival);
    if (!is_peak) return std::nullopt;
    witness.share = midway;
    witness = PlacedWitness(witness, pose_, play_);
    Moves moves = moves_of(witness);
    double shares = 0;
    for (Point& move : moves) {
      search_.cpu().charge();
      const double share = -dot(across, move) / dot(across, way);
      move = {move.x + share * way.x, move.y + share * way.y};
      shares += std::abs(share);
    }
    if (!(shares <= std::min(witness.share, 1 - witness.share))) return std::nullopt;
    return minorant_of(witness, moves, shares * witness.unit * length_of({{}, way}));
  }

  /// The `moves` include a slide of at most that length.
  std::optional<Minorant> minorant_of(const PlacedWitness& witness, const Moves& moves,
                                      double slide) {
    const double arm = length_of({{}, witness.arm});
    const double reach = play_.shift + slide + play_.spin * arm;
    std::optional<Minorant> minorant = along_moves(witness, moves, reach / witness.unit);
    if (!minorant) return minorant;
    // The slide is turned too, and so is the shift when a motion is undone.
    const double turned = slide + (witness.is_of_a ? 0 : play_.shift);
    minorant->value =
        minorant->value * witness.unit - play_.bend * arm - (play_.bend + play_.spin) * turned;
    if (witness.is_of_a) return minorant;
    // The distance grows with the scale.
    for (double& slope : minorant->slope) slope *= witness.unit;
    if (half_[log_scale] > 1) return std::nullopt;
    minorant->slope[log_scale] += half_[log_scale] * minorant->value;
    minorant->value -= half_[log_scale] * reach;
    return minorant;
  }

  /// For a point that goes straight, by any sum of the `moves` and at most `reach` far.
  std::optional<Minorant> along_moves(const PlacedWitness& witness, const Moves& moves,
                                      double reach) {
    constexpr Effort most_effort = 96;
    const Point point = witness.point;
    const Point outwards = away_from(search_.site(witness.site), point);
    double value = clearance(search_.site(witness.site), point, outwards);
    double squared_radius = std::pow(value + 2 * reach, 2);
    rival_ = no_index;
    search_.allow(most_effort);
    const bool is_whole = search_.for_each_within(point, squared_radius, [&](Index index) {
      const Segment site = search_.site(index);
      const double by_nearest = clearance(site, point, outwards);
      if (by_nearest >= value) return true;
      search_.cpu().charge(moves.size());
      const Point own = away_from(site, point);
      double by_own = clearance(site, point, own);
      for (const Point move : moves) by_own -= std::abs(dot(difference(own, outwards), move));
      if (by_own >= value) return true;
      rival_ = index;
      value = std::max(by_nearest, by_own);
      squared_radius = std::pow(std::max(0.0, value + 2 * reach), 2);
      return true;
    });
    if (!is_whole) return std::nullopt;
    Minorant minorant{value};
    for (std::size_t k = 0; k < moves.size(); ++k) minorant.slope[k] = dot(outwards, moves[k]);
    return minorant;
  }

  SiteSearch<Cpu>& search_;
  const MotionVector& half_;
  const Pose& pose_;
  const BoxPlay& play_;
  Index rival_ = no_index;  // The site that lowered the latest minorant most.
};

}  // namespace lockstep::detail
