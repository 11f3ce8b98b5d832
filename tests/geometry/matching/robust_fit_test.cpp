#include <cmath>
#include <numbers>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/match.hpp>

#include "programs/twins/fits.hpp"
#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep {
namespace {

using testing::mapped;
using testing::Segments;
using tools::Random;

constexpr double full_turn = 2 * std::numbers::pi;

Segments lattice_dots(Random& random, std::size_t most) {
  Segments dots(1 + random.below(most));
  for (Segment& dot : dots) dot.from = dot.to = testing::lattice_point(random, 4);
  return dots;
}

MatchOptions any_options(Random& random, Fit fit) {
  MatchOptions options{.motion = static_cast<Motion>(random.below(3)),
                       .directed = random.below(2) == 0,
                       .threads = 1,
                       .fit = fit,
                       .trim = 34.0 * static_cast<double>(random.below(2)),
                       .mirror = random.below(2) == 0};
  if (options.motion == Motion::similarity) {
    options.min_scale = 0.5;
    options.max_scale = 3;
  }
  return options;
}

TEST(RobustFit, FindsTheLeastRmsOfFewLatticePoints) {
  for (std::uint64_t seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    MatchOptions options = any_options(random, Fit::rms);
    options.budget = options.mirror ? 400'000 : 200'000;
    const Segments a = lattice_dots(random, options.directed ? 4 : 3);
    const Segments b = lattice_dots(random, options.directed ? 4 : 3);
    const MatchResult found = match(a, b, options);
    EXPECT_TRUE(tools::attains_its_misfit(found, a, b, options, 1e-12));
    const double least = tools::least_rms(a, b, options);
    // A mirror image must gain a thousandth.
    EXPECT_NEAR(found.rms.value(), least, 1e-5 + (options.mirror ? least / 1000 : 0));
  }
}

TEST(RobustFit, ATrimmedMaximumIsNearTheBestThatAnyPartProves) {
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    MatchOptions options = any_options(random, Fit::max);
    options.directed = true;
    options.trim = 25;
    options.budget = 400'000;
    Segments a(4);
    for (Segment& dot : a) dot = lattice_dots(random, 1)[0];
    const Segments b = testing::lattice_segments(random, 1 + random.below(2), 3);
    const MatchResult found = match(a, b, options);
    EXPECT_TRUE(tools::attains_its_misfit(found, a, b, options, 1e-12));
    options.trim = 0;
    options.gap = 0.01;
    double lower = 9;
    double upper = 9;
    for (std::ptrdiff_t left_out = 0; left_out < 4; ++left_out) {
      Segments part = a;
      part.erase(part.begin() + left_out);
      const MatchResult proved = match(part, b, options);
      lower = std::min(lower, proved.lower_bound);
      upper = std::min(upper, proved.distance);
    }
    EXPECT_GE(found.trimmed_distance.value(), lower);
    EXPECT_LE(found.trimmed_distance.value(), 1.01 * upper + 1e-5);
  }
}

TEST(RobustFit, ReportsWhatItAttainsOnDegenerateLines) {
  for (std::uint64_t seed = 0; seed < 30 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    MatchOptions options = any_options(random, seed % 4 == 0 ? Fit::max : Fit::rms);
    options.trim += 5;
    options.budget = 8000;
    const Segments a = testing::lattice_segments(random, 1 + random.below(5), 4);
    const Segments b = testing::lattice_segments(random, 1 + random.below(5), 4);
    EXPECT_TRUE(tools::attains_its_misfit(match(a, b, options), a, b, options, 1e-11));
  }
}

/// Only two short teeth tell its turns and its mirror image apart.
Segments gear() {
  constexpr int corners = 4 * 16;
  const auto corner = [](int i) {
    const double radius = i % 4 < 2 ? 50 : i / 4 == 0 ? 56 : i / 4 == 3 ? 58 : 60;
    return Point{radius * std::cos(full_turn * i / corners),
                 radius * std::sin(full_turn * i / corners)};
  };
  Segments rim(corners);
  for (int i = 0; i < corners; ++i) rim[i] = {corner(i), corner((i + 1) % corners)};
  return rim;
}

/// Noisy points of the first `sides`, and then a stray for each hundred, some very far off.
Segments scan_of(const Segments& part, std::size_t sides, Random& random) {
  Segments scan;
  for (std::size_t i = 0; i < 505; ++i) {
    const auto [from, to] = part[i % sides];
    const double share = random.between(0, 1);
    const double noise = i < 500 ? 0.02 : std::pow(10, random.between(2, 12));
    const Point seen{std::lerp(from.x, to.x, share) + random.between(-noise, noise),
                     std::lerp(from.y, to.y, share) + random.between(-noise, noise)};
    scan.push_back({seen, seen});
  }
  return scan;
}

PlaneTransform any_pose(Random& random, Motion motion, bool is_mirrored) {
  const double angle = motion == Motion::translation ? 0 : random.between(0, full_turn);
  const double scale = motion == Motion::similarity ? random.between(0.7, 1.4) : 1;
  const double c = scale * std::cos(angle);
  const double s = scale * std::sin(angle);
  return {is_mirrored ? -c : c, -s, is_mirrored ? -s : s, c, 300, -120};
}

