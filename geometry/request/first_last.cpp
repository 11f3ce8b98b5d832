// Each red segment's first and last point on the blue set.
#include <lockstep/geometry/request/pictures/geojson_writer.hpp>
#include <lockstep/geometry/request/run.hpp>
#include <lockstep/geometry/segment_intersections.hpp>

namespace lockstep::detail {
namespace {

InputError explain(const Shape& shape, CurvePair pair) {
  const auto describe = [&](Index i) {
    return filled("segment {i}, from {from} to {to} ({feature})",
                  {{"i", i},
                   {"from", shape.segments[i].from},
                   {"to", shape.segments[i].to},
                   {"feature", shape.feature_of(i)}});
  };
  return InputError(
      Diagnostic{"crosses_itself",
                 "the set crosses itself; first-last needs segments that share at most their ends, "
                 "but these two, counted from 0, share more:\n  {one}\n  {other}",
                 {{"shape", shape.name}, {"one", describe(pair.a)}, {"other", describe(pair.b)}}});
}

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  FirstLastPoints points;
  try {
    run.on_machine([&](auto& machine) {
      points = checked_first_last(machine, run.a.segments, run.b.segments);
    });
  } catch (const SelfIntersectionError& error) {
    throw explain(error.colour == Colour::red ? run.a : run.b, error.segments);
  }
  std::string json = "[";
  for (std::size_t red = 0; red < points.size(); ++red) {
    const auto& found = points[red];
    if (request.form != Form::text) {
      json += fmt::format(R"({}{{"first":{},"last":{}}})", red == 0 ? "" : ",",
                          found ? point_json(found->from) : "null",
                          found ? point_json(found->to) : "null");
    } else if (found) {
      answer.text += fmt::format("red segment {}: first ({}, {}), last ({}, {})\n", red,
                                 found->from.x, found->from.y, found->to.x, found->to.y);
    } else {
      answer.text += fmt::format("red segment {}: none\n", red);
    }
  }
  answer.result.items.emplace_back("segments", json += ']', Field::Kind::encoded);
}

}  // namespace

Question first_last_question() {
  return {"first-last",
          "Find each red segment's first and last point on the blue set",
          {},
          answer,
          {"RED", "BLUE"}};
}

}  // namespace lockstep::detail
