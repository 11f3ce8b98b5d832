// lockstep hausdorff: the distance between two shapes, and where it is attained.
#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

#include <fmt/core.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/pram/json.hpp>

#include "cli/point_format.hpp"
#include "cli/shape_inputs.hpp"
#include "command/arguments.hpp"
#include "command/machine_options.hpp"
#include "command/output_file.hpp"
#include "command/report.hpp"
#include "pictures/pictures.hpp"

namespace lockstep::tools {
namespace {

struct CommandOptions {
  ShapeInputs inputs;
  bool directed = false;
  std::string engine = "auto";
  std::optional<double> within;
  std::uint64_t seed = HausdorffOptions().seed;
  std::string svg;
  MachineOptions machine{"native"};
};

void add_direction(Report& report, const char* key, const char* title,
                   const DirectedDistance& found, const Shape& source, const Shape& target) {
  const std::string from_feature = source.feature_of(found.from_segment);
  const std::string to_feature = target.feature_of(found.to_segment);
  report.field(
      key, fmt::format(R"({{"distance":{},"from":{},"to":{},"from_feature":{},"to_feature":{}}})",
                       found.distance, point_json(found.from), point_json(found.to),
                       json_string(from_feature), json_string(to_feature)));
  report.line(fmt::format("  {}: {}", title, found.distance));
  report.line(
      fmt::format("    from {} on {}, {}", point_text(found.from), source.name, from_feature));
  report.line(fmt::format("    to   {} on {}, {}", point_text(found.to), target.name, to_feature));
}

void add_engine(Report& report, const std::string& engine, std::size_t handed_over) {
  report.field("engine", json_string(engine));
  report.field("handed_over", std::to_string(handed_over));
  report.line(handed_over == 0
                  ? "Engine: " + engine
                  : fmt::format("Engine: {}, which handed {} segment{} over to the Voronoi engine",
                                engine, handed_over, handed_over == 1 ? "" : "s"));
}

const char* measure_name(const CommandOptions& options) {
  return options.directed ? "Directed Hausdorff distance" : "Hausdorff distance";
}

void add_distance(Report& report, const CommandOptions& options, const HausdorffResult& result,
                  const Shape& a, const Shape& b) {
  report.field("distance", json_number(result.distance));
  report.line(fmt::format("{}: {}", measure_name(options), result.distance));
  add_direction(report, "a_to_b", "A to B", result.a_to_b, a, b);
  if (result.b_to_a) add_direction(report, "b_to_a", "B to A", *result.b_to_a, b, a);
}

void add_verdict(Report& report, const CommandOptions& options, const WithinResult& result,
                 const Shape& a, const Shape& b) {
  const double limit = options.within.value_or(0);
  report.field("within", result.within ? "true" : "false");
  report.field("limit", json_number(limit));
  report.line(fmt::format("{}: {} {}", measure_name(options),
                          result.within ? "at most" : "more than", limit));
  if (result.a_to_b) add_direction(report, "a_to_b", "A to B, at least", *result.a_to_b, a, b);
  if (result.b_to_a) add_direction(report, "b_to_a", "B to A, at least", *result.b_to_a, b, a);
}

ExitStatus run(CommandOptions& options, Output output) {
  OutputFile::require_writable(options.svg);
  const auto& shapes = options.inputs.read(options.machine.threads());
  const Shape& a = shapes[0];
  const Shape& b = shapes[1];
  const std::size_t n = a.segments.size() + b.segments.size();
  const HausdorffOptions settings{
      .engine = options.engine == "auto" ? Engine::automatic : Engine::voronoi,
      .directed = options.directed,
      .seed = options.seed};
  std::optional<WithinResult> verdict;
  std::optional<HausdorffResult> result;
  const auto compute = [&](auto& machine) {
    if (options.within) {
      verdict = hausdorff_within(machine, a.segments, b.segments, *options.within, settings);
    }
    if (!options.within || !options.svg.empty()) {
      result = hausdorff(machine, a.segments, b.segments, settings);
    }
  };
  const auto [compute_ms, cost] = options.inputs.naming_tangles([&] {
    return options.machine.timed({"hausdorff", n, n}, compute);
  });
  OutputFile::write(options.svg, [&](std::ostream& out) {
    out << hausdorff_picture({a.segments, a.name}, {b.segments, b.name}, result->a_to_b,
                             result->b_to_a);
  });

  Report report;
  if (verdict) {
    add_verdict(report, options, *verdict, a, b);
  } else if (result) {
    add_distance(report, options, *result, a, b);
  }
  add_engine(report, options.engine, verdict ? verdict->handed_over : result->handed_over);
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return !verdict || verdict->within ? ExitStatus::success : ExitStatus::check_failed;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<CommandOptions>();
  options->inputs.declare(arguments, {"A", "B"});
  arguments.flag("--directed", options->directed, "Measure from A to B only");
  arguments.choice("--engine", options->engine, {"auto", "voronoi"},
                   "Prune and hand the rest over, or use Voronoi diagrams alone");
  arguments.length("--within", options->within,
                   "Only tell whether the distance is at most this (exit status 1 if not)");
  arguments.integer(
      "--seed", options->seed, 0, std::numeric_limits<std::uint64_t>::max(),
      "Of the Voronoi engine's random choices, which change only its cost (default: 1)");
  arguments.output_file("--svg", options->svg,
                        "Draw both shapes and the farthest pairs into this file");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"hausdorff",
                          "Measure the Hausdorff distance between two shapes",
                          {"lockstep hausdorff a.wkt b.wkt",
                           "lockstep hausdorff a.wkt b.wkt --within 0.5",
                           "lockstep hausdorff a.wkt b.wkt --engine voronoi --machine crew"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
