#include <lockstep/geometry/request/deviation_tables.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace detail {
namespace {

void name_direction(FigureTable& table, const std::string& prefix,
                    const DeviationOptions& settings) {
  for (const char* name : {"length", "mean", "rms", "max"}) table.columns.push_back(prefix + name);
  for (const double percent : settings.percentiles)
    table.columns.push_back(prefix + "p" + json_number(percent));
  if (settings.within) table.columns.push_back(prefix + "share_within");
}

void append_direction(std::vector<double>& cells, const DirectedDeviation& found) {
  cells.insert(cells.end(), {found.length, found.mean, found.rms, found.max});
  cells.insert(cells.end(), found.percentiles.begin(), found.percentiles.end());
  if (found.share_within) cells.push_back(*found.share_within);
}

void warn_of_pairs(std::span<const DeviationResult> found, const Warn& warn) {
  std::size_t points = 0;
  std::size_t too_wide = 0;
  double error = 0;
  for (const DeviationResult& pair : found) {
    points += pair.a_to_b.weightless_points + (pair.b_to_a ? pair.b_to_a->weightless_points : 0);
    too_wide += is_finite(pair.scale_error) ? 0 : 1;
    if (is_finite(pair.scale_error)) error = std::max(error, pair.scale_error);
  }
  if (points > 0) warn(without_weight(points));
  if (error > 0.01) {
    warn({"distortion",
          "some pairs are so wide that their figures may be too great by up to {percent:.2g}%; the "
          "column scale_error has the share for each",
          {{"percent", 100 * error}}});
  }
  if (too_wide == 0) return;
  warn({"too_wide",
        "pairs that span about a hemisphere or more fit no plane, and get no figures; there {are} "
        "{count}",
        {{"are", too_wide == 1 ? "is" : "are"}, {"count", too_wide}},
        "`measure=hausdorff` has no such limit"});
}

}  // namespace

Option percentile_option() {
  return {.name = "percentile",
          .kind = Option::Kind::numbers,
          .help = "The distance within which so many percent of the length lie (default: 95)",
          .most = 100};
}

Option share_within_option() {
  return {"within", Option::Kind::length, "Give the share of the length that is at most this far"};
}

Diagnostic without_weight(std::size_t points) {
  return {"weightless_points",
          "points beside lines have no weight, and count only for the maximum; there {are} {count}",
          {{"are", points == 1 ? "is" : "are"}, {"count", points}}};
}

FigureTable figures_of_features(std::span<const DirectedDeviation> found,
                                std::span<const SignedDeviation> with_sign,
                                const DeviationOptions& settings) {
  FigureTable table;
  name_direction(table, "", settings);
  if (!with_sign.empty())
    table.columns.insert(table.columns.end(), {"signed_mean", "signed_min", "signed_max"});
  for (std::size_t i = 0; i < found.size(); ++i) {
    append_direction(table.cells, found[i]);
    if (with_sign.empty()) continue;
    table.cells.insert(table.cells.end(), {with_sign[i].mean, with_sign[i].min, with_sign[i].max});
  }
  return table;
}

}  // namespace detail

DeviationOptions requests::deviation_options(const Field& options) {
  if (options["filled"].is_true()) {
    throw InputError(
        Diagnostic{"bad_option", "the deviation has no filled form", {}, "leave out `filled`"});
  }
  DeviationOptions settings{.within = options["within"].if_given(),
                            .directed = options["directed"].is_true()};
  if (options["percentile"]) settings.percentiles.clear();
  for (const Field& percent : options["percentile"].items) {
    if (std::ranges::count(settings.percentiles, percent.number) == 0)
      settings.percentiles.push_back(percent.number);
  }
  return settings;
}

requests::FigureTable requests::figures_of_pairs(std::span<const DeviationResult> found,
                                                 const DeviationOptions& settings, bool is_on_globe,
                                                 const Warn& warn) {
  detail::warn_of_pairs(found, warn);
  FigureTable table;
  if (!settings.directed) table.columns = {"assd", "masd", "hd95"};
  if (!settings.directed && settings.within) table.columns.emplace_back("surface_dice");
  detail::name_direction(table, settings.directed ? "" : "a_to_b_", settings);
  if (!settings.directed) detail::name_direction(table, "b_to_a_", settings);
  if (is_on_globe) table.columns.emplace_back("scale_error");
  for (const DeviationResult& pair : found) {
    for (const auto& figure : {pair.assd, pair.masd, pair.hd95, pair.surface_dice}) {
      if (figure) table.cells.push_back(*figure);
    }
    detail::append_direction(table.cells, pair.a_to_b);
    if (const auto& back = pair.b_to_a) detail::append_direction(table.cells, *back);
    if (is_on_globe)
      table.cells.push_back(detail::is_nan(pair.a_to_b.max) ? NAN : pair.scale_error);
  }
  return table;
}

}  // namespace lockstep