TEST(RobustFit, PutsAScanOfAGearBack) {
  const Segments part = gear();
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool is_mirrored = seed % 2 == 1;
    const bool is_whole = seed < 3;
    MatchOptions options{.motion = static_cast<Motion>(seed % 3),
                         .directed = true,
                         .fit = seed % 5 == 0 ? Fit::max : Fit::rms,
                         .trim = 1,
                         .mirror = is_mirrored};
    if (options.motion == Motion::similarity) options.min_scale = 0.6;
    const PlaneTransform pose = any_pose(random, options.motion, is_mirrored);
    const Segments scan = mapped(scan_of(part, is_whole ? part.size() : 24, random), pose);
    const MatchResult found = match(scan, part, options);
    EXPECT_EQ(found.is_mirrored, is_mirrored);
    EXPECT_FALSE(found.has_lower_bound || found.if_mirrored);
    for (const Segment& side : part) {
      const Point back = found.transform(pose(side.from));
      ASSERT_LT(std::hypot(back.x - side.from.x, back.y - side.from.y), 0.05);
    }
  }
}

const Segments flag = {{{0, 0}, {0, 9}}, {{0, 9}, {4, 7}}, {{4, 7}, {0, 6}}, {{0, 0}, {-2, 0}}};
const Segments arrow = {{{0, 0}, {0, 9}}, {{0, 9}, {3, 6}}, {{0, 9}, {-3, 6}}};

TEST(Mirror, IsTakenIfAllowedAndElseMentioned) {
  Random random(1);
  for (const Fit fit : {Fit::max, Fit::rms}) {
    for (const Motion motion : {Motion::translation, Motion::rigid, Motion::similarity}) {
      const Segments a = mapped(flag, any_pose(random, motion, true));
      MatchOptions options{.motion = motion, .budget = 400'000, .fit = fit};
      const MatchResult plain = match(a, flag, options);
      EXPECT_FALSE(plain.is_mirrored);
      EXPECT_LT(plain.if_mirrored.value_or(9), plain.rms.value_or(plain.distance) / 2);
      options.mirror = true;
      const MatchResult found = match(a, flag, options);
      EXPECT_TRUE(found.is_mirrored && !found.if_mirrored);
      EXPECT_LT(found.distance, 2e-5);
    }
  }
}

TEST(Mirror, IsNeitherTakenNorMentionedForASymmetricShape) {
  Random random(2);
  Segments wider = arrow;
  wider[1].to.x = -(wider[2].to.x = -3.5);
  for (int i = 0; i < 8; ++i) {
    const MatchOptions options{
        .budget = 400'000, .fit = i % 2 == 0 ? Fit::max : Fit::rms, .mirror = i % 4 < 2};
    const Segments a = mapped(i < 4 ? arrow : wider, any_pose(random, Motion::rigid, true));
    const MatchResult found = match(a, arrow, options);
    EXPECT_FALSE(found.is_mirrored || found.if_mirrored) << i;
  }
}

TEST(Mirror, TheLowerBoundHoldsForBothHands) {
  for (std::uint64_t seed = 0; seed < 30 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    MatchOptions options = any_options(random, Fit::max);
    options.trim = 0;
    options.gap = 0.05;
    options.mirror = true;
    const Segments a = testing::lattice_segments(random, 3, 4);
    const Segments b = testing::lattice_segments(random, 3, 4);
    const MatchResult both = match(a, b, options);
    options.mirror = false;
    const MatchResult own = match(a, b, options);
    const MatchResult other = match(mapped(a, PlaneTransform{.xx = -1}), b, options);
    EXPECT_LE(both.lower_bound, std::min(own.distance, other.distance));
    EXPECT_GE(both.distance, std::min(own.lower_bound, other.lower_bound));
    EXPECT_LE(both.distance - both.lower_bound, 0.05);
    EXPECT_GE(own.if_mirrored.value_or(9), other.lower_bound);
  }
}

TEST(RobustFit, TrimsAllOfAShareThatIsAWholeNumberOfPoints) {
  std::vector<Segment> scan;
  for (int i = 0; i < 1000; ++i) {
    const Point point = i < 323 ? Point{1000.0 + 10 * i, 1000} : Point{i / 1000.0, 0};
    scan.push_back({point, point});
  }
  const std::vector<Segment> edge = {{{0, 0}, {1, 0}}};
  EXPECT_LT(match(scan, edge, {.directed = true, .fit = Fit::rms, .trim = 32.3}).rms, 1e-6);
}

TEST(RobustFit, IsTheSameOnEveryMachine) {
  Random random(3);
  const Segments scan = mapped(scan_of(flag, 4, random), any_pose(random, Motion::rigid, true));
  const MatchOptions options{.budget = 64'000, .fit = Fit::rms, .trim = 2, .mirror = true};
  const auto numbers = [](const MatchResult& found) {
    const auto [xx, xy, yx, yy, dx, dy] = found.transform;
    return std::array{xx, xy, yx, yy, dx, dy, found.rms.value(), found.distance};
  };
  Native alone(1);
  const auto expected = numbers(match(alone, scan, flag, options));
  testing::on_every_machine(
      [&](auto& machine) { EXPECT_EQ(numbers(match(machine, scan, flag, options)), expected); });
}

TEST(RobustFit, RefusesOptionsThatMakeNoSense) {
  const auto refuses = [](const MatchOptions& options, const char* cause) {
    EXPECT_THAT([&] { match(flag, flag, options); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(cause)));
  };
  for (const double trim : {-1.0, 100.0, std::nan("")}) refuses({.trim = trim}, "a percentage");
  refuses({.gap = 1, .fit = Fit::rms}, "no lower bound");
}

}  // namespace
}  // namespace lockstep
