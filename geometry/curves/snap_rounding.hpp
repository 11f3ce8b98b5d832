// Makes a set of segments on the grid well-behaved: no two share more than ends.
#pragma once

#include <cstdint>

#include <lockstep/geometry/guards/room.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// Distinct ascending segments on the grid, in order, each with the position of one that it is
/// from.
struct Pieces {
  Array<Segment> segments;
  Array<Index> origins;
};

/// In order. CREW, O(log² n) time on n processors.
template <Machine M>
Array<Point> distinct_ends(M& machine, const Label& label, const Array<Segment>& segments);

/// For ascending segments on the grid. CREW, O(log² n) time on n processors.
template <Machine M>
Pieces distinct_segments(M& machine, const Array<Segment>& segments);

/// Snap rounding (Greene and Yao; Hobby): each unit square with an end or a crossing in it is
/// *hot*, and each segment is led through the centres of the hot squares that it meets. No point
/// moves more than √½ units. Throws `TooManyPieces`.
template <Machine M>
Pieces snap_round(M& machine, const Pieces& given, Room room, std::uint64_t seed);

/// `given` if it is well-behaved, which takes O(log² n) time on n processors to tell. Otherwise its
/// snap rounding, which is checked in the same way, and moves no point more than √2 units. Throws
/// `TooManyPieces`, at once if an estimate tells.
template <Machine M>
Pieces make_well_behaved(M& machine, const Pieces& given, Room room, std::uint64_t seed);

}  // namespace lockstep::detail
