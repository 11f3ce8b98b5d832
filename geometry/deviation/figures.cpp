#include <lockstep/geometry/deviation/figures.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/deviation/parts.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/index/box_around.hpp>

namespace lockstep::detail {
namespace {

std::vector<double> percents_for(const DeviationOptions& options) {
  if (options.within) require_limit(*options.within);
  std::vector<double> percents = options.percentiles;
  for (const double percent : percents) {
    if (percent >= 0 && percent <= 100) continue;
    throw InputError(fmt::format("the percentile is {}, but must be from 0 to 100", percent));
  }
  if (!options.directed && std::ranges::count(percents, 95) == 0) percents.push_back(95);
  return percents;
}

DirectedFigures figures_of(const SurveyedPart& part, const Frame& frame) {
  const DeviationSums& sums = part.sums;
  return {.weight = sums.weight,
          .unit = part.unit,
          .mean = frame.given(sums.distances / sums.weight),
          .rms = frame.given(std::sqrt(sums.squares / sums.weight)),
          .max = frame.given(sums.max),
          .share_within = std::min(1.0, sums.within / sums.weight),
          .weightless_points = sums.weightless_points,
          .pieces = sums.pieces};
}

long double length_in(const DirectedFigures& figures) {
  return SurveyedPart{.unit = figures.unit, .sums = {.weight = figures.weight}}.length();
}

/// Two sets of points alone weigh by their numbers.
double weighted_mean(const DirectedFigures& a, double of_a, const DirectedFigures& b, double of_b) {
  const bool are_points = a.unit + b.unit == 0;
  const long double first = are_points ? a.weight : length_in(a);
  const long double second = are_points ? b.weight : length_in(b);
  return static_cast<double>((first * of_a + second * of_b) / (first + second));
}

}  // namespace

template <Machine M>
DeviationRows::DeviationRows(M& machine, const DeviationOptions& options, std::size_t pairs)
    : options_(options),
      pairs_(pairs),
      directions_(options.directed ? 1 : 2),
      given_percents_(percents_for(options)),
      percents_(machine.load("percents", given_percents_)),
      starts_(machine.load("feature starts", std::vector<Index>(options.feature_starts.begin(),
                                                                options.feature_starts.end()))),
      figures_(allocate<DirectedFigures>(machine, "figures", pairs * directions_ + starts_.size())),
      percentiles_(allocate<double>(machine, "percentiles", figures_.size() * percents_.size())) {}

template <Machine M>
void DeviationRows::measure(M& machine, std::size_t pair, const Array<Segment>& a,
                            const Array<Segment>& b) const {
  if (a.empty() || b.empty()) {
    for (std::size_t row = pair * directions_; row < (pair + 1) * directions_; ++row) {
      machine.write(figures_, row, {});
      for (std::size_t k = 0; k < percents_.size(); ++k)
        machine.write(percentiles_, row * percents_.size() + k, 0);
    }
    return;
  }
  const Box around_a = box_around(machine, a);
  const Frame frame(around_a.with(box_around(machine, b)));
  const double limit = options_.within ? frame.local(*options_.within) : -1;
  const auto write_rows = [&](const DeviationSurvey& survey, const Array<SurveyedPart>& parts,
                              std::size_t first) {
    machine.step("figures", parts.size(), [=, figures = figures_](auto& cpu) {
      cpu.write(figures, first + cpu.id(), figures_of(cpu.read(parts, cpu.id()), frame));
    });
    find_percentiles(machine, survey, parts, percents_, percentiles_, first * percents_.size());
  };
  for (std::size_t direction = 0; direction < directions_; ++direction) {
    const bool has_parts = direction == 0 && !starts_.empty();
    const BoxTree tree = build_box_tree(machine, direction == 0 ? b : a).value();
    const auto [survey, all] =
        survey_pieces(machine, direction == 0 ? a : b, {tree, frame}, limit, has_parts);
    const auto whole = allocate<SurveyedPart>(machine, "the whole", 1);
    machine.write(whole, 0, all);
    write_rows(survey, whole, pair * directions_ + direction);
    if (has_parts) write_rows(survey, parts_of(machine, survey, starts_), directions_);
  }
}

template <Machine M>
std::vector<DeviationResult> DeviationRows::unload(M& machine) const {
  const std::vector<DirectedFigures> figures = machine.unload(figures_);
  const std::vector<double> percentiles = machine.unload(percentiles_);
  const auto known = [&](std::size_t row, double figure) {
    return figures[row].weight > 0 ? figure : std::nan("");
  };
  const auto percentile = [&](std::size_t row, std::size_t k) {
    return known(row, percentiles[row * given_percents_.size() + k]);
  };
  const auto direction = [&](std::size_t row) {
    const DirectedFigures& own = figures[row];
    DirectedDeviation found{.length = known(row, static_cast<double>(length_in(own))),
                            .mean = known(row, own.mean),
                            .rms = known(row, own.rms),
                            .max = known(row, own.max),
                            .percentiles = options_.percentiles,
                            .weightless_points = own.weightless_points,
                            .pieces = own.pieces};
    for (std::size_t k = 0; k < found.percentiles.size(); ++k)
      found.percentiles[k] = percentile(row, k);
    if (options_.within) found.share_within = known(row, own.share_within);
    return found;
  };
  const std::size_t at_95 = std::ranges::find(given_percents_, 95) - given_percents_.begin();
  std::vector<DeviationResult> results(pairs_);
  for (std::size_t pair = 0; pair < pairs_; ++pair) {
    const std::size_t row = pair * directions_;
    DeviationResult& result = results[pair];
    result.a_to_b = direction(row);
    if (options_.directed) continue;
    const DirectedFigures &forth = figures[row], &back = figures[row + 1];
    result.b_to_a = direction(row + 1);
    result.assd = known(row, weighted_mean(forth, forth.mean, back, back.mean));
    result.masd = known(row, (forth.mean + back.mean) / 2);
    result.hd95 = std::max(percentile(row, at_95), percentile(row + 1, at_95));
    if (!options_.within) continue;
    result.surface_dice =
        known(row, weighted_mean(forth, forth.share_within, back, back.share_within));
  }
  if (starts_.empty()) return results;
  results[0].features.reserve(starts_.size());
  for (std::size_t row = directions_; row < figures.size(); ++row)
    results[0].features.push_back(direction(row));
  return results;
}

template DeviationRows::DeviationRows(Native&, const DeviationOptions&, std::size_t);
template DeviationRows::DeviationRows(Simulator&, const DeviationOptions&, std::size_t);
template void DeviationRows::measure(Native&, std::size_t, const Array<Segment>&,
                                     const Array<Segment>&) const;
template void DeviationRows::measure(Simulator&, std::size_t, const Array<Segment>&,
                                     const Array<Segment>&) const;
template std::vector<DeviationResult> DeviationRows::unload(Native&) const;
template std::vector<DeviationResult> DeviationRows::unload(Simulator&) const;

}  // namespace lockstep::detail
