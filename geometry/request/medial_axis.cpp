// The medial axis of a shape's polygons, and their largest inscribed circle.
#include <lockstep/geometry/request/areas.hpp>
#include <lockstep/geometry/request/pictures/diagram_files.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {
namespace {

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const std::vector<Ring> rings = rings_of(run.a);
  if (rings.empty()) {
    throw InputError(Diagnostic{"no_area",
                                "there is no polygon, and so no medial axis",
                                {{"shape", run.a.name}},
                                advice_on_polygons(run.a)});
  }
  std::size_t loose = run.a.segments.size();
  for (const Ring& ring : rings) loose -= ring.end - ring.begin;
  if (loose > 0) {
    request.warn({"not_polygons",
                  "lines and points are left out; they have {count} segment{s}",
                  {{"shape", run.a.name}, {"count", loose}, {"s", loose == 1 ? "" : "s"}}});
  }
  const MedialAxisOptions settings{run.options["prune"].if_given().value_or(0),
                                   run.options["seed"].count};
  auto& axis = answer.kept.emplace<MedialAxis>();
  run.on_machine([&](auto& machine) {
    axis = medial_axis(machine, {run.a.segments, rings}, settings);
  });
  run.add(
      "Medial axis of {A}\n  edges: {edges}\nLargest inscribed circle\n  radius: {radius}\n"
      "  centre: {centre} in {feature}",
      {{"edges", axis.edges.size()},
       {"centre", axis.centre},
       {"radius", axis.radius},
       feature_field(run, "feature", run.a, axis.segment)});
  if (axis.edges.empty() && settings.prune > 0) {
    run.note({"all_pruned", "`prune` has left no edge; try less than the radius"});
  }
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  write_axis_svg(out, request.shapes[0], std::any_cast<const MedialAxis&>(answer.kept),
                 unit_of(request));
}

void write_map(std::ostream& out, const Request& request, const Answer& answer) {
  write_axis_geojson(out, request.shapes[0], std::any_cast<const MedialAxis&>(answer.kept));
}

}  // namespace

Question medial_axis_question() {
  return {
      "medial-axis",
      "Find the centre lines of polygons, and their largest inscribed circle",
      {{"prune", Option::Kind::length,
        "Keep only the axis between points of the outline that are twice this far apart"},
       file_option("svg", "Draw the shape, its axis and the circle into this file", draw),
       file_option("geojson", "Write the edges with their radii, and the centre, into this file",
                   write_map),
       integer_option("seed", "Of the random choices, which change only the cost",
                      MedialAxisOptions().seed)},
      answer,
      {"A"}};
}

}  // namespace lockstep::detail
