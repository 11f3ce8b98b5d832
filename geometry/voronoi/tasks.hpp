// How the edges of a round are shared out as local problems, and those as tasks.
//
// A *problem* is a few edges with their sites and the *fresh* segments, those of the next sample,
// in their lists. A long list is cut into groups, with a task for every three: three segments make
// any vertex.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/optimal_sort.hpp>
#include <lockstep/geometry/voronoi/lemmas.hpp>
#include <lockstep/geometry/voronoi/regions.hpp>
#include <lockstep/geometry/voronoi/samples.hpp>
#include <lockstep/geometry/voronoi/schedule.hpp>

namespace lockstep::detail {

struct Task {
  Range regions;
  std::array<Index, 3> groups{};
  Index group_size = 0;
  Index listed = 0;  ///< The problem's fresh entries in all groups.
  LOCKSTEP_FIELDS(regions, groups, group_size, listed)

  [[nodiscard]] std::size_t groups_of(std::size_t size) const {
    return std::max<std::size_t>(divide_up(listed, size), 3);
  }
  [[nodiscard]] bool is_whole_problem() const { return listed <= 3 * std::size_t{group_size}; }
  [[nodiscard]] bool takes(Index entry) const {
    return is_whole_problem() ||
           std::find(groups.begin(), groups.end(), entry / group_size) != groups.end();
  }
  /// An edge has four sites of its own.
  [[nodiscard]] std::size_t most_entries() const {
    return 4 * std::size_t{regions.size()} + (is_whole_problem() ? listed : 3 * group_size);
  }
};

inline constexpr proof::Lemma few_tasks("a round has at most 37 n + 192 tasks", bounds::n,
                                        "Lemma 2 of the diagram: k fresh segments make at most z^k",
                                        Guarantee::expected);

/// How large the problems of a round are.
struct ProblemSizes {
  std::size_t edges;
  std::size_t group;

  [[nodiscard]] std::size_t entries() const { return 4 * edges + 3 * group; }
  [[nodiscard]] std::size_t sites() const { return frame_size + 3 * entries(); }

