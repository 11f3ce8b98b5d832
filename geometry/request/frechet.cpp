// The shortest leash between two lines, and where it is needed.
#include <algorithm>
#include <charconv>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/request/pictures/pictures.hpp>
#include <lockstep/geometry/request/run.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {
namespace {

using Segments = std::span<const Segment>;

[[noreturn]] void refuse_lines(const Shape& shape, std::span<const Feature> lines,
                               std::string_view cause) {
  constexpr std::size_t most_listed = 5;
  std::string list;
  for (std::size_t i = 0; i < std::min(lines.size(), most_listed); ++i) {
    const Segments line = lines[i].segments;
    list += fmt::format("\n  {}: {}, {} segment{} from ({}, {})", i + 1, printable(lines[i].name),
                        line.size(), line.size() == 1 ? "" : "s", line[0].from.x, line[0].from.y);
  }
  if (lines.size() > most_listed)
    list += fmt::format("\n  and {} more", lines.size() - most_listed);
  const bool is_points = std::ranges::all_of(shape.segments, &Segment::is_point);
  throw InputError(Diagnostic{
      "not_one_line",
      fmt::format(
          "{{input}} {{cause}}. The Fréchet distance is between two single lines.{} Choose one "
          "with `line`, by its number or its feature's name:{{lines}}",
          is_points ? " These are all points; to join a table's rows, give `rows=runs`." : ""),
      {{"input", shape.name}, {"cause", cause}, {"lines", list}}});
}

std::vector<Feature> joined(std::vector<Feature> lines) {
  std::vector<Feature> longer;
  for (Feature& line : lines) {
    if (longer.empty() || longer.back().segments.back().to != line.segments.front().from) {
      longer.push_back(std::move(line));
    } else {
      longer.back().segments = {longer.back().segments.data(),
                                std::to_address(line.segments.end())};
    }
  }
  return longer;
}

/// A choice that is meant for both inputs does not bind one that has just one line.
Segments chosen_line(const Request& request, std::size_t input) {
  const Shape& shape = request.shapes[input];
  const Field& option = request.options["line"];
  const std::string choice = value_for(option, input, 2);
  const std::vector<Feature> lines =
      request.options["join_features"].is_true() ? joined(lines_of(shape)) : lines_of(shape);
  if (lines.size() == 1 && (choice.empty() || option.items.size() == 1)) return lines[0].segments;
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

void note_ring(const Answering& run, const Shape& shape, std::span<const Point> vertices) {
  const auto differs = [&](Point vertex) { return vertex != vertices.front(); };
  if (differs(vertices.back()) || std::ranges::none_of(vertices, differs)) return;
  run.note({"ring",
            "{input} is a ring, and counts from its first vertex, {first}",
            {{"input", shape.name}, {"first", vertices.front()}}});
}

/// Only a hint, and so always computed natively and outside the time.
void note_reversal(const Answering& run, std::span<const Point> a, std::vector<Point> b,
                   double limit) {
  std::ranges::reverse(b);
  Native machine(run.request.threads);
  run.request.watch(machine);
  if (!frechet_within(machine, a, b, limit)) return;
  const Fields found = {{"distance_reversed", frechet(machine, a, b).distance}};
  run.add("", found);
  run.note({"reversed", "with one line reversed, the distance would be only {distance_reversed}",
            found});
}

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const std::vector<Point> a = vertices_of(chosen_line(request, 0));
  std::vector<Point> b = vertices_of(chosen_line(request, 1));
  const bool is_parallel = run.options["engine"].text == "parallel";
  const FrechetOptions settings{is_parallel ? FrechetEngine::parallel : FrechetEngine::automatic};
  const std::optional<double> limit = run.options["within"].if_given();
  bool is_within = true;
  FrechetResult found;
  run.on_machine(
      [&](auto& machine) {
        if (limit) is_within = frechet_within(machine, a, b, *limit, settings);
        if (!limit) found = frechet(machine, a, b, settings);
      },
      is_parallel ? (a.size() - 1) * (b.size() - 1) : a.size() + b.size() - 2);
  if (limit) {
    run.add(is_within ? "Fréchet distance: at most {limit}" : "Fréchet distance: more than {limit}",
            {{"within", is_within}, {"limit", limit}});
  } else {
    run.add("Fréchet distance: {distance}\n  from {from} on {A}\n  to   {to} on {B}",
            {{"distance", found.distance}, {"from", found.from}, {"to", found.to}});
  }
  note_ring(run, run.a, a);
  note_ring(run, run.b, b);
  if (limit ? !is_within && request.form != Form::values : found.distance > 0) {
    note_reversal(run, a, std::move(b), limit.value_or(found.distance / 2));
  }
  run.add("Engine: {engine}", {run.options["engine"]});
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  const Segments a = chosen_line(request, 0), b = chosen_line(request, 1);
  const Field& result = answer.result;
  const FrechetResult found =
      request.options["within"]
          ? frechet(vertices_of(a), vertices_of(b), {.threads = request.threads})
          : FrechetResult{result["distance"].number, result["from"].point(), result["to"].point()};
  out << frechet_picture({a, request.shapes[0].name}, {b, request.shapes[1].name}, found);
}

}  // namespace

Question frechet_question() {
  using enum Option::Kind;
  return {
      "frechet",
      "Measure the continuous Fréchet distance between two lines",
      {{"line", texts,
        "Which of an input's lines: its number or name, once for both or once for each"},
       {"join_features", flag, "A feature that begins where the last one ended goes on its line"},
       {"engine",
        choice,
        "Walk in linear memory, or decide in O(log² n) time on n·m processors",
        {"auto", "parallel"},
        "auto"},
       limit_option(),
       file_option("svg", "Draw the lines and an optimal walk into this file", draw)},
      answer};
}

}  // namespace lockstep::detail
