#include <algorithm>
#include <cmath>
#include <vector>

#include <lockstep/geometry/match.hpp>

#include "programs/measure_program.hpp"
#include "programs/twins/fits.hpp"

namespace lockstep::tools {
namespace {

using Segments = std::vector<Segment>;

/// With a start for every eight segments, so that their number grows at sizes that are quick.
MatchOptions options_for(const Segments& a, const Segments& b) {
  return {.directed = true, .budget = 125 * (a.size() + b.size()), .fit = Fit::rms, .trim = 2};
}

bool is_attained(const MatchResult& found, const Segments& a, const Segments& b) {
  double size = 0;
  for (const Segments* set : {&a, &b}) {
    for (const auto& [from, to] : *set)
      size = std::max({size, std::hypot(from.x, from.y), std::hypot(to.x, to.y)});
  }
  return attains_its_misfit(found, a, b, options_for(a, b), 1e-12L * size);
}

Program fit_program() {
  Program program = measure_program(
      {.name = "robust-fit",
       .summary = "A rigid motion that lays one set on the other, by a trimmed RMS",
       .may_hand_over = true,
       .a_is_points = true},
      [](auto& machine, const Segments& a, const Segments& b) {
        return match(machine, a, b, options_for(a, b));
      },
      is_attained,
      [](const MatchResult& found) {
        return members("rms", found.rms.value(), "starts", found.starts);
      });
  program.verify_up_to = 1024;
  return program;
}

const AddProgram program(fit_program());

}  // namespace
}  // namespace lockstep::tools
