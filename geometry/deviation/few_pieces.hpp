// A percentile among so few pieces that one processor holds them. It selects among the distances at
// which a piece begins or ends, and between the last two it solves by Newton's method.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include <lockstep/geometry/deviation/piece.hpp>
#include <lockstep/geometry/index/frame.hpp>

namespace lockstep::detail {

template <class Cpu>
class FewPieces {
 public:
  static constexpr std::size_t most = 128;

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): most of the room is never used.
  explicit FewPieces(Cpu& cpu) : cpu_(cpu) {}

  /// A segment that is cut again may yield more pieces than it did. Then nothing can be found.
  [[nodiscard]] bool is_overfull() const { return count_ > most; }

  void add(const DistancePiece& piece) {
    cpu_.charge();
    if (piece.weight == 0 || count_++ >= most) return;
    const auto [first, last, height, weight] = piece;
    const double least = piece.least();
    const double kink = first < 0 && last > 0 ? piece.distance_at(std::min(-first, last)) : least;
    held_[count_ - 1] = {first, last, height, weight, least, kink, piece.greatest()};
  }

  /// The least distance within which that weight lies, which is positive. Unbounded if none.
  double distance_of(double wanted) {
    Bracket bracket{.open = count_, .lacking = wanted};
    while (const std::optional<double> pivot = pivot_in(bracket)) narrow(bracket, *pivot);
    return bracket.open == 0 ? bracket.high : solve(bracket);
  }

 private:
  struct Held {
    double first, last, height, weight;
    double least;
    double kink;  ///< Below this it has each distance twice.
    double greatest;

    [[nodiscard]] double weight_up_to(double v) const {
      return weight * ((std::clamp(v, first, last) - std::clamp(-v, first, last)) / (last - first));
    }
  };

  /// Too little lies within `low`. The pieces that reach in between stand first.
  struct Bracket {
    double low = -1;
    double high = unbounded;
    std::size_t open;
    double lacking;
  };

  /// Nothing if no piece begins, ends or has its kink inside.
  std::optional<double> pivot_in(const Bracket& bracket) {
    for (std::size_t k = 0, i = bracket.open / 2; k < bracket.open; ++k) {
      cpu_.charge();
      for (const double distance : {held_[i].greatest, held_[i].least, held_[i].kink}) {
        if (bracket.low < distance && distance < bracket.high) return distance;
      }
      i = i + 1 == bracket.open ? 0 : i + 1;
    }
    return std::nullopt;
  }

  void narrow(Bracket& bracket, double pivot) {
    double whole = 0;
    double parts = 0;
    for (std::size_t i = 0; i < bracket.open; ++i) {
      cpu_.charge();
      const Held& one = held_[i];
      whole += one.greatest <= pivot ? one.weight : 0;
      if (one.least < pivot && pivot < one.greatest)
        parts += one.weight_up_to(DistancePiece{.height = one.height}.v_at(pivot));
    }
    const bool is_enough = whole + parts >= bracket.lacking;
    (is_enough ? bracket.high : bracket.low) = pivot;
    if (!is_enough) bracket.lacking -= whole;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < bracket.open; ++i) {
      cpu_.charge();
      if (is_enough ? held_[i].least < pivot : held_[i].greatest > pivot)
        std::swap(held_[kept++], held_[i]);
    }
    bracket.open = kept;
  }

  /// The weight is convex in the v of the highest piece, so steps from above never pass the root.
  double solve(const Bracket& bracket) {
    DistancePiece highest;
    for (std::size_t i = 0; i < bracket.open; ++i) {
      cpu_.charge();
      highest.height = std::max(highest.height, held_[i].height);
    }
    double u = highest.v_at(bracket.high);
    constexpr int most_steps = 64;
    for (int step = 0; step < most_steps && u > 0; ++step) {
      double excess = -bracket.lacking;
      double slope = 0;
      for (std::size_t i = 0; i < bracket.open; ++i) {
        cpu_.charge();
        const Held& one = held_[i];
        const double rest = (highest.height - one.height) * (highest.height + one.height);
        const double v = rest == 0 ? u : std::sqrt(u * u + rest);
        excess += one.weight_up_to(v);
        slope += (one.kink >= bracket.high ? 2 : 1) * one.weight / (one.last - one.first) * (u / v);
      }
      const double next = u - excess / slope;
      if (!(next < u)) {
        if (step == 0) return bracket.high;
        break;
      }
      u = std::max(next, 0.0);
    }
    return std::clamp(highest.distance_at(u), bracket.low, bracket.high);
  }

  Cpu& cpu_;
  std::array<Held, most> held_;
  std::size_t count_ = 0;
};

}  // namespace lockstep::detail
