// The audit's figures are maxima of whole numbers, which honest code keeps level but for a jump
// when a rare path is first taken. So growth here is setting new records time and again.
#include <lockstep/pram/verdicts/uncounted.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <span>

#include <fmt/core.h>

#include <lockstep/pram/detail/auditor.hpp>
#include <lockstep/pram/verdicts/checks.hpp>

namespace lockstep::detail {
namespace {

/// For each size, and 0 where the code did not run.
using Figures = std::vector<double>;

/// Up to here, what a step reads of the host's memory passes for captured constants.
constexpr double captured_bytes = 4096;

std::span<const double> from_first_use(const Figures& figures) {
  return {std::ranges::find_if(figures, [](double figure) { return figure > 0; }), figures.end()};
}

/// Three new records, and more if there are many sizes, with one at either of the two largest.
bool grows(const Figures& all) {
  const std::span<const double> figures = from_first_use(all);
  std::size_t records = 0;
  std::size_t latest = 0;
  for (std::size_t i = 1; i < figures.size(); ++i) {
    if (figures[i] <= figures[latest]) continue;
    ++records;
    latest = i;
  }
  return records >= std::max<std::size_t>(3, (figures.size() - 1) / 2) &&
         latest + 2 >= figures.size();
}

/// As a power of n does, and as no start-up effect does for long.
bool multiplies(const Figures& figures) {
  const std::size_t last = figures.size() - 1;
  return grows(figures) && figures[last - 1] > 0 && figures[last - 3] > 0 &&
         figures[last] >= 1.25 * figures[last - 1] && figures[last] >= 2.5 * figures[last - 3];
}

struct Loop {
  explicit Loop(std::size_t sizes)
      : unpaid(sizes), turns(sizes), ticks(sizes), turns_per_tick(sizes) {}

  /// A loop may be paid for before or after, or stand beside as many turns that are.
  [[nodiscard]] bool ticks_keep_pace() const {
    if (!grows(turns_per_tick)) return true;
    if (!grows(ticks)) return false;
    const std::size_t last = turns.size() - 1;
    const std::size_t first = turns.size() - from_first_use(turns).size();
    const std::size_t middle = (first + last) / 2;
    return (turns[last] - turns[middle]) * (ticks[middle] - ticks[first]) <=
           1.15 * (turns[middle] - turns[first]) * (ticks[last] - ticks[middle]);
  }

  Figures unpaid;
  Figures turns;
  Figures ticks;
  Figures turns_per_tick;
};

/// The worst that any run of each size did in one place.
struct Place {
  explicit Place(std::size_t sizes)
      : stack(sizes), heap(sizes), written_heap(sizes), host_reads(sizes) {}

  void add(const AuditedPlace& seen, std::size_t size, std::uint64_t time_of_run) {
    is_control_code = seen.is_control_code;
    const auto raise = [&](Figures& figures, std::uint64_t figure) {
      figures[size] = std::max(figures[size], static_cast<double>(figure));
    };
    for (const auto& [address, repeats] : seen.repeats) {
      Loop& loop = loops.try_emplace(address, stack.size()).first->second;
      raise(loop.unpaid, repeats.unpaid);
      const auto turns = static_cast<double>(repeats.turns);
      const auto ticks =
          std::max(static_cast<double>(is_control_code ? time_of_run : repeats.ticks), 1.0);
      if (turns / ticks <= loop.turns_per_tick[size]) continue;
      loop.turns[size] = turns;
      loop.ticks[size] = ticks;
      loop.turns_per_tick[size] = turns / ticks;
    }
    raise(stack, seen.stack);
    raise(heap, seen.heap);
    raise(written_heap, seen.written_heap);
    raise(host_reads, seen.host_reads);
  }

  bool is_control_code = false;
  std::map<std::uintptr_t, Loop> loops;
  Figures stack;
  Figures heap;
  Figures written_heap;
  Figures host_reads;
};

std::string_view cure_for_loop(const std::string& name, const Place& place) {
  if (!place.is_control_code) {
    return "Call cpu.charge() in each turn, or declare a BoundedCost if the turns have a limit";
  }
  if (name.ends_with(the_answer)) return "Move the work into a step: only unloading is free";
  return "Move the work into a step or a host phase. Make input before the last load, and the "
         "expected answer before that or after the last step";
}

class Findings {
 public:
  explicit Findings(const std::vector<std::size_t>& sizes) : sizes_(sizes) {}

