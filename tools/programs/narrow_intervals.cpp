// Step 3.3 of first-last intersection by itself, so that its trace is short. With n = 5, the family
// "paper" is Alt and Scharf's example of five intervals.
#include <algorithm>
#include <array>
#include <bitset>
#include <utility>
#include <vector>

#include <lockstep/algorithms/first_last/narrowing.hpp>

#include "command/random.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

using detail::PlacedInterval;
using detail::RankInterval;

constexpr Index rank_count = 64;
constexpr Index tree = 1;

struct Intervals {
  std::vector<RankInterval> ranks;
  std::vector<PlacedInterval> placed;
};

Intervals given_intervals(const Values& values) {
  const Keys ends = values.integers(2, 0, rank_count - 1);
  Intervals intervals;
  Range common{0, rank_count};
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const auto low = static_cast<Index>(ends[i]);
    const auto high = static_cast<Index>(ends[i + 1]);
    common = {std::max(common.begin, low), std::min(common.end, high + 1)};
    if (common.begin >= common.end)
      values.refuse_at(i, "no rank lies in all intervals up to this one");
    intervals.placed.push_back({0, static_cast<Index>(i / 2)});
    intervals.ranks.push_back({tree, low, high, static_cast<Index>(i / 2 + 1), Sign::positive});
  }
  return intervals;
}

/// The intervals of one node all hold its reference rank.
Intervals make_intervals(const Input& input) {
  if (!input.given.empty()) return given_intervals(input.given[0]);
  constexpr std::array<std::array<Index, 2>, 5> example = {
      {{2, 4}, {4, 5}, {3, 4}, {1, 6}, {2, 7}}};
  Random random(input.seed);
  const auto half = [&] { return static_cast<Index>(random.below(rank_count / 2)); };
  const bool from_paper = input.family == "paper";
  Intervals intervals;
  for (Index i = 0, node = 0; i < input.n; ++i) {
    const auto [low, high] =
        from_paper ? example.at(i % example.size()) : std::array{half(), rank_count / 2 + half()};
    intervals.ranks.push_back({tree, low, high, i + 1, Sign::positive});
    intervals.placed.push_back({node, i});
    if (from_paper ? (i + 1) % example.size() == 0 : random.below(8) == 0) ++node;
  }
  return intervals;
}

/// Each rank of a node belongs to the first interval that holds it.
bool keeps_first_claims(const Intervals& intervals, const std::vector<RankInterval>& narrowed) {
  using Ranks = std::bitset<rank_count>;
  const auto ranks_of = [](const RankInterval& interval) {
    return (~Ranks() << interval.low) & (~Ranks() >> (rank_count - 1 - interval.high));
  };
  std::vector<Ranks> kept(intervals.ranks.size());
  for (const RankInterval& part : narrowed) kept.at(part.blue - 1) ^= ranks_of(part);
  Ranks claimed;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (i > 0 && intervals.placed[i].node != intervals.placed[i - 1].node) claimed.reset();
    if (kept[i] != (ranks_of(intervals.ranks[i]) & ~claimed)) return false;
    claimed |= kept[i];
  }
  return true;
}

std::vector<RankInterval> sequential_narrowing(const Intervals& intervals) {
  std::vector<RankInterval> narrowed;
  narrowed.reserve(2 * intervals.placed.size());
  Index node = no_index;
  RankInterval taken;
  for (const PlacedInterval& placed : intervals.placed) {
    const RankInterval& whole = intervals.ranks[placed.interval];
    if (std::exchange(node, placed.node) != placed.node) narrowed.push_back(taken = whole);
    if (whole.low < taken.low)
      narrowed.emplace_back(whole).high = std::exchange(taken.low, whole.low) - 1;
    if (whole.high > taken.high)
      narrowed.emplace_back(whole).low = std::exchange(taken.high, whole.high) + 1;
  }
  return narrowed;
}

const AddProgram program(
    {"narrow-intervals",
     "Step 3.3 of first-last: makes a node's rank intervals disjoint",
     Claim{Model::crew, bounds::log_n, bounds::n, bounds::n}.with_work(bounds::n, bounds::n),
     {"paper", "random"},
     on_any_machine([](auto& machine, const Input& input) {
       const Intervals intervals = make_intervals(input);
       const auto ranks = machine.load("rank intervals", intervals.ranks);
       const auto placed = machine.load("placed intervals", intervals.placed);
       machine.show(placed, ShownAs::layer);
       const auto phase = machine.phase("3.3 narrow intervals");
       const Stopwatch watch;
       const auto narrowed = detail::narrow_rank_intervals(machine, ranks, placed, End::left);
       const double elapsed = watch.milliseconds();
       const std::vector<RankInterval> result = machine.unload(narrowed);
       return Outcome{keeps_first_claims(intervals, result), elapsed}
           .against(input, sequential_narrowing, intervals)
           .showing(input, intervals.ranks, result);
     })},
    {"intervals of ranks that share one, such as '2 4, 4 5, 3 4'",
     [](const Input& input) { return make_intervals(input).ranks.size(); }});

}  // namespace
}  // namespace lockstep::tools
