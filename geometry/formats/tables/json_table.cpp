// JSON lists of positions, perhaps in lists for several lines, or of objects such as
// {"lat": 1, "lon": 2}. Objects become the rows of a table, so that its rules hold for their names.
#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/tables/arrays.hpp>
#include <lockstep/geometry/formats/tables/columns.hpp>
#include <lockstep/geometry/formats/tables/table.hpp>
#include <lockstep/geometry/formats/text/json_reader.hpp>

namespace lockstep::detail {
namespace {

class JsonTableReader : JsonReader {
 public:
  JsonTableReader(const Source& source, ShapeBuilder& builder) : JsonReader(source, builder) {}

  void read() {
    std::string_view rest = source_.text;
    while (const auto document = take_document(source_, rest)) item(start(*document));
    builder_.end_path();
    if (table_.empty()) return;
    const std::string name = fmt::format("{}, as a table", source_.name);
    read_table({name, table_}, builder_);
  }

 private:
  /// Returns whether it is a row, and not a list of them.
  bool item(json::value value) {
    if (opens_with(value, '{')) {
      object(value);
      return true;
    }
    const char* start = at_;
    std::vector<double> numbers;
    bool has_rows = false;
    bool has_lists = false;
    std::size_t count = 0;
    for_each(value, "a list or an object", [&](json::value part) {
      ++count;
      const bool is_nested = opens_with(part, '[') || opens_with(part, '{');
      if (numbers.empty() && (is_nested || has_rows || has_lists)) {
        (item(part) ? has_rows : has_lists) = true;
        if (has_rows && has_lists) fail(start, "this list has both positions and lists of them");
      } else {
        if (numbers.size() == max_columns) fail(start, "this row has more cells than the limit");
        numbers.push_back(cell(part, numbers.size()));
      }
    });
    if (!numbers.empty()) add_numbers(start, numbers);
    if (has_rows && count == 1 && start != parsed_.data()) {
      builder_.warn(
          "a list of one position is a point; to join such points, take away their lists");
    }
    if (has_rows) builder_.end_path();
    if (has_rows && !table_.empty()) table_ += ">\n";
    return !numbers.empty();
  }

  /// Columns that are no coordinates, such as a time, may hold anything.
  double cell(json::value value, std::size_t column) {
    const bool is_number = to_number(trim(value.raw_json_token())).has_value();
    const bool may_be_other = column >= 2 || !builder_.options().columns.empty();
    return is_number || !may_be_other ? coordinate(value) : NAN;
  }

  void add_numbers(const char* start, const std::vector<double>& numbers) {
    if (!table_.empty()) fail(start, "this list stands among objects");
    if (!rows_) {
      rows_.emplace(source_, width_ = numbers.size(), builder_);
      if (builder_.options().columns.empty() && width_ == 2 && std::abs(numbers[0]) <= 90 &&
          std::abs(numbers[1]) <= 180 && numbers[0] != std::floor(numbers[0])) {
        builder_.warn(Diagnostic{"guessed_columns",
                                 "positions are read as [x, y]",
                                 {},
                                 "for latitude first, give `columns=lat,lon`"});
      }
    }
    if (numbers.size() != width_) {
      fail(start,
           fmt::format("this row has {} numbers, but the first has {}", numbers.size(), width_));
    }
    for (const std::size_t column : rows_->columns()) {
      if (is_nan(numbers[column]))
        fail(start, fmt::format("its cell {} is not a number", column + 1));
    }
    rows_->add(numbers);
  }

  void object(json::value value) {
    const char* start = at_;
    if (rows_) fail(start, "this object stands among lists");
    const bool is_first = table_.empty();
    std::vector<std::string> cells(keys_.size());
    json::object members = valid(value.get_object());
    for_each_member(members, [&](std::string_view key, json::value member) {
      if (is_first && keys_.size() < most_keys) {
        keys_.emplace_back(key);
        cells.emplace_back();
      }
      const auto known = std::ranges::find(keys_, key);
      if (known != keys_.end()) cells[known - keys_.begin()] = text_of(member);
    });
    if (is_first) {
      coordinates_ = columns_named({keys_.begin(), keys_.end()}).coordinates;
      if (coordinates_.empty()) fail(start, "this object has neither x and y nor lat and lon");
      add_row(keys_);
    }
    for (const std::size_t column : coordinates_) {
      const std::optional<double> number = to_number(trim(cells[column]));
      if (!number || !is_coordinate(*number)) {
        fail(start, fmt::format("this object's {} is not {}", quote(keys_[column]), a_coordinate));
      }
      cells[column] = fmt::format("{:.17e}", *number);  // Leaves no doubt of the decimal mark.
    }
    add_row(cells);
  }

  void add_row(const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) {
      std::string text = printable(cell);
      std::ranges::replace(text, '"', '\'');
      table_.append("\"").append(text).append("\"\t");
    }
    table_.back() = '\n';
  }

  static constexpr std::size_t most_keys = 100;

  std::optional<NumberRows> rows_;
  std::size_t width_ = 0;
  std::vector<std::string> keys_;  ///< Of the first object.
  std::vector<std::size_t> coordinates_;
  std::string table_;
};

}  // namespace

bool is_json_table(std::string_view text) {
  for (skip_blanks(text); text.starts_with("//"); skip_blanks(text)) take_line(text);
  const bool is_list =
      contains(take_while(text, [](char c) { return c == '[' || is_blank(c); }), "[");
  if (!take(text, "{")) return is_list && take_number(text);
  // GeoJSON has its coordinates in a list, so only the members before any nested one are asked.
  std::vector<std::string_view> keys;
  text = text.substr(0, std::min(text.find_first_of("{}["), std::size_t{1} << 16U));
  for (std::size_t colon = text.find(':'); colon != text.npos; colon = text.find(':', colon + 1)) {
    std::string_view key = trim(text.substr(0, colon));
    if (!key.ends_with('"')) continue;
    key.remove_suffix(1);
    keys.push_back(key.substr(key.rfind('"') + 1));
  }
  const bool is_geojson = contains(text, "\"Feature") || contains(text, "\"coordinates\"") ||
                          contains(text, "\"geometry\"");
  return !is_geojson && !columns_named(keys).coordinates.empty();
}

void read_json_table(const Source& source, ShapeBuilder& builder) {
  JsonTableReader(source, builder).read();
}

}  // namespace lockstep::detail
