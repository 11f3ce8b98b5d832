// The programs that pick from an array of keys, or sum it up.
#include <algorithm>
#include <cstdint>
#include <numeric>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/crcw_maximum.hpp>
#include <lockstep/algorithms/fast_maximum.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/algorithms/selection.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

template <class Solve, class Sequential>
Program on_keys(const char* name, const char* summary, const Claim& claim, Solve solve,
                Sequential sequential, std::size_t verify_up_to = large_n) {
  Program program = program_on_keys(name, claim, solve, sequential);
  program.summary = summary;
  program.verify_up_to = verify_up_to;
  return program;
}

Claim linear_work(Model model, const Bound& time) {
  return Claim{model, time, bounds::n / time, bounds::n}.with_work(bounds::n, bounds::n);
}

Index first_greatest(const Keys& keys) {
  return static_cast<Index>(std::ranges::max_element(keys) - keys.begin());
}

constexpr auto is_even = [](std::int64_t key) { return key % 2 == 0; };

const AddProgram sum(on_keys(
    "reduce", "The sum of all keys", linear_work(Model::erew, bounds::log_n),
    [](auto& machine, const auto& keys) { return reduce(machine, keys, 0, std::plus<>()); },
    [](const Keys& keys) { return std::accumulate(keys.begin(), keys.end(), std::int64_t{0}); }));

const AddProgram evens(on_keys(
    "compact", "The even keys, in their order", linear_work(Model::erew, bounds::log_n),
    [](auto& machine, const auto& keys) { return compact(machine, "even keys", keys, is_even); },
    [](const Keys& keys) {
      Keys kept(keys.size() + 1);
      std::size_t count = 0;
      for (const std::int64_t key : keys) {
        kept[count] = key;
        count += static_cast<std::size_t>(is_even(key));
      }
      kept.resize(count);
      return kept;
    }));

const AddProgram all_pairs(on_keys(
    "crcw-maximum", "The maximum's position in constant time, by comparing all pairs",
    Claim{Model::crcw_common, bounds::constant, bounds::n_squared, bounds::n}.with_work(
        bounds::n_squared, bounds::n),
    [](auto& machine, const auto& keys) {
      return machine.in_phase("maximum", [&] { return crcw_maximum(machine, keys); });
    },
    first_greatest, 2048));

const AddProgram cascading(on_keys(
    "fast-maximum", "The maximum's position, by accelerated cascading",
    linear_work(Model::crcw_common, bounds::log_log_n),
    [](auto& machine, const auto& keys) { return fast_maximum(machine, keys); }, first_greatest));

std::size_t wanted_position(const Input& input, std::size_t n) {
  if (input.given.empty()) return n / 2;
  const Keys given = input.given[1].integers(1, 0, static_cast<std::int64_t>(n) - 1);
  if (given.size() > 1) input.given[1].refuse_at(1, "k is one number");
  return static_cast<std::size_t>(given[0]);
}

const auto run_selection = [](auto& machine, const Input& input) {
  const Keys keys = make_keys(input);
  const std::size_t k = wanted_position(input, keys.size());
  const auto sequential = [k](Keys& copy) {
    std::ranges::nth_element(copy, copy.begin() + static_cast<std::ptrdiff_t>(k));
    return copy[k];
  };
  Keys ordered = keys;
  const std::int64_t expected = sequential(ordered);
  const auto loaded = machine.load("keys", keys);
  const Stopwatch watch;
  const std::int64_t key = select_kth(machine, loaded, k);
  return Outcome{key == expected, watch.milliseconds()}
      .against(input, sequential, keys)
      .showing(input, members("keys", keys, "k", k), key);
};

const AddProgram selection({"selection",
                            "The k-th key, by random sampling; of generated keys the median",
                            Claim{Model::crew, bounds::log_n, bounds::n_over_log_n, bounds::n,
                                  "Floyd and Rivest", Guarantee::expected}
                                .with_work(bounds::n, bounds::n),
                            key_families(), on_any_machine(run_selection), large_n},
                           {"whole numbers; then k, from 0",
                            [](const Input& input) {
                              const std::size_t n = make_keys(input).size();
                              wanted_position(input, n);
                              return n;
                            },
                            2});

}  // namespace
}  // namespace lockstep::tools
