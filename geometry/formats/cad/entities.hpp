// The outlines of DXF's entities. The numbers are the group codes of the DXF reference.
#pragma once

#include <span>

#include <lockstep/geometry/formats/cad/plotter.hpp>

namespace lockstep::detail {

struct Entity {
  Record record;
  std::span<const Record> vertices;  ///< Of a POLYLINE.
};

/// Returns false for a type that has no outline here.
bool draw_entity(const Entity& entity, const Placement& placement, ShapeBuilder& builder);

}  // namespace lockstep::detail
