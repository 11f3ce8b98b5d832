// Plane sweeps for few processors. The events are cut into stretches, and a task sweeps one: it
// takes in the curves that reach it, and then keeps those that cross its line in order of y.
// CREW, O(n log n) time and O(n) memory for each task. docs/textbook.md counts the turns.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lockstep/algorithms/curve_order.hpp>
#include <lockstep/algorithms/detail/splay_list.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

inline constexpr Bound sweep_count = bounds::min_of(bounds::processors, bounds::log_n);
inline constexpr proof::Contract sweeping("plane sweeps", bounds::n_log_n,
                                          bounds::n_log_n* sweep_count);

/// Whether a sweep's O(n log n) time keeps up with all processors, if they share O(n log² n) work.
template <Machine M, class Curves>
bool sweeps_keep_up(const M& machine, const Curves& curves) {
  const std::size_t n = size_of_curves(curves);
  return machine.processors() <= std::min(n / 16, 2 * log2_up(n));
}

/// What the tasks share. The first `stretches` of them sweep from the left, and any others back.
template <class Curves>
struct Sweeps {
  template <Machine M>
  Sweeps(M& machine, const Curves& curves, std::size_t directions)
      : order{curves, tree_without_lists(machine, curves, MergeSort())} {
    for (const End end : both_ends) {
      ends[static_cast<Index>(end)] = sort_endpoints(
          machine, end == End::left ? "left ends" : "right ends", order.tree.spans,
          {0, static_cast<Index>(curves.ends.size())}, end, order.tree.events.size(), MergeSort());
    }
    stretches = std::min(machine.processors(), log2_up(size_of_curves(curves))) / directions;
    // Taking in many long curves at each border would cost more than one whole sweep.
    if (stretches < 2 || most_on_a_line(machine) > curves.ends.size() / 8 + 64) stretches = 1;
    tasks = directions * stretches;
  }

  template <Machine M>
  Index most_on_a_line(M& machine) const {
    const auto on_line = [begun = ends[0].before, ended = ends[1].before](auto& cpu, Index event) {
      const Index count = cpu.read(begun, event);
      return count - cpu.read(ended, event);
    };
    return reduce_items(machine, order.tree.events.size(), on_line, 0, Maximum());
  }

  /// The lemma for the arrays with a slice for each task.
  template <Machine M>
  [[nodiscard]] proof::List slices(M& machine) const {
    const std::size_t n = size_of_curves(order.curves);
    return {machine,
            {"each sweep has O(n) cells", bounds::n * sweep_count, "some for each curve"},
            tasks * order.curves.ends.size(),
            tasks * n};
  }

  /// A step in which each task calls `sweep(cpu, line)`.
  template <Machine M, class Sweep>
  void run(M& machine, const char* label, const Sweep& sweep) const;

  CurveOrder<Curves> order;
  std::array<Endpoints, 2> ends;
  std::size_t stretches = 1;
  std::size_t tasks = 1;
};

template <class Cpu, class Curves>
class SweepLine : public SplayList<Cpu> {
 public:
  SweepLine(Cpu& cpu, const Sweeps<Curves>& sweeps, const Array<Index>& links)
      : SplayList<Cpu>(cpu, links, cpu.id() * links_per_item * sweeps.order.curves.ends.size()),
        cpu_(cpu),
        sweeps_(sweeps),
        order_(sweeps.order),
        from_(cpu.id() < sweeps.stretches ? End::left : End::right) {
    const std::size_t events = order_.tree.events.size();
    const std::size_t stretch = cpu.id() % sweeps.stretches;
    own_ = {static_cast<Index>(events * stretch / sweeps.stretches),
            static_cast<Index>(events * (stretch + 1) / sweeps.stretches)};
    for_each_reaching([&](Index curve) {
      this->insert(curve, this->find([&](Index other) { return side_at_border(other, curve); }));
    });
  }

  [[nodiscard]] End from() const { return from_; }
  /// The last event before the task's own, or else its first.
  [[nodiscard]] Index border() const { return event_at_turn(std::max<Index>(own_.begin, 1) - 1); }

