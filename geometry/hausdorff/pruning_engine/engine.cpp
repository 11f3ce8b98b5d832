#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>

#include <bit>
#include <limits>
#include <utility>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/budget.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/tasks.hpp>

namespace lockstep::detail {
namespace {

/// A little more than the slack, so that a distance which the engine gave passes as a limit.
double tolerated(double limit, const Frame& frame) {
  constexpr double beyond_all = 4;
  return std::min(frame.local(limit), beyond_all) + 1.25 * frame.slack();
}

template <Machine M>
class Pruning {
 public:
  Pruning(M& machine, const BoxTree& source, const BoxTree& target, const PruningOptions& options)
      : machine_(machine),
        source_(source),
        options_(options),
        goal_{target, Frame(source.box.with(target.box))},
        budget_(options.budget.value_or(
            voronoi_effort(source.segments.size(), target.segments.size()))) {
    if (options.limit) goal_.reach = tolerated(*options.limit, goal_.frame);
  }

  Pruned run() {
    const Array<Piece> pieces = work_in_rounds(sweep(discard_subtrees()));
    const Array<Index> undecided = segments_of(pieces);
    return {as_given(), undecided, limit_exceeded_, total_.effort};
  }

 private:
  /// Runs `task(cpu, cover, i)` for each i < n, takes in what the tasks found, and returns their
  /// results.
  template <class Task>
  auto run_tasks(const Label& label, std::size_t n, const Task& task) {
    using Cpu = typename M::Cpu;
    using Result = std::invoke_result_t<Task, Cpu&, Cover<Cpu>&, std::size_t>;
    const auto findings = machine_.template allocate<Findings>("findings", n);
    auto results = tabulate(machine_, label, n, [=, goal = goal_](Cpu& cpu, std::size_t i) {
      Cover<Cpu> cover(cpu, goal);
      const Result result = task(cpu, cover, i);
      cpu.write(findings, i, {cover.farthest(), cover.search.spent()});
      return result;
    });
    take_in(reduce(machine_, findings, {}, Findings::Combine()));
    return results;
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
          SiteSearch search(cpu, goal.target, goal.frame);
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
      // A share of what is left, so that all levels together keep to the budget.
      const Effort allowance = std::max(
          first_allowance, (budget_ - total_.effort) / static_cast<Effort>(32 * live.size()));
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
    const std::size_t widest = BoxTree::leaves_below(log2_up(live.size() / 32) / 3);
    for (std::size_t gap = widest; gap > 0 && !limit_exceeded_; gap /= fan_out) {
      const std::size_t multiples = divide_up(live.size(), gap);
      const bool is_first = gap == widest;
      run_tasks({"sweep chains", 256}, multiples - (is_first ? 0 : divide_up(multiples, fan_out)),
                [=, source = source_](auto& cpu, auto& cover, std::size_t task) {
                  // Every eighth multiple of the gap was in an earlier wave.
                  const std::size_t i = gap * (is_first ? task : task + task / (fan_out - 1) + 1);
                  cpu.write(undecided, i, sweep_subtree(cpu, cover, source, cpu.read(live, i)));
                  return true;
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
                                         subtree.hint, 0, 1, 2 * first_allowance});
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
    bool crossings_counted = options_.budget.has_value();
    while (!pieces.empty()) {
      const Effort share = (budget_ - total_.effort) / static_cast<Effort>(pieces.size());
      if (share < first_allowance) {
        if (std::exchange(crossings_counted, true)) break;
        budget_ = effort_with_crossings(segments_of(pieces));
        continue;
      }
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

  DirectedDistance as_given() {
    const Frame& frame = goal_.frame;
    const auto [squared, point, segment, site] = total_.farthest;
    const auto given_on = [&](const Segment& on, Point local) {
      if (local == frame.local(on.from)) return on.from;
      return local == frame.local(on.to) ? on.to : frame.given(local);
    };
    const Segment target = machine_.read(goal_.target.segments, site);
    const NearestPoint nearest =
        squared == 0 ? NearestPoint{0, point} : nearest_point(frame.local(target), point);
    return {frame.given(nearest.distance),
            given_on(machine_.read(source_.segments, segment), point),
            given_on(target, nearest.point), source_.input_position(machine_, segment),
            goal_.target.input_position(machine_, site)};
  }

  M& machine_;
  const BoxTree& source_;
  PruningOptions options_;
  CoverGoal goal_;
  Effort budget_;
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
