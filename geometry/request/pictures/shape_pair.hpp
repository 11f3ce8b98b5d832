// What the pictures of two shapes share.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include <lockstep/geometry/request/pictures/pictures.hpp>
#include <lockstep/geometry/request/pictures/svg_canvas.hpp>

namespace lockstep::detail::svg {

using ShapePair = std::array<NamedShape, 2>;

inline constexpr std::array<std::string_view, 2> colours = {"#d1402f", "#1f6fc4"};
inline constexpr std::array<char, 2> letters = {'A', 'B'};
inline constexpr int close_up_height = 260;

/// A line for each shape, below `y`, which moves down.
std::string legend(const ShapePair& shapes, int& y);

std::string both_shapes(const View& view, const ShapePair& shapes);

/// A view in which a gap of this length around the point takes a third of the height.
View close_up(int width, Point centre, double gap, const View& whole);

/// A bold line from a dot of this colour to a white one.
std::string gap_marks(const View& view, const Segment& gap, std::string_view colour);

}  // namespace lockstep::detail::svg
