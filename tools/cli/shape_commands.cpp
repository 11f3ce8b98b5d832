// A subcommand for each question of geometry/request.hpp, with a flag for each of its options.
#include "cli/shape_commands.hpp"

#include <algorithm>
#include <cstdio>
#include <deque>
#include <memory>

#include <fmt/core.h>

#include <lockstep/geometry/request.hpp>

#include "command/machine_options.hpp"
#include "command/output_file.hpp"

namespace lockstep::tools {
namespace {

using namespace requests;

std::string as_flag(std::string_view option, std::string_view value) {
  std::string flag = fmt::format("--{}", option);
  std::ranges::replace(flag, '_', '-');
  return value.empty() ? flag : fmt::format("{} {}", flag, value);
}

/// Where the command line leaves an option's value.
struct Slot {
  void declare(Arguments& arguments) {
    using enum Option::Kind;
    const std::string name = as_flag(option.name, "");
    const std::string help = filled(option.help, {}, as_flag);
    switch (option.kind) {
      case flag:
        return arguments.flag(name, is_set, help);
      case choice:
        return arguments.choice(name, word, option.choices, help);
      case length:
        return arguments.length(name, number, help);
      case integer:
        count = option.usual.empty() ? 0 : std::stoull(option.usual);
        return arguments.integer(name, count, option.least, option.most, help);
      case text:
        return arguments.text(name, word, help);
      case file:
        return arguments.output_file(name, word, help);
      case texts:
      case numbers:
        return arguments.texts(name, words, help);
    }
  }

  [[nodiscard]] Field value() const {
    Fields items;
    for (const std::string& item : words) items.emplace_back("", item);
    if (!items.empty()) return {option.name, items, Field::Kind::list};
    if (is_set) return {option.name, true};
    // One that has no usual value stays below its least until it is given.
    if (option.kind == Option::Kind::integer && count >= option.least) return {option.name, count};
    return number ? Field(option.name, number) : Field(option.name, word);
  }

  const Option& option;
  std::string word = option.usual;
  std::vector<std::string> words;
  bool is_set = false;
  std::optional<double> number;
  std::uint64_t count = 0;
};

class ShapeCommand {
 public:
  ShapeCommand(const Question& question, Arguments& arguments)
      : question_(question), inputs_(question.inputs.size()) {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      arguments.text(
          question.inputs[i], inputs_[i],
          "A file (WKT, WKB, JSON, CSV, SVG, DXF, GIS, a mask), - for standard input, or WKT");
    }
    Arguments reading = arguments.group(
        inputs_.size() == 1
            ? "Reading"
            : "Reading (options up to --input-crs may be given once for each input)");
    for (const Option& option : reading_options())
      reading_.emplace_back(Slot{option}).declare(reading);
    for (const Option& option : question.options)
      own_.emplace_back(Slot{option}).declare(arguments);
    machine_.declare(arguments);
  }

  [[nodiscard]] ExitStatus run(Output output) const {
    Field warnings("", Fields(), Field::Kind::list);
    std::pair<double, std::optional<Cost>> spent;
    Request request{.options = checked(question_.options, values_of(own_)),
                    .reading = checked(reading_options(), values_of(reading_)),
                    .form = output == Output::json ? Form::json : Form::text,
                    .spelling = as_flag,
                    .threads = machine_.threads()};
    request.warn = [&](const Diagnostic& warning) {
      fmt::print(stderr, "warning: {}\n", warning.worded(as_flag));
      warnings.items.push_back(warning.described(as_flag));
    };
    request.run = [&](std::size_t n, std::size_t processors, const Work& work) {
      spent = machine_.timed({question_.name, n, processors}, work);
    };
    read_inputs(question_, inputs_, request);
    const Answer answer = ask(question_, request);
    for (const Slot& slot : own_) {
      if (!slot.option.write) continue;
      OutputFile::write(slot.word,
                        [&](std::ostream& out) { write_file(slot.option, out, request, answer); });
    }

    Report report;
    for (const Field& field : answer.result.items) {
      if (field) report.field(field.name, json_of(field));
    }
    report.line(answer.text);
    machine_.describe(report, spent.first, spent.second);
    Field notes("", Fields(), Field::Kind::list);
    for (const Diagnostic& note : answer.notes) notes.items.emplace_back("", note.worded(as_flag));
    if (!notes.items.empty()) report.field("notes", json_of(notes));
    if (!warnings.items.empty()) report.field("warnings", json_of(warnings));
    answer.table.empty() ? report.print(output) : report.print_beside(answer.table);
    return answer.says_no() ? ExitStatus::check_failed : ExitStatus::success;
  }

 private:
  static Fields values_of(const std::deque<Slot>& slots) {
    Fields values;
    for (const Slot& slot : slots) values.push_back(slot.value());
    return values;
  }

  const Question& question_;
  std::vector<std::string> inputs_;
  std::deque<Slot> reading_;
  std::deque<Slot> own_;
  MachineOptions machine_{"native"};
};

}  // namespace

void add_shape_commands(const About& about) {
  for (const Question& question : questions()) {
    const auto declare = [&question](Arguments& arguments) -> Action {
      return [command = std::make_shared<ShapeCommand>(question, arguments)](Output output) {
        try {
          return command->run(output);
        } catch (const InputError& error) {
          throw std::invalid_argument(error.diagnostic().worded(as_flag));
        }
      };
    };
    const AddCommand added(
        {question.name, question.summary, about.examples.at(question.name), declare});
  }
}

}  // namespace lockstep::tools
