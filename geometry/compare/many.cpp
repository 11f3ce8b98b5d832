// Each pair or query is a group. Natively, a thread that has no group left joins the steps of
// another's, so one huge pair still gets all cores.
#include <lockstep/geometry/many.hpp>

#include <chrono>
#include <type_traits>

#include <fmt/core.h>

#include <lockstep/geometry/compare/similar_search.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using Uses = detail::PairMeasure::Uses;

/// The simulator forks once. Natively, progress can only be told between forks, so there are as
/// many as keep each near a twentieth of a second.
template <Machine M, class Body>
void fork_in_waves(M& machine, const Label& label, std::size_t count, const char* what,
                   const Body& body) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t most = std::size_t{1} << 18U;
  const std::size_t least = std::is_same_v<M, Native> ? 4 * machine.processors() : count;
  for (std::size_t done = 0, wave = least; done < count;) {
    machine.report_progress(done, count, what);
    const std::size_t size = std::min(wave, count - done);
    const auto start = Clock::now();
    machine.fork(label, size, [&](std::size_t group) { body(done + group); });
    done += size;
    const bool was_short = Clock::now() - start < std::chrono::milliseconds(25);
    wave = std::max(least, was_short ? std::min(4 * wave, most) : wave / 2);
  }
}

std::size_t cells_for(std::size_t rows, std::size_t columns, std::size_t bytes_each) {
  if (columns > 0 && rows > max_array_size / columns) {
    throw InputError(fmt::format("a result of {} by {} is past the limit of {} distances", rows,
                                 columns, max_array_size));
  }
  // Once in the machine and once for the caller.
  detail::require_memory("the result", 2 * rows * columns * bytes_each);
  return rows * columns;
}

template <Machine M, class PairAt>
std::vector<double> distances_of(M& machine, const detail::PairMeasure& measure, std::size_t count,
                                 const PairAt& pair_at) {
  const auto distances = allocate<double>(machine, "distances", count);
  fork_in_waves(machine, "measure pairs", count, "pairs", [&](std::size_t i) {
    machine.write(distances, i, measure.distance(machine, pair_at(i)));
  });
  return machine.unload(distances);
}

/// A search tries a feature with a few others, and with its share of a longer list.
Uses likely_uses(FeatureList own, FeatureList others) {
  const std::size_t share = others.size() / std::max<std::size_t>(own.size(), 1);
  Uses uses(own.size(), std::min(others.size(), 1 + std::max<std::size_t>(share, 1)));
  return uses;
}

}  // namespace

template <Machine M>
std::vector<double> pair_distances(M& machine, FeatureList a, FeatureList b,
                                   std::span<const FeaturePair> pairs, const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  detail::PairMeasure measure(a, b, options);
  Uses of_a(a.size());
  Uses of_b(b.size());
  for (const FeaturePair& pair : pairs) {
    if (pair.a >= a.size() || pair.b >= b.size()) {
      throw InputError(fmt::format("the pair ({}, {}) is not among {} and {} features", pair.a,
                                   pair.b, a.size(), b.size()));
    }
    ++of_a[pair.a];
    ++of_b[pair.b];
  }
  measure.prepare(machine, of_a, of_b);
  const Array<FeaturePair> loaded = detail::borrow(machine, "pairs", pairs);
  return distances_of(machine, measure, pairs.size(),
                      [&](std::size_t i) { return machine.read(loaded, i); });
}

template <Machine M>
std::vector<double> distance_matrix(M& machine, FeatureList a, FeatureList b,
                                    const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  const std::size_t cells = cells_for(a.size(), b.size(), sizeof(double));
  detail::PairMeasure measure(a, b, options);
  measure.prepare(machine, Uses(a.size(), b.size()), Uses(b.size(), a.size()));
  return distances_of(machine, measure, cells, [&](std::size_t i) {
    return FeaturePair{i / b.size(), i % b.size()};
  });
}

template <Machine M>
std::vector<SimilarFeature> most_similar(M& machine, FeatureList a, FeatureList b, std::size_t k,
                                         const ManyOptions& options) {
  const detail::FloatModeScope standard_mode;
  if (k == 0) throw InputError("k is 0, but must be at least 1");
  const std::size_t cells = cells_for(a.size(), k, sizeof(SimilarFeature));
  detail::PairMeasure measure(a, b, options);
  measure.prepare(machine, likely_uses(a, b), likely_uses(b, a));
  const auto rows =
      tabulate(machine, "most similar", cells, [](auto&, std::size_t) { return SimilarFeature(); });
  const detail::FeatureIndex index = detail::index_features(machine, b, options.directed);
  const Array<detail::Box> boxes = detail::boxes_of(machine, a);
  fork_in_waves(machine, "search", index.wholes ? a.size() : 0, "features", [&](std::size_t i) {
    const detail::Box box = machine.read(boxes, i);
    if (box.low.x == detail::unbounded) return;
    detail::SimilarSearch(machine, measure, index, i, box, rows, k).run();
  });
  return machine.unload(rows);
}

using Pairs = std::span<const FeaturePair>;
template std::vector<double> pair_distances(Native&, FeatureList, FeatureList, Pairs,
                                            const ManyOptions&);
template std::vector<double> pair_distances(Simulator&, FeatureList, FeatureList, Pairs,
                                            const ManyOptions&);
template std::vector<double> distance_matrix(Native&, FeatureList, FeatureList, const ManyOptions&);
template std::vector<double> distance_matrix(Simulator&, FeatureList, FeatureList,
                                             const ManyOptions&);
template std::vector<SimilarFeature> most_similar(Native&, FeatureList, FeatureList, std::size_t,
                                                  const ManyOptions&);
template std::vector<SimilarFeature> most_similar(Simulator&, FeatureList, FeatureList, std::size_t,
                                                  const ManyOptions&);

std::vector<double> pair_distances(FeatureList a, FeatureList b, Pairs pairs,
                                   const ManyOptions& options) {
  Native machine(options.threads);
  return pair_distances(machine, a, b, pairs, options);
}

std::vector<double> distance_matrix(FeatureList a, FeatureList b, const ManyOptions& options) {
  Native machine(options.threads);
  return distance_matrix(machine, a, b, options);
}

std::vector<SimilarFeature> most_similar(FeatureList a, FeatureList b, std::size_t k,
                                         const ManyOptions& options) {
  Native machine(options.threads);
  return most_similar(machine, a, b, k, options);
}

}  // namespace lockstep
