#include <lockstep/pram/conflict.hpp>

#include <array>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace {

std::string cause(const Conflict& conflict) {
  switch (conflict.kind) {
    case Conflict::Kind::write_write:
      return "is written by two tasks in one step";
    case Conflict::Kind::read_write:
      return "is read by one task and written by another in one step";
    case Conflict::Kind::read_read:
      return "is read by two tasks in one step";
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
  return fmt::format(
      R"({{"kind":"{}","step":{},"label":{},"source":{},"array":{},"index":{},)"
      R"("processors":[{},{}],"tasks":[{},{}],"operations":["{}","{}"],"values":[{},{}]}})",
      name_of(conflict.kind), conflict.step, json_string(conflict.label),
      json_string(conflict.source), json_string(conflict.array), conflict.index, first.processor,
      second.processor, first.task, second.task, verb(first), verb(second), first.value,
      second.value);
}

std::string to_text(const Conflict& conflict) {
  std::string text = fmt::format("{} conflict: {}[{}] {}\n", name_of(conflict.kind), conflict.array,
                                 conflict.index, cause(conflict));
  text += conflict.source.empty() ? fmt::format("  before step {}", conflict.step)
                                  : fmt::format("  step {}, \"{}\", at {}", conflict.step,
                                                conflict.label, conflict.source);
  for (const Conflict::Party& party : conflict.parties) text += "\n  " + party_text(party);
  return text;
}

ConflictError::ConflictError(Conflict conflict)
    : std::runtime_error(to_text(conflict)), conflict_(std::move(conflict)) {}

}  // namespace lockstep
