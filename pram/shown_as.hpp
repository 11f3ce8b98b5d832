// What an array means, so that the viewer can draw it. A declaration changes no count.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace lockstep {

enum class ShownAs {
  arrows,        ///< Each cell holds a position, or `no_index`.
  lists,         ///< Each cell holds the next node of its list, or `no_index`.
  forest,        ///< Each cell holds its parent. A root has itself, and a removed node `no_index`.
  graph,         ///< Each cell is an edge with `from` and `to`, and perhaps a `weight`.
  vertex_marks,  ///< A value for each node of the picture. Equal values get one colour.
  edge_marks,    ///< The same for each edge of the graph. `false` and `no_index` are no mark.
  matrix,        ///< Rows of equal length.
  curves,        ///< Segments or arcs in the plane.
  intervals,     ///< The rank intervals of first-last intersection.
  layer,         ///< Part of the plane that the viewer draws for Lockstep's own geometric programs.
};

struct ShowOptions {
  std::string_view field{};  ///< The member that is meant, if the cells are structs.
  std::size_t count = 0;     ///< The vertices of a graph, or the columns of a matrix.
};

inline constexpr std::array<std::string_view, 10> shown_as_names = {
    "arrows",     "lists",  "forest", "graph",     "vertex-marks",
    "edge-marks", "matrix", "curves", "intervals", "layer"};

constexpr std::string_view name_of(ShownAs meaning) {
  return shown_as_names.at(static_cast<std::size_t>(meaning));
}

}  // namespace lockstep
