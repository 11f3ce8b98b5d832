#include <lockstep/geometry/deviation.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/deviation/percentile.hpp>
#include <lockstep/geometry/deviation/signed.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace {

using Segments = std::span<const Segment>;

void require_sense(const DeviationOptions& options) {
  if (options.within) detail::require_limit(*options.within);
  for (const double percent : options.percentiles) {
    if (percent >= 0 && percent <= 100) continue;
    throw InputError(fmt::format("the percentile is {}, but must be from 0 to 100", percent));
  }
}

struct Direction {
  DirectedDeviation deviation;
  double percentile_95 = 0;
  long double length = 0;  ///< Which may be past the range of a double.
  std::size_t segments = 0;
};

template <Machine M>
Direction measure(M& machine, const Array<Segment>& source, const detail::DeviationTarget& target,
                  const DeviationOptions& options) {
  const detail::Frame& frame = target.frame;
  const detail::DeviationSurvey survey = detail::survey_pieces(
      machine, source, target, options.within ? frame.local(*options.within) : -1);
  const detail::DeviationSums& sums = survey.sums;
  const long double length =
      survey.unit > 0 ? static_cast<long double>(sums.weight) / survey.unit : 0;
  Direction found{{.length = static_cast<double>(length),
                   .mean = frame.given(sums.distances / sums.weight),
                   .rms = frame.given(std::sqrt(sums.squares / sums.weight)),
                   .max = frame.given(sums.max),
                   .weightless_points = sums.weightless_points,
                   .pieces = sums.pieces},
                  -1,
                  length,
                  source.size()};
  if (options.within) found.deviation.share_within = std::min(1.0, sums.within / sums.weight);
  constexpr std::size_t least_room = 4096;
  detail::PercentileSearch search(machine, survey, least_room + survey.kept.size() * 3 / 4);
  for (const double percent : options.percentiles) {
    found.deviation.percentiles.push_back(frame.given(search.find(percent)));
    if (percent == 95) found.percentile_95 = found.deviation.percentiles.back();
  }
  if (!options.directed && found.percentile_95 < 0)
    found.percentile_95 = frame.given(search.find(95));
  return found;
}

/// Two sets of points alone weigh by their numbers.
double weighted_mean(const Direction& a, double of_a, const Direction& b, double of_b) {
  const bool are_points = a.length + b.length == 0;
  const long double first = are_points ? a.segments : a.length;
  const long double second = are_points ? b.segments : b.length;
  return static_cast<double>((first * of_a + second * of_b) / (first + second));
}

}  // namespace

template <Machine M>
DeviationResult deviation(M& machine, Segments a, Segments b, const DeviationOptions& options) {
  const detail::FloatModeScope standard_mode;
  require_sense(options);
  detail::validate(a, "the first set");
  detail::validate(b, "the second set");
  const Array<Segment> first = detail::borrow(machine, "given a", a);
  const Array<Segment> second = detail::borrow(machine, "given b", b);
  const detail::Box around_first = detail::box_around(machine, first);
  const detail::Frame frame(around_first.with(detail::box_around(machine, second)));
  const auto direction = [&](const Array<Segment>& source, const Array<Segment>& target) {
    return measure(machine, source, {detail::build_box_tree(machine, target).value(), frame},
                   options);
  };
  const Direction forth = direction(first, second);
  if (options.directed) return {forth.deviation};
  const Direction back = direction(second, first);
  DeviationResult result{forth.deviation, back.deviation,
                         weighted_mean(forth, forth.deviation.mean, back, back.deviation.mean),
                         (forth.deviation.mean + back.deviation.mean) / 2,
                         std::max(forth.percentile_95, back.percentile_95)};
  if (options.within) {
    result.surface_dice = weighted_mean(forth, forth.deviation.share_within.value(), back,
                                        back.deviation.share_within.value());
  }
  return result;
}

template DeviationResult deviation(Native&, Segments, Segments, const DeviationOptions&);
template DeviationResult deviation(Simulator&, Segments, Segments, const DeviationOptions&);

DeviationResult deviation(Segments a, Segments b, const DeviationOptions& options) {
  Native machine(options.threads);
  return deviation(machine, a, b, options);
}

template <Machine M>
SignedDeviation signed_deviation(M& machine, Segments a, const Area& b) {
  const detail::FloatModeScope standard_mode;
  const Array<Segment> source = detail::load_area(machine, {a}, 0).segments;
  const detail::LoadedArea loaded = detail::load_area(machine, b, 1);
  const auto phase = machine.phase("signed");
  const detail::FilledShape target = detail::fill(machine, loaded);
  return detail::signed_figures(machine, detail::build_box_tree(machine, source).value(), target);
}

template SignedDeviation signed_deviation(Native&, Segments, const Area&);
template SignedDeviation signed_deviation(Simulator&, Segments, const Area&);

SignedDeviation signed_deviation(Segments a, const Area& b, std::size_t threads) {
  Native machine(threads);
  return signed_deviation(machine, a, b);
}

}  // namespace lockstep
