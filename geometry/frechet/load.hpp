#pragma once

#include <span>
#include <utility>

#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/pram/detail/borrow.hpp>

namespace lockstep::detail {

template <Machine M>
LinePair pair_of(M& machine, const Array<Point>& a, const Array<Point>& b, double slack) {
  const Segment start{machine.read(a, 0), machine.read(b, 0)};
  const Segment end{machine.read(a, a.size() - 1), machine.read(b, b.size() - 1)};
  const Segment longer = length_of(end) > length_of(start) ? end : start;
  return {a, b, slack, longer, length_of(longer)};
}

/// Brings two valid lines into one frame. Each is given by its vertices, or by its segments.
template <Machine M, class Item>
std::pair<LinePair, Frame> lines_in_frame(M& machine, const Array<Item>& a, const Array<Item>& b);

template <Machine M>
std::pair<LinePair, Frame> load_lines(M& machine, std::span<const Point> a,
                                      std::span<const Point> b) {
  validate_line(a, "the first line");
  validate_line(b, "the second line");
  const Array<Point> first = borrow(machine, "given a", a);
  return lines_in_frame(machine, first, borrow(machine, "given b", b));
}

}  // namespace lockstep::detail
