// A table of any numbers, such as keys or edges, for those who want no shape.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace lockstep::detail {

struct NumberTable {
  /// A line for each of the table's, with its numbers between blanks, written as in C.
  std::string text;
  std::size_t columns = 0;
};

/// Leaves out titles, the header, labels, row numbers and totals. Nothing if `content` is no table.
/// Below a header, throws `InputError` for a cell that is not clearly a number.
std::optional<NumberTable> read_number_table(std::string_view name, std::string_view content);

}  // namespace lockstep::detail
