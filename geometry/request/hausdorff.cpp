// The distance between two shapes, and where it is attained.
#include <lockstep/geometry/filled_hausdorff.hpp>
#include <lockstep/geometry/request/areas.hpp>
#include <lockstep/geometry/request/pictures/pictures.hpp>

namespace lockstep::detail {
namespace {

void add_direction(const Answering& run, bool is_from_a,
                   const std::optional<DirectedDistance>& found) {
  if (!found) return;
  const Shape &source = is_from_a ? run.a : run.b, &target = is_from_a ? run.b : run.a;
  run.add_object({is_from_a ? "a_to_b" : "b_to_a",
                  {{"distance", found->distance},
                   {"from", found->from},
                   {"to", found->to},
                   feature_field(run, "from_feature", source, found->from_segment),
                   feature_field(run, "to_feature", target, found->to_segment)}},
                 "  {title}{least}: {distance}\n    from {from} on {source}, {from_feature}\n"
                 "    to   {to} on {target}, {to_feature}",
                 {{"title", is_from_a ? "A to B" : "B to A"},
                  {"least", run.options["within"] ? ", at least" : ""},
                  {"source", source.name},
                  {"target", target.name}});
}

template <class Result>
void add_witnesses(const Answering& run, const Result& found) {
  add_direction(run, true, found.a_to_b);
  add_direction(run, false, found.b_to_a);
  run.add(
      found.handed_over == 0
          ? "Engine: {engine}"
          : "Engine: {engine}, which handed {handed_over} segment{s} over to the Voronoi engine",
      {run.options["engine"], {"handed_over", found.handed_over}},
      {{"s", found.handed_over == 1 ? "" : "s"}});
}

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const Field& options = request.options;
  const HausdorffOptions settings{
      .engine = options["engine"].text == "auto" ? Engine::automatic : Engine::voronoi,
      .directed = options["directed"].is_true(),
      .seed = options["seed"].count};
  const Field title("title",
                    settings.directed ? "Directed Hausdorff distance" : "Hausdorff distance");
  const RequestedAreas areas(request, "filled");
  areas.warn_if_no_polygon();
  if (const auto limit = options["within"].if_given()) {
    WithinResult found;
    run.on_machine([&](auto& machine) {
      found = filled_hausdorff_within(machine, areas[0], areas[1], *limit, settings);
    });
    run.add(found.within ? "{title}: at most {limit}" : "{title}: more than {limit}",
            {{"within", found.within}, {"limit", limit}}, {title});
    return add_witnesses(run, found);
  }
  HausdorffResult found;
  run.on_machine(
      [&](auto& machine) { found = filled_hausdorff(machine, areas[0], areas[1], settings); });
  run.add("{title}: {distance}", {{"distance", found.distance}}, {title});
  add_witnesses(run, found);
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  const Shape &a = request.shapes[0], &b = request.shapes[1];
  const auto restored = [&](const char* key) {
    const Field& found = answer.result[key];
    return DirectedDistance{found["distance"].number, found["from"].point(), found["to"].point()};
  };
  const bool directed = request.options["directed"].is_true();
  const RequestedAreas areas(request, "filled");
  const HausdorffResult found =
      request.options["within"]
          ? filled_hausdorff(areas[0], areas[1], {.directed = directed, .threads = request.threads})
          : HausdorffResult{0, restored("a_to_b"),
                            directed ? std::nullopt : std::optional(restored("b_to_a"))};
  out << hausdorff_picture({a.segments, a.name, areas[0].rings},
                           {b.segments, b.name, areas[1].rings, unit_of(request)}, found.a_to_b,
                           found.b_to_a);
}

}  // namespace

Question hausdorff_question() {
  using enum Option::Kind;
  return {
      "hausdorff",
      "Measure the Hausdorff distance between two shapes",
      {directed_option(),
       {"engine",
        choice,
        "Prune and hand the rest over, or use Voronoi diagrams alone",
        {"auto", "voronoi"},
        "auto"},
       filled_option(),
       limit_option(),
       integer_option("seed", "Of the Voronoi engine's random choices, which change only its cost",
                      HausdorffOptions().seed),
       file_option("svg", "Draw both shapes and the farthest pairs into this file", draw)},
      answer};
}

}  // namespace lockstep::detail
