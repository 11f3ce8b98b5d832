#include "trace/describe.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep::trace {
namespace {

constexpr std::size_t table_width = 100;
constexpr std::size_t longest_value_in_table = 20;
constexpr std::size_t most_listed = 24;

using Row = std::vector<std::string>;
using Accesses = std::span<const Selection::Access>;

/// `sides` has '<' or '>' for each column; those past its end are aligned left.
std::string table(std::vector<Row> rows, std::string_view sides) {
  std::vector<std::size_t> widths;
  for (Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = printable(row[i]);
      widths[i] = std::min(std::max(widths[i], row[i].size()), table_width);
    }
  }
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += i < sides.size() && sides[i] == '>' ? fmt::format("{:>{}}  ", row[i], widths[i])
                                                  : fmt::format("{:<{}}  ", row[i], widths[i]);
    }
    text.resize(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string range_text(NumberRange range) {
  if (range.first == range.last) return std::to_string(range.first);
  return fmt::format("{}:{}", range.first,
                     range.last == NumberRange().last ? "" : std::to_string(range.last));
}

/// In the unit of --trace-limit, unless a program has set a smaller limit.
std::string size_text(std::uint64_t bytes) {
  constexpr std::uint64_t mib = std::uint64_t{1} << 20;
  if (bytes < mib) return fmt::format("{} bytes", bytes);
  return fmt::format("{:g} MiB", static_cast<double>(bytes) / mib);
}

std::string processor_text(std::int64_t processor) {
  return processor == control_code ? "control" : std::to_string(processor);
}

std::string group_text(const GroupRecord& group) {
  const auto first = static_cast<std::int64_t>(group.first);
  return fmt::format("group {} of \"{}\", on processors {}", group.number, printable(group.label),
                     range_text({first, first + static_cast<std::int64_t>(group.processors) - 1}));
}

std::string cell_text(const Outline& outline, const AccessRecord& access) {
  return fmt::format("{}[{}]", outline.arrays[access.array].name, access.index);
}

struct PhaseSum {
  PhaseCost cost;
  std::uint64_t accesses = 0;
  std::optional<NumberRange> steps;  // From its first to its last.
};

/// Phases of one name add up, and one that only groups others has no row, as in a run's report.
std::vector<PhaseSum> phase_sums(const Outline& outline) {
  std::vector<PhaseSum> sums;
  std::vector<std::size_t> sum_of_phase;
  std::map<std::pair<std::string_view, bool>, std::size_t> positions;
  for (const PhaseRecord& phase : outline.phases) {
    const auto [entry, is_new] = positions.try_emplace({phase.name, phase.simulated}, sums.size());
    if (is_new) sums.push_back({{phase.name, phase.simulated}});
    sum_of_phase.push_back(entry->second);
    PhaseSum& sum = sums[entry->second];
    sum.cost.time += phase.time;
    sum.cost.work += phase.work;
    sum.cost.memory = std::max<std::size_t>(sum.cost.memory, phase.memory);
    sum.accesses += phase.accesses;
  }
  for (std::int64_t number = 0; const StepRecord& step : outline.steps) {
    PhaseSum& sum = sums[sum_of_phase[step.phase]];
    sum.steps = {sum.steps ? sum.steps->first : number, number};
    ++number;
    if (!step.ended) continue;
    ++sum.cost.steps;
    sum.cost.processors = std::max<std::size_t>(
        sum.cost.processors, std::min(step.tasks, outline.groups[step.group].processors));
  }
  std::erase_if(sums, [](const PhaseSum& sum) {
    return sum.cost.simulated && sum.cost.work == 0 && !sum.steps;
  });
  return sums;
}

std::string phase_table(const Outline& outline) {
  using std::to_string;
  std::vector<Row> rows = {{"phase", "time", "work", "steps", "accesses", "step numbers"}};
  bool complete = true;
  for (const auto& [cost, accesses, steps] : phase_sums(outline)) {
    complete = complete && cost.simulated;
    rows.push_back(cost.simulated ? Row{cost.name, to_string(cost.time), to_string(cost.work),
                                        to_string(cost.steps), to_string(accesses),
                                        steps ? range_text(*steps) : ""}
                                  : Row{cost.name, "", "", "", "", "host phase: not simulated"});
  }
  const Totals& total = outline.counted;
  rows.push_back({complete ? "total" : "simulated phases only", to_string(total.time),
                  to_string(total.work), to_string(total.steps), to_string(total.accesses)});
  return table(std::move(rows), "<>>>>");
}

std::string step_list(const Outline& outline) {
  std::vector<Row> rows = {{"step", "tick", "tasks", "label", "source"}};
  for (const StepRecord& step : outline.steps) {
    rows.push_back({std::to_string(rows.size() - 1), std::to_string(step.tick),
                    std::to_string(step.tasks), step.label, step.source});
  }
  return table(std::move(rows), ">>>");
}

std::string table_entry(const Outline& outline, const Selection::Access& access) {
  const bool fits = access.value.size() <= longest_value_in_table;
  return fmt::format("{} {}={}{}", access.operation == Operation::read ? 'R' : 'W',
                     cell_text(outline, access), fits ? access.value : "...",
                     access.lost ? " (lost)" : "");
}

/// Removes from `accesses` as many ticks as fit side by side, and returns their table.
std::string take_table(const Outline& outline, Accesses& accesses) {
  Row heading = {"processor"};
  std::map<std::int64_t, Row> rows_by_processor;
  for (std::size_t width = heading[0].size(); !accesses.empty();) {
    const std::uint64_t tick = accesses.front().tick;
    const std::string title = fmt::format("tick {}", tick);
    Row column;
    std::size_t widest = title.size();
    while (column.size() < accesses.size() && accesses[column.size()].tick == tick) {
      column.push_back(table_entry(outline, accesses[column.size()]));
      widest = std::max(widest, column.back().size());
    }
    width += widest + 2;
    if (width > table_width && heading.size() > 1) break;
    heading.push_back(title);
    for (std::size_t i = 0; i < column.size(); ++i) {
      Row& row = rows_by_processor[accesses[i].processor];
      row.resize(heading.size(), ".");
      row.front() = processor_text(accesses[i].processor);
      row.back() = column[i];
    }
    accesses = accesses.subspan(column.size());
  }
  std::vector<Row> rows = {heading};
  for (auto& [processor, row] : rows_by_processor) {
    row.resize(heading.size(), ".");
    rows.push_back(std::move(row));
  }
  return table(std::move(rows), ">");
}

std::string tables(const Outline& outline, Accesses accesses) {
  std::string text;
  while (!accesses.empty()) text += take_table(outline, accesses) + "\n";
  return text;
}

std::string step_heading(const Outline& outline, std::uint64_t number) {
  const StepRecord& step = outline.steps[number];
  const std::string extent = step.ended ? fmt::format("ticks {} to {}, work {}", step.tick,
                                                      step.tick + step.time - 1, step.work)
                                        : fmt::format("from tick {}, unfinished", step.tick);
  return fmt::format("Step {}, \"{}\", at {}\nPhase {}; {} task{}, {}{}\n\n", number,
                     printable(step.label), printable(step.source),
                     printable(outline.phases[step.phase].name), step.tasks,
                     step.tasks == 1 ? "" : "s", extent,
                     step.group == 0 ? "" : "\nIn " + group_text(outline.groups[step.group]));
}

template <class Items, class ToJson>
std::string list_json(const Items& items, const ToJson& to_json) {
  std::string json = "[";
  for (const auto& item : items) {
    const std::string text = to_json(item);
    json.append(json.size() == 1 || text.empty() ? "" : ",").append(text);
  }
  return json + "]";
}

}  // namespace

