#include <lockstep/geometry/formats/cad/records.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {

std::vector<Tag> read_tags(const Source& source) {
  constexpr int comment = 999;
  std::vector<Tag> tags;
  std::string_view rest = source.text;
  for (skip_blanks(rest); !rest.empty(); skip_blanks(rest)) {
    const std::string_view code = trim(take_line(rest));
    Tag tag;
    const auto [end, error] = std::from_chars(code.data(), code.data() + code.size(), tag.code);
    if (error != std::errc() || end != code.data() + code.size()) {
      source.expected(code, "a DXF group code");
    }
    // Copying in text mode can double the carriage returns.
    if (std::string_view after = rest; take(after, "\r\r\n")) rest.remove_prefix(1);
    take(rest, "\r");
    take(rest, "\n");
    tag.value = trim(take_line(rest));
    if (tag.code == 0 && tag.value == "EOF") break;
    if (tag.code != comment) tags.push_back(tag);
  }
  return tags;
}

const Tag* Record::find(int code) const {
  const auto tag = std::ranges::find(tags_, code, &Tag::code);
  return tag == tags_.end() ? nullptr : &*tag;
}

double Record::number_of(const Tag& tag) const {
  const std::optional<double> value = to_number(tag.value);
  if (value && is_coordinate(*value)) return *value;
  source_->fail(tag.value.data(), fmt::format("expected {} for the code {}, but found {}",
                                              a_coordinate, tag.code, quote(tag.value)));
}

std::string_view Record::text(int code) const {
  const Tag* tag = find(code);
  return tag == nullptr ? "" : tag->value;
}

double Record::number(int code, double otherwise) const {
  const Tag* tag = find(code);
  return tag == nullptr ? otherwise : number_of(*tag);
}

long Record::whole(int code, long otherwise) const {
  constexpr double most = 2e9;
  return std::lround(std::clamp(number(code, static_cast<double>(otherwise)), -most, most));
}

Vector3 Record::point(int code, Vector3 otherwise) const {
  constexpr int normal = 210;  // Of which writers leave out the zeros.
  if (code != normal && has(code) != has(code + 10)) {
    fail(fmt::format("of the codes {} and {} for x and y, one is missing", code, code + 10));
  }
  return {number(code, otherwise.x), number(code + 10, otherwise.y),
          number(code + 20, otherwise.z)};
}

std::vector<double> Record::numbers(int code) const {
  std::vector<double> values;
  for (const Tag& tag : tags_) {
    if (tag.code == code) values.push_back(number_of(tag));
  }
  return values;
}

std::vector<Record> Record::parts(int code) const {
  std::vector<Record> found;
  for (auto begin = std::ranges::find(tags_, code, &Tag::code); begin != tags_.end();) {
    const auto end = std::ranges::find(begin + 1, tags_.end(), code, &Tag::code);
    found.emplace_back(*source_, std::span(begin, end));
    begin = end;
  }
  return found;
}

Record Record::before(int code) const {
  const auto end = std::ranges::find(tags_.begin() + 1, tags_.end(), code, &Tag::code);
  return {*source_, std::span(tags_.begin(), end)};
}

Record Record::from(int code, std::string_view value) const {
  const auto begin = std::ranges::find_if(
      tags_, [&](const Tag& tag) { return tag.code == code && tag.value == value; });
  return begin == tags_.end() ? *this : Record(*source_, std::span(begin, tags_.end()));
}

void Record::fail(std::string_view cause) const { source_->fail(type().data(), cause); }

}  // namespace lockstep::detail
