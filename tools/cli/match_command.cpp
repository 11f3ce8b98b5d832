// lockstep match: the motion that brings one shape nearest to another.
#include <cmath>
#include <limits>
#include <memory>
#include <numbers>

#include <fmt/core.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/match.hpp>
#include <lockstep/pram/json.hpp>

#include "cli/geojson_writer.hpp"
#include "cli/shape_inputs.hpp"
#include "command/machine_options.hpp"
#include "command/output_file.hpp"
#include "pictures/pictures.hpp"

namespace lockstep::tools {
namespace {

struct CommandOptions {
  ShapeInputs inputs;
  std::string motion = "rigid";
  MatchOptions settings;
  std::string svg;
  std::string geojson;
  MachineOptions machine{"native"};
};

void write_files(const CommandOptions& options, const Shape& a, const Shape& b,
                 const PlaneTransform& transform) {
  if (options.svg.empty() && options.geojson.empty()) return;
  Shape moved = a;
  for (Segment& segment : moved.segments) segment = transform(segment);
  OutputFile::write(options.svg, [&](std::ostream& out) {
    const HausdorffResult found =
        hausdorff(moved.segments, b.segments,
                  {.directed = options.settings.directed, .threads = options.machine.threads()});
    out << hausdorff_picture({moved.segments, a.name + ", moved"}, {b.segments, b.name},
                             found.a_to_b, found.b_to_a, "The best match");
  });
  OutputFile::write(options.geojson, [&](std::ostream& out) { write_features(out, moved, b.crs); });
}

void add_result(Report& report, const CommandOptions& options, const MatchResult& result) {
  const auto [xx, xy, yx, yy, dx, dy] = result.transform;
  const double degrees = std::atan2(yx, xx) * 180 / std::numbers::pi;
  report.field("motion", json_string(options.motion));
  report.field("transform", fmt::format("[{},{},{},{},{},{}]", xx, xy, yx, yy, dx, dy));
  report.field("distance", json_number(result.distance));
  report.field("lower_bound", json_number(result.lower_bound));
  report.field("gap", json_number(result.gap));
  report.field("within_gap", result.is_within_gap ? "true" : "false");
  report.field("boxes", std::to_string(result.boxes));
  report.field("full_queries", std::to_string(result.full_queries));
  report.line(fmt::format("{} distance after the best {} found: {}",
                          options.settings.directed ? "Directed Hausdorff" : "Hausdorff",
                          options.motion == "rigid" ? "rigid motion" : options.motion,
                          result.distance));
  report.line(fmt::format("  None gives less than {}", result.lower_bound));
  report.line(
      fmt::format("  Turn by {:.6g}° and scale by {:.9g} about (0, 0), then shift by "
                  "({:.9g}, {:.9g}):",
                  degrees, std::hypot(xx, yx), dx, dy));
  report.line(
      fmt::format("    x' = {} x + {} y + {}\n    y' = {} x + {} y + {}", xx, xy, dx, yx, yy, dy));
  report.line(
      fmt::format("Boxes of motions: {}. Full queries: {}.", result.boxes, result.full_queries));
}

void warn_of_gap(const MatchOptions& settings, const MatchResult& result) {
  if (settings.gap && result.gap > *settings.gap) {
    fmt::print(stderr, "warning: these coordinates allow no gap below {:.3g}, so that is used\n",
               result.gap);
  }
  if (result.is_within_gap) return;
  fmt::print(stderr,
             "warning: the budget ran out with the bounds {:.3g} apart, not {:.3g}; give a larger "
             "--budget or --gap\n",
             result.distance - result.lower_bound, result.gap);
}

ExitStatus run(CommandOptions& options, Output output) {
  OutputFile::require_writable(options.svg);
  OutputFile::require_writable(options.geojson);
  const auto& shapes = options.inputs.read(options.machine.threads());
  const Shape& a = shapes[0];
  const Shape& b = shapes[1];
  options.settings.motion = options.motion == "translation" ? Motion::translation
                            : options.motion == "rigid"     ? Motion::rigid
                                                            : Motion::similarity;
  const std::size_t n = a.segments.size() + b.segments.size();
  MatchResult result;
  const auto compute = [&](auto& machine) {
    result = match(machine, a.segments, b.segments, options.settings);
  };
  const auto [compute_ms, cost] = options.machine.timed({"match", n, n}, compute);
  write_files(options, a, b, result.transform);
  warn_of_gap(options.settings, result);

  Report report;
  add_result(report, options, result);
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return ExitStatus::success;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<CommandOptions>();
  MatchOptions& settings = options->settings;
  options->inputs.declare(arguments, {"A", "B"});
  arguments.choice("--motion", options->motion, {"translation", "rigid", "similarity"},
                   "Whether A may only shift, also turn, or also scale");
  arguments.flag("--directed", settings.directed, "Measure from A to B only, as for a part of B");
  arguments.length("--gap", settings.gap,
                   "How far above the best the distance may be (default: 1e-6 of B's diagonal)");
  arguments.length("--min-scale", settings.min_scale, "Of a similarity; a directed one needs it");
  arguments.length("--max-scale", settings.max_scale, "Of a similarity");
  arguments.integer("--budget", settings.budget, 1, std::numeric_limits<std::int64_t>::max(),
                    "Stop after so many measurements from a point (default: 100000000)");
  arguments.output_file("--svg", options->svg, "Draw the moved A over B into this file");
  arguments.output_file("--geojson", options->geojson, "Write the moved A into this file");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"match",
                          "Find the motion of A that brings it nearest to B",
                          {"lockstep match scan.svg drawing.dxf --motion rigid",
                           "lockstep match a.wkt b.wkt --motion similarity --geojson moved.geojson",
                           "lockstep match part.wkt whole.wkt --directed --gap 0.01"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
