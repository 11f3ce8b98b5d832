// WKT and EWKT, in two passes. The first follows the structure and only counts the commas of each
// list of positions. That tells where each segment belongs, so the second, which converts the
// numbers and takes nearly all of the time, can share even one huge line among threads.
#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>
#include <lockstep/pram/native.hpp>

namespace lockstep::detail {
namespace {

/// What stands between a geometry's parentheses.
enum class Body : std::uint8_t {
  point,
  line,
  ring,
  arcs,
  points,
  lines,
  rings,
  polygons,
  geometries
};

struct Type {
  std::string_view keyword;
  Body body;
};

constexpr std::array<Type, 17> types = {{{"point", Body::point},
                                         {"linestring", Body::line},
                                         {"linearring", Body::ring},
                                         {"circularstring", Body::arcs},
                                         {"multipoint", Body::points},
                                         {"multilinestring", Body::lines},
                                         {"multicurve", Body::lines},
                                         {"compoundcurve", Body::lines},
                                         {"polygon", Body::rings},
                                         {"triangle", Body::rings},
                                         {"curvepolygon", Body::rings},
                                         {"multipolygon", Body::polygons},
                                         {"multisurface", Body::polygons},
                                         {"polyhedralsurface", Body::polygons},
                                         {"tin", Body::polygons},
                                         {"geometrycollection", Body::geometries},
                                         {"geomcollection", Body::geometries}}};

/// A keyword with its tag Z, M or ZM.
struct Header {
  Body body;
  std::uint8_t numbers = 0;  ///< In each position; 0 if no tag says.
  bool only_m = false;
};

/// Leaves `text` as it is unless it starts with a header.
std::optional<Header> take_header(std::string_view& text) {
  for (const Type& type : types) {
    std::string_view rest = text;
    if (!take(rest, type.keyword)) continue;
    Header header{type.body};
    skip_blanks(rest);
    const bool z = take(rest, "z");
    skip_blanks(rest);
    const bool m = take(rest, "m");
    skip_blanks(rest);
    if (z || m) header = {type.body, static_cast<std::uint8_t>(z && m ? 4 : 3), !z};
    text = rest;
    return header;
  }
  return std::nullopt;
}

/// Takes a position in its usual form, "x y" right before a comma, and leaves all others alone.
[[gnu::flatten]] bool take_plain_position(std::string_view& text, Point& point) {
  const char* end = text.data() + text.size();
  const char* start = text.data() + (!text.empty() && is_blank(text.front()) ? 1 : 0);
  const auto x = fast_float::from_chars(start, end, point.x);
  if (x.ec != std::errc() || x.ptr == end || *x.ptr != ' ') return false;
  const auto y = fast_float::from_chars(x.ptr + 1, end, point.y);
  if (y.ec != std::errc() || y.ptr == end || *y.ptr != ',') return false;
  if (!is_coordinate(point.x) || !is_coordinate(point.y)) return false;
  text = {y.ptr, end};
  return true;
}

/// The bytes of a long list that one task converts.
constexpr std::size_t piece_bytes = std::size_t{32} << 10U;
/// Below this, starting threads costs more than it saves.
constexpr std::size_t parallel_bytes = std::size_t{512} << 10U;

class WktReader {
 public:
  WktReader(const Source& source, std::string_view text, ShapeBuilder& builder)
      : source_(source), text_(text), rest_(text), builder_(builder), size_(builder.size()) {
    builder.know_polygons();
  }

  void read(bool as_features) {
    try {
      Locator locator(source_.text);
      while (skip_between_geometries()) {
        if (as_features) builder_.add_feature(size_, locator.place_of(rest_.data()).line);
        srid();
        geometry({}, 0);
      }
    } catch (const InputError&) {
      // A list that was passed over may hold an earlier error, which caused this one.
      for (const Run& run : runs_) convert(run, nullptr);
      throw;
    }
    convert_all();
  }

 private:
  /// Consecutive positions of one list: one more than it has segments.
  struct Run {
    const char* begin;
    std::size_t first_segment;
    std::uint32_t segments;
    std::uint8_t numbers;
    bool is_point;
  };

  /// A ring that is open, or a line of arcs: what remains to do once its segments are known.
  struct Amendment {
    Path path;
    std::size_t first_segment;
    std::size_t segments;
  };

