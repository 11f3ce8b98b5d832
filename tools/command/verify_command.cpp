// lockstep verify: each program's claim beside its measured counts, with a verdict.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>

#include <fmt/format.h>

#include <lockstep/pram/verify.hpp>

#include "command/answers.hpp"
#include "command/command_line.hpp"
#include "command/memory_forecast.hpp"
#include "command/output_file.hpp"
#include "command/progress.hpp"
#include "command/registry.hpp"

namespace lockstep::tools {
namespace {

constexpr std::uint64_t usual_seconds = 12;

/// Not empty, since an empty argument is a mistake.
constexpr const char* own_bound = "as claimed";

struct VerifyArguments {
  std::vector<std::string> programs;
  std::uint64_t max_n = 0;
  std::uint64_t seed = 1;
  std::uint64_t repeats = 0;
  std::uint64_t threads = 0;
  std::uint64_t seconds = usual_seconds;
  std::string family;
  std::string plot;
  std::string page;
  std::string time = own_bound;
  std::string work = own_bound;
  std::string processors = own_bound;
  std::string memory = own_bound;
  bool is_strict = false;
};

struct Plan {
  Program program;
  std::vector<std::string> families;
  VerifyOptions options;
};

/// Takes "expected" or "with high probability" off the text of a bound.
std::optional<Guarantee> take_guarantee(std::string& text) {
  for (const std::string_view words : {"expected", "with high probability", "w.h.p.", "whp"}) {
    const std::size_t place = text.find(words);
    if (place == std::string::npos || (place > 0 && !text.ends_with(words))) continue;
    text.erase(place, words.size());
    return words == "expected" ? Guarantee::expected : Guarantee::high_probability;
  }
  return std::nullopt;
}

/// The program with the bounds that the options put in place of its own.
Program with_claim_of(Program program, const VerifyArguments& arguments) {
  Claim& claim = program.claim;
  std::optional<Guarantee> asked;
  const auto replace = [&](const char* option, std::string text, auto& bound) {
    if (text == own_bound) return;
    if (const auto guarantee = take_guarantee(text)) {
      if (asked && asked != guarantee)
        throw std::invalid_argument(
            "a claim's bounds are all expected, or all of high probability");
      asked = claim.guarantee = *guarantee;
    }
    try {
      const Bound parsed = bounds::parse(text);
      if (parsed.has_second_size() && !claim.has_second_size())
        throw std::invalid_argument(program.name + " has no second size m");
      if (detail::outgrows(bounds::n, detail::order_of(parsed * bounds::n)))
        throw std::invalid_argument("a bound does not fall as n grows");
      bound = parsed;
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(fmt::format("{}: {}", option, error.what()));
    }
    claim.source.clear();
  };
  replace("--time", arguments.time, claim.time);
  replace("--work", arguments.work, claim.work);
  replace("--processors", arguments.processors, claim.processors);
  replace("--memory", arguments.memory, claim.memory);
  return program;
}

std::size_t largest_size(const Program& program, const VerifyArguments& arguments) {
  const std::size_t wanted =
      std::bit_floor(arguments.max_n > 0 ? arguments.max_n : program.verify_up_to);
  if (wanted < least_max_n_for(program.claim)) {
    throw std::invalid_argument(fmt::format("--max-n must be at least {} for {}",
                                            least_max_n_for(program.claim), program.name));
  }
  std::size_t n = wanted;
  while (program.claim.processors_at(n) > max_array_size) n /= 2;
  if (n < wanted) {
    fmt::print(stderr, "warning: {} stops at n = {}, since a step has fewer than 2^32 tasks\n",
               program.name, n);
  }
  return n;
}

/// Refuses a size that does not fit, and runs no more simulations at once than do.
Plan plan_for(const Program& program, const VerifyArguments& arguments) {
  const std::size_t n = largest_size(program, arguments);
  Simulator machine(program.claim.processors_at(n), program.claim.model);
  std::vector<std::string> families = program.families;
  if (!arguments.family.empty()) families = {program.family(arguments.family)};
  // Nobody has measured a user's program. If it is dear, it never reaches n, and so gets no
  // forecast.
  const bool keeps_to_time =
      this_command.has_own_programs && arguments.max_n == 0 && arguments.seconds > 0;
  std::size_t bytes = 1;
  for (const std::string& family : families) {
    if (keeps_to_time) break;
    bytes = std::max(bytes, require_memory(program, {n, family, arguments.seed}, &machine));
  }
  const std::size_t fitting =
      std::max<std::size_t>(detail::available_memory() / (bytes + bytes / 4), 1);
  return {program,
          families,
          {.max_n = n,
           .seed = arguments.seed,
           .repeats = arguments.repeats > 0 ? arguments.repeats : program.verify_seeds,
           .threads = std::min(Native(arguments.threads).threads(), fitting),
           .extra_seconds = static_cast<double>(arguments.seconds),
           .furthest_n = arguments.max_n > 0 ? n : VerifyOptions::usual_furthest_n,
           .keeps_to_time = keeps_to_time}};
}

std::vector<Plan> plans_for(const VerifyArguments& arguments) {
  std::vector<const Program*> chosen;
  chosen.reserve(programs().size());
  for (const std::string& name : arguments.programs) chosen.push_back(&find_program(name));
  for (const Program& program : programs()) {
    if (arguments.programs.empty() && !program.is_wrong_on_purpose()) chosen.push_back(&program);
  }
  std::vector<Plan> plans;
  plans.reserve(chosen.size());
  for (const Program* program : chosen)
    plans.push_back(plan_for(with_claim_of(*program, arguments), arguments));
  return plans;
}

Verification carry_out(Plan plan, bool is_strict) {
  const Program& program = plan.program;
  Progress progress;
  plan.options.on_size = [&](std::size_t n) {
    progress.show(fmt::format("{}, n = {}", program.name, n));
  };
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return program.run(&machine, trial).correct;
  };
  return with_answers_checked(program, plan.families, plan.options.seed, [&] {
    return verify({program.name, program.claim, plan.families, run, {}, !is_strict}, plan.options);
  });
}

std::string short_verdict(const Verification& result) {
  std::string verdict = result.rejected() ? fmt::format("NO: {}", name_of(result.verdict)) : "yes";
  if (result.verdict == Verdict::undecided) verdict = "undecided";
  if (result.verdict == Verdict::holds_where_simulated) verdict += ", for the simulated phases";
  return result.claim.guarantee == Guarantee::expected ? verdict + " (expected bounds)" : verdict;
}

std::string summary(const std::vector<Verification>& results) {
  const auto row = [](const auto&... columns) {
    return fmt::format("{:<24} {:<15} {:<10} {:<14} {:<11} {:<12} {:<10} {}\n", columns...);
  };
  std::string text =
      row("program", "model", "time", "processors", "memory", "work", "optimal", "verdict");
  for (const Verification& result : results) {
    const Claim& claim = result.claim;
    constexpr std::array answers = {"yes", "undecided", "no"};
    const std::optional<Trend> optimal = result.work_against_sequential;
    text +=
        row(result.name, name_of(claim.model), claim.time.text(), claim.processors.text(),
            claim.memory.text(), claim.work ? claim.work->text() : "",
            optimal ? answers.at(static_cast<std::size_t>(*optimal)) : "", short_verdict(result));
  }
  text +=
      "\nA bend is the share of a count that a term with one more log factor would take.\n"
      "A verdict is evidence at these sizes and on these inputs, not a proof.\n";
  if (std::ranges::any_of(
          results, [](const Verification& one) { return one.verdict == Verdict::undecided; })) {
    text += "Undecided is no rejection: go on with --seconds, --max-n or --repeats.\n";
  }
  return text;
}

ExitStatus run(const VerifyArguments& arguments, Output output) {
  const std::vector<Plan> plans = plans_for(arguments);

  std::vector<Verification> results;
  std::vector<std::string> entries;
  for (const Plan& plan : plans) {
    results.push_back(carry_out(plan, arguments.is_strict));
    entries.push_back(to_json(results.back()));
    if (output == Output::text) {
      fmt::print("{}\n", to_text(results.back()));
      std::fflush(stdout);
    }
  }
  const bool passed = std::ranges::all_of(results, [&](const Verification& result) {
    return arguments.is_strict ? result.verdict == Verdict::holds && result.audited
                               : !result.rejected();
  });
  if (output == Output::json) {
    fmt::print("{{\"passed\":{},\"programs\":[{}]}}\n", passed, fmt::join(entries, ","));
  } else {
    fmt::print("{}", summary(results));
    if (arguments.is_strict && !passed)
      fmt::print("With --strict, only a plain yes under the audit passes.\n");
  }
  OutputFile::write(arguments.plot, [&](std::ostream& plot) { plot << to_svg(results); });
  OutputFile::write(arguments.page, [&](std::ostream& page) { page << to_html(results); });
  return passed ? ExitStatus::success : ExitStatus::check_failed;
}

}  // namespace

