// The routines that the proofs call most, each verified alone on few and on many processors.
#include <numeric>

#include <gtest/gtest.h>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/crcw_maximum.hpp>
#include <lockstep/algorithms/optimal_sort.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

template <class Routine>
void expect_kept(const proof::Contract& contract, const Routine& routine) {
  const auto run = [&](Simulator& machine, const Trial& trial) {
    std::vector<Index> keys(trial.n);
    std::iota(keys.rbegin(), keys.rend(), 0);
    routine(machine, machine.load("keys", keys));
    return true;
  };
  for (const Bound& processors :
       {bounds::sqrt_n, bounds::n_over_log_n, bounds::n, bounds::n_log_n}) {
    Claim claim{Model::crew, detail::order_of(contract.time, bounds::n, processors), processors,
                bounds::n};
    claim.work = contract.work;
    const Verification result = verify({contract.name, claim, {"reversed"}, run}, {.max_n = 4096});
    ASSERT_EQ(result.verdict, Verdict::holds) << to_text(result);
    EXPECT_FALSE(result.derivation.value().time.is_measured) << to_text(result);
    EXPECT_FALSE(result.derivation.value().work.is_measured) << to_text(result);
  }
}

TEST(Contracts, AreDerivedOnAnyNumberOfProcessors) {
  using Keys = const Array<Index>&;
  expect_kept(detail::scanning, [](Simulator& machine, Keys keys) { prefix_sum(machine, keys); });
  expect_kept(detail::reduction,
              [](Simulator& machine, Keys keys) { reduce(machine, keys, 0, Maximum()); });
  expect_kept(detail::compaction, [](Simulator& machine, Keys keys) {
    compact(machine, "even", keys, [](Index key) { return key % 2 == 0; });
  });
  expect_kept(detail::merge_sorting, [](Simulator& machine, Keys keys) { sort(machine, keys); });
  expect_kept(detail::cole::contract,
              [](Simulator& machine, Keys keys) { cole_sort(machine, keys); });
  expect_kept(detail::optimal_sorting,
              [](Simulator& machine, Keys keys) { optimal_sort(machine, keys); });
}

TEST(Contracts, DoNotAnswerForTheCallersComparison) {
  const auto run = [](Simulator& machine, const Trial& trial) {
    const auto less = [n = trial.n](auto& cpu, Index a, Index b) {
      return partition_point(cpu, 0, n, [&](Index i) { return i < a; }) < b;
    };
    return crcw_maximum(machine, machine.load("keys", std::vector<Index>(trial.n)), less) == 0;
  };
  const Claim claim{Model::crcw_common, bounds::log_n, bounds::n_squared, bounds::n};
  const Verification result = verify({"searches", claim, {"equal"}, run}, {.max_n = 1024});
  EXPECT_EQ(result.verdict, Verdict::holds) << to_text(result);
}

}  // namespace
}  // namespace lockstep
