#include <lockstep/geometry/deviation.hpp>

#include <lockstep/geometry/deviation/figures.hpp>
#include <lockstep/geometry/deviation/signed.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using Segments = std::span<const Segment>;
using Starts = std::span<const std::size_t>;

void require_rising(Starts starts, Segments a) {
  if (starts.empty() || (std::ranges::is_sorted(starts) && starts.back() <= a.size())) return;
  throw InputError("the features' starts must rise within their segments");
}

/// Without `starts`, all of a is one feature.
template <Machine M>
std::vector<SignedDeviation> with_sign(M& machine, Segments a, Starts starts, const Area& b) {
  const detail::FloatModeScope standard_mode;
  require_rising(starts, a);
  const Array<Segment> source = detail::load_area(machine, {a}, 0).segments;
  const detail::LoadedArea loaded = detail::load_area(machine, b, 1);
  const auto firsts =
      machine.load("feature starts", std::vector<Index>(starts.begin(), starts.end()));
  const auto phase = machine.phase("signed");
  const detail::FilledShape target = detail::fill(machine, loaded);
  // The order of a tree is quicker, but would mix the features.
  const detail::BoxTree tree = detail::build_box_tree(machine, source).value();
  return machine.unload(detail::signed_figures(machine, starts.empty() ? tree.segments : source,
                                               tree.box, firsts, target));
}

}  // namespace

template <Machine M>
DeviationResult deviation(M& machine, Segments a, Segments b, const DeviationOptions& options) {
  const detail::FloatModeScope standard_mode;
  const detail::DeviationRows rows(machine, options, 1);
  detail::validate(a, "the first set");
  detail::validate(b, "the second set");
  require_rising(options.feature_starts, a);
  const Array<Segment> first = detail::borrow(machine, "given a", a);
  rows.measure(machine, 0, first, detail::borrow(machine, "given b", b));
  return std::move(rows.unload(machine).front());
}

template DeviationResult deviation(Native&, Segments, Segments, const DeviationOptions&);
template DeviationResult deviation(Simulator&, Segments, Segments, const DeviationOptions&);

DeviationResult deviation(Segments a, Segments b, const DeviationOptions& options) {
  Native machine(options.threads);
  return deviation(machine, a, b, options);
}

template <Machine M>
SignedDeviation signed_deviation(M& machine, Segments a, const Area& b) {
  return with_sign(machine, a, {}, b).front();
}

template <Machine M>
std::vector<SignedDeviation> signed_deviations(M& machine, Segments a, Starts starts,
                                               const Area& b) {
  return starts.empty() ? std::vector<SignedDeviation>() : with_sign(machine, a, starts, b);
}

template SignedDeviation signed_deviation(Native&, Segments, const Area&);
template SignedDeviation signed_deviation(Simulator&, Segments, const Area&);
template std::vector<SignedDeviation> signed_deviations(Native&, Segments, Starts, const Area&);
template std::vector<SignedDeviation> signed_deviations(Simulator&, Segments, Starts, const Area&);

SignedDeviation signed_deviation(Segments a, const Area& b, std::size_t threads) {
  Native machine(threads);
  return signed_deviation(machine, a, b);
}

}  // namespace lockstep
