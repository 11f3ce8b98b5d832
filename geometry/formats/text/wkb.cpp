// WKB in its ISO form and PostGIS's extended one, as bytes or as hex digits.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

/// What follows a geometry's type.
enum class Body : std::uint8_t { unknown, point, line, arcs, rings, curved_rings, geometries };

struct Header {
  Body body = Body::unknown;
  bool z = false;
  bool m = false;
  bool srid = false;
};

Header header_of(std::uint32_t code) {
  using enum Body;
  constexpr std::array bodies = {unknown,      point,      line,       rings,   geometries,
                                 geometries,   geometries, geometries, arcs,    geometries,
                                 curved_rings, geometries, geometries, unknown, unknown,
                                 geometries,   geometries, rings};
  const std::uint32_t type = (code & 0x1FFFFFFFU) % 1000;
  const std::uint32_t thousands = (code & 0x1FFFFFFFU) / 1000;
  if (type >= bodies.size() || thousands > 3) return {};
  return {bodies[type], (code & 0x80000000U) != 0 || thousands % 2 == 1,
          (code & 0x40000000U) != 0 || thousands >= 2, (code & 0x20000000U) != 0};
}

template <class Number>
Number number_at(std::string_view bytes, std::endian order) {
  std::array<char, sizeof(Number)> raw{};
  std::copy_n(bytes.begin(), raw.size(), raw.begin());
  if (order != std::endian::native) std::reverse(raw.begin(), raw.end());
  return std::bit_cast<Number>(raw);
}

std::endian order_of(char mark) { return mark == 0 ? std::endian::big : std::endian::little; }

bool is_hex_digit(char c) { return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'f'); }

/// Removes the leading hex digits, after any prefix that databases put, and returns them.
std::string_view take_hex(std::string_view& text) {
  if (!take(text, "\\x") && !take(text, "\\\\x")) take(text, "0x");
  return take_while(text, is_hex_digit);
}

std::string bytes_of(std::string_view hex) {
  const auto value = [](char c) { return is_digit(c) ? c - '0' : to_lower(c) - 'a' + 10; };
  std::string bytes(hex.size() / 2, 0);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bytes[i] = static_cast<char>(16 * value(hex[2 * i]) + value(hex[2 * i + 1]));
  }
  return bytes;
}

class WkbReader {
 public:
  /// `hex` is where the source spells `bytes` in digits, or null if they are the source.
  WkbReader(const Source& source, std::string_view bytes, const char* hex, ShapeBuilder& builder)
      : source_(source), bytes_(bytes), hex_(hex), builder_(builder) {
    builder.know_polygons();
  }

  [[nodiscard]] std::string_view rest() const { return bytes_.substr(at_); }

  void read_only_geometry() {
    geometry(0);
    if (!rest().empty()) fail(at_, "more data follows the geometry");
  }

  void geometry(std::size_t depth) {
    const std::size_t start = at_;
    if (depth > max_nesting) fail(start, nesting_refusal);
    const auto mark = next<char>();
    if (mark != 0 && mark != 1) {
      fail(start, "expected a WKB geometry, which starts with byte 0 or 1");
    }
    order_ = order_of(mark);
    const auto code = next<std::uint32_t>();
    const Header header = header_of(code);
    if (const auto srid = header.srid ? next<std::int32_t>() : 0; srid > 0) {
      const std::string crs = crs_code(std::to_string(srid));
      if (crs.empty()) fail(at_ - 4, fmt::format("{} is not an SRID", srid));
      builder_.declare_crs(crs);
    }
    switch (header.body) {
      case Body::unknown:
        fail(start + 1, fmt::format("{} is not a WKB geometry type", code));
      case Body::point:
        return point(header);
      case Body::line:
        return path(header, Path::line);
      case Body::arcs:
        return path(header, Path::arcs);
      case Body::rings:
        for (std::size_t i = 0, n = count(); i < n; ++i)
          path(header, i == 0 ? Path::ring : Path::hole);
        return;
      case Body::curved_rings:
        for (std::size_t i = 0, n = count(); i < n; ++i) {
          const std::size_t first = builder_.size();
          geometry(depth + 1);
          builder_.add_ring(first, builder_.size(), i > 0);
        }
        return;
      case Body::geometries:
        for (std::size_t left = count(); left > 0; --left) geometry(depth + 1);
    }
  }