Cost cost_of(const Outline& outline) {
  const Totals& total = outline.counted;
  Cost cost{outline.header.processors, total.time, total.work, total.steps, total.memory};
  for (PhaseSum& sum : phase_sums(outline)) cost.phases.push_back(std::move(sum.cost));
  return cost;
}

std::vector<std::string> caveats(const Outline& outline) {
  std::vector<std::string> notes;
  const TraceFilter& filter = outline.header.filter;
  if (filter.steps_only) {
    notes.emplace_back("Filtered: the trace holds the steps alone, and no access.");
  } else if (!filter.keeps_all()) {
    std::string note = "Filtered: the trace holds only the accesses";
    if (filter.processors) note += " of processors " + range_text(*filter.processors);
    if (filter.steps) note += " in steps " + range_text(*filter.steps);
    if (!filter.phase.empty()) note += " in phases with \"" + filter.phase + "\" in their name";
    notes.push_back(printable(note) + ".");
  }
  if (outline.limit) {
    notes.push_back(
        fmt::format("Cut short: recording stopped at its limit of {}, after {} of {} steps.",
                    size_text(*outline.limit), outline.counted.steps, outline.stated.steps));
  }
  if (outline.status == "failed") notes.emplace_back("The run was stopped by an error.");
  return notes;
}

std::string summary(const Outline& outline) {
  const Header& header = outline.header;
  std::string text = fmt::format("{}{} on {} with {} processors. Time and work in ticks:\n\n",
                                 header.program.empty() ? "A run" : printable(header.program),
                                 header.n == 0 ? "" : fmt::format(", n = {},", header.n),
                                 name_of(header.model), header.processors);
  text += phase_table(outline);
  if (!outline.steps.empty() && outline.steps.size() <= most_listed) {
    text.append("\n").append(step_list(outline));
  }
  if (outline.groups.size() > 1) {
    text += fmt::format("\n{} groups, nested to depth {}.\n", outline.groups.size() - 1,
                        std::ranges::max(outline.groups, {}, &GroupRecord::depth).depth);
  }
  text += fmt::format("\nArrays, with at most {} cells alive at once:", outline.counted.memory);
  for (std::size_t i = 0; i < std::min(outline.arrays.size(), most_listed); ++i) {
    text += fmt::format("{} {}[{}]", i == 0 ? "" : ",", printable(outline.arrays[i].name),
                        outline.arrays[i].size);
  }
  if (outline.arrays.size() > most_listed) {
    text += fmt::format(" and {} more, which --json lists", outline.arrays.size() - most_listed);
  }
  if (outline.conflict) {
    Conflict conflict = *outline.conflict;
    for (std::string* name : {&conflict.array, &conflict.label, &conflict.source, &conflict.hint}) {
      *name = printable(*name);
    }
    if (conflict.fork) {
      conflict.fork->label = printable(conflict.fork->label);
      conflict.fork->source = printable(conflict.fork->source);
    }
    text += "\n\nThe run ends in a conflict.\n" + to_text(conflict);
  }
  return text + "\n";
}

