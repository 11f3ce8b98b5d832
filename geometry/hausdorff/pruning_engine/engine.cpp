#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>

#include <bit>
#include <limits>
#include <utility>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/budget.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/tasks.hpp>

namespace lockstep::detail {
namespace {

template <Machine M>
class Pruning {
 public:
  Pruning(M& machine, const BoxTree& source, const BoxTree& target, const PruningOptions& options)
      : machine_(machine),
        source_(source),
        options_(options),
        goal_{target, Frame(source.box.with(target.box))},
        budget_(options.budget.value_or(
            voronoi_effort(source.segments.size(), target.segments.size()))),
        patience_(options.patience.value_or(usual_effort())) {
    if (options.limit) goal_.reach = tolerated(*options.limit, goal_.frame);
  }

  Pruned run() {
    const Array<Piece> pieces = work_in_rounds(sweep(discard_subtrees()));
    const Array<Index> undecided = segments_of(pieces);
    return {result(), undecided, limit_exceeded_, !goal_.strips.empty(), total_.effort};
  }

 private:
  /// Runs `task(cpu, cover, i)` for each i < n, takes in what the tasks found, and returns their
  /// results.
  template <class Task>
  auto run_tasks(const Label& label, std::size_t n, const Task& task) {
    using Cpu = typename M::Cpu;
    using Result = std::invoke_result_t<Task, Cpu&, TreeCover<Cpu>&, std::size_t>;
    const auto findings = machine_.template allocate<Findings>("findings", n);
    // A few tasks are worth sharing among threads if the last ones were dear.
    Label weighted = label;
    weighted.weight = std::max(label.weight, static_cast<std::size_t>(last_task_effort_));
    auto results = tabulate(machine_, weighted, n, [=, goal = goal_](Cpu& cpu, std::size_t i) {
      TreeCover<Cpu> cover(goal.reach * goal.reach, cpu, goal.target, goal.strips, goal.frame);
      const Result result = task(cpu, cover, i);
      cpu.write(findings, i, {cover.farthest(), cover.search.spent(), put_off_by(result)});
      return result;
    });
    const Findings all = reduce(machine_, findings, {}, Findings::Combine());
    last_task_effort_ = n == 0 ? 0 : (all.effort + all.put_off) / static_cast<Effort>(n);
    take_in(all);
    return results;
  }

  [[nodiscard]] Effort usual_effort() const {
    return strip_effort(source_.segments.size(), goal_.target.segments.size());
  }

  /// Turns to strips if so many more tasks like the last would exhaust the patience with boxes.
  void expect_tasks(std::size_t count) {
    const Array<Segment>& sites = goal_.target.segments;
    if (!goal_.strips.empty() || sites.size() < fan_out) return;
    if (total_.effort + last_task_effort_ * static_cast<Effort>(count) <= patience_) return;
    goal_.strips = build_strip_tree(machine_, sites, goal_.frame);
  }

  void take_in(const Findings& findings) {
    total_ = Findings::Combine()(total_, findings);
    if (options_.limit) {
      limit_exceeded_ = total_.farthest.squared > goal_.reach * goal_.reach;
    } else {
      goal_.reach = std::sqrt(total_.farthest.squared) + goal_.frame.slack();
    }
  }

  /// The first lower bound. This one search has no allowance, and costs O(n) at worst.
  Index measure_first_vertex() {
    const auto first = tabulate(
        machine_, "first vertex", 1, [source = source_, goal = goal_](auto& cpu, std::size_t) {
          const Point point = goal.frame.local(cpu.read(source.segments, 0).from);
          SiteSearch search(cpu, goal.target, goal.strips, goal.frame);
          search.allow(std::numeric_limits<Effort>::max());
          NearSite found = search.nearest_around(0, point, 0);
          search.improve(found, point, 0);
          return Findings{{found.squared, point, 0, found.site}, search.spent()};
        });
    take_in(machine_.read(first, 0));
    return total_.farthest.site;
  }

