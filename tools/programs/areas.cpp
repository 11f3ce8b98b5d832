// The measures of areas. Their claims are on work and memory, and generous: one search can take
// O(n) ticks.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <lockstep/geometry/filled_hausdorff.hpp>
#include <lockstep/pram/proof.hpp>

#include "command/random.hpp"
#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"
#include "programs/twins/areas.hpp"

namespace lockstep::tools {
namespace {

struct Polygons {
  std::vector<Segment> segments;
  std::vector<Ring> rings;

  [[nodiscard]] Area area() const { return {segments, rings}; }

  /// `corner(i)` is called once for each i < sides.
  template <class Corner>
  void add_ring(std::size_t sides, Ring::Kind kind, const Corner& corner) {
    const auto first = static_cast<Index>(segments.size());
    const Point start = corner(0);
    for (std::size_t i = 1; i <= sides; ++i)
      segments.push_back({i == 1 ? start : segments.back().to, i == sides ? start : corner(i)});
    rings.push_back({first, static_cast<Index>(segments.size()), kind});
  }
  void add_square(Point low, double side, Ring::Kind kind) {
    add_ring(4, kind, [&](std::size_t i) {
      return Point{low.x + (i == 1 || i == 2 ? side : 0), low.y + (i >= 2 ? side : 0)};
    });
  }
};

/// A closed line with a ragged edge, and another inside it that makes a hole.
Polygons atoll(std::size_t segments, double hole, Random& random) {
  const std::size_t sides = std::max<std::size_t>(segments / 2, 6);
  const double step = 2 * std::numbers::pi / static_cast<double>(sides);
  Polygons made;
  for (const double mean : {4.0, hole}) {
    made.add_ring(sides, Ring::Kind::loop, [&](std::size_t i) {
      const double radius = mean + random.between(0, step);
      const double angle = step * static_cast<double>(i);
      return Point{radius * std::cos(angle), radius * std::sin(angle)};
    });
  }
  return made;
}

/// Squares that touch, each with a hole.
Polygons tiles(std::size_t segments, double shift, Random& random) {
  const std::size_t count = divide_up(segments, 8);
  const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(count)));
  Polygons made;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = i / columns;
    const Point low{shift + static_cast<double>(i % columns), shift + static_cast<double>(row)};
    made.add_square(low, 1, Ring::Kind::shell);
    made.add_square({low.x + random.between(0.1, 0.3), low.y + random.between(0.1, 0.3)},
                    random.between(0.1, 0.6), Ring::Kind::hole);
  }
  return made;
}

std::array<Polygons, 2> make_areas(const Input& input) {
  if (!input.given.empty()) {
    const auto a = given_segments(input.given.front());
    const auto b = given_segments(input.given.back());
    return {{{a, closed_lines(a)}, {b, closed_lines(b)}}};
  }
  Random random(input.seed);
  const std::size_t each = divide_up(input.n, 2);
  if (input.family == "tiles") return {tiles(each, 0, random), tiles(each, 0.05, random)};
  return {atoll(each, 0.25, random), atoll(each, 1.5, random)};
}

/// `solve(machine, a, b, seed)` returns a result, `check(result, a, b)` whether it is right, and
/// `shown(result)` what the report holds of it.
template <class Solve, class Check, class Shown>
Program on_areas(const char* name, const char* summary, Solve solve, Check check, Shown shown,
                 const Intake& intake = segment_intake(Crossings::allowed)) {
  const auto run = [=](auto& machine, const Input& input) {
    const auto [a, b] = make_areas(input);
    const proof::Section whole(machine, name, input.n);
    const Stopwatch watch;
    const auto result = solve(machine, a.area(), b.area(), input.seed);
    const double elapsed = watch.milliseconds();
    machine.answer_is_ready();
    return Outcome{check(result, a.area(), b.area()), elapsed}.showing(
        input, members("a", a.segments, "b", b.segments), shown(result));
  };
  const Bound work = bounds::n_squared * bounds::log_n;
  Claim claim{.model = Model::crew,
              .time = work,
              .processors = bounds::constant,
              .memory = bounds::n_log_n,
              .guarantee = Guarantee::expected,
              .work = work};
  claim.leaves_out =
      "Memory grows with the crossings of segments, of which the tested inputs have O(n).";
  return {name, summary, claim, {"tiles", "atoll"}, on_any_machine(run), 2048, intake, dear_seeds};
}

const AddProgram filled(on_areas(
    "filled", "The Hausdorff distance between two areas, with their insides",
    [](auto& machine, const Area& a, const Area& b, std::uint64_t seed) {
      return filled_hausdorff(machine, a, b, {.seed = seed});
    },
    [](const HausdorffResult& found, const Area& a, const Area& b) {
      return is_filled_distance(found.a_to_b, a, b) &&
             is_filled_distance(found.b_to_a.value(), b, a);
    },
    [](const HausdorffResult& found) {
      return members("distance", found.distance, "a_to_b", found.a_to_b, "b_to_a", found.b_to_a);
    }));

const AddProgram axis(on_areas(
    "medial-axis", "The medial axis of an area, and its largest inscribed circle",
    [](auto& machine, const Area& a, const Area&, std::uint64_t seed) {
      return medial_axis(machine, a, {.seed = seed});
    },
    [](const MedialAxis& found, const Area& a, const Area&) { return is_medial_axis(found, a); },
    [](const MedialAxis& found) {
      return members("radius", found.radius, "centre", found.centre, "edges", found.edges);
    },
    {"closed lines, such as '0 0 4 0, 4 0 0 3, 0 3 0 0', or a shape file",
     [](const Input& input) { return given_segments(input.given[0]).size(); }}));

const AddProgram with_sign(on_areas(
    "signed-deviation", "The distance from one set to an area, negative inside it",
    [](auto& machine, const Area& a, const Area& b, std::uint64_t) {
      return signed_deviation(machine, a.segments, b);
    },
    [](const SignedDeviation& found, const Area& a, const Area& b) {
      return is_signed_deviation(found, a.segments, b);
    },
    [](const SignedDeviation& found) {
      return members("mean", found.mean, "min", found.min, "max", found.max);
    }));

}  // namespace
}  // namespace lockstep::tools
