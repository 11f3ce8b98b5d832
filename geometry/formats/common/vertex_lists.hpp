// What goes wrong in files that only list vertices, and cannot say where a line ends or closes.
#pragma once

#include <cstdint>

#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

/// What a file lists, as far as its reader can tell.
enum class Listing : std::uint8_t { geometries, vertices, outlines, tracks };

/// Finds the vertices that stand for no position, such as 999 999 between parts or a receiver's
/// 0 0. Warns of them, and takes them out where that leaves little doubt or `gaps` says so.
void settle_placeholders(Shape& shape, Listing listing, bool in_degrees, Gaps gaps);

void close_lines(Shape& shape);

/// If the lines seem to be outlines that lack their last side.
void warn_of_open_outlines(Shape& shape, Listing listing);

}  // namespace lockstep::detail
