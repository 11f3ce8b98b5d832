// NumPy's .npy: a line of Python that gives the type and the shape, and then the numbers.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <set>
#include <vector>

#include <fmt/format.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/tables/arrays.hpp>

namespace lockstep::detail {
namespace {

std::uint64_t whole_number(std::string_view bytes, bool is_big_endian) {
  std::uint64_t value = 0;
  if (bytes.size() == sizeof value && is_big_endian == (std::endian::native == std::endian::big)) {
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    value =
        value << 8U | static_cast<unsigned char>(bytes[is_big_endian ? i : bytes.size() - 1 - i]);
  }
  return value;
}

double half_float(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  const double special = fraction == 0 ? INFINITY : NAN;
  const double size = exponent == 31  ? special
                      : exponent == 0 ? std::ldexp(fraction, -24)
                                      : std::ldexp(1024 + fraction, exponent - 25);
  return bits >> 15U == 0 ? size : -size;
}

class NpyArray {
 public:
  explicit NpyArray(const Source& source) : source_(source) {
    std::string_view rest = source.text;
    if (!take(rest, "\x93numpy") || rest.size() < 6 || rest[0] < 1 || rest[0] > 3) {
      source.fail("this is not a NumPy array of version 1, 2 or 3");
    }
    const std::size_t length_bytes = rest[0] == 1 ? 2 : 4;
    const std::size_t length = whole_number(rest.substr(2, length_bytes), false);
    rest.remove_prefix(2 + length_bytes);
    if (length > rest.size()) source.fail("the array is cut off within its header");
    header_ = rest.substr(0, length);
    numbers_ = rest.substr(length);
    read_type();
    read_shape();
    is_by_columns_ = entry("fortran_order").starts_with("True");
  }

  [[nodiscard]] const std::vector<std::size_t>& shape() const { return shape_; }
  [[nodiscard]] bool is_boolean() const { return kind_ == 'b'; }

  /// Whether three sizes are more likely rows, columns and channels of pixels than lines of
  /// vertices.
  [[nodiscard]] bool is_image() const {
    if (shape_.size() < 3 || std::min(shape_[0], shape_[1]) < 5) return false;
    if (bytes_ == 1 && shape_[2] > 2) return true;
    // A mask has two values, and the shares of the classes in a pixel add up to 1.
    std::set<double> values;
    bool adds_up = true;
    for (std::size_t pixel = 0; pixel < shape_[0] * shape_[1]; ++pixel) {
      double sum = 0;
      for (std::size_t i = 0; i < shape_[2]; ++i) {
        const double value = at(pixel * shape_[2] + i);
        if (is_nan(value)) return false;
        if (values.size() < 3) values.insert(value);
        sum += value;
      }
      adds_up &= std::abs(sum - 1) < 1e-3;
      if (values.size() > 2 && !adds_up) return false;
    }
    return true;
  }

  /// By its position if the last index runs fastest.
  [[nodiscard]] double at(std::size_t position) const {
    std::size_t stored = is_by_columns_ ? 0 : position;
    for (auto size = shape_.rbegin(); is_by_columns_ && size != shape_.rend(); ++size) {
      stored = stored * *size + position % *size;
      position /= *size;
    }
    const std::uint64_t bits =
        whole_number(numbers_.substr(stored * bytes_, bytes_), is_big_endian_);
    if (kind_ == 'u' || kind_ == 'b') return static_cast<double>(bits);
    const std::size_t unused = 64 - 8 * bytes_;
    if (kind_ == 'i')
      return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
    if (bytes_ == 2) return half_float(bits);
    return bytes_ == 8 ? std::bit_cast<double>(bits)
                       : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }

 private:
  [[nodiscard]] std::string_view entry(std::string_view key) const {
    const std::size_t colon = header_.find(':', header_.find(key));
    if (colon == std::string_view::npos) source_.fail(fmt::format("the header has no '{}'", key));
    return trim(header_.substr(colon + 1));
  }

  void read_type() {
    const std::string_view type = entry("descr").substr(0, 40);
    if (type.size() < 5 || type[4] != type[0] ||
        !is_one_of(type.substr(2, 2), "b1 f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8") || type[2] < 'a') {
      source_.fail(fmt::format("the array's type {} is not read; save it as array.astype(float)",
                               printable(type.substr(0, type.find(", '")))));
    }
    is_big_endian_ = type[1] == '>';
    kind_ = type[2];
    bytes_ = static_cast<std::size_t>(type[3] - '0');
  }