  bool accept(std::string_view token) {
    skip_blanks(rest_);
    return take(rest_, token);
  }

  bool skip_between_geometries() {
    while (true) {
      if (accept("#") || accept("--")) {
        take_line(rest_);
      } else if (!accept(";") && !accept(",") && !accept("\xEF\xBB\xBF")) {
        return !rest_.empty();
      }
    }
  }

  void srid() {
    if (!accept("srid")) return;
    if (!accept("=")) source_.expected(rest_, "'='");
    const bool unknown = accept("-");
    const std::string_view number = take_while(rest_, is_digit);
    const std::string code = crs_code(number);
    if (code.empty() || !accept(";")) source_.expected(rest_, "an SRID such as SRID=4326;");
    if (!unknown && number != "0") builder_.declare_crs(code);
  }

  void geometry(const Header& outer, std::size_t depth) {
    skip_blanks(rest_);
    if (depth > max_nesting) source_.fail(rest_.data(), nesting_refusal);
    const std::optional<Header> header = take_header(rest_);
    if (!header) source_.expected(rest_, "a WKT geometry type such as LINESTRING");
    const bool inherits = header->numbers == 0 && outer.only_m;
    body(inherits ? Header{header->body, 0, true} : *header, depth);
  }

  void body(const Header& header, std::size_t depth) {
    if (accept("empty")) return;
    if (!accept("(")) source_.expected(rest_, "'(' or EMPTY");
    if (header.body <= Body::arcs) {
      positions(header);
    } else {
      const std::size_t first = size_;
      do {
        const std::size_t begin = size_;
        member(header, depth + 1);
        if (header.body == Body::rings) builder_.add_ring(begin, size_, begin > first);
      } while (accept(","));
    }
    if (!accept(")")) source_.expected(rest_, header.body == Body::point ? "')'" : "',' or ')'");
  }

  void member(const Header& outer, std::size_t depth) {
    if (accept("empty")) return;
    Header inner = outer;
    inner.body = outer.body == Body::points  ? Body::point
                 : outer.body == Body::lines ? Body::line
                 : outer.body == Body::rings ? Body::ring
                                             : Body::rings;
    if (outer.body != Body::geometries && rest_.starts_with('(')) return body(inner, depth);
    if (outer.body == Body::points) return positions(inner);
    const bool has_keyword = !rest_.empty() && is_letter(rest_.front());
    if (outer.body != Body::geometries && !has_keyword) source_.expected(rest_, "'('");
    geometry(outer, depth);
  }

  /// Reads a position, which must have `numbers` numbers unless that is 0; sets `numbers`.
  Point position(std::string_view& text, std::uint8_t& numbers) const {
    std::array<double, 4> values{};
    std::uint8_t count = 0;
    skip_blanks(text);
    while (true) {
      const std::string_view token = text;
      const std::optional<double> value = take_number(text);
      const bool spaced = !take_while(text, is_blank).empty();
      const bool at_end = text.empty() || text.front() == ',' || text.front() == ')';
      if (!value || !(spaced || at_end)) {
        source_.expected(token, count < 2 ? "a number" : "a number, ',' or ')'");
      }
      if (count < 2 && !is_coordinate(*value)) source_.expected(token, a_coordinate);
      values[count++] = *value;
      if (count == numbers || count == values.size() || (at_end && count >= 2 && numbers == 0)) {
        if (!at_end) source_.expected(text, fmt::format("',' or ')' after {} numbers", count));
        numbers = count;
        return {values[0], values[1]};
      }
      if (at_end) {
        source_.expected(text,
                         fmt::format("{} numbers with blanks between", std::max<int>(numbers, 2)));
      }
    }
  }