std::string step_tables(const Outline& outline, const Selection& selection, NumberRange steps) {
  // The steps of groups overlap in time.
  std::vector<Selection::Access> by_step = selection.accesses();
  std::ranges::stable_sort(by_step, {}, [](const AccessRecord& access) {
    return std::pair(access.step, access.task != control_code);
  });
  Accesses rest = by_step;
  const auto take_while = [&](const auto& belongs) {
    const Accesses taken(rest.begin(), std::find_if_not(rest.begin(), rest.end(), belongs));
    rest = rest.subspan(taken.size());
    return taken;
  };
  std::string text;
  for (std::uint64_t number = 0; number <= outline.steps.size(); ++number) {
    if (!steps.contains(static_cast<std::int64_t>(number))) continue;
    const bool is_step = number < outline.steps.size();
    const Accesses control = take_while([&](const AccessRecord& access) {
      return access.step == number && access.task == control_code;
    });
    if (!control.empty()) {
      text += is_step ? fmt::format("Before step {}\n\n", number) : "After the last step\n\n";
      text += tables(outline, control);
    }
    if (!is_step) break;
    if (!selection.query().covers_step(outline, number)) continue;
    text += step_heading(outline, number);
    text += tables(outline,
                   take_while([&](const AccessRecord& access) { return access.step == number; }));
  }
  return text;
}

std::string access_log(const Outline& outline, const Selection& selection) {
  if (selection.accesses().empty()) return "No access.\n";
  std::vector<Row> rows = {{"tick", "step", "label", "processor", "task", "op", "cell", "value"}};
  for (const Selection::Access& access : selection.accesses()) {
    const bool in_step = access.task != control_code;
    rows.push_back({std::to_string(access.tick), in_step ? std::to_string(access.step) : "",
                    in_step ? outline.steps[access.step].label : "",
                    processor_text(access.processor), in_step ? std::to_string(access.task) : "",
                    std::string(access.verb()), cell_text(outline, access),
                    fmt::format("{}{}", access.value, access.lost ? " (lost)" : "")});
  }
  return table(std::move(rows), ">><>>");
}

std::string steps_json(const Outline& outline, const Query& query) {
  return list_json(outline.steps, [&](const StepRecord& step) -> std::string {
    const std::int64_t number = &step - outline.steps.data();
    if (!query.covers_step(outline, number)) return "";
    const GroupRecord& group = outline.groups[step.group];
    const std::string in_group =
        step.group == 0
            ? ""
            : fmt::format(R"(,"group":{{"fork":{},"number":{},"first":{},"processors":{}}})",
                          json_string(group.label), group.number, group.first, group.processors);
    return fmt::format(
        R"({{"step":{},"label":{},"source":{},"phase":{},"tasks":{},"tick":{},"time":{},)"
        R"("work":{},"ended":{}{}}})",
        number, json_string(step.label), json_string(step.source),
        json_string(outline.phases[step.phase].name), step.tasks, step.tick, step.time, step.work,
        step.ended, in_group);
  });
}

std::string share_json(const Outline& outline, std::size_t group) {
  if (group == 0) return "";
  return fmt::format(R"(,"group":{{"first":{},"processors":{}}})", outline.groups[group].first,
                     outline.groups[group].processors);
}

std::string arrays_json(const Outline& outline) {
  return list_json(outline.arrays, [&](const ArrayRecord& array) {
    const std::string meaning =
        array.shown_as.empty()
            ? ""
            : fmt::format(R"(,"shown_as":{},"field":{},"count":{})", json_string(array.shown_as),
                          json_string(array.field), array.count);
    return fmt::format(R"({{"name":{},"size":{},"loaded":{},"created":{},"freed":{}{}{}}})",
                       json_string(array.name), array.size, array.loaded, array.created,
                       array.freed ? std::to_string(*array.freed) : "null", meaning,
                       share_json(outline, array.group));
  });
}

std::string accesses_json(const Outline& outline, const Selection& selection) {
  return list_json(selection.accesses(), [&](const Selection::Access& access) {
    return fmt::format(
        R"({{"step":{},"tick":{},"processor":{},"task":{},"op":"{}","array":{},"index":{},)"
        R"("value":{}{}}})",
        access.step, access.tick, access.processor, access.task, access.verb(),
        json_string(outline.arrays[access.array].name), access.index, access.value,
        access.lost ? R"(,"lost":true)" : "");
  });
}

std::string strings_json(const std::vector<std::string>& strings) {
  return list_json(strings, json_string);
}

}  // namespace lockstep::trace