  /// Returns the nodes just above the leaves that remain.
  Array<Subtree> discard_subtrees() {
    const auto phase = machine_.phase("discard subtrees");
    Array<Subtree> live = machine_.template allocate<Subtree>("root", 1);
    machine_.write(live, 0, {0, measure_first_vertex()});
    for (std::size_t level = source_.height; level > 0 && source_.height > 1; --level) {
      if (live.empty() || limit_exceeded_) break;
      expect_tasks(live.size() * fan_out);
      // A share of what is left, so that all levels together keep to the budget.
      const Effort left =
          std::min((budget_ - total_.effort) / 32,
                   goal_.strips.empty() ? (patience_ - total_.effort) / 4 : usual_effort() / 2);
      const Effort allowance = std::max(first_allowance, left / static_cast<Effort>(live.size()));
      const auto bounds =
          run_tasks({"bound subtrees", 128}, live.size(),
                    [=, source = source_](auto& cpu, auto& cover, std::size_t i) {
                      cover.search.allow(allowance);
                      return bound_subtree(cpu, cover, source, level, cpu.read(live, i));
                    });
      const std::size_t children = level == 1 ? 1 : fan_out;
      const std::size_t count = source_.node_count(std::max<std::size_t>(level - 1, 1));
      live = collect<Subtree>(machine_, "live subtrees", bounds.size(),
                              [=, reach = goal_.reach](auto& cpu, std::size_t i, const auto& emit) {
                                const auto [subtree, squared] = cpu.read(bounds, i);
                                if (squared <= reach * reach) return;
                                const std::size_t first = subtree.position * children;
                                for (std::size_t child = first;
                                     child < std::min(first + children, count); ++child) {
                                  emit(Subtree{static_cast<Index>(child), subtree.hint});
                                }
                              });
    }
    return live;
  }

  /// Goes in waves that grow eightfold, each spread over the whole source. The early ones sharpen
  /// the bound for the later, and end the work soon if a limit is exceeded.
  Array<Piece> sweep(const Array<Subtree>& live) {
    const auto phase = machine_.phase("sweep chains");
    const auto undecided = machine_.template allocate<SweptSubtree>("undecided", live.size());
    const std::size_t widest = BoxTree::leaves_below(log2_up(live.size() / 4) / 3);
    for (std::size_t gap = widest; gap > 0 && !limit_exceeded_; gap /= fan_out) {
      const std::size_t multiples = divide_up(live.size(), gap);
      const bool is_first = gap == widest;
      const std::size_t done = is_first ? 0 : divide_up(multiples, fan_out);
      machine_.report_progress(done, live.size(), "groups swept");
      expect_tasks(live.size() - done);
      // One dear search that raises the bound can spare all later tasks theirs.
      const Effort spare = std::min(usual_effort(), (budget_ - total_.effort) / 8);
      const Effort reserve = goal_.strips.empty()
                                 ? 0
                                 : spare / static_cast<Effort>(std::max<std::size_t>(multiples, 1));
      run_tasks({"sweep chains", 256}, multiples - done,
                [=, source = source_](auto& cpu, auto& cover, std::size_t task) {
                  // Every eighth multiple of the gap was in an earlier wave.
                  const std::size_t i = gap * (is_first ? task : task + task / (fan_out - 1) + 1);
                  const SweptSubtree swept =
                      sweep_subtree(cpu, cover, source, cpu.read(live, i), reserve);
                  cpu.write(undecided, i, swept);
                  return swept;
                });
    }
    return collect<Piece>(machine_, "pieces", limit_exceeded_ ? 0 : live.size(),
                          [=, leaves = source_.leaves](auto& cpu, std::size_t i, const auto& emit) {
                            const auto [subtree, bits] = cpu.read(undecided, i);
                            for (std::uint64_t rest = bits; rest != 0; rest &= rest - 1) {
                              const std::size_t bit = std::countr_zero(rest);
                              const Range chain =
                                  cpu.read(leaves, subtree.position * fan_out + bit / fan_out);
                              emit(Piece{static_cast<Index>(chain.begin + bit % fan_out),
                                         subtree.hint, 0, 1, second_allowance});
                            }
                          });
  }

