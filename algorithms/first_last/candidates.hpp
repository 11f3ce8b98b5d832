// What the steps of first-last intersection share: candidates, and tasks that walk the tree.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/curve_order.hpp>

namespace lockstep::detail {

/// A point that a red curve has in common with the blue set: where `blue` passes to the side
/// `direction` of it, or else an event.
struct Candidate {
  Index red = no_index;  ///< `no_index` for no candidate.
  Index blue = no_index;
  Index event = no_index;
  Sign direction = Sign::zero;
  LOCKSTEP_FIELDS(red, blue, event, direction)

  friend bool operator==(const Candidate&, const Candidate&) = default;
};

template <class Cpu, class Curves>
auto point_of(Cpu& cpu, const CurveOrder<Curves>& order, const Candidate& candidate) {
  if (candidate.event != no_index) return cpu.read(order.tree.events, candidate.event);
  return order.curves.crossing(cpu, candidate.red, candidate.blue, candidate.direction).value();
}

/// Keeps the first, or the last, of the candidates offered.
template <class Curves>
class Outermost {
 public:
  Outermost(const CurveOrder<Curves>& order, End end) : order_(order), end_(end) {}

  template <class Cpu>
  [[gnu::noinline]] void offer(Cpu& cpu, const Candidate& candidate) {
    const auto point = point_of(cpu, order_, candidate);
    const Sign better = end_ == End::left ? Sign::negative : Sign::positive;
    if (best_.red != no_index && order_.curves.compare(cpu, point, point_) != better) return;
    best_ = candidate;
    point_ = point;
  }

  [[nodiscard]] const Candidate& best() const { return best_; }

 private:
  const CurveOrder<Curves>& order_;
  End end_;
  Candidate best_;
  typename Curves::Point point_{};
};

/// Deals the levels of the tree out to tasks: the same number of consecutive ones to each.
class LevelTasks {
 public:
  LevelTasks(const Slabs& slabs, Index levels_per_task)
      : levels_(slabs.levels()),
        per_task_(std::clamp<Index>(levels_per_task, 1, levels_)),
        per_item_(divide_up(levels_, per_task_)),
        is_wide_(levels_per_task != no_index) {}

  [[nodiscard]] std::size_t count(std::size_t items) const { return items * per_item_; }
  /// The estimate of ticks that a `Label` takes.
  [[nodiscard]] std::size_t weight() const { return 4 * std::size_t{per_task_}; }
  [[nodiscard]] Index item(std::size_t task) const { return static_cast<Index>(task / per_item_); }
  [[nodiscard]] Range levels(std::size_t task) const {
    const auto first = static_cast<Index>(task % per_item_) * per_task_;
    return {first, std::min(first + per_task_, levels_)};
  }

  /// The lemma for a step with `count(items)` tasks.
  template <Machine M>
  proof::List tasks_for(M& machine, std::size_t items) const {
    if (!is_wide_)
      return {machine,
              {"one task for each curve or event", bounds::n, "Theorem 1, second form"},
              count(items),
              items};
    return {machine,
            {"at most ⌈log n⌉ + 1 tasks for each curve or event", bounds::n_log_n,
             "Theorem 1, first form"},
            count(items),
            items * levels_};
  }

  /// The lemma for a task that takes a turn at up to `nodes` nodes of each of its levels.
  template <class Cpu>
  proof::Loop visits(Cpu& cpu, std::size_t nodes) const {
    return {cpu,
            {"a task visits at most 4 nodes on each of its levels",
             is_wide_ ? bounds::constant : bounds::log_n,
             "Section 2: a curve is in two cover-lists and two end-lists there"},
            nodes * per_task_};
  }

 private:
  Index levels_;
  Index per_task_;
  std::size_t per_item_;
  bool is_wide_;
};

}  // namespace lockstep::detail
