// Tables that are stored as arrays: JSON lists and NumPy's .npy. Each reader adds to `builder`, or
// throws `InputError`.
#pragma once

#include <cstddef>
#include <span>

#include <lockstep/geometry/formats/common/gaps.hpp>
#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

/// Whether a JSON text is a list of positions, or of objects with coordinates, and not GeoJSON.
bool is_json_table(std::string_view text);
void read_json_table(const Source& source, ShapeBuilder& builder);

/// For JSON that is no GeoJSON: reads the lists of positions under one of its keys, at any depth.
/// Returns false, having added nothing, if there are none.
bool read_nested_json_table(const Source& source, ShapeBuilder& builder);

void read_npy(const Source& source, ShapeBuilder& builder);
/// They point into `source`. Axes of one element beyond the two are ignored.
Pixels npy_pixels(const Source& source);

/// Rows of so many numbers are vertices, or segments if there are four, unless --columns says more.
class NumberRows {
 public:
  /// `implied` are the names of the columns, if the file gives a hint.
  NumberRows(const Source& source, std::size_t width, ShapeBuilder& builder,
             std::string_view implied = {});

  /// The columns that hold x and y, or both ends.
  [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }
  /// Whether they are all NaN. In any other row, `add` needs a coordinate in each.
  [[nodiscard]] bool is_gap(std::span<const double> row) const;
  void add(std::span<const double> row);

 private:
  ShapeBuilder& builder_;
  std::vector<std::size_t> columns_;
  std::vector<std::size_t> ids_;
  std::vector<double> last_ids_;
  std::optional<std::size_t> time_;  ///< Until it has gone back.
  double last_time_ = 0;
  GapRule gaps_;
  std::size_t rows_ = 0;
};

}  // namespace lockstep::detail
