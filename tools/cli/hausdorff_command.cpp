// lockstep hausdorff: the distance between two shapes, and where it is attained.
#include <memory>
#include <variant>

#include <fmt/core.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/pram/json.hpp>

#include "cli/command.hpp"
#include "cli/machine_options.hpp"
#include "cli/point_format.hpp"
#include "cli/report.hpp"
#include "cli/shape_inputs.hpp"
#include "cli/svg_options.hpp"

namespace lockstep::tools {
namespace {

struct CommandOptions {
  ShapeInputs inputs;
  bool directed = false;
  std::string engine = "voronoi";
  SvgOptions svg;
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

ExitStatus run(CommandOptions& options, Output output) {
  options.svg.require_writable();
  const auto& shapes = options.inputs.read();
  const Shape& a = shapes[0];
  const Shape& b = shapes[1];
  const std::size_t n = a.segments.size() + b.segments.size();
  const HausdorffOptions settings{.directed = options.directed};
  HausdorffResult result;
  double compute_ms = 0;
  const auto cost = options.machine.run({"hausdorff", n, n}, [&](AnyMachine any) {
    const Stopwatch watch;
    result = std::visit(
        [&](auto* machine) { return hausdorff(*machine, a.segments, b.segments, settings); }, any);
    compute_ms = watch.milliseconds();
  });
  options.svg.draw({a.segments, a.name}, {b.segments, b.name}, result.a_to_b, result.b_to_a);

  Report report;
  report.field("distance", json_number(result.distance));
  report.line(fmt::format("{} distance: {}", options.directed ? "Directed Hausdorff" : "Hausdorff",
                          result.distance));
  add_direction(report, "a_to_b", "A to B", result.a_to_b, a, b);
  if (result.b_to_a) add_direction(report, "b_to_a", "B to A", *result.b_to_a, b, a);
  report.field("engine", json_string(options.engine));
  report.line("Engine: " + options.engine);
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return ExitStatus::success;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<CommandOptions>();
  options->inputs.declare(arguments, "A", "B");
  arguments.flag("--directed", options->directed, "Measure from A to B only");
  arguments.choice("--engine", options->engine, {"voronoi"}, "The algorithm");
  options->svg.declare(arguments);
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"hausdorff",
                          "Measure the Hausdorff distance between two shapes",
                          {"lockstep hausdorff a.wkt b.wkt",
                           "lockstep hausdorff a.wkt b.wkt --engine voronoi --machine crew"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
