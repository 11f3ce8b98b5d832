// A Voronoi diagram or a medial axis as a drawing, and as features for a GIS.
#pragma once

#include <ostream>

#include <lockstep/geometry/medial_axis.hpp>
#include <lockstep/geometry/shape.hpp>
#include <lockstep/geometry/voronoi.hpp>

namespace lockstep::detail {

void write_svg(std::ostream& out, const Shape& shape, const VoronoiDiagram& diagram);

/// The sites, the vertices and the edges, each with its `kind` and `number`.
void write_geojson(std::ostream& out, const Shape& shape, const VoronoiDiagram& diagram);

void write_axis_svg(std::ostream& out, const Shape& shape, const MedialAxis& axis,
                    std::string_view unit);
void write_axis_geojson(std::ostream& out, const Shape& shape, const MedialAxis& axis);

}  // namespace lockstep::detail
