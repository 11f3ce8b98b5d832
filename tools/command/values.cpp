#include <lockstep/tools/values.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "command/arguments.hpp"
#include "command/value_tables.hpp"
#include "trace/reader.hpp"

namespace lockstep::tools {
namespace {

constexpr std::string_view argument_name = "--values";
constexpr std::string_view blanks = " \t";

/// Removes and returns all up to the first of `ends`, which goes too.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view taken = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

template <class Number>
std::optional<Number> number_in(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  return parse_number<Number>(word);
}

/// A closing bracket ends an item, as a semicolon does.
std::string without_brackets(std::string text) {
  bool is_closed = false;
  for (char& c : text) {
    const char given = c;
    if (c == '[' || (c == ',' && is_closed)) c = ' ';
    if (c == ']') c = ';';
    is_closed = given == ']' || (is_closed && given == ' ');
  }
  return text;
}

std::string text_of(std::istream& in, const std::string& name) {
  std::string text;
  std::array<char, 1U << 16U> buffer{};
  while (text.size() <= Values::most_bytes && in.read(buffer.data(), buffer.size()).gcount() > 0) {
    text.append(buffer.data(), static_cast<std::size_t>(in.gcount()));
  }
  if (text.size() > Values::most_bytes) {
    throw std::invalid_argument(
        fmt::format("{}: at most {} MiB are read", name, Values::most_bytes >> 20U));
  }
  if (!in.eof()) {
    throw std::invalid_argument(
        fmt::format("{}: cannot read: {}", name, std::generic_category().message(errno)));
  }
  return text.starts_with("\xef\xbb\xbf") ? text.substr(3) : text;
}

}  // namespace

Values::Values(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), plain_(without_brackets(text_)) {
  if (value_table_reader != nullptr && !is_plain_list()) {
    try {
      if (auto table = value_table_reader(name_, text_))
        std::tie(plain_, table_columns_) = *std::move(table);
    } catch (const std::runtime_error& fault) {
      table_fault_ = std::make_exception_ptr(std::invalid_argument(fault.what()));
    }
  }
}

bool Values::is_plain_list() const {
  try {
    return std::ranges::all_of(words().all,
                               [](auto word) { return number_in<double>(word).has_value(); });
  } catch (const std::invalid_argument&) {
    return false;
  }
}

Values Values::of_argument(const std::string& argument) {
  const auto of_stream = [](std::istream& in, const std::string& name) {
    Values values(name, text_of(in, name));
    const bool is_wide =
        values.text_.starts_with("\xff\xfe") || values.text_.starts_with("\xfe\xff");
    if (is_wide && values.table_columns_ == 0)
      values.refuse("the file is in UTF-16; save it as UTF-8");
    return values;
  };
  if (argument == "-") return of_stream(std::cin, "standard input");
  std::error_code ignored;
  if (!std::filesystem::exists(argument, ignored) ||
      std::filesystem::is_directory(argument, ignored))
    return {std::string(argument_name), argument};
  std::ifstream file(argument, std::ios::binary);
  return of_stream(file, argument);
}

Values::Words Values::words() const {
  if (table_fault_) std::rethrow_exception(table_fault_);
  Words found;
  for (std::string_view rest = plain_; !rest.empty();) {
    std::string_view commented = take_until(rest, "\r\n");
    const std::string_view remark =
        commented.substr(std::min(commented.find('#'), commented.size()));
    for (const char* error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}) {
      if (remark.starts_with(error)) refuse_word(remark, "a spreadsheet's error is no number");
    }
    for (std::string_view line = take_until(commented, "#"); !line.empty();) {
      std::string_view row = take_until(line, ";");
      const std::size_t row_begin = found.all.size();
      // Commas part items where blanks part their numbers, and otherwise they part the numbers.
      std::size_t size = 0;
      for (bool is_first = true; row.find_first_not_of(blanks) != row.npos; is_first = false) {
        const std::string_view whole = take_until(row, ",");
        const std::size_t begin = found.all.size();
        for (std::string_view piece = whole; !piece.empty();) {
          const std::string_view word = take_until(piece, blanks);
          if (!word.empty()) found.all.push_back(word);
        }
        if (found.all.size() == begin) refuse_word(whole, "a number is missing before a comma");
        if (found.all.size() > most_numbers)
          refuse(fmt::format("at most {} numbers are read", most_numbers));
        if (std::exchange(size, found.all.size() - begin) != found.all.size() - begin &&
            !is_first) {
          refuse_word(found.all[begin],
                      "commas and blanks part the numbers unevenly; a decimal mark is a point");
        }
        if (size > 1) found.item_ends.push_back(found.all.size());
      }
      if (size == 1 && found.all.size() > row_begin) found.item_ends.push_back(found.all.size());
    }
  }
  if (found.all.empty()) refuse("there is no number");
  return found;
}

