// Step 1 of a round: the vertices of the next sample's diagram, region by region. A task builds the
// diagram of its edges' sites and fresh segments, and keeps the vertices in the edges' regions.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <utility>

#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/voronoi/mesh.hpp>
#include <lockstep/geometry/voronoi/tasks.hpp>

namespace lockstep::detail {

/// An item above the position of a region that needs it.
using TaskEntry = std::uint64_t;

constexpr Index item_of(TaskEntry entry) { return static_cast<Index>(entry >> 32U); }

/// Calls `take(item, region)` for each item of a task, and each region that needs it.
template <class Cpu, class Take>
void for_each_item(Cpu& cpu, const Round& round, const Array<Region>& regions, const Task& task,
                   const Take& take) {
  Index seen = 0;
  for (Index r = task.regions.begin; r < task.regions.end; ++r) {
    proof::turn(cpu);
    const Region region = cpu.read(regions, r);
    const auto third = [&](const ExactPlace& end) {
      return *std::find_if(end.sites.begin(), end.sites.end(), [&](Index site) {
        return site != region.left.site && site != region.right.site;
      });
    };
    for (const Index site :
         {region.left.site, region.right.site, third(region.from), third(region.to)}) {
      if (site >= first_given_site) take(cpu.read(round.samples.item_of_site, site), r);
    }
    const GridEdge edge = cpu.read(round.stage.edges, region.edge);
    round.all_fresh(cpu, region.edge, edge, [&](Index i) {
      cpu.charge();
      if (task.takes(seen++))
        take(item_at(cpu.read(round.fresh.entries, i).turn, ItemPart::whole), r);
      return true;
    });
  }
}

/// The entries of all tasks, each task's in order, which is the order of insertion.
struct TaskEntries {
  Array<TaskEntry> entries;
  Array<Range> of_task;
  Array<std::size_t> mesh_starts;  ///< Slices with room for each task's sites.
};

template <Machine M>
TaskEntries list_entries(M& machine, const Round& round, const Array<Region>& regions,
                         const Array<Task>& tasks, ProblemSizes sizes) {
  const auto starts =
      slice_starts(machine, "first entries", tasks.size(),
                   [=](auto& cpu, std::size_t i) { return cpu.read(tasks, i).most_entries(); });
  const std::size_t total = machine.read(starts, tasks.size());
  const auto entries = machine.template allocate<TaskEntry>("task entries", total);
  const auto spare = machine.template allocate<TaskEntry>("sort buffer", total);
  const auto of_task = machine.template allocate<Range>("entries of task", tasks.size());
  const auto sites_of_task = [=](auto& cpu, std::size_t task) {
    const auto begin = static_cast<Index>(cpu.read(starts, task));
    Index end = begin;
    {
      const proof::Loop edges = sizes.over_edges(cpu);
      for_each_item(cpu, round, regions, cpu.read(tasks, task), [&](Index item, Index region) {
        cpu.write(entries, end++, TaskEntry{item} << 32U | region);
      });
    }
    const proof::Loop turns(
        cpu,
        {"a task's b entries are sorted and thinned in at most 2 b ⌈log b⌉ + b turns",
         bounds::constant, "b is 4 for each edge, and three groups"},
        sizes.entries() * (2 * log2_up(sizes.entries()) + 1));
    sort_block(cpu, entries, entries, spare, begin, end, std::less<>());
    std::size_t sites = frame_size;
    Index kept = begin;
    TaskEntry last = ~TaskEntry{0};
    for (Index i = begin; i < end; ++i) {
      proof::turn(cpu);
      const TaskEntry entry = cpu.read(entries, i);
      if (entry != last) cpu.write(entries, kept++, entry);
      if (item_of(entry) != item_of(last))
        sites += part_of(item_of(entry)) == ItemPart::whole ? 3 : 1;
      last = entry;
    }
    cpu.write(of_task, task, {begin, kept});
    return sites;
  };
  const Label label("sort each task's entries", 16 * total / tasks.size());
  return {entries, of_task, slice_starts(machine, label, tasks.size(), sites_of_task)};
}

template <class Cpu>
void insert_items(Cpu& cpu, Mesh<Cpu>& mesh, const Round& round, const Array<TaskEntry>& entries,
                  Range own) {
  const Index points = round.sites.point_count();
  for (Index begin = own.begin, end = begin; begin < own.end; begin = end) {
    proof::turn(cpu);
    const Index item = item_of(cpu.read(entries, begin));
    while (++end < own.end && item_of(cpu.read(entries, end)) == item) proof::turn(cpu);
    const Index segment = cpu.read(round.samples.segment_of_turn, turn_of(item));
    const CurveEnds ends = cpu.read(round.sites.ends, segment);
    const Index site =
        std::array{ends.from, ends.to, points + segment}[static_cast<Index>(part_of(item))];
    const MeshSite local{cpu.read(round.sites.all, site), site, {begin, end}};
    site < points ? mesh.insert_point(local) : mesh.insert_segment(local, ends);
  }
}

struct NumberedRegion {
  Index number;
  Region region;
};

/// The edge of a task's region that holds a vertex, if any. Only one that lists a site can.
/// `latest` is the region that held the vertex before, and is tried first.
template <class Cpu>
Index find_owner(Cpu& cpu, Places<Cpu>& places, const Array<Region>& regions,
                 const Array<TaskEntry>& entries, const ExactPlace& vertex,
                 std::array<Range, 3> lists, NumberedRegion& latest) {
  if (latest.region.holds(places, vertex)) return latest.region.edge;
  // A segment and its end may share a list. Ordered by size, equal lists are neighbours.
  const auto key = [](Range list) { return std::pair(list.size(), list.begin); };
  for (const Index k : {0, 1, 0}) {
    if (key(lists[k + 1]) < key(lists[k])) std::swap(lists[k], lists[k + 1]);
  }
  for (Index k = 0; k < 3; ++k) {
    if (k > 0 && key(lists[k]) == key(lists[k - 1])) continue;
    for (Index i = lists[k].begin; i < lists[k].end; ++i) {
      proof::turn(cpu);
      const auto number = static_cast<Index>(cpu.read(entries, i));
      if (number == latest.number) continue;
      const Region region = cpu.read(regions, number);
      if (!region.holds(places, vertex)) continue;
      latest = {number, region};
      return region.edge;
    }
  }
  return no_index;
}

/// For a task that has only some of the groups.
template <class Cpu>
bool has_empty_circle(Cpu& cpu, Places<Cpu>& places, const Round& round, const Vertex& vertex) {
  const GridEdge edge = cpu.read(round.stage.edges, vertex.owner);
  const SiteTriple own = read_triple(cpu, round.sites.all, vertex.sites);
  return round.all_fresh(cpu, vertex.owner, edge, [&](Index i) {
    const Segment shape =
        cpu.read(round.samples.shape_of_turn, cpu.read(round.fresh.entries, i).turn);
    return std::find(own.begin(), own.end(), shape) != own.end() ||
           !places.conflicts(vertex.circle, vertex.sites, shape);
  });
}

/// Every vertex of the next diagram within the frame, some of them several times, and among those
/// every site that touches it. The next sample is expected to be `growth` times the last.
template <Machine M>
Array<Vertex> solve_local_problems(M& machine, const Round& round, const Schedule& schedule,
                                   std::size_t growth) {
  const TaskPlan plan = plan_tasks(machine, round, schedule, growth);
  const Array<Region>& regions = plan.regions;
  const Array<Task>& tasks = plan.tasks;
  const ProblemSizes sizes = plan.sizes;
  const proof::List list(machine, few_tasks, tasks, most_expected_tasks(round.sites.ends.size()));
  const TaskEntries listed = list_entries(machine, round, regions, tasks, sizes);

  const std::size_t room = machine.read(listed.mesh_starts, tasks.size());
  const MeshMemory memory(machine, room);
  const auto solve = [=](auto& cpu, std::size_t task, const auto& emit) {
    const proof::Loop turns(
        cpu,
        {"a mesh of m sites takes at most 36 m² turns", bounds::constant,
         "an entry has three sites and eight walks, each twice past at most 6 m ports"},
        36 * sizes.sites() * sizes.sites());
    const std::size_t start = cpu.read(listed.mesh_starts, task);
    Mesh mesh(cpu, memory, start, cpu.read(listed.mesh_starts, task + 1) - start);
    insert_items(cpu, mesh, round, listed.entries, cpu.read(listed.of_task, task));
    const Task own = cpu.read(tasks, task);
    NumberedRegion latest{own.regions.begin, cpu.read(regions, own.regions.begin)};
    Places places(cpu, round.sites.all);
    mesh.for_each_vertex([&](const Circle& circle, const std::array<MeshSite, 3>& sites) {
      Vertex vertex{circle, {sites[0].site, sites[1].site, sites[2].site}};
      // Where segments meet there is a vertex, whatever else is near.
      if (!circle.has_inside()) return emit(vertex);
      vertex.owner = find_owner(cpu, places, regions, listed.entries, vertex.place(),
                                {sites[0].entries, sites[1].entries, sites[2].entries}, latest);
      if (vertex.owner != no_index &&
          (own.is_whole_problem() || has_empty_circle(cpu, places, round, vertex))) {
        emit(vertex);
      }
    });
  };
  return gather<Vertex>(
      machine, {"vertices of local problems", 256 * room / tasks.size()}, tasks.size(), 2 * room,
      [=](auto& cpu, std::size_t task) { return 2 * cpu.read(listed.mesh_starts, task); },
      {"a mesh of m sites yields at most 2 m vertices", bounds::constant, "Euler's formula"},
      2 * sizes.sites(), solve);
}

}  // namespace lockstep::detail