Action declare_verify(Arguments& declared) {
  const auto arguments = std::make_shared<VerifyArguments>();
  declared.texts("PROGRAM", arguments->programs, "Some of those that 'list' shows (default: all)");
  declared.integer("--max-n", arguments->max_n, 1, std::uint64_t{1} << 30U,
                   "Sizes double up to this (default: each program's own, and more if undecided)");
  declared.integer(
      "--seconds", arguments->seconds, 0, 1000000,
      fmt::format("Time for more runs of each program whose verdict is open (default: {})",
                  usual_seconds));
  declared.flag("--strict", arguments->is_strict,
                "Exit with 1 unless each verdict is a plain yes, under the audit; ignore the "
                "program's own lemmas");
  declared.text("--input", arguments->family, "Judge this input family alone (default: all)");
  declared.text("--time", arguments->time,
                "Try this bound on time, such as 'log^2 n' or 'expected log n'");
  declared.text("--work", arguments->work, "Try this bound on work, such as 'n log n'");
  declared.text("--processors", arguments->processors,
                "Try so many processors, such as 'n / log n'");
  declared.text("--memory", arguments->memory, "Try this bound on memory");
  declared.output_file("--html", arguments->page,
                       "Write each verdict and its derivation to this page");
  declared.output_file("--plot", arguments->plot,
                       "Draw the counts and their bounds in this SVG file");
  declared.integer("--seed", arguments->seed, 0, std::numeric_limits<std::uint64_t>::max(),
                   "The first seed (default: 1)");
  declared.integer("--repeats", arguments->repeats, 1, 1000,
                   "Seeds for each size and family (default: 1, or 3 for expected bounds, and more "
                   "if undecided)");
  declared.integer("--threads", arguments->threads, 1, 1024,
                   "Simulations at once (default: one for each core)");
  return [arguments](Output output) { return run(*arguments, output); };
}

}  // namespace lockstep::tools
