// The Voronoi diagram of a shape's segments and their ends.
#include <algorithm>

#include <lockstep/geometry/request/pictures/diagram_files.hpp>
#include <lockstep/geometry/request/run.hpp>

namespace lockstep::detail {
namespace {

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const VoronoiOptions settings{.seed = run.options["seed"].count};
  auto& diagram = answer.kept.emplace<VoronoiDiagram>();
  run.on_machine([&](auto& machine) { diagram = voronoi(machine, run.a.segments, settings); });
  const auto points = std::ranges::count_if(diagram.sites, &VoronoiSite::is_point);
  const auto cuts = std::ranges::count_if(diagram.vertices, &VoronoiVertex::is_cut);
  run.add(
      "Voronoi diagram of {A}\n"
      "  sites:    {sites} (points: {point_sites}, open segments: {segments})\n"
      "  vertices: {vertices} (and places far outside where edges are cut off: {cuts})\n"
      "  edges:    {edges} (parabolic: {parabolic_edges})\n"
      "  rounds:   {rounds} (seed {seed})",
      {{"sites", diagram.sites.size()},
       {"point_sites", points},
       {"vertices", std::ssize(diagram.vertices) - cuts},
       {"cuts", cuts},
       {"edges", diagram.edges.size()},
       {"parabolic_edges", std::ranges::count_if(diagram.edges, &VoronoiEdge::is_parabolic)},
       {"rounds", diagram.rounds},
       {"seed", settings.seed}},
      {{"segments", std::ssize(diagram.sites) - points}});
}

template <auto write>
void write_kept(std::ostream& out, const Request& request, const Answer& answer) {
  write(out, request.shapes[0], std::any_cast<const VoronoiDiagram&>(answer.kept));
}

}  // namespace

Question voronoi_question() {
  return {
      "voronoi",
      "Build the Voronoi diagram of a shape's segments",
      {file_option("svg", "Draw the shape and its diagram into this file", write_kept<write_svg>),
       file_option("geojson", "Write the sites, vertices and edges into this file",
                   write_kept<write_geojson>),
       integer_option("seed", "Of the random choices, which change only the cost",
                      VoronoiOptions().seed)},
      answer,
      {"A"}};
}

}  // namespace lockstep::detail
