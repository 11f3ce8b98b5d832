// The deviation of each pair, as a group.
#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/compare/loaded_features.hpp>
#include <lockstep/geometry/compare/waves.hpp>
#include <lockstep/geometry/deviation/figures.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {

template <Machine M>
std::vector<DeviationResult> pair_deviations(M& machine, FeatureList a, FeatureList b,
                                             std::span<const FeaturePair> pairs,
                                             const DeviationOptions& options) {
  const detail::FloatModeScope standard_mode;
  if (!options.feature_starts.empty()) throw InputError("a pair has no features of its own");
  const detail::LoadedFeatures of_a(machine, "a", detail::checked_features(a, "a", {}));
  const detail::LoadedFeatures of_b(machine, "b", detail::checked_features(b, "b", {}));
  detail::require_among(pairs, a, b);
  detail::cells_for(pairs.size(), 1, sizeof(DeviationResult));
  const Array<FeaturePair> loaded = detail::borrow(machine, "pairs", pairs);
  const detail::DeviationRows rows(machine, options, pairs.size());
  detail::fork_in_waves(machine, "measure pairs", pairs.size(), "pairs", [&](std::size_t i) {
    const FeaturePair pair = machine.read(loaded, i);
    const Array<Segment> first = of_a.at(machine, pair.a);
    rows.measure(machine, i, first, of_b.at(machine, pair.b));
  });
  return rows.unload(machine);
}

template std::vector<DeviationResult> pair_deviations(Native&, FeatureList, FeatureList,
                                                      std::span<const FeaturePair>,
                                                      const DeviationOptions&);
template std::vector<DeviationResult> pair_deviations(Simulator&, FeatureList, FeatureList,
                                                      std::span<const FeaturePair>,
                                                      const DeviationOptions&);

std::vector<DeviationResult> pair_deviations(FeatureList a, FeatureList b,
                                             std::span<const FeaturePair> pairs,
                                             const DeviationOptions& options) {
  Native machine(options.threads);
  return pair_deviations(machine, a, b, pairs, options);
}

}  // namespace lockstep
