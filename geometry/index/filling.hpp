// From rings to the walls of an area, with the check that each polygon has a clear inside: that
// its winding number is everywhere 0 or 1. CREW, with the cost of up to three cuts (windings.hpp).
// A loop that touches a larger one also goes through the list of all loops.
#pragma once

#include <string_view>

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/index/windings.hpp>

namespace lockstep::detail {

struct RingFault {
  enum class Cause : std::uint8_t { gap, crosses_itself, crosses_other, stray_hole };

  Index segment = no_index;  ///< If there is a fault.
  Cause cause = Cause::gap;
  Point at;
  LOCKSTEP_FIELDS(segment, cause, at)

  explicit operator bool() const { return segment != no_index; }
  [[noreturn]] void raise(std::string_view name, std::size_t set, std::size_t feature = 0) const;
};

/// Throws `InputError` unless the rings lie among so many segments, in order.
void validate_rings(std::span<const Ring> rings, std::size_t segments, std::string_view name);

/// Writes the shape's walls, for one or more rings, unless it returns a fault.
template <Machine M>
RingFault find_walls(M& machine, const FilledShape& shape, const Array<Ring>& rings);

/// Valid input in a machine, which it must outlive.
struct LoadedArea {
  Array<Segment> segments;
  Array<Ring> rings;
  const char* name;
  std::size_t set;
};

/// Set 0 or 1 of so many. Throws `InputError`.
template <Machine M>
LoadedArea load_area(M& machine, const Area& area, std::size_t set, std::size_t sets = 2);

/// Throws `InvalidRing`.
template <Machine M>
FilledShape fill(M& machine, const LoadedArea& area);

/// The same in a frame's coordinates, where cuts are as precise as its box is small.
template <Machine M>
Array<Segment> in_frame(M& machine, const Array<Segment>& given, const Frame& frame) {
  return tabulate(machine, "segments in frame", given.size(),
                  [=](auto& cpu, std::size_t i) { return frame.local(cpu.read(given, i)); });
}
template <Machine M>
FilledShape in_frame(M& machine, const FilledShape& shape, const Frame& frame) {
  const auto segments = in_frame(machine, shape.segments, frame);
  return {segments, build_box_tree(machine, segments).value(), shape.walls, shape.first_wall};
}

/// The parts of some of a shape's own segments that do not have its inside on both sides.
template <Machine M>
Array<Segment> outline_of(M& machine, const FilledShape& shape, const Array<Segment>& some);

}  // namespace lockstep::detail
