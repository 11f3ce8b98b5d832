// Step 2: where red curves meet the blue cover-lists, and where either colour ends on the other.
#pragma once

#include <array>
#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/first_last/candidates.hpp>

namespace lockstep::detail {

/// The blue curves that cover a node cut its slab into strips, and a red curve can leave the strip
/// in which it enters only through the two that bound it. Offers those crossings to `outermost`,
/// and returns whether there was one.
template <class Cpu, class Curves>
bool cross_strip_bounds(Cpu& cpu, const CurveOrder<Curves>& order, Index red, Range blues,
                        Index strip, Span window, End end, Outermost<Curves>& outermost) {
  bool crossed = false;
  const proof::Loop tests(
      cpu, {"a strip has at most 2 bounds, each met and offered once", bounds::constant, "Step 2"},
      4);
  for (Index i = std::max(strip, blues.begin + 1) - 1; i <= strip && i < blues.end; ++i) {
    proof::turn(cpu);
    const Meeting meeting = order.meet(cpu, red, cpu.read(order.tree.blue.covers, i).curve);
    const Range inside = order.crossings_within(cpu, meeting, window);
    if (inside.empty()) continue;
    proof::turn(cpu);
    const Index passed = end == End::left ? inside.begin + 1 : inside.end;
    outermost.offer(cpu, {red, meeting.b, no_index, meeting.side_after(passed)});
    crossed = true;
  }
  return crossed;
}

/// `cross_strip_bounds` for the strip that a binary search finds.
template <class Cpu, class Curves>
bool cross_blue_neighbours(Cpu& cpu, const CurveOrder<Curves>& order, Index red, Range blues,
                           Span window, End end, Outermost<Curves>& outermost) {
  const Index strip = partition_point(cpu, blues.begin, blues.end, [&](Index i) {
    const Index blue = cpu.read(order.tree.blue.covers, i).curve;
    return order.side_near(cpu, red, blue, event_at(window, end)) == Sign::negative;
  });
  return cross_strip_bounds(cpu, order, red, blues, strip, window, end, outermost);
}

/// Each red curve's first and last crossing with the blue cover-lists of the nodes at which it is
/// in a cover-list or an end-list.
template <Machine M, class Curves>
Array<Candidate> cross_blue_covers(M& machine, const CurveOrder<Curves>& order, LevelTasks tasks) {
  using Pair = std::array<Candidate, 2>;
  const Label label("first and last in blue covers", tasks.weight());
  const proof::List all_tasks = tasks.tasks_for(machine, order.curves.red_count);
  const auto found = tabulate(
      machine, label, tasks.count(order.curves.red_count), [=](auto& cpu, std::size_t task) {
        const auto& tree = order.tree;
        // In sweep order, neighbouring tasks visit the same nodes, which a real cache rewards.
        const Index red = cpu.read(tree.red.lefts.sorted, tasks.item(task)).curve;
        const Span span = cpu.read(tree.spans, red);
        if (span.left == span.right) return Pair{};
        Outermost first(order, End::left);
        Outermost last(order, End::right);
        const proof::Loop nodes = tasks.visits(cpu, 4);
        const auto visit = [&](Index node) {
          proof::turn(cpu);
          const Range blues = node == no_index ? Range{} : cpu.read(tree.blue.cover_of_node, node);
          if (blues.empty()) return;
          const Span window = common_span(span, tree.slabs.slab(node));
          if (cross_blue_neighbours(cpu, order, red, blues, window, End::left, first)) {
            cross_blue_neighbours(cpu, order, red, blues, window, End::right, last);
          }
        };
        const Range levels = tasks.levels(task);
        for (Index level = levels.begin; level < levels.end; ++level) {
          cpu.charge();
          for (const End end : both_ends) {
            visit(tree.slabs.covered_node(span, level, end));
            visit(tree.slabs.end_node(span, level, end));
          }
        }
        return Pair{first.best(), last.best()};
      });
  return collect<Candidate>(machine, "candidates from blue covers", found.size(),
                            [=](auto& cpu, std::size_t i, const auto& emit) {
                              for (const Candidate& candidate : cpu.read(found, i)) {
                                if (candidate.red != no_index) emit(candidate);
                              }
                            });
}

/// For each event at which just one colour ends, the curve of the other that passes through it.
template <Machine M, class Curves>
Array<Index> find_passing_curves(M& machine, const CurveOrder<Curves>& order, LevelTasks tasks) {
  const std::size_t events = order.tree.events.size();
  auto passing =
      tabulate(machine, "curve through event", events, [](auto&, Index) { return no_index; });
  const proof::List all_tasks = tasks.tasks_for(machine, events);
  machine.step({"locate events", tasks.weight()}, tasks.count(events), [=](auto& cpu) {
    const auto& tree = order.tree;
    const Index event = tasks.item(cpu.id());
    const bool red_ends = tree.red.curve_ending_at(cpu, event) != no_index;
    if (red_ends == (tree.blue.curve_ending_at(cpu, event) != no_index)) return;
    const Range levels = tasks.levels(cpu.id());
    const proof::Loop nodes = tasks.visits(cpu, 1);
    for (Index level = levels.begin; level < levels.end; ++level) {
      proof::turn(cpu);
      const Index curve = order.lowest_not_below(cpu, red_ends ? tree.blue : tree.red,
                                                 tree.slabs.node_over(event, level), event);
      // Curves of one colour do not meet inside each other, so at most one task writes.
      if (curve != no_index && order.side_of_event(cpu, event, curve) == Sign::zero) {
        cpu.write(passing, event, curve);
      }
    }
  });
  return passing;
}

/// The events that lie on both colours: shared ends, ends on curves, and so the ends of overlaps.
template <Machine M, class Curves>
Array<Candidate> touch_at_events(M& machine, const CurveOrder<Curves>& order, LevelTasks tasks) {
  const auto passing = find_passing_curves(machine, order, tasks);
  const Index reds = order.curves.red_count;
  return collect<Candidate>(machine, "candidates at events", reds + passing.size(),
                            [=](auto& cpu, Index i, const auto& emit) {
                              if (i >= reds) {
                                const Index curve = cpu.read(passing, i - reds);
                                if (curve < reds) emit({curve, no_index, i - reds});
                                return;
                              }
                              const Span span = cpu.read(order.tree.spans, i);
                              for (const Index event : {span.left, span.right}) {
                                if (cpu.read(passing, event) != no_index ||
                                    order.tree.blue.curve_ending_at(cpu, event) != no_index) {
                                  emit({i, no_index, event});
                                }
                              }
                            });
}

}  // namespace lockstep::detail
