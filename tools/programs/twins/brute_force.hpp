// Sequential twins of the geometric programs. They try all pairs in extended precision, and share
// no code with the step programs.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/first_last_points.hpp>
#include <lockstep/geometry/parabola_curves.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::tools {

/// Exact in its decisions for small integer coordinates, and safe in general position.
std::optional<Segment> brute_first_last(const Segment& red, std::span<const Segment> blue);
std::optional<Segment> brute_first_last(const ParabolaArc& red, std::span<const ParabolaArc> blue);

/// Whether both are absent, or agree to nine digits.
bool same_points(const std::optional<Segment>& a, const std::optional<Segment>& b);

/// Trying all pairs is quadratic, so past `most_pairs` a check takes every k-th of the first set.
inline std::size_t sampling_stride(std::size_t first, std::size_t second, std::size_t most_pairs) {
  return divide_up(first * second, most_pairs);
}

template <class Curve>
bool is_first_last(const FirstLastPoints& found, const std::vector<Curve>& red,
                   const std::vector<Curve>& blue) {
  const std::size_t stride = sampling_stride(red.size(), blue.size(), std::size_t{1} << 26U);
  for (std::size_t i = 0; i < red.size(); i += stride) {
    if (!same_points(found.at(i), brute_first_last(red[i], blue))) return false;
  }
  return true;
}

/// Whether `found` is attained where it says, and no point of the source is farther from the
/// target, both to within 10⁻¹⁴ of the diagonal of their box.
bool is_directed_distance(const DirectedDistance& found, std::span<const Segment> source,
                          std::span<const Segment> target);

/// Whether the mean distance along the source, and the distance within which this share of it lies,
/// agree with samples. Where those leave out segments, the check is looser.
bool is_mean_and_percentile(double mean, double percentile, double share,
                            std::span<const Segment> source, std::span<const Segment> target);

/// Whether the diagram has as many vertices and edges as Euler's formula asks, each edge joins two
/// vertices of its sites, and each vertex is the centre of a circle that touches its three sites
/// and has none inside. Only the coordinates of the centres come from the library.
bool is_voronoi_diagram(std::span<const Segment> sites,
                        std::span<const detail::VertexSites> vertices,
                        std::span<const detail::GridEdge> edges);

}  // namespace lockstep::tools
