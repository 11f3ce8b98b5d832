// What the readers refuse. docs/formats.md states the same figures.
#pragma once

#include <cstddef>

namespace lockstep::detail {

inline constexpr std::size_t max_segments = 200'000'000;

/// Of a file that is read into memory, also after decompression.
inline constexpr std::size_t max_bytes = std::size_t{16} << 30U;

/// Of collections, JSON values and XML elements, so that recursion cannot exhaust the stack.
inline constexpr std::size_t max_nesting = 500;
inline constexpr const char* nesting_refusal = "the nesting exceeds the limit of 500";

inline constexpr std::size_t max_columns = 20'000;

inline constexpr std::size_t max_pixels = std::size_t{1} << 28U;
inline constexpr const char* pixels_refusal = "the mask exceeds the limit of 268,435,456 pixels";

/// What the inserts of one DXF drawing may copy.
inline constexpr std::size_t max_copied_tags = 100'000'000;

/// What the geometries of one TopoJSON file may copy, beyond one vertex for each of its bytes.
inline constexpr std::size_t max_copied_vertices = 10'000'000;

/// What the `use` elements of one SVG file may copy.
inline constexpr std::size_t max_copied_elements = 10'000'000;
inline constexpr std::size_t max_copied_bytes = 500'000'000;

inline constexpr std::size_t max_clipping_viewports = 16;
inline constexpr std::size_t max_spline_degree = 25;

/// Comparisons of an SVG file's selectors with its elements, plus the bytes that its rules set.
inline constexpr std::size_t max_style_steps = 200'000'000;

/// Coordinates compress less than 30-fold, and a bomb 1,000-fold. Going by the ratio stops a bomb
/// long before `max_bytes` would.
constexpr bool expands_too_much(std::size_t compressed, std::size_t expanded) {
  return expanded > max_bytes || expanded > (std::size_t{128} << 20U) + 100 * compressed;
}
inline constexpr const char* expansion_refusal =
    "the content expands beyond the limit of 128 MiB plus 100 times its stored size, or 16 GiB";

}  // namespace lockstep::detail
