#include <lockstep/geometry/formats/tables/columns.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

/// The words and numbers of a name, in lower case and without units: "startX (m)" has "start", "x".
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char last = ' ';
  for (const char c : name.substr(0, name.find_first_of("(["))) {
    const bool continues = is_digit(c)
                               ? is_digit(last)
                               : is_letter(last) && (c == to_lower(c) || last != to_lower(last));
    if (is_letter(c) || is_digit(c)) {
      if (!continues) words.emplace_back();
      words.back() += to_lower(c);
    }
    last = c;
  }
  return words;
}

struct Axis {
  std::size_t index = 0;  ///< 0 for x, 1 for y.
  bool is_angle = false;
  int end = -1;  ///< Orders the ends of a segment; −1 if the name gives none.
};

std::optional<int> end_named(std::string_view word) {
  if (word.size() == 1 && is_digit(word[0])) return word[0] - '0';
  if (is_one_of(word, "a start begin from origin source")) return 1;
  if (is_one_of(word, "b end stop to destination dest target")) return 2;
  return std::nullopt;
}

std::optional<Axis> axis_named(const std::vector<std::string>& words) {
  std::optional<Axis> axis;
  int end = -1;
  const auto read_axis = [&](std::string_view word) {
    const bool is_x = is_one_of(word, "x lon long lng longitude east easting xcoord rechtswert");
    if (axis || !(is_x || is_one_of(word, "y lat latitude north northing ycoord hochwert")))
      return false;
    axis = Axis{is_x ? 0U : 1U, word.starts_with('l')};
    return true;
  };
  for (const std::string_view word : words) {
    if (read_axis(word) || is_one_of(word, "location gps")) continue;
    if (axis && axis->is_angle && is_one_of(word, "n s e w")) continue;  // As in "LATITUDE N/S".
    if (is_one_of(
            word,
            "point pt p pos position coord coordinate shape decimal dd deg m mm km ft px utm")) {
      continue;
    }
    std::optional<int> named = end_named(word);
    // Names that run together, such as "xend" or "ay".
    const auto end_beside = [&](std::string_view end, std::string_view axis) {
      const std::optional<int> found = end_named(end);
      return found && read_axis(axis) ? found : std::nullopt;
    };
    if (!named) named = end_beside(word.substr(1), word.substr(0, 1));
    if (!named) named = end_beside(word.substr(0, word.size() - 1), word.substr(word.size() - 1));
    if (!named) return std::nullopt;
    end = *named;
  }
  if (axis) axis->end = end;
  return axis;
}

constexpr std::string_view line_words =
    "id fid gid objectid line lineid linestring polyline polygon path part ring group track route "
    "shape feature segment curve contour stroke piece mmsi";
constexpr std::string_view more_line_words =
    "multilinestring multipolygon sfg seg poly geom geometry run activity session way edge link "
    "arc road street river reach transect profile boundary border outline parcel user person "
    "driver agent object";
constexpr std::string_view moving_words =
    "track trk trkseg trip trajectory traj lap flight voyage ride vehicle veh car bus taxi ship "
    "vessel aircraft drone device tracker tag collar deployment animal individual bird particle "
    "storm";
constexpr std::string_view vertex_words = "point pt vertex node row seq sequence order index";

/// Such as "seq", "shape_pt_sequence" or "vertex_index". A bare "index" may number anything.
bool names_an_order(const std::vector<std::string>& words) {
  if (is_one_of(words.back(), "seq sequence")) return true;
  if (words.size() == 1) return words.front() == "order";
  const std::string& counted = words[words.size() - 2];
  if (words.back() == "order" && is_one_of(counted, "path sort draw")) return true;
  return is_one_of(counted, "point pt vertex seq sequence") &&
         is_one_of(words.back(), "index ind idx order no nr num number");
}

bool names_an_id(const std::vector<std::string>& words) {
  // R's sf numbers rings, parts and features as L1, L2 and L3.
  if (words.size() == 2 && words[0] == "l" && is_one_of(words[1], "1 2 3")) return true;
  // QGIS writes vertex_part and vertex_part_ring, of which a shapefile keeps ten letters.
  if (words.front() == "vertex" && is_one_of(words.back(), "part par ring")) return true;
  if (words.front() == "orig" && words.back() == "fid") return true;  // ArcGIS.
  if (is_one_of(words.front(), vertex_words)) return false;
  if (words.size() == 1) return is_one_of(words.front(), line_words);
  if (words.back() == "identifier") return is_one_of(words.front(), moving_words);  // Movebank.
  return words.back() == "id" || (is_one_of(words.front(), line_words) &&
                                  is_one_of(words.back(), "no nr num number index"));
}

