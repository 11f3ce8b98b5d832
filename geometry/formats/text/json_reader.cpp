#include <lockstep/geometry/formats/text/json_reader.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>

namespace lockstep::detail {

// simdjson gives no place for a bad string or bracket, and wants to know the size of the largest
// text in a sequence beforehand.
std::optional<std::string_view> take_document(const Source& source, std::string_view& text) {
  while (true) {
    constexpr char record_separator = '\x1E';  // RFC 8142.
    take_while(text, [](char c) { return is_blank(c) || c == ',' || c == record_separator; });
    if (text.empty()) return std::nullopt;
    if (!text.starts_with("//")) break;
    take_line(text);
  }
  if (text.front() != '{' && text.front() != '[') source.expected(text, "a GeoJSON object");
  std::string closers;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      const std::size_t start = i;
      for (++i; i < text.size() && text[i] != '"'; i += text[i] == '\\' ? 2 : 1) {
        if (static_cast<unsigned char>(text[i]) >= 0x20) continue;
        source.fail(&text[start],
                    "this string is not closed on its line, or has a control character");
      }
    } else if (c == '{' || c == '[') {
      closers += c == '{' ? '}' : ']';
      if (closers.size() > max_nesting) source.fail(&text[i], nesting_refusal);
    } else if (c == '}' || c == ']') {
      if (c != closers.back()) source.expected(text.substr(i), fmt::format("'{}'", closers.back()));
      closers.pop_back();
      if (!closers.empty()) continue;
      const std::string_view document = text.substr(0, i + 1);
      text.remove_prefix(i + 1);
      return document;
    }
  }
  source.expected(text.substr(text.size()), fmt::format("'{}'", closers.back()));
}

json::value JsonReader::start(std::string_view document) {
  original_ = document;
  parsed_ = document;
  const char* source_end = source_.text.data() + source_.text.size();
  auto readable = static_cast<std::size_t>(source_end - document.data());
  if (readable < document.size() + simdjson::SIMDJSON_PADDING) {
    readable = document.size() + simdjson::SIMDJSON_PADDING;
    padded_.reserve(readable);
    padded_.assign(document).resize(readable, ' ');
    parsed_ = {padded_.data(), document.size()};
  }
  at_ = parsed_.data();
  const auto error = parser_.iterate(parsed_, readable).get(document_);
  if (error == simdjson::MEMALLOC) throw std::bad_alloc();
  if (error == simdjson::CAPACITY) fail(at_, "one JSON text is larger than the limit of 4 GiB");
  if (error != simdjson::SUCCESS) fail(at_, simdjson::error_message(error));
  return valid(document_.get_value());
}

std::string JsonReader::text_of(json::value value) {
  if (opens_with(value, '"')) {
    std::string_view text;
    const std::string_view raw = trim(value.raw_json_token());
    // In some code pages a character can end in the byte of a backslash.
    if (value.get_string().get(text) != simdjson::SUCCESS) text = raw.substr(1, raw.size() - 2);
    return std::string(text);
  }
  return std::string(is_digit(*at_) || *at_ == '-' ? trim(value.raw_json_token()) : "");
}

double JsonReader::coordinate(json::value value) {
  const std::string_view token = trim(value.raw_json_token());
  const std::optional<double> number = to_number(token);
  if (!number || !is_coordinate(*number))
    source_.expected(original_from(token.data()), a_coordinate);
  return *number;
}

std::optional<Point> JsonReader::position(json::value value, bool is_required) {
  const char* start = value.raw_json_token().data();
  std::size_t count = 0;
  Point point;
  for_each(value, "a position such as [1, 2]", [&](json::value item) {
    if (++count <= 2) {
      (count == 1 ? point.x : point.y) = coordinate(item);
    } else if (!is_null(item) && !to_number(trim(item.raw_json_token()))) {
      source_.expected(original_from(at_), a_coordinate);
    }
  });
  if (count == 1 || count > 4 || (count == 0 && is_required)) {
    fail(start, fmt::format("a position has 2 to 4 numbers, but this one has {}", count));
  }
  if (count > 2) builder_.note_heights();
  return count > 0 ? std::optional(point) : std::nullopt;
}

void JsonReader::properties(json::value value, Naming& naming) {
  if (!opens_with(value, '{')) return;
  json::object members = valid(value.get_object());
  for_each_member(members, [&](std::string_view key, json::value member) {
    if (std::string* slot = naming.slot_for(key)) *slot = text_of(member);
  });
}

}  // namespace lockstep::detail
