// lockstep first-last: each red segment's first and last point on the blue set.
#include <memory>
#include <variant>

#include <fmt/core.h>

#include <lockstep/geometry/segment_intersections.hpp>

#include "cli/point_format.hpp"
#include "cli/shape_inputs.hpp"
#include "command/arguments.hpp"
#include "command/machine_options.hpp"
#include "command/report.hpp"

namespace lockstep::tools {
namespace {

struct FirstLastOptions {
  ShapeInputs inputs;
  MachineOptions machine{"native"};
};

InputError explain(const Shape& shape, CurvePair pair) {
  const auto describe = [&](Index i) {
    return fmt::format("segment {}, from {} to {} ({})", i, point_text(shape.segments[i].from),
                       point_text(shape.segments[i].to), shape.feature_of(i));
  };
  return InputError(fmt::format(
      "{}: the set crosses itself; first-last needs segments that share at most their ends, but "
      "these two, counted from 0, share more:\n  {}\n  {}",
      shape.name, describe(pair.a), describe(pair.b)));
}

void add_points(Report& report, const FirstLastPoints& points, Output output) {
  std::string json;
  for (std::size_t red = 0; red < points.size(); ++red) {
    const auto& found = points[red];
    if (output == Output::json) {
      json += fmt::format(R"({}{{"first":{},"last":{}}})", red == 0 ? "" : ",",
                          found ? point_json(found->from) : "null",
                          found ? point_json(found->to) : "null");
    } else if (found) {
      report.line(fmt::format("red segment {}: first {}, last {}", red, point_text(found->from),
                              point_text(found->to)));
    } else {
      report.line(fmt::format("red segment {}: none", red));
    }
  }
  report.field("segments", "[" + json + "]");
}

ExitStatus run(FirstLastOptions& options, Output output) {
  const auto& shapes = options.inputs.read(options.machine.threads());
  const std::size_t n = shapes[0].segments.size() + shapes[1].segments.size();
  FirstLastPoints points;
  double compute_ms = 0;
  const auto cost = options.machine.run({"first-last", n, n}, [&](AnyMachine any) {
    const Stopwatch watch;
    try {
      points = std::visit(
          [&](auto* machine) {
            return checked_first_last(*machine, shapes[0].segments, shapes[1].segments);
          },
          any);
    } catch (const SelfIntersectionError& error) {
      throw explain(shapes[error.colour == Colour::red ? 0 : 1], error.segments);
    }
    compute_ms = watch.milliseconds();
  });
  Report report;
  add_points(report, points, output);
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return ExitStatus::success;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<FirstLastOptions>();
  options->inputs.declare(arguments, {"RED", "BLUE"});
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"first-last",
                          "Find each red segment's first and last point on the blue set",
                          {"lockstep first-last red.wkt blue.wkt",
                           "lockstep first-last red.wkt blue.wkt --machine crew --json"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
