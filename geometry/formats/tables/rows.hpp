// The rows, cells and numbers of delimited text.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/geometry/formats/common/source.hpp>
#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

/// As a separator, this stands for any run of blanks and tabs.
inline constexpr char blanks = ' ';

struct Row {
  std::size_t number = 0;  ///< From 1, as a spreadsheet counts.
  std::string_view text;
  /// Trimmed and without their quotes. Doubled quotes stay doubled.
  std::vector<std::string_view> cells;

  /// A cell beyond the last is empty.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : text.substr(text.size());
  }
  /// The number of cells up to the last that is not empty.
  [[nodiscard]] std::size_t width() const;
  /// Whether it is a line of GMT that separates two polylines, and not data such as ">5,1,2".
  [[nodiscard]] bool is_break() const;
  [[nodiscard]] bool is_comment() const;
};

class RowReader {
 public:
  RowReader(const Source& source, char separator)
      : source_(source), rest_(source.text), separator_(separator) {}

  /// Returns false at the end of the text.
  bool next(Row& row);

 private:
  void skip_padding();
  [[nodiscard]] bool ends_cell(char c) const;
  std::optional<std::string_view> take_quoted();
  std::string_view take_cell();

  const Source& source_;
  std::string_view rest_;
  char separator_;
  std::size_t rows_ = 0;
};

/// A cell with its doubled quotes made single.
std::string cell_text(std::string_view cell);

/// Allows a typographic minus, and digits in groups of three with the other mark, a blank or an
/// apostrophe between. With `DecimalMark::automatic`, tries a point and then a comma.
std::optional<double> cell_number(std::string_view cell, DecimalMark mark = DecimalMark::automatic);

struct MarkEvidence {
  std::optional<DecimalMark> mark;
  /// The cell that decides it; or else one such as "1,234" that has two readings, if there is any.
  std::string_view cell;
  bool is_mixed = false;  ///< Whether such cells have both marks.
};

/// The first number in these columns that can be read in only one way decides.
MarkEvidence find_decimal_mark(const Source& source, char separator,
                               const std::vector<std::size_t>& columns,
                               const std::function<bool(const Row&)>& is_data);

/// Whether a cell is empty, or holds what programs write for no value, such as "NA" or "#DIV/0!".
bool is_missing(std::string_view cell);

/// Whether a cell is missing or NaN.
bool has_no_value(std::string_view cell);

/// Whether a cell is a word such as "Total".
bool names_a_summary(std::string_view cell);

/// Whether a cell holds WKT or hex WKB.
bool is_geometry(std::string_view cell);

}  // namespace lockstep::detail