  /// Returns the pieces that remain when the budget is spent.
  Array<Piece> work_in_rounds(Array<Piece> pieces) {
    if (pieces.empty()) return pieces;
    const auto phase = machine_.phase("cover pieces");
    // Halving gives work to more processors, but must leave the memory linear.
    const std::size_t most_to_halve =
        64 + (source_.segments.size() + goal_.target.segments.size()) / 16;
    last_task_effort_ = second_allowance;
    std::size_t most_pieces = 0;
    bool crossings_counted = options_.budget.has_value();
    while (!pieces.empty()) {
      const Effort share = (budget_ - total_.effort) / static_cast<Effort>(pieces.size());
      if (share < first_allowance) {
        if (std::exchange(crossings_counted, true)) break;
        budget_ = effort_with_crossings(segments_of(pieces));
        continue;
      }
      most_pieces = std::max(most_pieces, pieces.size());
      machine_.report_progress(most_pieces - pieces.size(), most_pieces, "pieces covered");
      expect_tasks(pieces.size());
      const auto rests = run_tasks({"cover pieces", 1024}, pieces.size(),
                                   [=, source = source_](auto& cpu, auto& cover, std::size_t i) {
                                     const Piece piece = cpu.read(pieces, i);
                                     cover.search.allow(std::min(piece.allowance, share));
                                     return cover_piece(cpu, cover, source, piece);
                                   });
      const bool may_halve = pieces.size() <= most_to_halve;
      pieces = collect<Piece>(machine_, "pieces", limit_exceeded_ ? 0 : rests.size(),
                              [=](auto& cpu, std::size_t i, const auto& emit) {
                                continue_piece(cpu.read(rests, i), may_halve, share, emit);
                              });
    }
    return pieces;
  }

  Effort effort_with_crossings(const Array<Index>& undecided) {
    const auto in_source = [=, frame = goal_.frame, all = source_.segments](auto& cpu, Index i) {
      return frame.local(cpu.read(all, cpu.read(undecided, i)));
    };
    const auto in_target = [frame = goal_.frame, all = goal_.target.segments](auto& cpu, Index i) {
      return frame.local(cpu.read(all, i));
    };
    const std::size_t source = estimate_pieces(machine_, undecided.size(), in_source);
    return voronoi_effort(source,
                          estimate_pieces(machine_, goal_.target.segments.size(), in_target));
  }

  /// The pieces of one segment stand together.
  Array<Index> segments_of(const Array<Piece>& pieces) {
    return collect<Index>(machine_, "undecided segments", pieces.size(),
                          [=](auto& cpu, std::size_t i, const auto& emit) {
                            const Index segment = cpu.read(pieces, i).segment;
                            if (i == 0 || cpu.read(pieces, i - 1).segment != segment) emit(segment);
                          });
  }

  DirectedDistance result() {
    const Farthest& farthest = total_.farthest;
    const Segment segment = machine_.read(source_.segments, farthest.segment);
    DirectedDistance found = as_given(farthest, goal_.frame, segment,
                                      machine_.read(goal_.target.segments, farthest.site));
    found.from_segment = source_.input_position(machine_, farthest.segment);
    found.to_segment = goal_.target.input_position(machine_, farthest.site);
    return found;
  }

  M& machine_;
  const BoxTree& source_;
  PruningOptions options_;
  CoverGoal goal_;
  Effort budget_;
  Effort patience_;
  Effort last_task_effort_ = 0;  ///< The mean over the last step.
  Findings total_;
  bool limit_exceeded_ = false;
};

}  // namespace

template <Machine M>
Pruned prune(M& machine, const BoxTree& source, const BoxTree& target,
             const PruningOptions& options) {
  const auto phase = machine.phase("prune");
  Pruning<M> pruning(machine, source, target, options);
  return pruning.run();
}

template Pruned prune(Native&, const BoxTree&, const BoxTree&, const PruningOptions&);
template Pruned prune(Simulator&, const BoxTree&, const BoxTree&, const PruningOptions&);

bool exceeds(double distance, double limit, const Box& box) {
  const Frame frame(box);
  return frame.local(distance) > tolerated(limit, frame);
}

}  // namespace lockstep::detail