bool Values::starts_with_number() const {
  if (table_columns_ > 0) return false;
  for (std::string_view rest = plain_; !rest.empty();) {
    std::string_view line = take_until(rest, "\r\n");
    line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
    if (line.empty() || line.starts_with('#')) continue;
    return number_in<double>(take_until(line, " \t,;#")).has_value();
  }
  return false;
}

std::size_t Values::width() const {
  const Words found = words();
  return found.item_ends.size() == 1 ? 0 : found.item_ends.front();
}

std::vector<std::string_view> Values::words_in_items(std::size_t width) const {
  Words found = words();
  for (const std::string_view word : found.all) {
    if (std::isfinite(number_in<double>(word).value_or(NAN))) continue;
    const bool may_be_a_path = name_ == argument_name && found.all.size() == 1;
    refuse_word(word, fmt::format("'{}' is {}", word.substr(0, 40),
                                  may_be_a_path ? "neither a file nor a number" : "not a number"));
  }
  if (table_columns_ > 0 && table_columns_ != width && (found.item_ends.size() > 1 || width > 1)) {
    refuse(fmt::format("the table has {} columns of numbers, but each item needs {}",
                       table_columns_, width));
  }
  const bool is_flat = found.item_ends.size() == 1;
  for (std::size_t begin = 0; const std::size_t end : found.item_ends) {
    if (width > 1 && (is_flat ? end % width != 0 : end - begin != width)) {
      refuse_word(found.all[begin],
                  fmt::format("each item needs {} numbers, and here are {}", width, end - begin));
    }
    begin = end;
  }
  return std::move(found.all);
}

std::vector<std::int64_t> Values::integers(std::size_t width, std::int64_t least,
                                           std::int64_t most) const {
  std::vector<std::int64_t> all;
  for (const std::string_view word : words_in_items(width)) {
    // Spreadsheets and NumPy write whole numbers as 3.0 or 3e+00.
    const double rounded = number_in<double>(word).value_or(NAN);
    auto number = number_in<std::int64_t>(word);
    if (!number && rounded == std::floor(rounded) && std::abs(rounded) < 0x1p53) {
      number = static_cast<std::int64_t>(rounded);
    }
    if (!number || *number < least || *number > most) {
      refuse_word(word, fmt::format("'{}' is not a whole number from {} to {}", word.substr(0, 40),
                                    least, most));
    }
    all.push_back(*number);
  }
  return all;
}

std::vector<double> Values::numbers(std::size_t width) const {
  std::vector<double> all;
  for (const std::string_view word : words_in_items(width))
    all.push_back(number_in<double>(word).value_or(NAN));
  return all;
}

void Values::refuse(std::string_view cause) const {
  throw std::invalid_argument(trace::printable(fmt::format("{}: {}", name_, cause)));
}

void Values::refuse_at(std::size_t position, std::string_view cause) const {
  refuse_word(words().all.at(position), cause);
}

void Values::refuse_word(std::string_view word, std::string_view cause) const {
  const std::string_view before(plain_.data(), word.begin());
  const auto line = std::ranges::count(before, before.find('\n') == before.npos ? '\r' : '\n') + 1;
  if (table_columns_ > 0) refuse(fmt::format("row {}: {}", line, cause));
  refuse(fmt::format("line {}, column {}: {}", line, before.size() - before.find_last_of("\r\n"),
                     cause));
}

}  // namespace lockstep::tools
