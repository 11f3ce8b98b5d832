// Reads shapes from files. docs/formats.md describes the formats and their limits.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/mask.hpp>
#include <lockstep/geometry/shape.hpp>

namespace lockstep {

enum class DecimalMark { automatic, point, comma };

/// How a table's rows of x and y are joined: not at all, wherever neighbours share their id, or
/// in the order of their times.
enum class Rows { automatic, points, runs, time };

/// What a line does at an empty row, a missing position, or a placeholder such as 999 999 or 0 0.
/// `keep` takes placeholders for positions, and is otherwise automatic.
enum class Gaps { automatic, split, join, keep };

/// Each member but `threads` is the command's option of the same name.
struct ReadOptions {
  /// A format's name or usual extension, such as "wkt" or "gpx". Empty: recognise it.
  std::string format;
  /// The layer to read from a file that has several.
  std::string layer;
  /// The names of a table's columns, such as "id,x,y", in place of its header.
  std::string columns;
  DecimalMark decimal_mark = DecimalMark::automatic;
  /// How far segments may stray from the curves that they replace. By default, the greatest power
  /// of ten that is at most 1/100,000 of the shape's diagonal.
  std::optional<double> tolerance;
  /// The reference system of a file that declares none, such as "EPSG:4326", or "none" for plain
  /// coordinates. It replaces a system that the file only implies.
  std::string input_crs;
  /// The reference system to which the vertices are projected, or "auto" for metres in a plane that
  /// is centred on this shape alone. For several shapes, see `project_to_metres`.
  std::string crs;
  /// The most threads that read one large file; 0 for one on each core.
  std::size_t threads = 0;
  Rows rows = Rows::automatic;
  /// How many lines of a table stand above its header or data. By default, titles are recognised.
  std::optional<std::size_t> skip_rows;
  /// "mm", "cm", "m", "km", "in" or "ft": converts a drawing that states its own unit.
  std::string unit;
  /// The attribute or column that names the features, in place of their names and ids. The commands
  /// call it --on.
  std::string name_field{};
  Gaps gaps = Gaps::automatic;
  /// Joins the end of each open line of three or more vertices to its start.
  bool close = false;
  /// Takes an array, a table or an image for a mask, and traces it. Other formats are read as ever.
  std::optional<MaskOptions> mask{};
};

/// Reads the file at `path`, or standard input if that is "-". Throws `InputError`, with the file,
/// the place and the cause, if it is unreadable, malformed or empty. A mask may be empty.
Shape read_shape(const std::string& path, const ReadOptions& options = {});

/// Likewise for the content of a file, which messages call `name`.
Shape parse_shape(std::string_view content, const std::string& name = "text",
                  const ReadOptions& options = {});

/// Projects all the shapes to one plane in metres, which is centred on them, and sets their
/// `scale_error`. Throws `InputError` if one has no reference system, or if that error exceeds 5%.
void project_to_metres(std::span<Shape> shapes);

/// Throws `InputError` if both shapes have a reference system, and not the same; or if one is in
/// degrees, and the other has no system and coordinates that cannot be degrees.
void require_same_crs(const Shape& a, const Shape& b);

}  // namespace lockstep