  void positions(const Header& header) {
    const std::string_view start = rest_;
    std::uint8_t numbers = header.numbers;
    const Point first = position(rest_, numbers);
    if (numbers > 2 && !header.only_m) builder_.note_heights();
    if (header.body == Body::point || !rest_.starts_with(',')) {
      if (header.body != Body::point && numbers == 4 && header.numbers == 0) {
        source_.fail(start.data(), "a line has one position of four numbers; is a comma missing?");
      }
      runs_.push_back({start.data(), size_++, 0, numbers, true});
      return;
    }
    const std::string_view list = start.substr(0, start.find(')'));
    rest_ = start.substr(list.size());
    const std::size_t first_segment = size_;
    for (std::string_view left = list; !left.empty();) {
      const std::size_t cut = std::min(left.find(',', piece_bytes), left.size() - 1);
      const std::size_t commas = count_of(left.substr(0, cut + 1), ',');
      runs_.push_back({left.data(), size_, static_cast<std::uint32_t>(commas), numbers, false});
      size_ += commas;
      left.remove_prefix(cut + 1);
    }
    const std::size_t segments = size_ - first_segment;
    if (header.body == Body::arcs) {
      if (segments % 2 != 0) source_.fail(start.data(), "arcs need an odd number of positions");
      amendments_.push_back({Path::arcs, first_segment, segments});
    } else if (header.body == Body::ring) {
      std::string_view last = start.substr(list.rfind(',') + 1);
      if (position(last, numbers) == first) return;
      amendments_.push_back({Path::ring, first_segment, segments});
      ++size_;
    }
  }

  /// Only checks the run if `segments` is null.
  void convert(const Run& run, Segment* segments) const {
    std::string_view text = text_.substr(static_cast<std::size_t>(run.begin - text_.data()));
    std::uint8_t numbers = run.numbers;
    Point from = position(text, numbers);
    if (run.is_point && segments != nullptr) segments[run.first_segment] = {from, from};
    for (std::size_t i = 0; i < run.segments; ++i) {
      text.remove_prefix(1);  // A comma, since the first pass counted it.
      Point to;
      if (numbers != 2 || !take_plain_position(text, to)) to = position(text, numbers);
      if (segments != nullptr) segments[run.first_segment + i] = {from, to};
      from = to;
    }
  }

  void convert_in_parallel(Segment* segments) const {
    const auto first_run_in = [this](std::size_t piece) {
      return std::partition_point(runs_.begin(), runs_.end(), [&](const Run& run) {
        return static_cast<std::size_t>(run.begin - text_.data()) < piece * piece_bytes;
      });
    };
    const std::size_t pieces = text_.size() / piece_bytes + 1;
    Native(builder_.options().threads).step({"convert WKT", piece_bytes}, pieces, [&](auto& cpu) {
      std::for_each(first_run_in(cpu.id()), first_run_in(cpu.id() + 1),
                    [&](const Run& run) { convert(run, segments); });
    });
  }

  void convert_all() {
    Segment* segments = builder_.extend(size_ - builder_.size()).data();
    if (text_.size() < parallel_bytes) {
      for (const Run& run : runs_) convert(run, segments);
    } else {
      try {
        convert_in_parallel(segments);
      } catch (const InputError&) {
        for (const Run& run : runs_) convert(run, nullptr);  // Reports the first error, not any.
        throw;
      }
    }
    for (const auto& [path, first, count] : amendments_) {
      if (path == Path::arcs) {
        builder_.bend(first, count);
      } else {
        segments[first + count] = {segments[first + count - 1].to, segments[first].from};
        builder_.note_open_ring();
      }
    }
  }

  const Source& source_;
  std::string_view text_;
  std::string_view rest_;
  ShapeBuilder& builder_;
  std::size_t size_;  ///< The segments that the shape will have, as far as the first pass has come.
  std::vector<Run> runs_;
  std::vector<Amendment> amendments_;
};

}  // namespace

bool starts_like_wkt(std::string_view text) {
  // Tables ask this of every cell, and no keyword has fewer than three letters.
  if (text.size() < 3 || !is_letter(text[0]) || !is_letter(text[1]) || !is_letter(text[2]))
    return false;
  if (take(text, "srid=")) return true;
  if (!take_header(text)) return false;
  if (take(text, "empty")) return true;
  if (!take(text, "(")) return false;
  // A label such as "Point (north)" is not a geometry.
  skip_blanks(text);
  return text.empty() || !is_letter(text.front()) || take(text, "empty") || take(text, "nan") ||
         take(text, "inf") || take_header(text);
}

void read_wkt(const Source& source, ShapeBuilder& builder) {
  builder.call_features("line");
  WktReader(source, source.text, builder).read(true);
}

void read_wkt_part(const Source& source, std::string_view part, ShapeBuilder& builder) {
  WktReader(source, part, builder).read(false);
}

}  // namespace lockstep::detail
