// The shortest leash between two lines, and where it is needed.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <ranges>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/index/frame.hpp>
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
  throw InputError(Diagnostic{
      "not_one_line",
      "{input} {cause}. The Fréchet distance is between two single lines. Choose one with `line`, "
      "by its number or its feature's name, or join them with `join_gaps`:{lines}",
      {{"input", shape.name}, {"cause", cause}, {"lines", list}}});
}

/// A line goes on where the last one ended, or across a gap of at most `widest`. It then holds the
/// gaps too.
std::vector<Feature> joined(std::vector<Feature> lines, double widest) {
  std::vector<Feature> longer;
  for (Feature& line : lines) {
    const Point from = line.segments.front().from;
    const Point last = longer.empty() ? from : longer.back().segments.back().to;
    if (longer.empty() || std::hypot(from.x - last.x, from.y - last.y) > widest) {
      longer.push_back(std::move(line));
    } else {
      longer.back().segments = {longer.back().segments.data(),
                                std::to_address(line.segments.end())};
    }
  }
  return longer;
}

/// A choice that is meant for both inputs does not bind one that has just one line.
Segments chosen_parts(const Request& request, std::size_t input) {
  const Shape& shape = request.shapes[input];
  const Field& option = request.options["line"];
  const std::string choice = value_for(option, input, 2);
  const Field& gap = request.options["join_gaps"];
  const auto is_named = [&](const Feature& line) {
    return line.name == choice || line.name.starts_with(choice + " (id ");
  };
  std::vector<Feature> lines = lines_of(shape);
  // A track that is chosen by its name must not run on into the next.
  const auto last = std::ranges::find_if(lines | std::views::reverse, is_named).base();
  if (gap && !to_number(choice) && last != lines.begin())
    lines = {std::ranges::find_if(lines, is_named), last};
  if (gap || request.options["join_features"].is_true()) lines = joined(lines, gap.number);
  if (lines.size() == 1 && (choice.empty() || option.items.size() == 1)) return lines[0].segments;
  if (choice.empty()) refuse_lines(shape, lines, fmt::format("has {} lines", lines.size()));
  std::size_t number = 0;
  const char* end = choice.data() + choice.size();
  if (std::from_chars(choice.data(), end, number).ptr == end) {
    if (number >= 1 && number <= lines.size()) return lines[number - 1].segments;
    refuse_lines(shape, lines, "has no line " + choice);
  }
  std::vector<Feature> named;
  std::ranges::copy_if(lines, std::back_inserter(named), is_named);
  if (named.size() == 1) return named[0].segments;
  refuse_lines(shape, lines, fmt::format("has {} lines called '{}'", named.size(), choice));
}

AlignmentOptions alignment_options(const Request& request) {
  const Field& options = request.options;
  return {options["partial"].is_true(), options["closed"].is_true(),
          options["either_direction"].is_true(), options["coupling"].is_true(), request.threads};
}

/// With a segment across each gap, and back to the start if it is to be a ring.
std::vector<Segment> chosen_line(const Request& request, std::size_t input) {
  std::vector<Segment> line = across_gaps(chosen_parts(request, input));
  const AlignmentOptions options = alignment_options(request);
  const Segment back{line.back().to, line.front().from};
  if (options.closed && (input == 1 || !options.partial) && !back.is_point()) line.push_back(back);
  return line;
}

void note_ring(const Answering& run, const Shape& shape, std::span<const Point> vertices) {
  const auto differs = [&](Point vertex) { return vertex != vertices.front(); };
  if (differs(vertices.back()) || std::ranges::none_of(vertices, differs)) return;
  run.note({"ring",
            "{input} is a ring, and counts from its first vertex, {first}",
            {{"input", shape.name}, {"first", vertices.front()}},
            "`closed` lets it begin anywhere"});
}

using Line = std::vector<Point>;

/// Only a hint, and so always computed natively and outside the time.
void note_reversal(const Answering& run, const Line& a, Line b, double limit) {
  std::ranges::reverse(b);
  Native machine(run.request.threads);
  run.request.watch(machine);
  const AlignmentOptions options = alignment_options(run.request);
  const double distance =
      align(machine, a, b, {.partial = options.partial, .closed = options.closed, .limit = limit})
          .leash.distance;
  if (distance == unbounded) return;
  const Fields found = {{"distance_reversed", distance}};
  run.add("", found);
  run.note({"reversed", "with one line reversed, the distance would be only {distance_reversed}",
            found, "`either_direction` tries both"});
}