  template <class Cpu>
  proof::Loop over_edges(Cpu& cpu) const {
    return {cpu,
            {"a problem has at most its processor's share of the edges", bounds::n_over_p,
             "Euler's formula allows 9 n + 12 in all"},
            edges};
  }
};

/// A perpendicular's region is only the edge, which borders other regions.
template <Machine M>
Array<Keyed> edges_with_area(M& machine, const Round& round) {
  const Stage stage = round.stage;
  return collect<Keyed>(machine, {"edges with an area", 8}, stage.edges.size(),
                        [=, sites = round.sites.all](auto& cpu, Index i, const auto& emit) {
                          const GridEdge edge = cpu.read(stage.edges, i);
                          const Segment left = cpu.read(sites, edge.left);
                          if (is_perpendicular(left, cpu.read(sites, edge.right))) return;
                          const Segment chord{
                              cpu.read(stage.vertices, edge.from).circle.centre.middle(),
                              cpu.read(stage.vertices, edge.to).circle.centre.middle()};
                          emit({grid_position(midpoint(chord)), i});
                        });
}

constexpr std::size_t triples_of(std::size_t groups) {
  return groups < 3 ? 0 : groups * (groups - 1) * (groups - 2) / 6;
}

/// Triple number `rank`, in the order of their greatest members.
template <class Cpu>
std::array<Index, 3> triple_at(Cpu& cpu, std::size_t rank, std::size_t groups) {
  const auto pairs_of = [](std::size_t count) { return count * (count - 1) / 2; };
  const Index third =
      partition_point(cpu, 2, groups, [&](Index g) { return triples_of(g + 1) <= rank; });
  rank -= triples_of(third);
  const Index second =
      partition_point(cpu, 1, third, [&](Index g) { return pairs_of(g + 1) <= rank; });
  return {static_cast<Index>(rank - pairs_of(second)), second, third};
}

template <Machine M>
Array<Task> list_problems(M& machine, const Round& round, const Array<Region>& regions,
                          ProblemSizes sizes) {
  const std::size_t edges_each = sizes.edges;
  const std::size_t count = divide_up(regions.size(), edges_each);
  return tabulate(machine, {"problems", 4 * edges_each}, count, [=](auto& cpu, Index i) {
    Task whole{{static_cast<Index>(i * edges_each),
                static_cast<Index>(std::min(regions.size(), (i + 1) * edges_each))}};
    const proof::Loop edges = sizes.over_edges(cpu);
    for (Index r = whole.regions.begin; r < whole.regions.end; ++r) {
      proof::turn(cpu);
      const Index edge = cpu.read(regions, r).edge;
      for (const Range list : round.fresh.of_edge(cpu, edge, cpu.read(round.stage.edges, edge))) {
        whole.listed += list.size();
      }
    }
    return whole;
  });
}

/// A step lasts as long as its largest task, so idle processors take smaller groups. Each task must
/// still have a processor, and the meshes must not need much more memory than in the last round.
template <Machine M>
std::size_t group_size_for(M& machine, const Array<Task>& problems, ProblemSizes sizes,
                           std::size_t n) {
  constexpr std::size_t tries = 8;
  constexpr std::size_t entries_per_segment = 16;
  if (sizes.edges > 1 || problems.size() > machine.processors()) return sizes.group;
  const proof::Loop smaller(
      machine,
      {"at most 8 smaller sizes of group are tried", bounds::constant, "those from 1 to 8"}, tries);
  for (std::size_t group = 1; group <= tries && group < sizes.group; ++group) {
    proof::turn(machine);
    const std::size_t most_tasks = std::min(
        {machine.processors(), n, entries_per_segment * n / ProblemSizes{1, group}.entries()});
    const auto tasks_of = [=](auto& cpu, std::size_t i) {
      return std::min(triples_of(cpu.read(problems, i).groups_of(group)), most_tasks + 1);
    };
    if (reduce_items(machine, problems.size(), tasks_of, 0, std::plus<>()) <= most_tasks)
      return group;
  }
  return sizes.group;
}

template <Machine M>
Array<Task> list_tasks(M& machine, const Round& round, const Array<Region>& regions,
                       ProblemSizes sizes) {
  const auto problems = list_problems(machine, round, regions, sizes);
  const std::size_t count = problems.size();
  const std::size_t group = group_size_for(machine, problems, sizes, round.sites.ends.size());
  const auto starts = slice_starts(machine, "first tasks", count, [=](auto& cpu, std::size_t i) {
    return triples_of(cpu.read(problems, i).groups_of(group));
  });
  const std::size_t tasks = machine.read(starts, count);
  const proof::List list(machine, few_tasks, tasks, most_expected_tasks(round.sites.ends.size()));
  return tabulate(machine, {"tasks", 16}, tasks, [=](auto& cpu, std::size_t i) {
    const Index problem = slice_of(cpu, starts, i);
    Task task = cpu.read(problems, problem);
    task.group_size = static_cast<Index>(group);
    task.groups = triple_at(cpu, i - cpu.read(starts, problem), task.groups_of(group));
    return task;
  });
}

struct TaskPlan {
  Array<Region> regions;
  ProblemSizes sizes;
  Array<Task> tasks;
};

/// The next sample is expected to be `growth` times the last.
template <Machine M>
TaskPlan plan_tasks(M& machine, const Round& round, const Schedule& schedule, std::size_t growth) {
  const auto edges = edges_with_area(machine, round);
  const std::size_t share = divide_up(edges.size(), machine.processors());
  // Each processor gets the same number of problems.
  const std::size_t edges_each = std::max<std::size_t>(
      divide_up(share, divide_up(share, schedule.most_edges)), schedule.least_edges);
  // Edges that lie together share most of their segments.
  if (edges_each > 1) optimal_sort(machine, edges);
  const auto regions = tabulate(machine, {"regions", 16}, edges.size(), [=](auto& cpu, Index i) {
    return region_of(cpu, round.sites.all, round.stage, cpu.read(edges, i).item);
  });
  const std::size_t group_size =
      std::min<std::size_t>(schedule.group_entries * edges_each * growth, max_array_size / 4);
  const ProblemSizes sizes{edges_each, group_size};
  return {regions, sizes, list_tasks(machine, round, regions, sizes)};
}

}  // namespace lockstep::detail
