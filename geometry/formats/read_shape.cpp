#include <lockstep/geometry/read_shape.hpp>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>

#include <fmt/core.h>

namespace lockstep {
namespace {

class WktReader {
 public:
  WktReader(std::string_view text, Shape& shape) : text_(text), shape_(shape) {}

  void read() {
    for (std::size_t number = 1; skip_blanks(); ++number) {
      shape_.features.add(shape_.segments.size(), number, {});
      geometry(0);
    }
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    const std::string_view before = text_.substr(0, at_);
    throw InputError(fmt::format("{}:{}:{}: {}", shape_.name, std::ranges::count(before, '\n') + 1,
                                 at_ - before.rfind('\n'), cause));
  }

  bool skip_blanks() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    return at_ < text_.size();
  }

  bool take(std::string_view token) {
    skip_blanks();
    const auto same = [](unsigned char a, char b) { return std::toupper(a) == b; };
    if (!std::ranges::equal(text_.substr(at_, token.size()), token, same)) return false;
    at_ += token.size();
    return true;
  }

  template <class Item>
  void list(Item item) {
    if (take("EMPTY")) return;
    if (take("ZM") || take("Z") || take("M")) return list(item);
    if (!take("(")) fail("expected '('");
    do {
      item();
    } while (take(","));
    if (!take(")")) fail("expected ',' or ')'");
  }

  double number() {
    skip_blanks();
    double value = 0;
    const auto [stop, error] = std::from_chars(text_.data() + at_, text_.end(), value);
    if (error != std::errc() || !(std::abs(value) <= max_coordinate)) {
      fail("expected a finite number");
    }
    at_ = static_cast<std::size_t>(stop - text_.data());
    return value;
  }

  void path() {
    std::size_t count = 0;
    Point last;
    list([&] {
      const Point next{number(), number()};
      while (skip_blanks() && text_[at_] != ',' && text_[at_] != ')') number();
      if (count++ > 0) shape_.segments.push_back({last, next});
      last = next;
    });
    if (count == 1) shape_.segments.push_back({last, last});
  }

  void member_point() {
    if (take("EMPTY")) return;
    if (at_ < text_.size() && text_[at_] == '(') return path();
    const Point point{number(), number()};
    shape_.segments.push_back({point, point});
  }

  void geometry(int depth) {
    if (depth > 100) fail("collections are nested more than 100 deep");
    const auto paths = [&] { list([&] { path(); }); };
    if (take("POINT") || take("LINESTRING") || take("LINEARRING")) return path();
    if (take("POLYGON") || take("TRIANGLE") || take("MULTILINESTRING")) return paths();
    if (take("MULTIPOLYGON") || take("TIN") || take("POLYHEDRALSURFACE")) return list(paths);
    if (take("MULTIPOINT")) return list([&] { member_point(); });
    if (take("GEOMETRYCOLLECTION")) return list([&] { geometry(depth + 1); });
    fail("expected a geometry type such as LINESTRING");
  }

  std::string_view text_;
  Shape& shape_;
  std::size_t at_ = 0;
};

}  // namespace

Shape parse_shape(std::string_view content, const std::string& name, const ReadOptions&) {
  Shape shape{.name = name};
  WktReader(content, shape).read();
  if (shape.segments.empty()) throw InputError(name + ": the shape is empty");
  return shape;
}

Shape read_shape(const std::string& path, const ReadOptions& options) {
  std::ifstream file(path, std::ios::binary);
  if (path != "-" && !file) throw InputError(path + ": cannot open the file");
  std::ostringstream content;
  content << (path == "-" ? std::cin.rdbuf() : file.rdbuf());
  return parse_shape(content.view(), path == "-" ? "standard input" : path, options);
}

}  // namespace lockstep
