// The programs on two lines, with n segments together.
#include <array>
#include <cmath>
#include <vector>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/pram/proof.hpp>

#include "command/random.hpp"
#include "programs/program.hpp"
#include "programs/twins/frechet.hpp"

namespace lockstep::tools {
namespace {

using Line = std::vector<Point>;

/// - side-by-side: two noisy copies of a curve
/// - scribble: random points of a square, so that the free space is a maze
/// - narrowing: zigzags about a long segment that is walked in small steps, so that every row
/// lowers
///   a ceiling and no strip has two equal pieces
std::vector<std::string> line_families() { return {"side-by-side", "scribble", "narrowing"}; }

Line make_line(const Input& input, std::size_t which) {
  Line line;
  if (!input.given.empty()) {
    const std::vector<double> numbers = input.given[which].numbers(2);
    for (std::size_t i = 0; i < numbers.size(); i += 2)
      line.push_back({numbers[i], numbers[i + 1]});
    detail::validate_line(line, input.given[which].name());
    return line;
  }
  Random random(input.seed + which * 0x10000);
  const std::size_t edges = std::max<std::size_t>((input.n + which) / 2, 1);
  line.resize(edges + 1);
  for (std::size_t i = 0; i <= edges; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(edges);
    const Point noise{random.between(-1, 1), random.between(-1, 1)};
    const double noisy = i == 0 || i == edges ? 0 : 1;
    if (input.family == "scribble") {
      line[i] = {noisy * noise.x, noisy * noise.y};
    } else if (input.family == "narrowing") {
      line[i] = which == 0 ? Point{noisy * (i % 2 == 0 ? -1 : 1), 0}
                           : Point{noisy * (0.5 - share) / 2, noisy * share / 2};
    } else {
      const double x = share * static_cast<double>(input.n) / 2;
      line[i] = {x + noisy * noise.x, 5 * std::sin(x / 7) + noisy * noise.y};
    }
  }
  return line;
}

const Intake line_intake{
    "two lines, each such as '0 0, 4 1, 5 3'",
    [](const Input& input) { return make_line(input, 0).size() + make_line(input, 1).size(); }, 2};

/// `solve(machine, a, b)` returns a result, and `check(result, a, b)` whether it is right.
template <class Solve, class Check>
auto on_lines(Solve solve, Check check) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const Line a = make_line(input, 0);
    const Line b = make_line(input, 1);
    const Stopwatch watch;
    const auto result = solve(machine, a, b);
    const double elapsed = watch.milliseconds();
    return Outcome{check(result, a, b), elapsed}.showing(input, members("a", a, "b", b), result);
  });
}

constexpr FrechetOptions by_strips{FrechetEngine::parallel};
constexpr Bound log3_n = bounds::log2_n * bounds::log_n;
constexpr double unit_leash = 1;

const AddProgram decision(
    {"frechet-decision", "Whether two lines are within the Fréchet distance 1, by composing strips",
     Claim{.model = Model::crew,
           .time = bounds::log2_n,
           .processors = bounds::n_squared,
           .memory = bounds::n_squared,
           .work = bounds::n_squared * bounds::log2_n},
     line_families(),
     on_lines([](auto& machine, const Line& a,
                 const Line& b) { return frechet_within(machine, a, b, unit_leash, by_strips); },
              [](bool is_within, const Line& a, const Line& b) {
                const long double error = 1e-14L * diagonal_of(a, b);
                return is_within == can_be_walked(a, b, unit_leash + (is_within ? error : -error));
              }),
     512},
    line_intake);

const AddProgram distance(
    {"frechet", "The Fréchet distance, by one such decision for each bit",
     Claim{.model = Model::crew,
           .time = log3_n,
           .processors = bounds::n_squared,
           .memory = bounds::n_squared,
           .work = bounds::n_squared * log3_n},
     line_families(),
     on_lines([](auto& machine, const Line& a,
                 const Line& b) { return frechet(machine, a, b, by_strips).distance; },
              is_frechet_distance),
     128},
    line_intake);

// The claim is on work and memory. One window can hold all of a line.
const AddProgram walk({"frechet-walk",
                       "The Fréchet distance as the engine auto finds it, with short windows",
                       Claim{.model = Model::crew,
                             .time = bounds::n_squared * bounds::log_n,
                             .processors = bounds::constant,
                             .memory = bounds::n,
                             .work = bounds::n_squared * bounds::log_n},
                       line_families(),
                       on_lines(
                           [](auto& machine, const Line& a, const Line& b) {
                             const auto [lines, frame] = detail::load_lines(machine, a, b);
                             return frame.given(
                                 detail::distance_by_walking(machine, lines, 64).distance);
                           },
                           is_frechet_distance),
                       2048},
                      line_intake);

template <Machine M>
Outcome run_alignments(M& machine, const Input& input) {
  const Line a = make_line(input, 0);
  const Line b = make_line(input, 1);
  // One call, so that the audit watches all that follows its load.
  const AlignmentOptions options{.partial = input.given.empty() && input.family != "scribble",
                                 .closed = input.given.empty() && input.family != "narrowing",
                                 .either_direction = true,
                                 .coupling = true};
  const proof::Section whole(machine, "alignment", input.n);
  const Stopwatch watch;
  const Alignment found = align(machine, a, b, options);
  const double elapsed = watch.milliseconds();
  machine.answer_is_ready();
  const bool is_dear = options.closed && !options.partial && input.n > 128;
  return Outcome{is_coupling(found, a, b, options) &&
                     (is_dear || is_least_leash(found.leash.distance, a, b, options)),
                 elapsed}
      .showing(input, members("a", a, "b", b),
               members("distance", found.leash.distance, "coupling", found.coupling));
}

const AddProgram aligning(
    {"frechet-align",
     "An optimal walk in the better direction; generated lines are rings, or matched in part",
     Claim{.model = Model::crew,
           .time = bounds::n_squared * bounds::log_n,
           .processors = bounds::constant,
           .memory = bounds::n,
           .work = bounds::n_squared * bounds::log_n},
     line_families(), on_any_machine([](auto& machine, const Input& input) {
       return run_alignments(machine, input);
     }),
     1024},
    line_intake);

}  // namespace
}  // namespace lockstep::tools
