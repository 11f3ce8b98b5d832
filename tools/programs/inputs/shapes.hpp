// Input families of the geometric programs. Within a set, curves share at most ends.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <lockstep/geometry/parabola_curves.hpp>
#include <lockstep/geometry/segment.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {

/// - random: one segment in each cell of a lattice
/// - grid: long diagonals, each of which crosses all of the other set
/// - polyline: closed, ragged curves that wind around each other
/// - rings: concentric regular polygons
std::vector<std::string> segment_families();

/// Those, and some that are hard for a Voronoi diagram:
/// - row-and-columns: points, of which a few far ones border a whole row
/// - star: spokes with a common end
/// - spiral: one long chain
/// - cocircular: points exactly on one circle
std::vector<std::string> diagram_families();

/// Two sets with n segments together, but at least one each; or the given ones.
std::array<std::vector<Segment>, 2> make_segment_sets(const Input& input);
/// The family "parabolas", in which many red and blue arcs cross twice.
std::array<std::vector<ParabolaArc>, 2> make_parabola_sets(const Input& input);

/// Four numbers for each segment, or a shape in any format that `read_shape` knows.
std::vector<Segment> given_segments(const Values& values);
/// Refuses segments of these values that share more than ends.
void require_well_behaved(const Values& values, const std::vector<Segment>& segments);

enum class Crossings { allowed, refused };
/// Two sets, with or without crossings within each.
Intake segment_intake(Crossings crossings);

}  // namespace lockstep::tools
