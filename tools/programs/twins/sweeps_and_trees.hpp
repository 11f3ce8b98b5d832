// Good sequential programs for `race` to time beside the geometric ones. They share no code with
// the step programs.
#pragma once

#include <array>
#include <vector>

#include <lockstep/algorithms/interval_tree.hpp>
#include <lockstep/geometry/first_last_points.hpp>

namespace lockstep::tools {

/// Numbers that are grouped by a key: those of key k lie from `starts[k]` to `starts[k + 1]`.
struct NumbersByKey {
  std::vector<Index> starts;
  std::vector<Index> numbers;
};

/// One sweep each way, in plain doubles. The two sets must not share ends, nor nearly touch.
FirstLastPoints sequential_first_last(const std::vector<Segment>& red,
                                      const std::vector<Segment>& blue);

/// For each node of the trees, its intervals by their low ends and then by their high ends.
NumbersByKey sequential_interval_trees(const std::vector<Interval<double>>& intervals);

/// For each colour: its cover-lists by node, its left ends by event, and its right ends.
std::array<std::array<NumbersByKey, 3>, 2> sequential_segment_tree(
    const std::vector<Segment>& red, const std::vector<Segment>& blue);

}  // namespace lockstep::tools
