// lockstep deviation: how far two shapes lie apart on the whole.
#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/core.h>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/shape_parts.hpp>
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
  std::vector<std::string> percentiles;
  DeviationOptions settings;
  std::string svg;
  std::string geojson;
  MachineOptions machine{"native"};
};

std::vector<double> percentiles_of(const std::vector<std::string>& given) {
  std::vector<double> percentiles;
  for (const std::string& text : given) {
    const std::optional<double> percent = detail::to_number(text);
    if (!percent || !(*percent >= 0 && *percent <= 100)) {
      throw std::invalid_argument(
          fmt::format("--percentile: {} is not a number from 0 to 100", detail::quote(text)));
    }
    if (std::ranges::count(percentiles, *percent) == 0) percentiles.push_back(std::abs(*percent));
  }
  return given.empty() ? DeviationOptions().percentiles : percentiles;
}

/// Stretches that go on from segment to segment within a feature become one line.
void write_stretches(GeoJsonWriter& writer, const Shape& source, const Shape& target,
                     std::string_view letter, double limit) {
  const std::vector<Feature> features = features_of(source);
  std::size_t feature = 0;
  std::vector<Point> line;
  double length = 0;
  double max = 0;
  const auto end_line = [&] {
    if (line.empty()) return;
    writer.feature(
        fmt::format(R"("shape":"{}","name":{},"length":{},"max":{})", letter,
                    json_string(features[feature].name), json_number(length), json_number(max)),
        path_geometry(line));
    line.clear();
    length = max = 0;
  };
  for_each_stretch_beyond(source.segments, target.segments, limit, [&](const StretchBeyond& next) {
    const auto [from, to] = next.part;
    if (!line.empty() && line.back() != from) end_line();
    const auto end_of = [&](std::size_t i) { return std::to_address(features[i].segments.end()); };
    for (; &source.segments[next.segment] >= end_of(feature); ++feature) end_line();
    if (line.empty()) line.push_back(from);
    if (from != to) line.push_back(to);
    length += std::hypot(to.x - from.x, to.y - from.y);
    max = std::max(max, next.max);
  });
  end_line();
}

void add_direction(Report& report, const char* key, const char* title, const Shape& source,
                   const DirectedDeviation& found, const DeviationOptions& settings) {
  if (found.weightless_points > 0) {
    fmt::print(
        stderr,
        "warning: {}: points beside lines have no weight, and count only for the "
        "maximum; there {}\n",
        source.name,
        found.weightless_points == 1 ? "is 1" : fmt::format("are {}", found.weightless_points));
  }
  report.line(found.length > 0 ? fmt::format("{}, along the length {:.12g} of {}:", title,
                                             found.length, source.name)
                               : fmt::format("{}, over the {} points of {}:", title,
                                             source.segments.size(), source.name));
  const auto row = [&](const std::string& name, double value) {
    report.line(fmt::format("  {:<16} {:.12g}", name, value));
  };
  row("mean", found.mean);
  row("RMS", found.rms);
  std::string percentiles;
  for (std::size_t i = 0; i < found.percentiles.size(); ++i) {
    percentiles += fmt::format(R"({}"{}":{})", i == 0 ? "" : ",", settings.percentiles[i],
                               found.percentiles[i]);
    row(fmt::format("percentile {}", settings.percentiles[i]), found.percentiles[i]);
  }
  row("maximum", found.max);
  if (found.share_within)
    row(fmt::format("share within {}", *settings.within), *found.share_within);
  report.field(
      key, fmt::format(
               R"({{"length":{},"mean":{},"rms":{},"max":{},"percentiles":{{{}}},{}"pieces":{}}})",
               json_number(found.length), found.mean, found.rms, found.max, percentiles,
               found.share_within ? fmt::format(R"("share_within":{},)", *found.share_within) : "",
               found.pieces));
}

void add_both(Report& report, const DeviationResult& result) {
  if ((result.a_to_b.length > 0) != (result.b_to_a->length > 0)) {
    fmt::print(stderr,
               "warning: one shape is points alone, and has no weight in assd and surface_dice\n");
  }
  report.line("Both:");
  for (const auto& [key, value] : {std::pair{"assd", result.assd},
                                   {"masd", result.masd},
                                   {"hd95", result.hd95},
                                   {"surface_dice", result.surface_dice}}) {
    if (!value) continue;
    report.field(key, json_number(*value));
    report.line(fmt::format("  {:<16} {:.12g}", key, *value));
  }
}

ExitStatus run(CommandOptions& options, Output output) {
  DeviationOptions& settings = options.settings;
  settings.percentiles = percentiles_of(options.percentiles);
  if (!options.geojson.empty() && !settings.within) {
    throw std::invalid_argument("--geojson writes the stretches beyond a distance: add --within D");
  }
  OutputFile::require_writable(options.svg);
  OutputFile::require_writable(options.geojson);
  const auto& shapes = options.inputs.read(options.machine.threads());
  const Shape& a = shapes[0];
  const Shape& b = shapes[1];
  const std::size_t n = a.segments.size() + b.segments.size();
  DeviationResult result;
  const auto compute = [&](auto& machine) {
    result = deviation(machine, a.segments, b.segments, settings);
  };
  const auto [compute_ms, cost] = options.machine.timed({"deviation", n, n}, compute);
  OutputFile::write(options.svg, [&](std::ostream& out) {
    out << deviation_picture({a.segments, a.name}, {b.segments, b.name}, result.a_to_b,
                             settings.within);
  });
  OutputFile::write(options.geojson, [&](std::ostream& out) {
    GeoJsonWriter writer(out, a.crs.empty() ? b.crs : a.crs);
    write_stretches(writer, a, b, "A", *settings.within);
    if (!settings.directed) write_stretches(writer, b, a, "B", *settings.within);
    writer.finish();
  });

  Report report;
  add_direction(report, "a_to_b", "A to B", a, result.a_to_b, settings);
  if (result.b_to_a) {
    add_direction(report, "b_to_a", "B to A", b, *result.b_to_a, settings);
    add_both(report, result);
  }
  if (settings.within) report.field("limit", json_number(*settings.within));
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return ExitStatus::success;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<CommandOptions>();
  options->inputs.declare(arguments, {"A", "B"});
  arguments.texts("--percentile", options->percentiles,
                  "The distance within which so many percent of the length lie (default: 95)");
  arguments.length("--within", options->settings.within,
                   "Give the share of the length that is at most this far");
  arguments.flag("--directed", options->settings.directed, "Measure from A to B only");
  arguments.output_file("--svg", options->svg, "Draw A, coloured by its distance, into this file");
  arguments.output_file("--geojson", options->geojson,
                        "Write the stretches that are beyond --within into this file");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"deviation",
                          "Measure the mean, RMS and percentiles of the distance, by length",
                          {"lockstep deviation a.wkt b.wkt --percentile 50 --percentile 95",
                           "lockstep deviation a.wkt b.wkt --within 0.5 --geojson beyond.geojson",
                           "lockstep deviation a.wkt b.wkt --directed --svg deviation.svg"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
