// Boxes over a line's edges in their order: one at level k holds 8^k edges.
// CREW, O(n) work and memory, O(n/p + log n) time.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>

#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

struct BoxedLine {
  [[nodiscard]] Index edges() const { return static_cast<Index>(vertices.size() - 1); }

  /// The box of a level, from 1 on, that holds this edge.
  template <class Cpu>
  Box box(Cpu& cpu, unsigned level, Index edge) const {
    return cpu.read(boxes, first_box[level] + (std::size_t{edge} >> (3 * level)));
  }

  /// The first edge in [from, end) whose boxes, down to the level `lowest`, all are wanted. If
  /// there is none, `end`.
  template <class Cpu, class IsWanted>
  Index next_edge(Cpu& cpu, std::size_t from, Index end, unsigned lowest,
                  const IsWanted& is_wanted) const {
    while (from < end) {
      unsigned level = std::clamp<unsigned>(std::countr_zero(from) / 3, lowest, height);
      while (level >= lowest && is_wanted(box(cpu, level, static_cast<Index>(from)))) --level;
      if (level < lowest) return static_cast<Index>(from);
      from = ((from >> (3 * level)) + 1) << (3 * level);
    }
    return end;
  }

  Array<Point> vertices;
  Array<Box> boxes;
  std::array<Index, 13> first_box{};  ///< Of each level.
  unsigned height = 0;                ///< At least 2.
};

template <Machine M>
BoxedLine with_boxes(M& machine, const Array<Point>& vertices) {
  BoxedLine line{vertices};
  const auto count = [edges = line.edges()](unsigned level) {
    return static_cast<Index>(divide_up(edges, std::size_t{1} << (3 * level)));
  };
  while (line.height < 2 || count(line.height) > 1) {
    ++line.height;
    line.first_box[line.height + 1] = line.first_box[line.height] + count(line.height);
  }
  line.boxes = allocate<Box>(machine, "line boxes", line.first_box[line.height + 1]);
  for (unsigned level = 1; level <= line.height; ++level) {
    machine.step({"box edges", 8}, count(level),
                 [=, boxes = line.boxes, children = count(level - 1),
                  below = line.first_box[level - 1], own = line.first_box[level]](auto& cpu) {
                   const std::size_t end = std::min<std::size_t>(8 * cpu.id() + 8, children);
                   Box box = level == 1 ? Box().with(cpu.read(vertices, end)) : Box();
                   for (std::size_t i = 8 * cpu.id(); i < end; ++i) {
                     box = level == 1 ? box.with(cpu.read(vertices, i))
                                      : box.with(cpu.read(boxes, below + i));
                   }
                   cpu.write(boxes, own + cpu.id(), box);
                 });
  }
  return line;
}

}  // namespace lockstep::detail