/// Such as "t", "frame" or "gps_time_ms", but not "travel_time".
bool names_a_time(const std::vector<std::string>& words) {
  const auto is_time = [](std::string_view word) {
    return is_one_of(word, "t ts time timestamp datetime stamp epoch frame");
  };
  return std::ranges::any_of(words, is_time) &&
         std::ranges::all_of(words, [&](std::string_view word) {
           return is_time(word) || is_one_of(word, "date utc unix gps s sec seconds ms us ns");
         });
}

void note_calendar(std::string_view word, std::size_t column, Columns::Calendar& calendar) {
  if (is_one_of(word, "date yyyymmdd")) calendar.date = column;
  if (word == "year") calendar.year = column;
  if (word == "month") calendar.month = column;
  if (word == "day") calendar.day = column;
  if (word == "hour") calendar.hour = column;
  if (is_one_of(word, "minute min")) calendar.minute = column;
  if (is_one_of(word, "second sec")) calendar.second = column;
}

}  // namespace

bool names_a_line(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  if (words.empty()) return false;
  const bool is_suffix = words.size() > 1 && is_one_of(words.back(), "id no nr num number index");
  const std::string& word = words[words.size() - (is_suffix ? 2 : 1)];
  return is_one_of(words[0], "l vertex") || is_one_of(word, line_words) ||
         is_one_of(word, more_line_words) || is_one_of(word, moving_words) || names_a_mover(name);
}

bool names_a_mover(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  return !words.empty() && is_one_of(words.front(), moving_words) &&
         std::all_of(words.begin() + 1, words.end(), [](std::string_view word) {
           return is_one_of(word, "local identifier name");
         });
}

bool names_a_row_number(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  return !words.empty() && is_one_of(words.back(), "fid gid objectid");
}

Columns columns_named(const std::vector<std::string_view>& names) {
  Columns columns;
  // The x and y columns of each end: first those in the plane, then those in degrees.
  using Pair = std::array<std::optional<std::size_t>, 2>;
  std::array<std::map<int, Pair>, 2> ends;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::vector<std::string> words = words_of(names[column]);
    if (words.empty()) continue;
    if (words.size() == 1) note_calendar(words[0], column, columns.calendar);
    columns.order_restarts |=
        words.size() > 1 && words[0] == "vertex" && is_one_of(words[1], "part par");
    columns.has_rings |= is_one_of(words.front(), "polygon poly ring hole contour outline");
    if (const std::optional<Axis> axis = axis_named(words)) {
      auto& slot = ends[axis->is_angle ? 1 : 0][axis->end][axis->index];
      if (!slot) slot = column;
      columns.axes.push_back(column);
    } else if (is_one_of(words.back(), "wkt ewkt wkb ewkb geom geometry")) {
      if (!columns.geometry) columns.geometry = column;
    } else if (is_one_of(words.front(), "z ele elev elevation alt altitude height")) {
      columns.height = column;
    } else if (names_an_order(words)) {
      if (!columns.order) columns.order = column;
    } else if (names_a_time(words)) {
      if (!columns.time) columns.time = column;
    } else if (names_an_id(words)) {
      columns.ids.push_back(column);
    } else if (!columns.name && is_one_of(words.back(), "name label")) {
      columns.name = column;
    } else if (!is_one_of(words.front(), vertex_words)) {
      columns.unknown.push_back(column);
    }
  }
  for (std::map<int, Pair>& pairs : ends) {
    const auto is_whole = [](const auto& end) { return end.second[0] && end.second[1]; };
    // Beside plain x and y, a lone "by" or "x2" is some other value.
    if (pairs.contains(-1)) std::erase_if(pairs, [&](const auto& end) { return !is_whole(end); });
    if (pairs.size() == 3) pairs.erase(-1);  // Two ends, and a point such as the middle.
    if (pairs.empty() || pairs.size() > 2 || !std::all_of(pairs.begin(), pairs.end(), is_whole)) {
      continue;
    }
    for (const auto& [end, pair] : pairs) {
      columns.coordinates.insert(columns.coordinates.end(), {pair[0].value(), pair[1].value()});
    }
    columns.in_degrees = &pairs == &ends[1];
    break;
  }
  return columns;
}

Listing listing_of(const Columns& columns) {
  return columns.has_rings ? Listing::outlines : columns.time ? Listing::tracks : Listing::vertices;
}

Diagnostic unclear_columns(std::size_t count) {
  return {"unclear_columns",
          "it is unclear which of the {count} numbers in a row are coordinates",
          {{"count", count}},
          std::string("name them in their order, with - for the others, as in `columns=-,x,y`") +
              (count > 4 ? "; if this is a mask or an image, give `mask`" : "")};
}

}  // namespace lockstep::detail