  void read_shape() {
    std::string_view sizes = entry("shape");
    if (!take(sizes, "(")) source_.fail("the header gives no shape");
    auto bytes = static_cast<double>(bytes_);
    for (skip_blanks(sizes); !take(sizes, ")"); skip_blanks(sizes)) {
      const std::optional<double> size = to_number(take_while(sizes, is_digit));
      if (!size || shape_.size() == 64) source_.fail("the array's shape is malformed");
      if (*size == 0)
        source_.fail(Diagnostic{"empty", "the shape is empty: the array has no elements"});
      bytes *= *size;
      if (bytes > static_cast<double>(numbers_.size())) source_.fail("the array is cut off");
      shape_.push_back(static_cast<std::size_t>(*size));
      take(sizes, "l");  // Python 2's long.
      take(sizes, ",");
    }
    if (bytes < static_cast<double>(numbers_.size())) {
      source_.fail("more bytes follow the array; save one array to a file");
    }
  }

  const Source& source_;
  std::string_view header_;
  std::string_view numbers_;
  std::vector<std::size_t> shape_;
  std::size_t bytes_ = 8;
  char kind_ = 'f';
  bool is_big_endian_ = false;
  bool is_by_columns_ = false;
};

/// Drops axes of one element, as of a batch or a channel, while there are more than two.
std::vector<std::size_t> without_single_axes(std::vector<std::size_t> shape) {
  while (shape.size() > 2 && std::ranges::count(shape, 1) > 0) {
    shape.erase(std::ranges::find(shape, 1));
  }
  return shape;
}

}  // namespace

Pixels npy_pixels(const Source& source) {
  const NpyArray array(source);
  const std::vector<std::size_t> shape = without_single_axes(array.shape());
  if (shape.size() != 2) {
    source.fail(Diagnostic{"mask_dimensions",
                           "a mask has two dimensions, but this has the shape ({sizes})",
                           {{"sizes", fmt::format("{}", fmt::join(array.shape(), ", "))}},
                           shape.size() > 2 ? "take one slice or channel at a time, such as "
                                              "array[0]; of colours, array.any(axis=-1)"
                                            : ""});
  }
  return {shape[0], shape[1], [array, columns = shape[1]](std::size_t row, std::size_t column) {
            return array.at(row * columns + column);
          }};
}

void read_npy(const Source& source, ShapeBuilder& builder) {
  const NpyArray array(source);
  std::vector<std::size_t> shape = array.shape();
  const bool is_flat = without_single_axes(shape).size() <= 2;
  const std::string advice =
      is_flat ? "give `mask` to trace it" : "save one slice or channel and give `mask`";
  if (array.is_boolean()) {
    source.fail(Diagnostic{"image", "this array of true and false is a mask", {}, advice});
  }
  if (shape.size() > 3) {
    source.fail(Diagnostic{
        "image", "an array of coordinates has up to three sizes", {}, "for a mask, " + advice});
  }
  if (builder.options().columns.empty() && array.is_image()) {
    source.fail(Diagnostic{"image",
                           "this array looks like a mask or an image, and not like coordinates",
                           {},
                           advice + ", or give `columns=x,y` if it holds lines"});
  }
  const bool is_contour = shape.size() == 3 && shape[1] == 1;  // As OpenCV shapes one.
  if (is_contour) shape.erase(shape.begin() + 1);
  while (shape.size() < 3) shape.insert(shape.begin(), 1);
  const bool is_transposed = shape[0] == 1 && (shape[1] == 2 || shape[1] == 3) && shape[2] > 4 &&
                             builder.options().columns.empty();
  if (is_transposed) {
    builder.warn(fmt::format("the array's {} rows are read as its coordinates", shape[1]));
    std::swap(shape[1], shape[2]);
  }
  if (shape[2] > max_columns)
    source.fail(fmt::format("a row has more than the limit of {} cells", max_columns));
  NumberRows rows(source, shape[2], builder);
  if (is_contour && shape[2] == 2) builder.set_listing(Listing::outlines);
  if (shape[0] * shape[1] > max_segments) {
    source.fail(fmt::format("the shape has more than the limit of {} segments", max_segments));
  }
  std::vector<double> row(shape[2]);
  for (std::size_t i = 0; i < shape[0] * shape[1]; ++i) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      row[k] = array.at(is_transposed ? k * shape[1] + i : i * row.size() + k);
    }
    for (const std::size_t column : rows.columns()) {
      if (is_coordinate(row[column]) || rows.is_gap(row)) continue;
      source.fail(
          fmt::format("row {}: expected {}, but found {}", i + 1, a_coordinate, row[column]));
    }
    rows.add(row);
    if ((i + 1) % shape[1] == 0) builder.end_path();
  }
}

}  // namespace lockstep::detail
