// Google's encoded polylines: differences of latitude and longitude, five bits to a character.
#include <cstdint>
#include <cstdlib>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

/// In a quoted line, as copied from JSON, a backslash is doubled.
std::int64_t take_difference(const Source& source, std::string_view& line, bool is_quoted) {
  constexpr unsigned goes_on = 32;
  std::uint64_t bits = 0;
  for (unsigned shift = 0; shift < 35; shift += 5) {
    if (line.empty()) source.fail(line.data(), "the polyline is cut off within a position");
    if (line.front() < '?' || line.front() > '~') source.expected(line, "a character from ? to ~");
    const auto group = static_cast<std::uint64_t>(line.front() - '?');
    line.remove_prefix(is_quoted && line.starts_with("\\\\") ? 2 : 1);
    bits |= group % goes_on << shift;
    if (group >= goes_on) continue;
    const auto size = static_cast<std::int64_t>(bits / 2);
    return bits % 2 == 0 ? size : -size - 1;
  }
  source.fail(line.data(), "this number is too long for an encoded polyline");
}

}  // namespace

void read_encoded_polylines(const Source& source, int decimals, ShapeBuilder& builder) {
  const std::int64_t degree = decimals == 5 ? 100'000 : 1'000'000;
  builder.declare_crs("EPSG:4326");
  builder.call_features("line");
  Locator locator(source.text);
  for (std::string_view rest = trim(source.text); !rest.empty(); skip_blanks(rest)) {
    std::string_view line = trim(take_line(rest));
    builder.add_feature(builder.size(), locator.place_of(line.data()).line);
    const bool is_quoted = line.size() > 1 && line.front() == '"' && line.back() == '"';
    if (is_quoted) line = line.substr(1, line.size() - 2);
    for (std::int64_t north = 0, east = 0; !line.empty();) {
      const char* start = line.data();
      north += take_difference(source, line, is_quoted);
      east += take_difference(source, line, is_quoted);
      const Point vertex{static_cast<double>(east) / static_cast<double>(degree),
                         static_cast<double>(north) / static_cast<double>(degree)};
      if (std::abs(north) > 90 * degree || std::abs(east) > 360 * degree) {
        source.fail(Diagnostic{"off_the_globe",
                               "latitude {latitude} and longitude {longitude} are not on the globe",
                               {{"latitude", vertex.y}, {"longitude", vertex.x}},
                               decimals == 5 ? "for 6 decimals, give `format=polyline6`" : ""},
                    start);
      }
      builder.add_vertex(vertex);
    }
    builder.end_path();
  }
}

}  // namespace lockstep::detail
