// What the names in a table's header mean.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <lockstep/geometry/formats/common/vertex_lists.hpp>

namespace lockstep::detail {

/// Positions of columns, from 0.
struct Columns {
  /// x and y; or x1, y1, x2 and y2; or none.
  std::vector<std::size_t> coordinates;
  bool in_degrees = false;
  std::optional<std::size_t> geometry;
  std::optional<std::size_t> height;
  std::optional<std::size_t> name;
  /// The one that numbers the vertices along their line.
  std::optional<std::size_t> order;
  /// Whether it is QGIS's, which starts from 0 in each feature.
  bool order_restarts = false;
  /// The one that times the vertices, and any further one that dates them.
  std::optional<std::size_t> time;
  std::optional<std::size_t> date;
  /// Those that are called so. They are `unknown` too, unless they time the vertices.
  struct Calendar {
    std::optional<std::size_t> date, year, month, day, hour, minute, second;

    [[nodiscard]] bool has_days() const { return year && month && day; }
  } calendar;
  /// Whether a name such as "polygon_id" or "hole" says that the lines are rings.
  bool has_rings = false;
  /// For each coordinate, any column that holds N and S, or E and W.
  std::vector<std::optional<std::size_t>> hemispheres;
  /// Those that say to which line a row belongs.
  std::vector<std::size_t> ids;
  /// Those whose names mean nothing here.
  std::vector<std::size_t> unknown;
  /// All that are named as coordinates, even if they were passed over or make no complete set.
  std::vector<std::size_t> axes;
};

/// Whether an id of this name is that of a line or of something that moves, unlike "zone_id".
bool names_a_line(std::string_view name);
/// Such as "animal" or "vessel_name".
bool names_a_mover(std::string_view name);
/// Such as "fid", which exports give to every row.
bool names_a_row_number(std::string_view name);

Columns columns_named(const std::vector<std::string_view>& names);

/// For a table with a vertex in each row.
Listing listing_of(const Columns& columns);

/// The refusal of rows of so many numbers, which nothing names.
Diagnostic unclear_columns(std::size_t count);

}  // namespace lockstep::detail