  void judge(const std::string& name, const Place& place) {
    const Loop* worst = nullptr;
    for (const auto& [address, loop] : place.loops) {
      if (!grows(loop.unpaid) || loop.ticks_keep_pace()) continue;
      if (worst == nullptr || loop.unpaid.back() > worst->unpaid.back()) worst = &loop;
    }
    if (worst != nullptr) {
      add(name, "loops without a tick", worst->unpaid, "turns", cure_for_loop(name, place));
    }
    for (const Figures* bytes : {&place.stack, &place.written_heap, &place.heap}) {
      if (!grows(*bytes)) continue;
      add(name,
          fmt::format("keeps private memory on the {}", bytes == &place.stack ? "stack" : "heap"),
          *bytes, "bytes", "A task has a constant number of words: keep the rest in an array");
      break;
    }
    const Figures& read = place.host_reads;
    if (grows(read) && read.back() > std::max(captured_bytes, 2 * from_first_use(read).front())) {
      add(name, "reads the host's memory", read, "bytes", "Load it as an array, and use cpu.read");
    }
  }

  void judge_declared(const std::string& name, const Figures& longest_call) {
    if (!multiplies(longest_call)) return;
    add(fmt::format("\"{}\"", name), "is declared to be of bounded cost, but runs", longest_call,
        "basic blocks", "Charge its turns instead");
  }

  std::vector<std::string> sentences;

 private:
  void add(const std::string& place, std::string_view fault, const Figures& figures,
           std::string_view unit, std::string_view hint) {
    const std::size_t first = figures.size() - from_first_use(figures).size();
    const auto most = static_cast<std::size_t>(std::ranges::max_element(figures) - figures.begin());
    sentences.push_back(fmt::format("{} {}: {:.0f} {} at n = {}, and {:.0f} at n = {}. {}", place,
                                    fault, figures[first], unit, sizes_[first], figures[most],
                                    sizes_[most], hint));
  }

  const std::vector<std::size_t>& sizes_;
};

template <class Visit>
void for_each_record(const Runs& runs, const Visit& visit) {
  for (std::size_t size = 0; size < runs.sizes().size(); ++size) {
    for (const TrialRun& run : runs.of_size(size)) {
      if (run.audit) visit(size, *run.audit, run.cost);
    }
  }
}

std::map<std::string, Figures> longest_declared_calls(const Runs& runs) {
  std::map<std::string, Figures> longest;
  for_each_record(runs, [&](std::size_t size, const AuditRecord& record, const Cost&) {
    for (const auto& [name, blocks] : record.bounded_costs) {
      double& figure = longest.try_emplace(name, runs.sizes().size()).first->second[size];
      figure = std::max(figure, static_cast<double>(blocks));
    }
  });
  return longest;
}

}  // namespace

std::vector<std::string> find_uncounted(const Runs& runs) {
  std::map<std::string, Place> places;
  for_each_record(runs, [&](std::size_t size, const AuditRecord& record, const Cost& cost) {
    for (const auto& [name, seen] : record.places) {
      places.try_emplace(name, runs.sizes().size()).first->second.add(seen, size, cost.time);
    }
  });
  Findings findings(runs.sizes());
  for (const auto& [name, place] : places) findings.judge(name, place);
  for (const auto& [name, longest] : longest_declared_calls(runs))
    findings.judge_declared(name, longest);
  return findings.sentences;
}

bool reject_if_all_is_uncounted(const Runs& runs, Verification& result) {
  const auto has_ticks = [](const TrialRun& run) { return run.cost.work > 0; };
  if (std::ranges::any_of(runs.of_size(runs.sizes().size() - 1), has_ticks)) return false;
  const std::vector<std::string> findings = find_uncounted(runs);
  if (findings.empty()) return false;
  result.checks = collect_totals(result.claim, runs);
  result.verdict = Verdict::uncounted;
  result.reason = findings.front();
  return true;
}

void describe_audit(const Runs& runs, Verification& result) {
  std::optional<std::string> unaudited_step;
  double blocks = 0;
  double work = 0;
  for_each_record(runs, [&](std::size_t size, const AuditRecord& record, const Cost& cost) {
    result.audited = true;
    if (!record.unaudited_steps.empty()) unaudited_step = *record.unaudited_steps.begin();
    if (size + 1 < runs.sizes().size()) return;
    for (const auto& [name, place] : record.places) blocks += static_cast<double>(place.blocks);
    work += static_cast<double>(cost.work);
  });
  if (unaudited_step) {
    result.audited = false;
    result.notes.push_back(
        fmt::format("the audit saw only part of the program: {}, for one, was compiled without it",
                    *unaudited_step));
  }
  if (result.audited) result.blocks_per_tick = blocks / std::max(work, 1.0);
  for (const auto& [name, longest] : longest_declared_calls(runs)) {
    result.declared_costs.push_back({name, static_cast<std::uint64_t>(std::ranges::max(longest))});
  }
}

}  // namespace lockstep::detail
