// What a line does at rows that hold no position.
#pragma once

#include <cstddef>
#include <cstdint>

#include <lockstep/geometry/formats/common/shape_builder.hpp>

namespace lockstep::detail {

enum class Gap : std::uint8_t { empty_line, empty_cells, no_value };

class GapRule {
 public:
  /// Messages call a row by the `noun`.
  explicit GapRule(ShapeBuilder& builder, std::string_view noun = "row")
      : builder_(builder), noun_(noun) {}

  /// Whether the gap at this row breaks the line. Warns of the first of each kind, unless the
  /// options decide.
  bool splits(Gap gap, std::size_t row, bool has_times);

 private:
  ShapeBuilder& builder_;
  std::string_view noun_;
  unsigned warned_ = 0;  ///< A bit for each kind.
};

}  // namespace lockstep::detail
