// lockstep voronoi: the Voronoi diagram of a shape's segments and their ends.
#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>

#include <fmt/core.h>

#include <lockstep/geometry/voronoi.hpp>

#include "cli/diagram_files.hpp"
#include "cli/shape_inputs.hpp"
#include "command/arguments.hpp"
#include "command/machine_options.hpp"
#include "command/output_file.hpp"
#include "command/report.hpp"

namespace lockstep::tools {
namespace {

struct CommandOptions {
  ShapeInputs inputs;
  std::string svg;
  std::string geojson;
  std::uint64_t seed = VoronoiOptions().seed;
  MachineOptions machine{"native"};
};

void add_counts(Report& report, const Shape& shape, const VoronoiDiagram& diagram,
                std::uint64_t seed) {
  const auto count = [](const auto& items, const auto& holds) {
    return static_cast<std::size_t>(std::count_if(items.begin(), items.end(), holds));
  };
  const std::size_t points =
      count(diagram.sites, [](const VoronoiSite& site) { return site.is_point; });
  const std::size_t cuts =
      count(diagram.vertices, [](const VoronoiVertex& vertex) { return vertex.is_cut; });
  const std::size_t parabolic =
      count(diagram.edges, [](const VoronoiEdge& edge) { return edge.is_parabolic; });
  const std::size_t vertices = diagram.vertices.size() - cuts;
  report.field("sites", std::to_string(diagram.sites.size()));
  report.field("point_sites", std::to_string(points));
  report.field("vertices", std::to_string(vertices));
  report.field("cuts", std::to_string(cuts));
  report.field("edges", std::to_string(diagram.edges.size()));
  report.field("parabolic_edges", std::to_string(parabolic));
  report.field("rounds", std::to_string(diagram.rounds));
  report.field("seed", std::to_string(seed));
  report.line(fmt::format("Voronoi diagram of {}", shape.name));
  report.line(fmt::format("  sites:    {} (points: {}, open segments: {})", diagram.sites.size(),
                          points, diagram.sites.size() - points));
  report.line(fmt::format("  vertices: {} (and places far outside where edges are cut off: {})",
                          vertices, cuts));
  report.line(fmt::format("  edges:    {} (parabolic: {})", diagram.edges.size(), parabolic));
  report.line(fmt::format("  rounds:   {} (seed {})", diagram.rounds, seed));
}

ExitStatus run(CommandOptions& options, Output output) {
  OutputFile::require_writable(options.svg);
  OutputFile::require_writable(options.geojson);
  const Shape& shape = options.inputs.read(options.machine.threads()).front();
  VoronoiDiagram diagram;
  const auto compute = [&](auto& machine) {
    diagram = voronoi(machine, shape.segments, {.seed = options.seed});
  };
  const std::size_t n = shape.segments.size();
  const auto [compute_ms, cost] = options.inputs.naming_tangles([&] {
    return options.machine.timed({"voronoi", n, n}, compute);
  });
  OutputFile::write(options.svg, [&](std::ostream& out) { write_svg(out, shape, diagram); });
  OutputFile::write(options.geojson,
                    [&](std::ostream& out) { write_geojson(out, shape, diagram); });

  Report report;
  add_counts(report, shape, diagram, options.seed);
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return ExitStatus::success;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<CommandOptions>();
  options->inputs.declare(arguments, {"A"});
  arguments.output_file("--svg", options->svg, "Draw the shape and its diagram into this file");
  arguments.output_file("--geojson", options->geojson,
                        "Write the sites, vertices and edges into this file");
  arguments.integer("--seed", options->seed, 0, std::numeric_limits<std::uint64_t>::max(),
                    "Of the random choices, which change only the cost (default: 1)");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"voronoi",
                          "Build the Voronoi diagram of a shape's segments",
                          {"lockstep voronoi a.wkt --svg a.svg",
                           "lockstep voronoi a.wkt --geojson diagram.geojson",
                           "lockstep voronoi a.wkt --machine crew --seed 7"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
