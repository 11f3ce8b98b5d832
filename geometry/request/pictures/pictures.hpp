// The result of each measure as an SVG document, of bounded size however large the shapes are.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/area.hpp>

namespace lockstep {
struct DirectedDeviation;
struct DirectedDistance;
struct Alignment;
struct SignedDeviation;
}  // namespace lockstep

namespace lockstep::detail {

struct NamedShape {
  std::span<const Segment> segments;
  std::string_view name;          ///< For the legend, such as the name of its file. May be empty.
  std::span<const Ring> rings{};  ///< Of the polygons whose inside is to be shown.
  std::string unit{};             ///< Of lengths, if it is known. That of B counts.
};

/// An overview, and a close-up of each farthest pair.
std::string hausdorff_picture(const NamedShape& a, const NamedShape& b,
                              const DirectedDistance& a_to_b,
                              const std::optional<DirectedDistance>& b_to_a,
                              std::string_view title = "Hausdorff distance");

/// Leashes along an optimal walk, the longest close up, and for short lines the free space.
std::string frechet_picture(const NamedShape& a, const NamedShape& b, const Alignment& found);

/// A coloured by its distance from B, that distance's distribution, and its course along A. The
/// shades span the distances up to `usual`, or else a few times the mean.
std::string deviation_picture(const NamedShape& a, const NamedShape& b,
                              const DirectedDeviation& found, std::optional<double> within,
                              std::optional<double> usual = {},
                              const SignedDeviation* with_sign = nullptr);

}  // namespace lockstep::detail