  /// Calls `visit(curve)` for those that reach the task's events from earlier ones.
  template <class Visit>
  void for_each_reaching(const Visit& visit) {
    const Index slab = border() - static_cast<Index>(from_ == End::right);
    for (Index curve = 0; own_.begin > 0 && curve < order_.curves.ends.size(); ++curve) {
      proof::turn(cpu_);
      const Span span = cpu_.read(order_.tree.spans, curve);
      if (span.left <= slab && slab < span.right) visit(curve);
    }
  }

  /// The curves that end at an event, or those that begin there, with the reds first.
  struct Ends {
    const Array<Endpoint>& sorted;
    Range range;
  };

  /// Calls `visit(event, ending, beginning)` until it returns false, but not for a point that is no
  /// end.
  template <class Visit>
  void for_each_event(const Visit& visit) {
    for (Index turn = own_.begin; turn < own_.end; ++turn) {
      proof::turn(cpu_);
      if (turn % 1024 == 0) poll_interruption();
      const Index event = event_at_turn(turn);
      const auto at_event = [&](Index end) {
        const Endpoints& all = sweeps_.ends[end];
        return Ends{all.sorted, all.at_events(cpu_, event, event + 1)};
      };
      const Ends ending = at_event(1 - static_cast<Index>(from_));
      const Ends beginning = at_event(static_cast<Index>(from_));
      if (ending.range.empty() && beginning.range.empty()) continue;
      if (!visit(event, ending, beginning)) return;
    }
  }

  /// Calls `visit(curve, is_point)`. A single point is never on the line.
  template <class Visit>
  void for_each(const Ends& ends, const Visit& visit) {
    for (Index i = ends.range.begin; i < ends.range.end; ++i) {
      proof::turn(cpu_);
      const Index curve = cpu_.read(ends.sorted, i).curve;
      const Span span = cpu_.read(order_.tree.spans, curve);
      visit(curve, span.left == span.right);
    }
  }

  /// After those that end there have left, an event is `on` a curve that passes through it.
  ListPlace place_of_event(Index event) {
    return this->find([&](Index curve) { return order_.side_of_event(cpu_, event, curve); });
  }

  /// For a curve that begins at an event which is on no curve of the other colour.
  ListPlace place_of_curve(Index event, Index curve) {
    return this->find([&](Index other) {
      const Sign side = order_.side_of_event(cpu_, event, other);
      return side != Sign::zero ? side : order_.side_of_curve(cpu_, other, curve);
    });
  }

 private:
  [[nodiscard]] Index event_at_turn(Index turn) const {
    return from_ == End::left ? turn : static_cast<Index>(order_.tree.events.size()) - 1 - turn;
  }

  /// The side of a on which b lies. Overlapping curves get some order too.
  [[gnu::noinline]] Sign side_at_border(Index a, Index b) {
    const Index reds = order_.curves.red_count;
    if ((a < reds) == (b < reds)) {
      return order_.side_of_curve(cpu_, a, b) == Sign::negative ? Sign::negative : Sign::positive;
    }
    const Sign side = order_.side_near(cpu_, std::min(a, b), std::max(a, b), border());
    return a < b ? side : -side;
  }

  Cpu& cpu_;
  const Sweeps<Curves>& sweeps_;
  const CurveOrder<Curves>& order_;
  End from_;
  Range own_;
};

template <class Curves>
template <Machine M, class Sweep>
void Sweeps<Curves>::run(M& machine, const char* label, const Sweep& sweep) const {
  const std::size_t n = size_of_curves(order.curves);
  const proof::List cells = slices(machine);
  const auto links =
      allocate<Index>(machine, "sweep lines", tasks * links_per_item * order.curves.ends.size());
  const proof::List few(machine,
                        {"at most ⌈log n⌉ + 2 sweeps, and two for each processor", sweep_count,
                         "by their definition"},
                        tasks, std::min(log2_up(n) + 2, 2 * machine.processors()));
  machine.step({label, 64 * n}, tasks, [=, *this](auto& cpu) {
    const proof::Loop turns(cpu,
                            {"a sweep takes at most 41 n (⌈log n⌉ + 1) turns", bounds::n_log_n,
                             "docs/textbook.md: Sleator and Tarjan's access lemma"},
                            41 * n * (log2_up(n) + 1));
    SweepLine line(cpu, *this, links);
    sweep(cpu, line);
  });
}

}  // namespace lockstep::detail
