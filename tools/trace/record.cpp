#include "trace/record.hpp"

#include <algorithm>
#include <array>

#include <simdjson.h>

namespace lockstep::trace {
namespace {

using simdjson::dom::element;
using simdjson::dom::object;

constexpr std::int64_t largest_count = std::int64_t{1} << 53U;

/// A value, with its key for messages.
struct Field {
  element value;
  std::string_view key;

  template <class T>
  [[nodiscard]] T as(std::string_view expected) const {
    T result{};
    if (value.get(result) != simdjson::SUCCESS) refuse(expected);
    return result;
  }

  [[noreturn]] void refuse(std::string_view expected) const {
    throw BadRecord(fmt::format("\"{}\" must be {}", key, expected));
  }

  [[nodiscard]] std::string_view text() const { return as<std::string_view>("a string"); }
  [[nodiscard]] std::uint64_t size() const { return as<std::uint64_t>("a whole number ≥ 0"); }

  [[nodiscard]] std::int64_t number_from(std::int64_t least) const {
    const auto number = as<std::int64_t>("a whole number");
    if (number < least || number > largest_count) refuse(fmt::format("from {} to 2^53", least));
    return number;
  }

  [[nodiscard]] Operation operation() const {
    if (text() != "read" && text() != "write") refuse(R"("read" or "write")");
    return text() == "read" ? Operation::read : Operation::write;
  }

  [[nodiscard]] std::array<Field, 2> pair() const {
    const auto list = as<simdjson::dom::array>("a list of two");
    if (list.size() != 2) refuse("a list of two");
    return {Field{list.at(0).value_unsafe(), key}, Field{list.at(1).value_unsafe(), key}};
  }
};

/// A null counts as absent.
std::optional<Field> find(object record, std::string_view key) {
  element value;
  if (record[key].get(value) != simdjson::SUCCESS || value.is_null()) return std::nullopt;
  return Field{value, key};
}

Field require(object record, std::string_view key) {
  const auto field = find(record, key);
  if (!field) throw BadRecord(fmt::format("the record has no \"{}\"", key));
  return *field;
}

std::optional<NumberRange> range_of(object filter, std::string_view key) {
  const auto field = find(filter, key);
  if (!field) return std::nullopt;
  const auto [first, last] = field->pair();
  NumberRange range{first.as<std::int64_t>("a list of whole numbers")};
  if (!last.value.is_null()) range.last = last.as<std::int64_t>("a list of whole numbers");
  return range;
}

TraceFilter filter_of(object filter) {
  const Field level = require(filter, "level");
  if (level.text() != "steps" && level.text() != "accesses") {
    level.refuse(R"("steps" or "accesses")");
  }
  const auto phase = find(filter, "phase");
  return {level.text() == "steps", std::string(phase ? phase->text() : ""),
          range_of(filter, "steps"), range_of(filter, "processors")};
}

Conflict::Kind kind_of(const Field& field) {
  using enum Conflict::Kind;
  for (const auto kind : {write_write, read_write, read_read, uninitialized_read, out_of_range}) {
    if (name_of(kind) == field.text()) return kind;
  }
  field.refuse("a kind of conflict");
}

}  // namespace

struct Record::Parsed {
  simdjson::dom::parser parser;
  object root;
};

Record::Record() : parsed_(std::make_unique<Parsed>()) {}
Record::~Record() = default;

void Record::parse(std::string_view line) {
  element root;
  if (const auto error = parsed_->parser.parse(line.data(), line.size()).get(root)) {
    throw BadRecord(error == simdjson::UTF8_ERROR ? "this is not UTF-8 text"
                                                  : "this is not valid JSON");
  }
  if (root.get(parsed_->root) != simdjson::SUCCESS) throw BadRecord("this is not a JSON object");
}

bool Record::has(std::string_view key) const { return find(parsed_->root, key).has_value(); }

std::string_view Record::text(std::string_view key) const {
  return require(parsed_->root, key).text();
}

bool Record::flag(std::string_view key) const {
  return require(parsed_->root, key).as<bool>("true or false");
}

std::uint64_t Record::count(std::string_view key) const {
  return static_cast<std::uint64_t>(require(parsed_->root, key).number_from(0));
}

std::int64_t Record::processor(std::string_view key) const {
  return require(parsed_->root, key).number_from(control_code);
}

std::string Record::json(std::string_view key) const {
  return simdjson::minify(require(parsed_->root, key).value);
}

void Record::for_each_json(std::string_view key,
                           const std::function<void(std::string_view)>& use) const {
  for (const element value : require(parsed_->root, key).as<simdjson::dom::array>("a list")) {
    use(simdjson::minify(value));
  }
}

Operation Record::operation() const { return require(parsed_->root, "op").operation(); }

Header Record::header() const {
  const object root = parsed_->root;
  if (!has("format") || text("format") != "lockstep-trace") {
    throw BadRecord(R"(this is not a trace, which begins with {"format":"lockstep-trace")");
  }
  const auto version = static_cast<std::uint64_t>(require(root, "version").number_from(1));
  if (version > trace_version) {
    throw BadRecord(fmt::format(
        "the trace has version {}, and this Lockstep reads up to version {}: use a newer Lockstep",
        version, trace_version));
  }
  const auto* const model = std::find(model_names.begin(), model_names.end(), text("model"));
  if (model == model_names.end()) {
    throw BadRecord(fmt::format("there is no model \"{}\"", text("model")));
  }
  Header header{.program = std::string(has("program") ? text("program") : ""),
                .n = has("n") ? count("n") : 0,
                .model = static_cast<Model>(model - model_names.begin()),
                .processors = require(root, "processors").size(),
                .version = version};
  if (header.processors == 0) require(root, "processors").refuse("at least 1");
  if (const auto filter = find(root, "filter")) {
    header.filter = filter_of(filter->as<object>("an object or null"));
  }
  return header;
}

Conflict Record::conflict() const {
  const auto fields = require(parsed_->root, "conflict").as<object>("an object");
  Conflict conflict{.kind = kind_of(require(fields, "kind")),
                    .step = require(fields, "step").size(),
                    .label = std::string(require(fields, "label").text()),
                    .source = std::string(require(fields, "source").text()),
                    .array = std::string(require(fields, "array").text()),
                    .index = require(fields, "index").size()};
  const bool alone = conflict.kind == Conflict::Kind::uninitialized_read ||
                     conflict.kind == Conflict::Kind::out_of_range;
  for (std::size_t i = 0; i < (alone ? 1 : 2); ++i) {
    const auto of_party = [&](std::string_view key) { return require(fields, key).pair().at(i); };
    conflict.parties.push_back({of_party("processors").number_from(control_code),
                                of_party("tasks").number_from(control_code),
                                of_party("operations").operation(),
                                simdjson::minify(of_party("values").value)});
  }
  if (const auto hint = find(fields, "hint")) conflict.hint = hint->text();
  if (const auto field = find(fields, "fork")) {
    const auto fork = field->as<object>("an object");
    const auto sizes = [&](std::string_view key) {
      const auto [first, second] = require(fork, key).pair();
      return std::array{first.size(), second.size()};
    };
    conflict.fork = {std::string(require(fork, "label").text()),
                     std::string(require(fork, "source").text()), sizes("groups"), sizes("steps")};
  }
  return conflict;
}

}  // namespace lockstep::trace
