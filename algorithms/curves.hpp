// What the segment tree and first-last intersection ask of a kind of curve.
//
// Points are in a total *sweep order*: by x, then by y. That is the order by x after an
// infinitesimal shear, under which a vertical segment is x-monotone too, running from its lower to
// its upper end, with the points to its left above it.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <lockstep/pram/machine.hpp>

namespace lockstep {

/// Of a comparison; of a side, positive means above.
enum class Sign : std::int8_t { negative = -1, zero = 0, positive = 1 };

constexpr Sign operator-(Sign a) { return static_cast<Sign>(-static_cast<int>(a)); }
constexpr Sign operator*(Sign a, Sign b) {
  return static_cast<Sign>(static_cast<int>(a) * static_cast<int>(b));
}

/// The sign of a − b.
template <class T>
constexpr Sign compare_values(const T& a, const T& b) {
  return static_cast<Sign>((b < a ? 1 : 0) - (a < b ? 1 : 0));
}

/// A curve's two ends, in either order, as positions in its set's array of points.
struct CurveEnds {
  Index from = 0;
  Index to = 0;
  LOCKSTEP_FIELDS(from, to)
};

/// The ends of curves whose points are not shared: curve i has the points 2i and 2i + 1.
template <Machine M>
Array<CurveEnds> separate_ends(M& machine, std::size_t curves) {
  return tabulate(machine, "curve ends", curves, [](auto&, Index i) {
    return CurveEnds{2 * i, 2 * i + 1};
  });
}

/// Red and blue curves in shared memory, numbered with the reds first, and their exact predicates.
///
/// Every curve is monotone in the sweep order or a single point. Two curves of one colour share at
/// most ends. A red and a blue curve overlap, or meet at most twice, a touch counting twice.
/// Each predicate takes constant time, and reaches memory through `cpu`.
template <class C>
concept WellBehavedCurves = Cell<typename C::Point> &&
    requires(const C& curves, Native::Cpu& cpu, const typename C::Point& point, Index a, Index b) {
  { curves.points } -> std::convertible_to<Array<typename C::Point>>;
  { curves.ends } -> std::convertible_to<Array<CurveEnds>>;
  { curves.red_count } -> std::convertible_to<Index>;

  // The sweep order of two points.
  { curves.compare(cpu, point, point) } -> std::same_as<Sign>;
  // The side of curve a on which one of `points` lies that is strictly between its ends.
  { curves.side(cpu, point, a) } -> std::same_as<Sign>;
  // The side of a on which b lies if a cheap test, such as of bounding boxes, tells; else zero.
  { curves.side_if_apart(cpu, a, b) } -> std::same_as<Sign>;
  // The side of a on which b lies, given that they meet at both ends of their common range; zero
  // if they overlap.
  { curves.side_between_meetings(cpu, a, b) } -> std::same_as<Sign>;
  // False if both are straight, which spares the search for a second meeting.
  { curves.may_meet_twice(cpu, a, b) } -> std::same_as<bool>;
  // Where blue b passes to the given side of red a; a touch passes to both. A point beyond
  // the curves' ends may be given or not.
  { curves.crossing(cpu, a, b, Sign::positive) } -> std::same_as<std::optional<typename C::Point>>;
};

}  // namespace lockstep
