// DXF is a list of tags, each a line with a code and a line with a value. Code 0 begins a record.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  friend Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vector3 operator*(double factor, Vector3 v) {
    return {factor * v.x, factor * v.y, factor * v.z};
  }
  friend bool operator==(const Vector3&, const Vector3&) = default;
};

struct Tag {
  int code = 0;
  std::string_view value;  ///< Trimmed, and within the source.
};

/// Up to and without the record EOF.
std::vector<Tag> read_tags(const Source& source);

/// Some tags in a row. Its functions take the first tag with a code.
class Record {
 public:
  Record(const Source& source, std::span<const Tag> tags) : source_(&source), tags_(tags) {}

  /// The value of the first tag, such as "LINE".
  [[nodiscard]] std::string_view type() const { return tags_.front().value; }
  [[nodiscard]] std::size_t size() const { return tags_.size(); }

  [[nodiscard]] bool has(int code) const { return find(code) != nullptr; }
  [[nodiscard]] std::string_view text(int code) const;
  [[nodiscard]] double number(int code, double otherwise = 0) const;
  [[nodiscard]] long whole(int code, long otherwise = 0) const;
  [[nodiscard]] bool flag(int code, long bits) const { return (whole(code) & bits) != 0; }
  /// With y and z under the codes 10 and 20 above. Refuses an x without its y.
  [[nodiscard]] Vector3 point(int code, Vector3 otherwise = {}) const;
  [[nodiscard]] std::vector<double> numbers(int code) const;

  /// The parts that each begin with this code. What stands before the first is left out.
  [[nodiscard]] std::vector<Record> parts(int code) const;
  /// Up to the first tag with this code.
  [[nodiscard]] Record before(int code) const;
  /// From the tag that has this code and value on; or else all.
  [[nodiscard]] Record from(int code, std::string_view value) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] const Tag* find(int code) const;
  [[nodiscard]] double number_of(const Tag& tag) const;

  const Source* source_;
  std::span<const Tag> tags_;
};

}  // namespace lockstep::detail
