// The motion that brings one shape nearest to another.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/geometry/match.hpp>
#include <lockstep/geometry/request/pictures/geojson_writer.hpp>
#include <lockstep/geometry/request/pictures/pictures.hpp>
#include <lockstep/geometry/request/run.hpp>

namespace lockstep::detail {
namespace {

MatchOptions settings_of(const Field& options) {
  const std::string& motion = options["motion"].text;
  return {.motion = motion == "translation" ? Motion::translation
                    : motion == "rigid"     ? Motion::rigid
                                            : Motion::similarity,
          .directed = options["directed"].is_true(),
          .gap = options["gap"].if_given(),
          .min_scale = options["min_scale"].if_given(),
          .max_scale = options["max_scale"].if_given(),
          .budget = options["budget"].count,
          .fit = options["fit"].text == "rms" ? Fit::rms : Fit::max,
          .trim = options["trim"].number,
          .mirror = options["mirror"].is_true()};
}

void warn_of(const Request& request, const MatchOptions& settings, const MatchResult& found) {
  const Fields gaps = {{"gap", found.gap}, {"apart", found.distance - found.lower_bound}};
  if (settings.gap && found.gap > *settings.gap) {
    request.warn(
        {"gap_too_fine", "these coordinates allow no gap below {gap:.3g}, so that is used", gaps});
  }
  if (!found.is_within_gap && found.has_lower_bound) {
    request.warn({"budget", "the budget ran out with the bounds {apart:.3g} apart, not {gap:.3g}",
                  gaps, "give a larger `budget` or `gap`"});
  } else if (!found.is_within_gap) {
    request.warn(
        {"budget",
         "the budget allowed {starts} start{s}, which may miss the best fit of these shapes",
         {{"starts", found.starts}, {"s", found.starts == 1 ? "" : "s"}},
         "give a larger `budget`"});
  }
  if (found.if_mirrored) {
    request.warn({"mirror_image",
                  "a mirror image of the first shape fits far better, with {misfit:.3g} or less",
                  {{"misfit", *found.if_mirrored}},
                  "add `mirror` to allow that"});
  }
}

void add_bound(const Answering& run, const MatchResult& found, const Fields& words) {
  run.add(
      "{title} distance after the best {kind} found: {distance}\n"
      "  None gives less than {lower_bound}",
      {{"distance", found.distance},
       {"lower_bound", found.lower_bound},
       {"gap", found.gap},
       {"within_gap", found.is_within_gap}},
      words);
}

void add_fit(const Answering& run, const MatchOptions& settings, const MatchResult& found,
             const Fields& words) {
  const std::string first = settings.fit == Fit::rms ? "RMS" : "Greatest";
  run.add(
      first + " distance after the best {kind} found: " +
          (settings.fit == Fit::rms ? "{rms}" : "{trimmed_distance}") +
          "\n  This fit has no lower bound: a better one may exist" +
          (settings.trim > 0
               ? "\n  Without the farthest {trim}%: RMS {rms:.6g}, at most {trimmed_distance:.6g}"
               : "") +
          "\n  {title} distance of the whole shapes: {distance}",
      {{"trim", settings.trim},
       {"rms", found.rms},
       {"trimmed_distance", found.trimmed_distance},
       {"distance", found.distance}},
      words);
}

void add_transform(const Answering& run, const MatchResult& found) {
  const auto [xx, xy, yx, yy, dx, dy] = found.transform;
  Fields words = {{"xx", xx}, {"xy", xy}, {"yx", yx}, {"yy", yy}, {"dx", dx}, {"dy", dy}};
  const Field transform("transform", words, Field::Kind::list);
  words.insert(words.end(), {{"turn", found.is_mirrored ? "Mirror x to −x, turn" : "Turn"},
                             {"degrees", std::atan2(0 - xy, yy) * 180 / std::numbers::pi},
                             {"scale", std::hypot(xx, yx)}});
  run.add(
      "  {turn} by {degrees:.6g}° and scale by {scale:.9g} about (0, 0), then shift by ({dx:.9g}, "
      "{dy:.9g}):\n"
      "    x' = {xx} x + {xy} y + {dx}\n    y' = {yx} x + {yy} y + {dy}",
      {transform, {"mirrored", found.is_mirrored}, {"if_mirrored", found.if_mirrored}}, words);
}

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const Field& options = request.options;
  const MatchOptions settings = settings_of(options);
  MatchResult found;
  run.on_machine(
      [&](auto& machine) { found = match(machine, run.a.segments, run.b.segments, settings); });
  warn_of(request, settings, found);
  run.add("", {options["motion"], options["fit"], {"has_lower_bound", found.has_lower_bound}});
  const Fields words = {
      {"title", settings.directed ? "Directed Hausdorff" : "Hausdorff"},
      {"kind", settings.motion == Motion::rigid ? "rigid motion" : options["motion"].text}};
  found.has_lower_bound ? add_bound(run, found, words) : add_fit(run, settings, found, words);
  add_transform(run, found);
  if (found.has_lower_bound) {
    run.add("Boxes of motions: {boxes}. Full queries: {full_queries}.",
            {{"boxes", found.boxes}, {"full_queries", found.full_queries}});
  } else {
    run.add("Starting motions: {starts}.", {{"starts", found.starts}});
  }
}

Shape moved(const Request& request, const Answer& answer) {
  const auto at = [&](std::size_t i) { return answer.result["transform"].items.at(i).number; };
  const PlaneTransform transform{at(0), at(1), at(2), at(3), at(4), at(5)};
  Shape shape = request.shapes[0];
  for (Segment& segment : shape.segments) segment = transform(segment);
  return shape;
}

/// Coloured on the scale of what counts in the fit, so that all which was trimmed stands out.
std::string fit_picture(Shape a, const Shape& b, double cut, const Request& request) {
  const std::size_t threads = request.threads;
  Box near;
  for (const Segment& segment : b.segments) near = near.with(Box::around(segment));
  const double room = near.longer_side() / 2 + 2 * cut;
  const auto is_far = [&](const Segment& segment) {
    const auto [low, high] = Box::around(segment);
    return std::max({low.x - near.high.x, low.y - near.high.y, near.low.x - high.x,
                     near.low.y - high.y}) > room;
  };
  // A view that held them would shrink the part to a dot.
  const std::size_t far =
      std::ranges::all_of(a.segments, is_far) ? 0 : std::erase_if(a.segments, is_far);
  a.name += far > 0 ? fmt::format(", moved, without {} far outside B", far) : ", moved";
  const DeviationResult found =
      deviation(a.segments, b.segments, {.directed = true, .threads = threads});
  return deviation_picture({a.segments, a.name}, {b.segments, b.name, {}, unit_of(request)},
                           found.a_to_b, {}, cut);
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  const Shape a = moved(request, answer);
  const Shape& b = request.shapes[1];
  if (const Field& cut = answer.result["trimmed_distance"]) {
    out << fit_picture(a, b, cut.number, request);
    return;
  }
  const HausdorffResult found =
      hausdorff(a.segments, b.segments,
                {.directed = request.options["directed"].is_true(), .threads = request.threads});
  out << hausdorff_picture({a.segments, a.name + ", moved"},
                           {b.segments, b.name, {}, unit_of(request)}, found.a_to_b, found.b_to_a,
                           "The best match");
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
           {"fit",
            choice,
            "Make the greatest distance least, or the root mean square, which has no lower bound",
            {"max", "rms"},
            "max"},
           {"trim", length, "Leave out this percentage, the farthest part; gives no lower bound"},
           {"mirror", flag, "A may also be mirrored"},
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
