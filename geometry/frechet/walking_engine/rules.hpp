// What a sweep carries from border to border, beside the lowest place that is reached on each.
//
// A walk comes to a border either `straight` from the cell's opposite one, where it cannot fall
// back, or by a `turn` from the other, which reaches all that is free.
#pragma once

#include <algorithm>

#include <lockstep/geometry/frechet/walking_engine/sweep.hpp>

namespace lockstep::detail {

/// Lets each sweep give a lower bound that is a critical value, whether it gets through or not.
class BoundingRule {
 public:
  struct Entry {
    double at;
    double squared_bound;  ///< No walk gets here with a shorter leash, unless this is the floor.
    Index setter;          ///< The vertex that pushed the walk up to `at`, if any.
    /// An earlier vertex. Walks that came onto this edge only after it need `squared_if_late`.
    Index early = no_index;
    double squared_if_late = unbounded;
    LOCKSTEP_FIELDS(at, squared_bound, setter, early, squared_if_late)
  };

  /// Leashes up to `floor` are not told apart.
  BoundingRule(double floor, double leash) : floor_(floor * floor), leash_(leash * leash) {}

  /// No shorter leash reaches a further border.
  [[nodiscard]] double squared_to_go_on() const { return to_go_on_; }

  [[nodiscard]] Entry origin(double at) const { return {at, floor_, no_index}; }

  /// Whether the block between two boxes may be skipped. The next two functions are about it.
  bool skips(const Box& of_a, const Box& of_b) {
    if (of_a.squared_extent_from(of_b) > leash_) return false;
    in_block_ = std::max(floor_, of_a.squared_to(of_b));
    return true;
  }
  [[nodiscard]] bool is_best(const Entry& entry) const { return entry.squared_bound <= in_block_; }
  [[nodiscard]] Entry turned(const Entry& one, const Entry& other) const {
    return {0, std::max(in_block_, std::min(one.squared_bound, other.squared_bound)), no_index};
  }

  bool may_reach(double squared) { return squared <= leash_ || blocked(squared); }

  template <class Cpu>
  [[gnu::always_inline]] bool cross(Cpu& cpu, const Array<Point>& vertices, Border border,
                                    Point vertex, const LineEdge& edge, const Entry* straight,
                                    const Entry* turn, Entry& out) {
    cpu.charge();
    const Sight sight = edge.sight(vertex);
    const double own = edge.squared_to(sight);
    const FreeInterval free = edge.within(sight, leash_);
    if (free.empty()) return blocked(own);
    out = {free.low, turn != nullptr ? std::max(own, turn->squared_bound) : unbounded,
           border.vertex};
    if (straight == nullptr || straight->squared_bound >= out.squared_bound) return true;
    double needed = own;
    if (straight->setter != no_index) {
      const Sight earlier = edge.sight(cpu.read(vertices, straight->setter));
      needed = std::max(own, edge.squared_to_wait(earlier, sight));
    }
    if (straight->at > free.high) return turn != nullptr || blocked(needed);
    const double by_turn = out.squared_bound;
    out.squared_bound = std::min(by_turn, std::max(needed, straight->squared_bound));
    if (straight->early != no_index) {
      const Sight early = edge.sight(cpu.read(vertices, straight->early));
      const double if_late = std::min(by_turn, std::max(needed, straight->squared_if_late));
      out.squared_bound =
          std::clamp(edge.squared_to_wait(early, sight), out.squared_bound, if_late);
      if (out.squared_bound < if_late && early.along >= sight.along) {
        out.early = straight->early;
        out.squared_if_late = if_late;
      }
    }
    if (straight->at <= free.low) return true;
    if (turn == nullptr) {
      out.at = straight->at;
      out.setter = straight->setter;
    } else if (out.early == no_index && out.squared_bound < by_turn) {
      out.early = straight->setter;
      out.squared_if_late = by_turn;
    }
    return true;
  }

 private:
  bool blocked(double squared) {
    to_go_on_ = std::min(to_go_on_, squared);
    return false;
  }

  double floor_;
  double leash_;
  double in_block_ = 0;
  double to_go_on_ = unbounded;
};

/// Follows one real walk to each border, and keeps where the leash `floor` would first fail it.
class WitnessRule {
 public:
  struct Entry {
    double at;
    double floor_at;  ///< As `at`, with the shorter leash.
    Index setter;     ///< Of `floor_at`. Once it has failed: the vertex to wait for, if any.
    Border failure;
    LOCKSTEP_FIELDS(at, floor_at, setter, failure)

    [[nodiscard]] bool has_failed() const { return failure.vertex != no_index; }
  };

  WitnessRule(double floor, double leash) : floor_(floor * floor), leash_(leash * leash) {}

  static Entry origin(double at) { return {at, 0, no_index, {}}; }
  [[nodiscard]] bool skips(const Box& of_a, const Box& of_b) const {
    return of_a.squared_extent_from(of_b) <= floor_;
  }
  static bool is_best(const Entry&) { return true; }
  static Entry turned(const Entry&, const Entry& other) {
    return {0, 0, other.has_failed() ? other.setter : no_index, other.failure};
  }
  [[nodiscard]] bool may_reach(double squared) const { return squared <= leash_; }

  template <class Cpu>
  [[gnu::always_inline]] bool cross(Cpu& cpu, const Array<Point>&, Border border, Point vertex,
                                    const LineEdge& edge, const Entry* straight, const Entry* turn,
                                    Entry& out) const {
    cpu.charge();
    const Sight sight = edge.sight(vertex);
    const FreeInterval free = edge.within(sight, leash_);
    if (free.empty()) return false;
    out = turn != nullptr ? turned(*turn, *turn) : *straight;
    if (out.at > free.high) return false;
    out.at = std::max(out.at, free.low);
    if (out.has_failed()) return true;
    const FreeInterval tight = edge.within(sight, floor_);
    if (tight.empty() || out.floor_at > tight.high) {
      out.failure = border;
      if (tight.empty()) out.setter = no_index;
    } else if (tight.low > out.floor_at) {
      out.floor_at = tight.low;
      out.setter = border.vertex;
    }
    return true;
  }

 private:
  double floor_;
  double leash_;
};

}  // namespace lockstep::detail
