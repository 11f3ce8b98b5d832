// lockstep race: native runs on ever more threads, beside a sequential program.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>

#include <fmt/format.h>

#include <lockstep/pram/json.hpp>
#include <lockstep/pram/verdicts/chart.hpp>

#include "command/command_line.hpp"
#include "command/memory_forecast.hpp"
#include "command/output_file.hpp"
#include "command/registry.hpp"
#include "command/report.hpp"

namespace lockstep::tools {
namespace {

struct RaceOptions {
  std::vector<std::string> programs;
  std::uint64_t n = 0;
  std::string family;
  std::uint64_t seed = 1;
  std::uint64_t threads = 0;
  std::string plot;
};

struct Lap {
  std::size_t threads;
  double ms;
};

struct Race {
  const Program* program;
  Input input;
  bool is_correct = true;
  std::optional<double> sequential_ms;
  std::vector<Lap> runs;
  std::vector<Lap> predictions;
  std::size_t simulated_n = 0;

  [[nodiscard]] double speed_up(const Lap& lap) const {
    constexpr double least_ms = 1e-6;
    return std::max(sequential_ms.value_or(runs.front().ms), least_ms) / std::max(lap.ms, least_ms);
  }
};

/// The first power of two at which a run is long enough to time, or its input slow to make.
void choose_size(Race& race) {
  constexpr std::size_t largest_n = std::size_t{1} << 22U;
  Native machine(1);
  for (race.input.n = 16;; race.input.n *= 2) {
    race.input.m = race.input.n;
    const Stopwatch watch;
    const double ms = race.program->run(&machine, race.input).compute_ms;
    if (ms >= 100 || watch.milliseconds() >= 700 || race.input.n == largest_n) return;
  }
}

/// Each time is the best of three turns on one machine, which keeps its memory between them.
void time_runs(Race& race, std::size_t most_threads) {
  for (std::size_t threads = 1; threads < 2 * most_threads; threads *= 2) {
    Lap lap{std::min(threads, most_threads), std::numeric_limits<double>::infinity()};
    Native machine(lap.threads);
    race.input.is_raced = threads == 1;
    for (int turn = 0; turn < 3; ++turn) {
      const Outcome outcome = race.program->run(&machine, race.input);
      race.is_correct = race.is_correct && outcome.correct;
      lap.ms = std::min(lap.ms, outcome.compute_ms);
      if (const auto ms = outcome.sequential_ms)
        race.sequential_ms = std::min(*ms, race.sequential_ms.value_or(*ms));
    }
    race.runs.push_back(lap);
  }
}

/// Scales the last measured time as the simulated time falls with further processors.
void predict(Race& race) {
  constexpr std::size_t most_cores = 64;
  race.simulated_n = std::min(race.input.n, race.program->verify_up_to);
  const auto ticks_on = [&](std::size_t processors) {
    Simulator machine(processors, race.program->claim.model);
    race.program->run(&machine, {race.simulated_n, race.input.family, race.input.seed});
    return static_cast<double>(std::max<std::uint64_t>(machine.cost().time, 1));
  };
  const Lap last = race.runs.back();
  const double ms_per_tick = last.ms / ticks_on(last.threads);
  for (std::size_t cores = 4; cores <= most_cores; cores *= 4) {
    if (cores > last.threads) race.predictions.push_back({cores, ms_per_tick * ticks_on(cores)});
  }
}

std::string json_of_laps(const std::vector<Lap>& laps) {
  std::string items;
  for (const auto& [threads, ms] : laps)
    items +=
        fmt::format(R"({}{{"threads":{},"ms":{:.4f}}})", items.empty() ? "" : ",", threads, ms);
  return "[" + items + "]";
}

std::string json_of_race(const Race& race) {
  return fmt::format(
      R"({{"program":{},"n":{},"input":{},"seed":{},"correct":{},"sequential_ms":{},"runs":{},"predictions":{},"simulated_n":{}}})",
      json_string(race.program->name), race.input.n, json_string(race.input.family),
      race.input.seed, race.is_correct,
      race.sequential_ms ? fmt::format("{:.4f}", *race.sequential_ms) : "null",
      json_of_laps(race.runs), json_of_laps(race.predictions), race.simulated_n);
}

void add_lines(Report& report, const Race& race) {
  report.line(fmt::format("{} on {} input, n = {}: the answers are {}.", race.program->name,
                          race.input.family, race.input.n, race.is_correct ? "correct" : "WRONG"));
  report.line(race.sequential_ms
                  ? fmt::format("  sequential  {:10.2f} ms", *race.sequential_ms)
                  : "  It has no sequential program to time, so speed-ups are over one thread.");
  for (const Lap& lap : race.runs) {
    report.line(fmt::format("  {:>3} thread{} {:10.2f} ms, speed-up {:.3g}", lap.threads,
                            lap.threads == 1 ? " " : "s", lap.ms, race.speed_up(lap)));
  }
  for (const Lap& lap : race.predictions) {
    report.line(fmt::format("  {:>3} cores, predicted from the ticks at n = {}: speed-up {:.3g}",
                            lap.threads, race.simulated_n, race.speed_up(lap)));
  }
}

std::string plot_of(const std::vector<Race>& races) {
  constexpr std::array colours = {"#1f6fc4", "#d1402f", "#3d8b4f", "#8a4fbf", "#b07800", "#008b8b"};
  detail::Chart chart{
      "Speed-up over the sequential program. Dots are measured; dashes are predicted.",
      "threads",
      {},
      true,
      230};
  for (const Race& race : races) {
    const char* colour =
        colours.at(static_cast<std::size_t>(&race - races.data()) % colours.size());
    detail::ChartLine measured{{}, colour};
    for (const Lap& lap : race.runs)
      measured.points.push_back({std::log2(lap.threads), race.speed_up(lap)});
    detail::ChartLine predicted{
        {measured.points.back()},
        colour,
        R"(stroke-dasharray="4 3")",
        false,
        race.program->name + (race.sequential_ms ? "" : ", over one thread")};
    for (const Lap& lap : race.predictions)
      predicted.points.push_back({std::log2(lap.threads), race.speed_up(lap)});
    chart.lines.insert(chart.lines.end(),
                       {measured, {measured.points, colour, "", true}, predicted});
  }
  const double height = std::max(420.0, 80 + 14 * static_cast<double>(races.size()));
  return detail::svg_page("Speed-ups", 820, height, chart.svg(0, 0, 820, height));
}

ExitStatus run(const RaceOptions& options, Output output) {
  std::vector<const Program*> chosen;
  chosen.reserve(programs().size());
  for (const std::string& name : options.programs) chosen.push_back(&find_program(name));
  for (const Program& program : programs()) {
    if (options.programs.empty() && !program.is_wrong_on_purpose()) chosen.push_back(&program);
  }
  std::vector<Race> races;
  Native all(options.threads);
  for (const Program* program : chosen) {
    if (program->is_wrong_on_purpose())
      throw std::invalid_argument(program->name +
                                  " has a conflict on purpose, which only the simulator shows");
    races.push_back({program, {options.n, program->family(options.family), options.seed}});
    if (options.n > 0) require_memory(*program, races.back().input, &all);
  }
  std::vector<std::string> entries;
  for (Race& race : races) {
    if (options.n == 0) choose_size(race);
    time_runs(race, all.threads());
    predict(race);
    entries.push_back(json_of_race(race));
    Report report;
    add_lines(report, race);
    if (output == Output::text) report.print(output);
  }
  OutputFile::write(options.plot, [&](std::ostream& out) { out << plot_of(races); });
  if (output == Output::json) fmt::print("{{\"programs\":[{}]}}\n", fmt::join(entries, ","));
  return std::ranges::all_of(races, &Race::is_correct) ? ExitStatus::success
                                                       : ExitStatus::check_failed;
}

}  // namespace

Action declare_race(Arguments& arguments) {
  const auto options = std::make_shared<RaceOptions>();
  arguments.texts("PROGRAM", options->programs, "Some of those that 'list' shows (default: all)");
  arguments.integer("--n", options->n, 1, std::uint64_t{1} << 30U,
                    "The size of the input (default: one that takes about a tenth of a second)");
  arguments.text("--input", options->family, "The input family (default: the program's first)");
  arguments.integer("--seed", options->seed, 0, std::numeric_limits<std::uint64_t>::max(),
                    "The seed of the input, and of any random choices (default: 1)");
  arguments.integer("--threads", options->threads, 1, 1024,
                    "The most threads to time (default: one for each core)");
  arguments.output_file("--plot", options->plot, "Draw the speed-ups into this SVG file");
  return [options](Output output) { return run(*options, output); };
}

}  // namespace lockstep::tools
