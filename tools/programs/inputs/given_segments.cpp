// The user's own input to the geometric programs.
#include <cmath>
#include <set>

#include <fmt/core.h>

#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/segment_intersections.hpp>

#include "programs/inputs/shapes.hpp"

namespace lockstep::tools {
namespace {

bool lists_vertices(const Values& values) {
  const bool has_lines = values.text().find_first_of("\r\n") < values.text().size() - 1;
  return has_lines && (values.width() == 2 || values.width() == 3);
}

std::vector<Segment> read_segments(const Values& values) {
  // A program asks for its input more than once.
  static std::set<std::string> said;
  Shape shape = parse_shape(values.text(), values.name());
  for (requests::Diagnostic& warning : shape.diagnostics) {
    warning.remedy.clear();  // `run` has no options for reading.
    if (said.insert(warning.worded()).second) fmt::print(stderr, "warning: {}\n", warning.worded());
  }
  return std::move(shape.segments);
}

}  // namespace

std::vector<Segment> given_segments(const Values& values) {
  // A lone word is most likely the name of a missing file, which `numbers` says.
  const bool is_lone_word =
      values.name() == "--values" && values.text().find_first_of(" ({<\n") == std::string::npos;
  if (values.starts_with_number() ? lists_vertices(values) : !is_lone_word)
    return read_segments(values);
  const std::vector<double> numbers = values.numbers(4);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] != 0 && std::abs(numbers[i]) < 1e-290)
      values.refuse_at(i, "a coordinate is 0 or at least 1e-290 in size");
  }
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < numbers.size(); i += 4) {
    segments.push_back({{numbers[i], numbers[i + 1]}, {numbers[i + 2], numbers[i + 3]}});
  }
  detail::validate(segments, values.name());
  return segments;
}

void require_well_behaved(const Values& values, const std::vector<Segment>& segments) {
  Native machine(1);
  if (const auto pair = find_crossing_segments(machine, machine.load("segments", segments))) {
    values.refuse(fmt::format("the segments {} and {}, counted from 0, share more than ends",
                              pair->a, pair->b));
  }
}

Intake segment_intake(Crossings crossings) {
  return {"two sets of segments, each such as '0 0 4 1, 4 1 5 3' or a shape file",
          [=](const Input& input) {
            const auto sets = make_segment_sets(input);
            for (std::size_t i = 0; i < 2 && crossings == Crossings::refused; ++i) {
              require_well_behaved(input.given[i], sets[i]);
            }
            return sets[0].size() + sets[1].size();
          },
          2};
}

}  // namespace lockstep::tools
