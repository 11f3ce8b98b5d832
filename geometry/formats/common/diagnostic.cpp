#include <lockstep/geometry/diagnostic.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/input_error.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace requests {
namespace {

const Field& named(const Fields& fields, std::string_view name) {
  static const Field absent;
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? absent : *found;
}

std::string text_of(const Field& field, std::string_view format) {
  if (!format.empty())
    return fmt::format(fmt::runtime(fmt::format("{{{}}}", format)), field.number);
  if (field.kind == Field::Kind::list)
    return fmt::format("({}, {})", field.point().x, field.point().y);
  return field.kind == Field::Kind::text ? field.text : json_of(field);
}

std::string without_place(const Diagnostic& said, Spelling spelling) {
  std::string text = filled(said.sentence, said.facts, spelling);
  if (!said.remedy.empty()) text.append("; ").append(filled(said.remedy, said.facts, spelling));
  for (const Diagnostic& cause : said.causes)
    text.append("; ").append(without_place(cause, spelling));
  return text;
}

}  // namespace

Field::Field(std::string_view called, std::string_view value, Kind as)
    : name(called), kind(as), text(value) {}
Field::Field(std::string_view called, Fields members, Kind as)
    : name(called), kind(as), items(std::move(members)) {}
Field::Field(std::string_view called, double value)
    : name(called), kind(Kind::number), number(value) {}
Field::Field(std::string_view called, Point value)
    : Field(called, {{"", value.x}, {"", value.y}}, Kind::list) {}

const Field& Field::operator[](std::string_view member) const { return named(items, member); }

std::string json_of(const Field& field) {
  using enum Field::Kind;
  if (field.kind == none) return "null";
  if (field.kind == flag) return field.is_true() ? "true" : "false";
  if (field.kind == count) return std::to_string(field.count);
  if (field.kind == number) return json_number(field.number);
  if (field.kind == text) return json_string(field.text);
  if (field.kind == encoded) return field.text;
  std::string items;
  for (const Field& item : field.items) {
    if (!item) continue;
    if (!items.empty()) items += ',';
    if (field.kind == object) items.append(json_string(item.name)).append(":");
    items += json_of(item);
  }
  return field.kind == object ? fmt::format("{{{}}}", items) : fmt::format("[{}]", items);
}

std::string as_keyword(std::string_view option, std::string_view value) {
  if (value.empty()) return fmt::format("`{}`", option);
  return fmt::format("{0}={1}{2}{1}", option, detail::to_number(value) ? "" : "\"", value);
}

std::string filled(std::string_view pattern, const Fields& fields, Spelling spelling) {
  std::string text;
  while (true) {
    text += detail::take_while(pattern, [](char c) { return c != '{' && c != '`'; });
    if (pattern.empty()) return text;
    const bool is_option = pattern.front() == '`';
    std::string_view mark = pattern.substr(1, pattern.find(is_option ? '`' : '}', 1) - 1);
    pattern.remove_prefix(std::min(mark.size() + 2, pattern.size()));
    const auto name = detail::take_while(mark, [](char c) { return c != ':' && c != '='; });
    detail::take(mark, "=");
    text += is_option ? spelling(filled(name, fields), filled(mark, fields))
                      : text_of(named(fields, name), mark);
  }
}

std::string Diagnostic::worded(Spelling spelling) const {
  const char* place = named(facts, "line") ? "{shape}:{line}:{column}: " : "{shape}: ";
  return filled(named(facts, "shape") ? place : "", facts) + without_place(*this, spelling);
}

Field Diagnostic::described(Spelling spelling) const {
  return {"", {{"code", code}, {"message", worded(spelling)}, {"facts", facts}}};
}

}  // namespace requests

InputError::InputError(const requests::Diagnostic& diagnostic)
    : std::runtime_error(diagnostic.worded()),
      diagnostic_(std::make_shared<requests::Diagnostic>(diagnostic)) {}

requests::Diagnostic InputError::diagnostic() const {
  if (diagnostic_) return *diagnostic_;
  return {"bad_input", "{cause}", {{"cause", what()}}};
}

}  // namespace lockstep