void add_coupling(const Request& request, Answer& answer,
                  std::span<const CoupledPositions> coupling) {
  const bool is_table = request.form == Form::text;
  std::string text;
  for (const auto [on_a, on_b] : coupling) {
    text += is_table ? fmt::format("{},{}\n", on_a, on_b)
                     : fmt::format("{}[{},{}]", text.empty() ? "" : ",", on_a, on_b);
  }
  if (is_table) answer.table = "a,b\n" + text;
  if (!is_table)
    answer.result.items.emplace_back("coupling", "[" + text + "]", Field::Kind::encoded);
}

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const Line a = vertices_of(chosen_line(request, 0));
  const Line b = vertices_of(chosen_line(request, 1));
  const std::optional<double> limit = run.options["within"].if_given();
  AlignmentOptions options = alignment_options(request);
  options.limit = limit.value_or(unbounded);
  const bool is_free = options.partial || options.closed || options.either_direction;
  const bool aligns = is_free || options.coupling;
  const bool is_parallel = run.options["engine"].text == "parallel";
  if (aligns && is_parallel) {
    throw InputError(
        Diagnostic{"needs_engine",
                   "`partial`, `closed`, `either_direction` and `coupling` need `engine=auto`"});
  }
  const FrechetOptions settings{is_parallel ? FrechetEngine::parallel : FrechetEngine::automatic};
  bool is_within = true;
  Alignment found;
  run.on_machine(
      [&](auto& machine) {
        if (aligns) {
          found = align(machine, a, b, options);
          is_within = found.leash.distance < unbounded;
        } else if (limit) {
          is_within = frechet_within(machine, a, b, *limit, settings);
        } else {
          found.leash = frechet(machine, a, b, settings);
        }
      },
      is_parallel ? (a.size() - 1) * (b.size() - 1) : a.size() + b.size() - 2);
  const auto [distance, from, to] = found.leash;
  if (limit) {
    run.add(is_within ? "Fréchet distance: at most {limit}" : "Fréchet distance: more than {limit}",
            {{"within", is_within}, {"limit", limit}});
  } else {
    run.add("Fréchet distance: {distance}\n  from {from} on {A}\n  to   {to} on {B}",
            {{"distance", distance}, {"from", from}, {"to", to}});
  }
  if (is_free && is_within) {
    run.add("{B} is walked {way} from position {start} to {end}.",
            {{"start", found.start}, {"end", found.end}, {"reversed", found.is_reversed}},
            {{"way", found.is_reversed ? "backwards" : "forwards"}});
  }
  if (options.coupling && is_within) add_coupling(request, answer, found.coupling);
  if (!options.closed && !options.partial) note_ring(run, run.a, a);
  if (!options.closed) note_ring(run, run.b, b);
  if (!options.either_direction &&
      (limit ? !is_within && request.form != Form::values : distance > 0)) {
    note_reversal(run, a, b, limit.value_or(distance / 2));
  }
  run.add("Engine: {engine}", {run.options["engine"]});
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  const std::vector<Segment> a = chosen_line(request, 0), b = chosen_line(request, 1);
  AlignmentOptions options = alignment_options(request);
  options.coupling = true;
  Alignment found = align(vertices_of(a), vertices_of(b), options);
  const Field& result = answer.result;
  if (!request.options["within"])
    found.leash = {result["distance"].number, result["from"].point(), result["to"].point()};
  out << frechet_picture({a, request.shapes[0].name},
                         {b, request.shapes[1].name, {}, unit_of(request)}, found);
}

}  // namespace

std::vector<Segment> across_gaps(Segments parts) {
  std::vector<Segment> line;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Segment& segment = parts[i];
    const bool opens_part = i == 0 || parts[i - 1].to != segment.from;
    const bool ends_part = i + 1 == parts.size() || parts[i + 1].from != segment.to;
    if (i > 0 && opens_part) line.push_back({parts[i - 1].to, segment.from});
    // A part that is a point is one vertex of the line.
    if (!(segment.is_point() && opens_part && ends_part && parts.size() > 1))
      line.push_back(segment);
  }
  return line;
}

Question frechet_question() {
  using enum Option::Kind;
  return {
      "frechet",
      "Measure the continuous Fréchet distance between two lines",
      {{"line", texts,
        "Which of an input's lines: its number or name, once for both or once for each"},
       {"join_features", flag, "A feature that begins where the last one ended goes on its line"},
       {"join_gaps", length, "Join lines that follow each other across gaps up to this long"},
       {"partial", flag, "Find the stretch of B that is most like all of A"},
       {"closed", flag, "The lines are rings, and the walk on B may begin anywhere"},
       {"either_direction", flag, "Walk B backwards if that is better"},
       {"coupling", flag, "Give the matched positions along both lines"},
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
