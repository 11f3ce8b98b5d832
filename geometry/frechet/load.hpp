#pragma once

#include <span>
#include <utility>

#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/detail/borrow.hpp>

namespace lockstep::detail {

/// Brings two valid lines into one frame. Each is given by its vertices, or by its segments.
template <Machine M, class Item>
std::pair<LinePair, Frame> lines_in_frame(M& machine, const Array<Item>& a, const Array<Item>& b);

template <Machine M>
std::pair<LinePair, Frame> load_lines(M& machine, std::span<const Point> a,
                                      std::span<const Point> b) {
  const Array<Point> first = borrow(machine, "given a", a);
  return lines_in_frame(machine, first, borrow(machine, "given b", b));
}

}  // namespace lockstep::detail
