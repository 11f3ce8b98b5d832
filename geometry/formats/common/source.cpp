#include <lockstep/geometry/formats/common/source.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {
namespace {

Diagnostic unreadable(std::string_view cause) {
  return {"unreadable", "{cause}", {{"cause", cause}}};
}

[[noreturn]] void fail_at(std::string_view name, Diagnostic cause, std::optional<Place> place) {
  cause.facts.emplace_back("shape", name);
  if (place)
    cause.facts.insert(cause.facts.end(), {{"line", place->line}, {"column", place->column}});
  throw InputError(cause);
}

}  // namespace

Place Locator::place_of(const char* position) {
  if (position <= rest_.data()) return place_;
  std::string_view passed = rest_.substr(0, static_cast<std::size_t>(position - rest_.data()));
  const std::size_t line_feeds = count_of(passed, '\n');
  place_.line += line_feeds;
  std::size_t line_start = line_feeds == 0 ? 0 : passed.rfind('\n') + 1;
  for (auto i = passed.find('\r'); i != std::string_view::npos; i = passed.find('\r', i + 1)) {
    if (rest_.substr(i, 2) != "\r\n") ++place_.line;
    line_start = std::max(line_start, i + 1);
  }
  rest_.remove_prefix(passed.size());
  passed.remove_prefix(line_start);
  if (line_start > 0) place_.column = 1;
  for (const char c : passed) place_.column += (static_cast<unsigned char>(c) >> 6U) == 2 ? 0 : 1;
  return place_;
}

void Source::fail(Diagnostic cause, const char* position) const {
  for (requests::Field& fact : cause.facts) fact.text = printable(fact.text);
  fail_at(name, std::move(cause),
          position ? std::optional(Locator(text).place_of(position)) : std::nullopt);
}

void Source::fail(std::string_view cause) const { fail_at(name, unreadable(cause), std::nullopt); }

void Source::fail(Place place, std::string_view cause) const {
  fail_at(name, unreadable(cause), place);
}

void Source::fail(const char* position, std::string_view cause) const {
  fail(Locator(text).place_of(position), cause);
}

void Source::expected(std::string_view rest, std::string_view wanted) const {
  fail(rest.data(), mismatch(rest, wanted));
}

std::string mismatch(std::string_view rest, std::string_view wanted) {
  if (rest.empty()) return fmt::format("expected {}, but the text ends", wanted);
  const std::string_view token = rest.substr(0, rest.find_first_of(" \t\r\n,()]}", 1));
  return fmt::format("expected {}, but found {}", wanted, quote(token));
}

}  // namespace lockstep::detail
