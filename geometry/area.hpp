// Segments of which some bound polygons, for the measures that count the inside.
// docs/areas.md tells more.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// The segments `begin` to `end` − 1, which make a closed line in either direction. It may touch
/// itself and the other rings of its polygon. If it encloses nothing, it counts as a line.
struct Ring {
  enum class Kind : std::uint8_t {
    shell,  ///< Begins a polygon.
    hole,   ///< Of the last shell.
    loop    ///< A hole if it lies within an odd number of other loops, and otherwise a shell.
  };

  Index begin = 0;
  Index end = 0;
  Kind kind = Kind::shell;
  LOCKSTEP_FIELDS(begin, end, kind)

  friend bool operator==(const Ring&, const Ring&) = default;
};

/// The union of all segments and all polygons, which may touch and overlap each other.
struct Area {
  std::span<const Segment> segments;
  std::span<const Ring> rings;  ///< In the order of their segments.
};

/// A loop for each run of segments that returns to where it began. A run may also begin at any of
/// `starts`, which ascend.
std::vector<Ring> closed_lines(std::span<const Segment> segments,
                               std::span<const std::size_t> starts = {});

/// Those that lie among `count` segments from `first` on, by their positions there.
std::vector<Ring> rings_among(std::span<const Ring> rings, std::size_t first, std::size_t count);

/// A polygon that has no clear inside.
class InvalidRing : public InputError {
 public:
  InvalidRing(std::string_view name, const char* what_is_wrong, Point place);

  const char* cause;  ///< Such as "a ring crosses itself".
  Point at;
  std::size_t set = 0;      ///< Of two, which.
  std::size_t feature = 0;  ///< Its position, if the set is a list of features.
  std::size_t segment = 0;  ///< In the set, or in that feature.
};

}  // namespace lockstep
