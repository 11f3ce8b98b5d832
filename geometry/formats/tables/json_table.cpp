// JSON lists of positions, perhaps in lists for several lines, or of objects such as
// {"lat": 1, "lon": 2}. Objects become the rows of a table, so that its rules hold for their names.
#include <algorithm>
#include <map>
#include <optional>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/tables/arrays.hpp>
#include <lockstep/geometry/formats/tables/columns.hpp>
#include <lockstep/geometry/formats/tables/rows.hpp>
#include <lockstep/geometry/formats/tables/table.hpp>
#include <lockstep/geometry/formats/text/json_reader.hpp>

namespace lockstep::detail {
namespace {

/// A flat list of numbers does not count, as it may be anything, such as a box.
bool lists_positions(std::string_view text) {
  std::string_view items = text;
  if (!take(items, "[")) return false;
  skip_blanks(items);
  return (items.starts_with('[') || items.starts_with('{')) && is_json_table(text);
}

class JsonTableReader : JsonReader {
 public:
  JsonTableReader(const Source& source, ShapeBuilder& builder, std::string_view columns = {})
      : JsonReader(source, builder), implied_columns_(columns) {}

  /// Each of the `parts` of the source is a sequence of lists or objects.
  void read(std::span<const std::string_view> parts) {
    for (std::string_view rest : parts) {
      while (const auto document = take_document(source_, rest)) item(start(*document));
    }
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
    // OpenCV puts each vertex of a contour in a list of its own.
    if (has_rows && count == 1 && start != parsed_.data() && table_.empty()) {
      if (builder_.options().close || builder_.options().rows == Rows::runs) return false;
      builder_.warn(Diagnostic{"all_points",
                               "a list of one position is a point",
                               {},
                               "to join such points, give `rows=runs`, or `close` for a contour"});
    }
    if (has_rows || has_lists) builder_.end_path();
    if (has_rows && !table_.empty()) table_ += ">\n";
    return !numbers.empty();
  }

  /// Columns that are no coordinates, such as a time, may hold anything.
  double cell(json::value value, std::size_t column) {
    const bool is_number = to_number(trim(value.raw_json_token())).has_value();
    const bool may_be_other = column >= 2 || !builder_.options().columns.empty();
    if (has_no_value(trim(value.raw_json_token()))) return NAN;
    return is_number || !may_be_other ? coordinate(value) : NAN;
  }

  void add_numbers(const char* start, const std::vector<double>& numbers) {
    if (!table_.empty()) fail(start, "this list stands among objects");
    if (!rows_) {
      rows_.emplace(source_, width_ = numbers.size(), builder_, implied_columns_);
      if (builder_.options().columns.empty() && implied_columns_.empty() && width_ == 2 &&
          std::abs(numbers[0]) <= 90 && std::abs(numbers[1]) <= 180 &&
          numbers[0] != std::floor(numbers[0])) {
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
      if (is_nan(numbers[column]) && !rows_->is_gap(numbers))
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
      if (is_first && opens_with(member, '[') && lists_positions(original_from(at_))) {
        builder_.warn(
            fmt::format("an object with coordinates is one vertex, and the positions under its key "
                        "{} are skipped",
                        quote(key)));
      }
      const auto known = std::ranges::find(keys_, key);
      if (known != keys_.end()) cells[known - keys_.begin()] = text_of(member);
    });
    if (is_first) {
      coordinates_ = columns_named({keys_.begin(), keys_.end()}).coordinates;
      if (coordinates_.empty()) fail(start, "this object has neither x and y nor lat and lon");
      add_row(keys_);
    }
    const auto is_absent = [&](std::size_t column) { return has_no_value(cells[column]); };
    const bool is_gap = std::ranges::all_of(coordinates_, is_absent);
    for (const std::size_t column : coordinates_) {
      if (is_gap) {
        cells[column] = "NaN";
        continue;
      }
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

  std::string_view implied_columns_;
  std::optional<NumberRows> rows_;
  std::size_t width_ = 0;
  std::vector<std::string> keys_;  ///< Of the first object.
  std::vector<std::size_t> coordinates_;
  std::string table_;
};

/// Finds the lists of positions within other JSON, by the keys that lead to them.
class NestedListFinder : JsonReader {
 public:
  NestedListFinder(const Source& source, ShapeBuilder& builder) : JsonReader(source, builder) {}

  std::map<std::string, std::vector<std::string_view>> find() && {
    std::string_view rest = source_.text;
    while (const auto document = take_document(source_, rest)) search(start(*document));
    return std::move(lists_);
  }

 private:
  void search(json::value value) {
    if (opens_with(value, '{')) {
      json::object members = valid(value.get_object());
      return for_each_member(members, [&](std::string_view key, json::value member) {
        const std::size_t length = path_.size();
        path_.append(length == 0 ? "" : ".").append(key.substr(0, longest_key));
        search(member);
        path_.resize(length);
      });
    }
    if (!opens_with(value, '[')) return;
    std::string_view rest = original_from(at_);
    if (!lists_positions(rest)) {
      return for_each(value, "a list", [&](json::value item) { search(item); });
    }
    if (!lists_.contains(path_) && lists_.size() == most_paths) {
      fail(at_, fmt::format("lists stand under more than the limit of {} keys", most_paths));
    }
    lists_[path_].push_back(take_document(source_, rest).value_or(""));
  }

  static constexpr std::size_t longest_key = 100;
  static constexpr std::size_t most_paths = 1000;

  std::string path_;
  std::map<std::string, std::vector<std::string_view>> lists_;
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
  JsonTableReader(source, builder).read({&source.text, 1});
}

bool read_nested_json_table(const Source& source, ShapeBuilder& builder) {
  // Of GeoJSON that is damaged or wrapped, this would find the lines and miss the points.
  if (contains(source.text, "\"coordinates\"") && contains(source.text, "\"type\"")) return false;
  const auto lists = NestedListFinder(source, builder).find();
  if (lists.empty()) return false;
  std::vector<std::string_view> keys;
  keys.reserve(lists.size());
  for (const auto& [key, parts] : lists) keys.push_back(key);
  const std::string& wanted = builder.options().layer;
  const auto chosen = lists.size() == 1 ? lists.begin() : lists.find(wanted);
  if (chosen == lists.end()) {
    if (wanted.empty()) source.fail(layer_needed(listed(keys)));
    source.fail(printable(no_such_layer(wanted, keys)));
  }
  if (chosen->first != wanted) {
    builder.warn(fmt::format("this is no GeoJSON, and only its positions under {} are read",
                             quote(chosen->first)));
  }
  builder.set_layer(chosen->first);
  std::string path = lower_case(chosen->first);
  std::erase_if(path, [](char c) { return c == '_' || c == '-'; });
  const bool is_latitude_first = contains(path, "latlng") || contains(path, "latlon");
  JsonTableReader(source, builder, is_latitude_first ? "lat,lon" : "").read(chosen->second);
  return true;
}

}  // namespace lockstep::detail
