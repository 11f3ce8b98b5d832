// The motion that brings one shape nearest to another.
#include <cmath>
#include <numbers>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/match.hpp>
#include <lockstep/geometry/request/pictures/geojson_writer.hpp>
#include <lockstep/geometry/request/pictures/pictures.hpp>
#include <lockstep/geometry/request/run.hpp>

namespace lockstep::detail {
namespace {

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const Field& options = request.options;
  const std::string& motion = options["motion"].text;
  const MatchOptions settings{motion == "translation" ? Motion::translation
                              : motion == "rigid"     ? Motion::rigid
                                                      : Motion::similarity,
                              options["directed"].is_true(),
                              options["gap"].if_given(),
                              options["min_scale"].if_given(),
                              options["max_scale"].if_given(),
                              options["budget"].count};
  MatchResult found;
  run.on_machine(
      [&](auto& machine) { found = match(machine, run.a.segments, run.b.segments, settings); });
  const Fields gaps = {{"gap", found.gap}, {"apart", found.distance - found.lower_bound}};
  if (settings.gap && found.gap > *settings.gap) {
    request.warn(
        {"gap_too_fine", "these coordinates allow no gap below {gap:.3g}, so that is used", gaps});
  }
  if (!found.is_within_gap) {
    request.warn({"budget", "the budget ran out with the bounds {apart:.3g} apart, not {gap:.3g}",
                  gaps, "give a larger `budget` or `gap`"});
  }
  const auto [xx, xy, yx, yy, dx, dy] = found.transform;
  Fields words = {{"xx", xx}, {"xy", xy}, {"yx", yx}, {"yy", yy}, {"dx", dx}, {"dy", dy}};
  const Field transform("transform", words, Field::Kind::list);
  words.insert(words.end(), {{"title", settings.directed ? "Directed Hausdorff" : "Hausdorff"},
                             {"kind", motion == "rigid" ? "rigid motion" : motion},
                             {"degrees", std::atan2(yx, xx) * 180 / std::numbers::pi},
                             {"scale", std::hypot(xx, yx)}});
  run.add(
      "{title} distance after the best {kind} found: {distance}\n"
      "  None gives less than {lower_bound}\n"
      "  Turn by {degrees:.6g}° and scale by {scale:.9g} about (0, 0), then shift by ({dx:.9g}, "
      "{dy:.9g}):\n"
      "    x' = {xx} x + {xy} y + {dx}\n    y' = {yx} x + {yy} y + {dy}\n"
      "Boxes of motions: {boxes}. Full queries: {full_queries}.",
      {options["motion"],
       transform,
       {"distance", found.distance},
       {"lower_bound", found.lower_bound},
       {"gap", found.gap},
       {"within_gap", found.is_within_gap},
       {"boxes", found.boxes},
       {"full_queries", found.full_queries}},
      words);
}

Shape moved(const Request& request, const Answer& answer) {
  const auto at = [&](std::size_t i) { return answer.result["transform"].items.at(i).number; };
  const PlaneTransform transform{at(0), at(1), at(2), at(3), at(4), at(5)};
  Shape shape = request.shapes[0];
  for (Segment& segment : shape.segments) segment = transform(segment);
  return shape;
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  const Shape a = moved(request, answer);
  const Shape& b = request.shapes[1];
  const HausdorffResult found =
      hausdorff(a.segments, b.segments,
                {.directed = request.options["directed"].is_true(), .threads = request.threads});
  out << hausdorff_picture({a.segments, a.name + ", moved"}, {b.segments, b.name}, found.a_to_b,
                           found.b_to_a, "The best match");
}

void write_moved(std::ostream& out, const Request& request, const Answer& answer) {
  write_features(out, moved(request, answer), request.shapes[1].crs);
}

}  // namespace

Question match_question() {
  using enum Option::Kind;
  return {"match",
          "Find the motion of A that brings it nearest to B",
          {{"motion",
            choice,
            "Whether A may only shift, also turn, or also scale",
            {"translation", "rigid", "similarity"},
            "rigid"},
           {"directed", flag, "Measure from A to B only, as for a part of B"},
           {"gap", length,
            "How far above the best the distance may be (default: 1e-6 of B's diagonal)"},
           {"min_scale", length, "Of a similarity; a directed one needs it"},
           {"max_scale", length, "Of a similarity"},
           integer_option("budget", "Stop after so many measurements from a point",
                          MatchOptions().budget, 1, INT64_MAX),
           file_option("svg", "Draw the moved A over B into this file", draw),
           file_option("geojson", "Write the moved A into this file", write_moved)},
          answer};
}

}  // namespace lockstep::detail