 private:
  [[noreturn]] void fail(std::size_t offset, std::string_view cause) const {
    if (hex_ != nullptr) source_.fail(hex_ + 2 * offset, cause);
    source_.fail(fmt::format("byte {}: {}", offset, cause));
  }

  template <class Number>
  Number next() {
    if (rest().size() < sizeof(Number)) fail(bytes_.size(), "the WKB ends too soon");
    const auto value = number_at<Number>(rest(), order_);
    at_ += sizeof(Number);
    return value;
  }

  std::size_t count() {
    const std::size_t items = next<std::uint32_t>();
    if (items > rest().size()) {
      fail(at_ - 4, fmt::format("the WKB ends too soon for the {} items that it announces", items));
    }
    return items;
  }

  Point position(const Header& header) {
    const Point point{next<double>(), next<double>()};
    if (header.z) next<double>();
    if (header.m) next<double>();
    return point;
  }

  void add_vertex(Point vertex, const Header& header, std::size_t offset) {
    if (!is_coordinate(vertex.x) || !is_coordinate(vertex.y)) {
      fail(offset,
           fmt::format("expected {}, but found ({}, {})", a_coordinate, vertex.x, vertex.y));
    }
    if (header.z) builder_.note_heights();
    builder_.add_vertex(vertex);
  }

  void point(const Header& header) {
    const std::size_t start = at_;
    const Point vertex = position(header);
    if (is_nan(vertex.x) && is_nan(vertex.y)) return;  // How WKB writes POINT EMPTY.
    add_vertex(vertex, header, start);
    builder_.end_path();
  }

  void path(const Header& header, Path kind) {
    const std::size_t vertices = count();
    if (kind == Path::arcs && vertices > 0 && vertices % 2 == 0) {
      fail(at_ - 4, "arcs need an odd number of positions");
    }
    for (std::size_t i = 0; i < vertices; ++i) {
      const std::size_t start = at_;
      add_vertex(position(header), header, start);
    }
    builder_.end_path(kind);
  }

  const Source& source_;
  std::string_view bytes_;
  const char* hex_;
  ShapeBuilder& builder_;
  std::size_t at_ = 0;
  std::endian order_ = std::endian::little;
};

void read_hex_geometry(const Source& source, std::string_view& text, ShapeBuilder& builder) {
  const std::string_view hex = take_hex(text);
  if (hex.empty() || hex.size() % 2 != 0 || (!text.empty() && !is_blank(text.front()))) {
    source.expected(text, "a hex digit");
  }
  const std::string bytes = bytes_of(hex);
  WkbReader(source, bytes, hex.data(), builder).read_only_geometry();
  skip_blanks(text);
}

}  // namespace

bool starts_like_wkb(std::string_view bytes) {
  return bytes.size() >= 5 && (bytes[0] == 0 || bytes[0] == 1) &&
         header_of(number_at<std::uint32_t>(bytes.substr(1), order_of(bytes[0]))).body !=
             Body::unknown;
}

bool starts_like_hex_wkb(std::string_view text) {
  constexpr std::size_t shortest = 18;  // An empty line.
  text = text.substr(0, 2 * shortest);
  const std::string_view hex = take_hex(text);
  return hex.size() >= shortest && starts_like_wkb(bytes_of(hex));
}

void read_wkb(const Source& source, ShapeBuilder& builder) {
  builder.call_features("geometry");
  WkbReader reader(source, source.text, nullptr, builder);
  const auto is_done = [&] { return reader.rest().find_first_not_of("\r\n") == std::string::npos; };
  for (std::size_t number = 1; !is_done(); ++number) {
    builder.add_feature(builder.size(), number);
    reader.geometry(0);
  }
}

void read_wkb_part(const Source& source, ShapeBuilder& builder) {
  WkbReader(source, source.text, nullptr, builder).read_only_geometry();
}

void read_hex_wkb(const Source& source, ShapeBuilder& builder) {
  builder.call_features("line");
  Locator locator(source.text);
  for (std::string_view rest = trim(source.text); !rest.empty();) {
    builder.add_feature(builder.size(), locator.place_of(rest.data()).line);
    read_hex_geometry(source, rest, builder);
  }
}

void read_hex_wkb_part(const Source& source, std::string_view part, ShapeBuilder& builder) {
  while (!part.empty()) read_hex_geometry(source, part, builder);
}

}  // namespace lockstep::detail
