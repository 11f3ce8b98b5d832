// The first rows of a table, from which its separator and its header are found.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/geometry/formats/tables/rows.hpp>

namespace lockstep::detail {

struct SampleRow : Row {
  /// A letter for each cell: n for a number, g for a geometry, and t for anything else.
  std::string kinds;

  [[nodiscard]] bool is_data() const;
};

struct Sample {
  using Iterator = std::vector<SampleRow>::const_iterator;

  char separator = ',';
  /// Without empty rows and breaks.
  std::vector<SampleRow> rows;
  std::size_t data_rows = 0;
  bool has_breaks = false;
  bool is_whole_table = false;
  /// The position in `rows` of the last one that names coordinates before data follows.
  std::optional<std::size_t> header;
  std::vector<std::string_view> header_names;

  [[nodiscard]] Iterator data_from(Iterator row) const;
};

Sample take_sample(const Source& source, char separator, std::size_t skipped_rows);

/// The sample under the separator that makes the most sense of it.
Sample best_sample(const Source& source, std::size_t skipped_rows);

}  // namespace lockstep::detail
