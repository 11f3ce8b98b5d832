#include <lockstep/pram/conflict.hpp>

#include <array>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace {

std::string cause(const Conflict& conflict) {
  const char* who = conflict.fork ? "group" : "task";
  const char* when = conflict.fork ? "before they join" : "in one step";
  switch (conflict.kind) {
    case Conflict::Kind::write_write:
      return fmt::format("is written by two {}s {}", who, when);
    case Conflict::Kind::read_write:
      return fmt::format("is read by one {} and written by another {}", who, when);
    case Conflict::Kind::read_read:
      return fmt::format("is read by two {}s {}", who, when);
    case Conflict::Kind::uninitialized_read:
      return "is read but was never written";
    case Conflict::Kind::out_of_range:
      break;
  }
  return fmt::format("is out of range: the array has {} cells", conflict.array_size);
}

std::string party_text(const Conflict::Party& party) {
  const std::string who = party.task == control_code
                              ? "the control code"
                              : fmt::format("processor {} (task {})", party.processor, party.task);
  return fmt::format("{} {} {}", who, party.operation == Operation::read ? "reads" : "writes",
                     party.value == "null" ? "it" : party.value);
}

}  // namespace

std::string_view name_of(Conflict::Kind kind) {
  static constexpr std::array<std::string_view, 5> names = {
      "write-write", "read-write", "read-read", "uninitialized-read", "out-of-range"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string to_json(const Conflict& conflict) {
  // A lone party stands twice, so that every list is a pair.
  const Conflict::Party& first = conflict.parties.front();
  const Conflict::Party& second = conflict.parties.back();
  const auto verb = [](const Conflict::Party& party) {
    return party.operation == Operation::read ? "read" : "write";
  };
  std::string more;
  if (const auto& fork = conflict.fork) {
    more = fmt::format(R"(,"fork":{{"label":{},"source":{},"groups":[{},{}],"steps":[{},{}]}})",
                       json_string(fork->label), json_string(fork->source), fork->groups[0],
                       fork->groups[1], fork->steps[0], fork->steps[1]);
  }
  if (!conflict.hint.empty()) more += R"(,"hint":)" + json_string(conflict.hint);
  return fmt::format(
      R"({{"kind":"{}","step":{},"label":{},"source":{},"array":{},"index":{},)"
      R"("processors":[{},{}],"tasks":[{},{}],"operations":["{}","{}"],"values":[{},{}]{}}})",
      name_of(conflict.kind), conflict.step, json_string(conflict.label),
      json_string(conflict.source), json_string(conflict.array), conflict.index, first.processor,
      second.processor, first.task, second.task, verb(first), verb(second), first.value,
      second.value, more);
}

std::string to_text(const Conflict& conflict) {
  std::string text = fmt::format("{} conflict: {}[{}] {}\n", name_of(conflict.kind), conflict.array,
                                 conflict.index, cause(conflict));
  text +=
      conflict.source.empty()
          ? fmt::format("  {}before step {}", conflict.fork ? "in control code, " : "",
                        conflict.step)
          : fmt::format("  step {}, \"{}\", at {}", conflict.step, conflict.label, conflict.source);
  const auto& fork = conflict.fork;
  if (fork) text += fmt::format("\n  within the fork \"{}\", at {}", fork->label, fork->source);
  for (std::size_t i = 0; const Conflict::Party& party : conflict.parties) {
    text += "\n  ";
    if (fork) {
      text += fmt::format("group {}, {} step {}: ", fork->groups.at(i),
                          party.task == control_code ? "before" : "in", fork->steps.at(i));
    }
    text += party_text(party);
    ++i;
  }
  return conflict.hint.empty() ? text : text + "\n  " + conflict.hint;
}

ConflictError::ConflictError(Conflict conflict)
    : std::runtime_error(to_text(conflict)), conflict_(std::move(conflict)) {}

}  // namespace lockstep
