// The built-in programs: their claims, and their answers on many inputs.
#include <gmock/gmock.h>

#include <lockstep/geometry/segment_curves.hpp>

#include "programs/cascaded_search.hpp"
#include "programs/first_last.hpp"
#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"
#include "programs/twins/sweeps_and_trees.hpp"
#include "support/degenerate_shapes.hpp"
#include "support/machines.hpp"

namespace lockstep::tools {
namespace {

using ::testing::HasSubstr;

Verification verify_as(const std::string& name, Bound time, std::size_t max_n) {
  const Program& program = find_program(name);
  Claim claim = program.claim;
  claim.time = time;
  claim.work.reset();
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return program.run(&machine, trial).correct;
  };
  return verify({name, claim, {"random"}, run}, {.max_n = max_n, .extra_seconds = 0});
}

TEST(Claims, EveryProgramStatesItsWork) {
  for (const Program& program : programs()) EXPECT_TRUE(program.claim.work) << program.name;
}

TEST(Claims, OnlyThePipelinedSortPassesAsLogarithmic) {
  EXPECT_EQ(verify_as("cole-sort", bounds::log_n, 32768).verdict, Verdict::holds);
  for (const char* name : {"bitonic-sort", "sort"}) {
    EXPECT_EQ(verify_as(name, bounds::log2_n, 32768).verdict, Verdict::holds) << name;
    const Verification result = verify_as(name, bounds::log_n, 32768);
    EXPECT_EQ(result.verdict, Verdict::exceeds_bound) << name;
    EXPECT_NEAR(result.checks[0].steepest().excess, 1, 0.3) << name;
  }
}

TEST(Claims, TheWideFormNeedsATaskForEachLevel) {
  const Program& program = find_program("first-last-wide");
  Claim claim = program.claim;
  claim.work.reset();
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return run_first_last_wide(&machine, trial, no_index).correct;
  };
  // Rings have no crossings. On polylines only √n curves meet long lists, and noise hides them.
  for (const auto& [family, max_n] :
       {std::pair{"grid", 4096U}, {"parabolas", 4096U}, {"random", 32768U}}) {
#ifdef __SANITIZE_ADDRESS__
    if (max_n > 4096) continue;
#endif
    const Verification result = verify({program.name, claim, {family}, run},
                                       {.max_n = max_n, .repeats = 1, .extra_seconds = 0});
    EXPECT_EQ(result.verdict, Verdict::exceeds_bound) << to_text(result);
    EXPECT_THAT(result.reason, HasSubstr("algorithms/first_last/"));
  }
}

/// By how much time / log n rises from one size to another.
double rise(const std::string& name, const std::string& family, std::size_t from, std::size_t to) {
  const Program& program = find_program(name);
  const auto ratio = [&](std::size_t n) {
    Simulator machine(program.claim.processors_at(n));
    EXPECT_TRUE(program.run(&machine, {n, family, 1}).correct);
    return static_cast<double>(machine.cost().time) / bounds::log_n.at(n);
  };
  return ratio(to) / ratio(from);
}

// One more log factor would add at least a third in each case.
TEST(Claims, TimeOverLogNStaysLevel) {
  for (const std::string& family : find_program("cole-sort").families) {
    EXPECT_LE(rise("cole-sort", family, 512, 32768), 1.15) << family;
  }
  EXPECT_LE(rise("interval-tree", "random", 512, 4096), 1.15);
  EXPECT_LE(rise("segment-tree", "grid", 512, 4096), 1.15);
  EXPECT_LE(rise("first-last-wide", "grid", 128, 1024), 1.15);
}

TEST(CascadedSearch, FindsWhatBinarySearchesFindOnDegenerateInput) {
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = 3 + seed % 40;
    const std::array sets = {testing::well_behaved_segments(random, 1 + 3 * (seed % 50), side),
                             testing::well_behaved_segments(random, 1 + 5 * (seed % 37), side)};
    testing::on_every_machine(
        [&](auto& machine) { EXPECT_TRUE(run_cascaded_search(&machine, sets).correct); });
  }
}

