// lockstep frechet: the shortest leash between two lines, and where it is needed.
#include <algorithm>
#include <array>
#include <charconv>
#include <memory>
#include <optional>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/shape_parts.hpp>
#include <lockstep/pram/json.hpp>

#include "cli/point_format.hpp"
#include "cli/shape_inputs.hpp"
#include "command/machine_options.hpp"
#include "command/output_file.hpp"
#include "pictures/pictures.hpp"

namespace lockstep::tools {
namespace {

struct CommandOptions {
  ShapeInputs inputs;
  std::vector<std::string> lines;
  std::string engine = "auto";
  std::optional<double> within;
  std::string svg;
  MachineOptions machine{"native"};
};

using Line = std::span<const Segment>;

[[noreturn]] void refuse_lines(const Shape& shape, std::span<const Feature> lines,
                               std::string_view cause) {
  constexpr std::size_t most_listed = 5;
  std::string message =
      fmt::format("{} {}. The Fréchet distance is between two single lines.", shape.name, cause);
  if (std::ranges::all_of(shape.segments, &Segment::is_point)) {
    message += " These are all points; to join a table's rows, give --rows runs.";
  }
  message += " Choose one with --line, by its number or its feature's name:";
  for (std::size_t i = 0; i < std::min(lines.size(), most_listed); ++i) {
    message +=
        fmt::format("\n  {}: {}, {} segment{} from {}", i + 1, detail::printable(lines[i].name),
                    lines[i].segments.size(), lines[i].segments.size() == 1 ? "" : "s",
                    point_text(lines[i].segments.front().from));
  }
  if (lines.size() > most_listed)
    message += fmt::format("\n  and {} more", lines.size() - most_listed);
  throw InputError(message);
}

/// A choice that is meant for both inputs does not bind one that has just one line.
Line chosen_line(const Shape& shape, const std::string& choice, bool is_for_both) {
  const std::vector<Feature> lines = lines_of(shape);
  if (lines.size() == 1 && (choice.empty() || is_for_both)) return lines[0].segments;
  if (choice.empty()) refuse_lines(shape, lines, fmt::format("has {} lines", lines.size()));
  std::size_t number = 0;
  const char* end = choice.data() + choice.size();
  if (std::from_chars(choice.data(), end, number).ptr == end) {
    if (number >= 1 && number <= lines.size()) return lines[number - 1].segments;
    refuse_lines(shape, lines, "has no line " + choice);
  }
  std::vector<Feature> named;
  std::ranges::copy_if(lines, std::back_inserter(named), [&](const Feature& line) {
    return line.name == choice || line.name.starts_with(choice + " (id ");
  });
  if (named.size() == 1) return named[0].segments;
  refuse_lines(shape, lines, fmt::format("has {} lines called '{}'", named.size(), choice));
}

std::array<Line, 2> chosen_lines(const std::vector<Shape>& shapes,
                                 const std::vector<std::string>& choices) {
  if (choices.size() > 2) {
    throw std::invalid_argument("give --line once for both inputs, or once for each");
  }
  const bool is_for_both = choices.size() == 1;
  return {chosen_line(shapes[0], choices.empty() ? "" : choices.front(), is_for_both),
          chosen_line(shapes[1], choices.empty() ? "" : choices.back(), is_for_both)};
}

void note_ring(Report& report, const Shape& shape, std::span<const Point> vertices) {
  const auto differs = [&](Point vertex) { return vertex != vertices.front(); };
  if (differs(vertices.back()) || std::ranges::none_of(vertices, differs)) return;
  report.note(fmt::format("{} is a ring, and counts from its first vertex, {}", shape.name,
                          point_text(vertices.front())));
}

/// Only a hint, and so always computed natively and outside the time.
void note_reversal(Report& report, std::span<const Point> a, std::vector<Point> b, double limit,
                   std::size_t threads) {
  std::ranges::reverse(b);
  if (!frechet_within(a, b, limit, {.threads = threads})) return;
  const double distance = frechet(a, b, {.threads = threads}).distance;
  report.field("distance_reversed", json_number(distance));
  report.note(fmt::format("with one line reversed, the distance would be only {}", distance));
}

ExitStatus run(CommandOptions& options, Output output) {
  OutputFile::require_writable(options.svg);
  const std::size_t threads = options.machine.threads();
  const auto& shapes = options.inputs.read(threads);
  const std::array<Line, 2> lines = chosen_lines(shapes, options.lines);
  const std::vector<Point> a = vertices_of(lines[0]);
  std::vector<Point> b = vertices_of(lines[1]);
  const bool is_parallel = options.engine == "parallel";
  const FrechetOptions settings{is_parallel ? FrechetEngine::parallel : FrechetEngine::automatic};
  const std::size_t n = lines[0].size() + lines[1].size();
  bool is_within = true;
  FrechetResult result;
  const auto compute = [&](auto& machine) {
    if (options.within) is_within = frechet_within(machine, a, b, *options.within, settings);
    if (!options.within || !options.svg.empty()) result = frechet(machine, a, b, settings);
  };
  const auto [compute_ms, cost] = options.machine.timed(
      {"frechet", n, is_parallel ? lines[0].size() * lines[1].size() : n}, compute);
  OutputFile::write(options.svg, [&](std::ostream& out) {
    out << frechet_picture({lines[0], shapes[0].name}, {lines[1], shapes[1].name}, result);
  });

  Report report;
  if (options.within) {
    report.field("within", is_within ? "true" : "false");
    report.field("limit", json_number(*options.within));
    report.line(fmt::format("Fréchet distance: {} {}", is_within ? "at most" : "more than",
                            *options.within));
  } else {
    report.field("distance", json_number(result.distance));
    report.field("from", point_json(result.from));
    report.field("to", point_json(result.to));
    report.line(fmt::format("Fréchet distance: {}", result.distance));
    report.line(fmt::format("  from {} on {}", point_text(result.from), shapes[0].name));
    report.line(fmt::format("  to   {} on {}", point_text(result.to), shapes[1].name));
  }
  note_ring(report, shapes[0], a);
  note_ring(report, shapes[1], b);
  if (options.within ? !is_within : result.distance > 0) {
    note_reversal(report, a, std::move(b), options.within.value_or(result.distance / 2), threads);
  }
  report.field("engine", json_string(options.engine));
  report.line("Engine: " + options.engine);
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  report.print(output);
  return is_within ? ExitStatus::success : ExitStatus::check_failed;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<CommandOptions>();
  options->inputs.declare(arguments, {"A", "B"});
  arguments.texts("--line", options->lines,
                  "Which of an input's lines: its number or name, once for both or once for each");
  arguments.choice("--engine", options->engine, {"auto", "parallel"},
                   "Walk in linear memory, or decide in O(log² n) time on n·m processors");
  arguments.length("--within", options->within,
                   "Only tell whether the distance is at most this (exit status 1 if not)");
  arguments.output_file("--svg", options->svg, "Draw the lines and an optimal walk into this file");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"frechet",
                          "Measure the continuous Fréchet distance between two lines",
                          {"lockstep frechet a.gpx b.gpx --crs auto",
                           "lockstep frechet a.wkt b.wkt --within 0.5",
                           "lockstep frechet a.wkt b.wkt --engine parallel --machine crew"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
