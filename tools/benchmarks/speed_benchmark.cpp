// The timings that speed.py cannot take from the command. Prints one JSON object, in milliseconds.
//   speed_benchmark sort-time N     std::sort of N random doubles
//   speed_benchmark primitives      the library's sort, scan and merge beside their baselines
//   speed_benchmark prune A B       the pruning engine alone, without a budget
//   speed_benchmark drawing FAMILY N VARIANT
//                                   `hausdorff` on N segments of a family of drawings, with its
//                                   parameter 0, 1 or 2, or for 3 with the first and scrambled
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <limits>
#include <numeric>
#include <parallel/algorithm>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <omp.h>

#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/pram/detail/borrow.hpp>

#include "programs/inputs/drawings.hpp"

namespace lockstep {
namespace {

constexpr int threads = 2;
constexpr int repeats = 9;

double milliseconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

double median(std::vector<double> times) {
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

std::vector<double> random_doubles(std::size_t n, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<double> values(n);
  for (double& value : values) value = std::uniform_real_distribution()(random);
  return values;
}

void time_std_sort(std::size_t n) {
  std::vector<double> times;
  for (int seed = 0; seed < repeats; ++seed) {
    auto values = random_doubles(n, seed);
    times.push_back(milliseconds_of([&] { std::sort(values.begin(), values.end()); }));
  }
  fmt::print("{{\"ms\":{}}}\n", median(times));
}

/// Each thread sums its part, and then scans it from the total of the parts before.
void openmp_prefix_sum(std::uint64_t* values, std::size_t n) {
  std::array<std::uint64_t, threads> totals{};
#pragma omp parallel num_threads(threads)
  {
    const int part = omp_get_thread_num();
    std::uint64_t* begin = values + n * part / threads;
    std::uint64_t* end = values + n * (part + 1) / threads;
    totals[part] = std::accumulate(begin, end, std::uint64_t{0});
#pragma omp barrier
    std::uint64_t sum = std::accumulate(totals.begin(), totals.begin() + part, std::uint64_t{0});
    for (; begin < end; ++begin) *begin = sum += *begin;
  }
}

/// Each thread merges a part of `left` with the values of `right` that belong among it.
void openmp_merge(const std::vector<double>& left, const std::vector<double>& right, double* out) {
#pragma omp parallel for num_threads(threads)
  for (int part = 0; part < threads; ++part) {
    const auto cut = [&](int at) {
      const std::size_t i = left.size() * at / threads;
      if (at == 0 || at == threads) return std::array{i, at == 0 ? 0 : right.size()};
      const auto j = std::lower_bound(right.begin(), right.end(), left[i]) - right.begin();
      return std::array{i, static_cast<std::size_t>(j)};
    };
    const auto [i, j] = cut(part);
    const auto [i_end, j_end] = cut(part + 1);
    std::merge(left.data() + i, left.data() + i_end, right.data() + j, right.data() + j_end,
               out + i + j);
  }
}

/// Ours and the baseline take turns, so that a change in the computer's load meets both.
struct Race {
  std::vector<double> ours;
  std::vector<double> baseline;

  void lap(const std::function<void()>& our_work, const std::function<void()>& baseline_work) {
    // Whichever goes first has to wake the threads.
    const bool ours_first = ours.size() % 2 == 0;
    if (ours_first) ours.push_back(milliseconds_of(our_work));
    baseline.push_back(milliseconds_of(baseline_work));
    if (!ours_first) ours.push_back(milliseconds_of(our_work));
  }
  [[nodiscard]] std::string json() const {
    return fmt::format(R"({{"ms":{},"baseline_ms":{}}})", median(ours), median(baseline));
  }
};

void require_equal(bool equal) {
  if (!equal) throw std::logic_error("the library and its baseline disagree");
}

void time_primitives() {
  constexpr std::size_t n = 10'000'000;
  omp_set_num_threads(threads);
  Race sorts;
  Race scans;
  Race merges;
  Native machine(threads);
  for (int seed = 0; seed < repeats; ++seed) {
    auto values = random_doubles(n, seed);
    const auto keys = machine.load("keys", values);
    std::vector<std::uint64_t> counts(n);
    for (std::size_t i = 0; i < n; ++i) counts[i] = static_cast<std::uint64_t>(1000 * values[i]);
    sorts.lap([&] { sort(machine, keys); },
              [&] { __gnu_parallel::sort(values.begin(), values.end()); });
    require_equal(machine.unload(keys) == values);

    std::array<std::vector<double>, 2> halves;
    for (std::size_t i = 0; i < n; ++i) halves.at(counts[i] % 2).push_back(values[i]);
    const auto left = machine.load("left", halves[0]);
    const auto right = machine.load("right", halves[1]);
    Array<double> merged;
    std::vector<double> out(n);
    merges.lap([&] { merged = merge(machine, left, right); },
               [&] { openmp_merge(halves[0], halves[1], out.data()); });
    require_equal(machine.unload(merged) == out);

    // Both scan the machine's memory, so that huge pages favour neither.
    const auto sums = machine.load("sums", counts);
    const auto theirs = machine.load("sums", counts);
    // A scan is so short that it matters which array was touched last, so each has many turns.
    for (int lap = 0; lap < 6; ++lap) {
      scans.lap([&] { prefix_sum(machine, sums); },
                [&] { openmp_prefix_sum(detail::ArrayAccess::cells(theirs), n); });
    }
    require_equal(machine.unload(sums) == machine.unload(theirs));
  }
  fmt::print("{{\"sort\":{},\"prefix-sum\":{},\"merge\":{}}}\n", sorts.json(), scans.json(),
             merges.json());
}

void time_pruning(const std::string& first, const std::string& second) {
  const Shape a = read_shape(first);
  const Shape b = read_shape(second);
  std::int64_t effort = 0;
  const double time = milliseconds_of([&] {
    Native machine(threads);
    const auto tree_of = [&](const Shape& shape) {
      const auto segments = detail::borrow<Segment>(machine, "segments", shape.segments);
      return detail::build_box_tree(machine, segments).value();
    };
    const std::array trees = {tree_of(a), tree_of(b)};
    const detail::PruningOptions unlimited{.budget = std::numeric_limits<std::int64_t>::max() / 4};
    effort = detail::prune(machine, trees[0], trees[1], unlimited).effort;
    effort += detail::prune(machine, trees[1], trees[0], unlimited).effort;
  });
  fmt::print("{{\"compute_ms\":{},\"effort\":{}}}\n", time, effort);
}

void time_drawing(const std::string& name, std::size_t segments, std::size_t variant) {
  const tools::SegmentPair pair = tools::make_drawing(name, segments / 2, variant, 1);
  HausdorffResult result;
  const double time =
      milliseconds_of([&] { result = hausdorff(pair[0], pair[1], {.threads = threads}); });
  fmt::print("{{\"compute_ms\":{},\"handed_over\":{}}}\n", time, result.handed_over);
}

}  // namespace
}  // namespace lockstep

int main(int count, char** values) try {
  const std::vector<std::string> arguments(values + 1, values + count);
  if (count == 3 && arguments[0] == "sort-time") {
    lockstep::time_std_sort(std::stoul(arguments[1]));
  } else if (count == 2 && arguments[0] == "primitives") {
    lockstep::time_primitives();
  } else if (count == 4 && arguments[0] == "prune") {
    lockstep::time_pruning(arguments[1], arguments[2]);
  } else if (count == 5 && arguments[0] == "drawing") {
    lockstep::time_drawing(arguments[1], std::stoul(arguments[2]), std::stoul(arguments[3]));
  } else {
    throw std::invalid_argument(
        "usage: speed_benchmark sort-time N | primitives | prune A B | drawing FAMILY N VARIANT");
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