TEST(CascadedSearch, SearchesInLogarithmicTime) {
  const Program& program = find_program("cascaded-search");
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return program.run(&machine, trial).correct;
  };
  const Verification result = verify({program.name, program.claim, {"grid"}, run}, {.max_n = 2048});
  EXPECT_EQ(result.verdict, Verdict::holds) << to_text(result);
  EXPECT_EQ(result.checks.at(2).bound, bounds::log_n);
}

TEST(Sweeps, TakeNoLongerOnMoreProcessors) {
  const auto time_on = [](const char* family, std::size_t processors) {
    Simulator machine(processors);
    EXPECT_TRUE(find_program("first-last-sweeps").run(&machine, {2048, family, 1}).correct);
    return machine.cost().time;
  };
  EXPECT_LE(time_on("grid", 4), time_on("grid", 2));
  EXPECT_LE(2 * time_on("polyline", 8), time_on("polyline", 2));
}

TEST(TimedTwins, GiveTheAnswersOfTheGeometricPrograms) {
  Native machine(1);
  for (const std::string& family : segment_families()) {
    SCOPED_TRACE(family);
    const auto [red, blue] = make_segment_sets({700, family, 1});
    EXPECT_TRUE(is_first_last(sequential_first_last(red, blue), red, blue));

    const auto tree = build_segment_tree(
        machine, segment_curves(machine, machine.load("red", red), machine.load("blue", blue)));
    const auto expect_sizes = [&](const Array<Range>& ranges, const NumbersByKey& lists) {
      ASSERT_EQ(ranges.size() + 1, lists.starts.size());
      for (std::size_t i = 0; i < ranges.size(); ++i)
        ASSERT_EQ(machine.read(ranges, i).size(), lists.starts[i + 1] - lists.starts[i]);
    };
    const auto lists = sequential_segment_tree(red, blue);
    expect_sizes(tree.blue.cover_of_node, lists[1][0]);
    EXPECT_EQ(machine.unload(tree.red.rights.before), lists[0][2].starts);

    std::vector<Interval<double>> intervals;
    for (const auto& [from, to] : red) {
      intervals.push_back({static_cast<Index>(intervals.size() % 2), std::min(from.x, to.x),
                           std::max(from.x, to.x)});
    }
    expect_sizes(build_interval_trees(machine, machine.load("all", intervals), 2).lists_of_node,
                 sequential_interval_trees(intervals));
  }
}

TEST(Textbook, ProgramsAreCorrectOnManySeedsAndOnSeveralThreads) {
  for (const char* name : {"bitonic-sort", "broadcast", "connected-components", "convex-hull",
                           "crcw-maximum", "euler-tour", "list-ranking", "pointer-jumping"}) {
    const Program& program = find_program(name);
    for (const std::string& family : program.families) {
      for (std::uint64_t seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE(program.name + " " + family + " " + std::to_string(seed));
        testing::on_every_machine(
            [&](auto& machine) {
              EXPECT_TRUE(program.run(&machine, {1 + seed % 20, family, seed}).correct);
            },
            program.claim.model);
      }
      Native machine(3);
      const std::size_t n = program.claim.processors == bounds::n ? 9001 : 301;
      EXPECT_TRUE(program.run(&machine, {n, family, 1}).correct) << name << " " << family;
    }
  }
}

TEST(Textbook, ProgramsNeedTheModelTheyClaim) {
  for (const char* name : {"pointer-jumping", "crcw-maximum", "connected-components"}) {
    const Program& program = find_program(name);
    Simulator weaker(64, static_cast<Model>(static_cast<int>(program.claim.model) - 1));
    EXPECT_THROW(program.run(&weaker, {64, "random", 1}), ConflictError) << name;
  }
}

}  // namespace
}  // namespace lockstep::tools
