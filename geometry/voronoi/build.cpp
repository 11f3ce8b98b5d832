#include <lockstep/geometry/voronoi/build.hpp>

#include <lockstep/geometry/voronoi/conflict_lists.hpp>
#include <lockstep/geometry/voronoi/local_problems.hpp>
#include <lockstep/geometry/voronoi/sites.hpp>
#include <lockstep/geometry/voronoi/stitch.hpp>

namespace lockstep::detail {
namespace {

constexpr proof::Lemma few_entries("the conflict lists have at most 680 n entries", bounds::n,
                                   "Lemma 2 of the diagram, for Σ 2 w", Guarantee::expected);
constexpr proof::Lemma few_vertices(
    "the tasks find at most 175 (37 n + 192) vertices", bounds::n,
    "Lemma 2 of the diagram: in a round that doubles, a task finds at most 140 for each edge",
    Guarantee::expected);

/// The four vertices at the posts, which every diagram has.
template <Machine M>
Array<Vertex> outer_vertices(M& machine, const Sites& sites) {
  return tabulate(machine, "outer vertices", frame_size, [=](auto& cpu, Index i) {
    const VertexSites touched = {(i + 1) % frame_size, i, frame_size + i};
    cpu.charge();
    return Vertex{circle_of(read_triple(cpu, sites.all, touched)), touched};
  });
}

/// The diagram of the empty sample has one more vertex, in the middle of its order.
constexpr Index frame_centre = 2;

template <Machine M>
Stage frame_stage(M& machine, const Sites& sites, const Array<Vertex>& outer) {
  const auto centre = tabulate(machine, "frame centre", 2, [](auto&, Index i) {
    return Vertex{frame_circle, {2 * i, 2 * i + 1, 2 - 2 * i}};
  });
  return stitch(machine, sites, joined(machine, "found vertices", outer, centre));
}

template <Machine M>
GridDiagram finished(M& machine, const Round& last, const Array<Probe>& probes, Index rounds) {
  const auto phase = machine.phase("gather");
  return {last.sites,
          tabulate(machine, "voronoi vertices", last.stage.vertices.size(),
                   [vertices = last.stage.vertices](auto& cpu, Index i) {
                     return cpu.read(vertices, i).sites;
                   }),
          compact(machine, layer("voronoi edges"), last.stage.edges,
                  [](const GridEdge& edge) { return edge.left >= first_given_site; }),
          tabulate(machine, "nearest sites", probes.size(),
                   [=](auto& cpu, Index i) { return cpu.read(probes, i).site; }),
          rounds};
}

}  // namespace

template <Machine M>
GridDiagram build_voronoi_diagram(M& machine, const Array<Segment>& segments, std::uint64_t seed,
                                  const DiagramExtras& extras) {
  const auto phase = machine.phase("Voronoi diagram");
  const auto n = static_cast<Index>(segments.size());
  const proof::Section part(machine, "nested samples", n + extras.probes.size());
  const Schedule plan = extras.schedule.value_or(Schedule::of(machine, n, extras.probes.size()));
  Round round;
  Array<Vertex> outer;
  ConflictLists lists;
  Array<Index> homes;
  Array<Probe> probes;
  machine.in_phase("sites and samples", [&] {
    round.sites = make_sites(machine, segments);
    round.samples = draw_samples(machine, round.sites, segments, seed);
    outer = outer_vertices(machine, round.sites);
    round.stage = frame_stage(machine, round.sites, outer);
    // Each of the frame's edges lists every segment, so any of them will do as a home.
    lists = lists_of(machine, round.stage,
                     tabulate(machine, "conflict lists", n, [](auto&, Index turn) {
                       return Listed{frame_centre, turn};
                     }));
    homes = tabulate(machine, "homes", n, [](auto&, Index) { return Index{0}; });
    probes = tabulate(
        machine, "probes", extras.probes.size(),
        [points = extras.probes](auto& cpu, Index i) { return Probe{cpu.read(points, i)}; });
  });

  const auto top = static_cast<Index>(log2_up(n));
  Index inserted = 0;
  Index rounds = 0;
  const proof::Loop all_rounds(
      machine, {"at most ⌈log n⌉ + 1 rounds", bounds::log_n, "one for each level of the samples"},
      top + 1);
  for (Index last = top + 1, level = plan.first_level(top); inserted < n;
       last = level, level = plan.level_after(level)) {
    proof::turn(machine);
    const Index size = machine.read(round.samples.sizes, level);
    if (size == inserted) continue;
    machine.report_progress(inserted, n, "segments inserted");
    const std::size_t growth = std::size_t{1} << (last - level);
    round.most_fresh = most_fresh(n, growth);
    const proof::List entries(machine, few_entries, lists.entries.size(), most_expected_entries(n));
    const auto found = machine.in_phase("local problems", [&] {
      round.fresh = size == n ? lists : fresh_part(machine, round.stage, lists, size);
      return joined(machine, "found vertices", outer,
                    solve_local_problems(machine, round, plan, growth));
    });
    const Stage next = machine.in_phase("stitch", [&] {
      const proof::List vertices(machine, few_vertices, found, most_expected_vertices(n));
      return stitch(machine, round.sites, found);
    });
    if (size < n) {
      lists = machine.in_phase("deal conflict lists", [&] {
        return deal_lists(machine, round, lists, next, homes, size);
      });
    }
    if (!probes.empty()) {
      machine.in_phase("point location",
                       [&] { move_probes(machine, round, next, probes, size == n); });
    }
    round.stage = next;
    inserted = size;
    ++rounds;
  }
  machine.report_progress(n, n, "segments inserted");
  return finished(machine, round, probes, rounds);
}

template GridDiagram build_voronoi_diagram(Native&, const Array<Segment>&, std::uint64_t,
                                           const DiagramExtras&);
template GridDiagram build_voronoi_diagram(Simulator&, const Array<Segment>&, std::uint64_t,
                                           const DiagramExtras&);

}  // namespace lockstep::detail
