// Which pixels of an image are set.
#include <lockstep/geometry/mask.hpp>

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/masks/contours.hpp>
#include <lockstep/geometry/formats/masks/masks.hpp>
#include <lockstep/pram/detail/float_mode.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep {
namespace detail {
namespace {

constexpr std::size_t most_listed_labels = 12;

void check_mask(const Source& source, const Pixels& pixels, const MaskOptions& options) {
  for (const double step : {options.spacing.rows, options.spacing.columns}) {
    if (step >= 1e-100 && step <= 1e100) continue;
    source.fail(Diagnostic{"mask_option",
                           "`spacing` must be positive, from 1e-100 to 1e100, and not {given:g}",
                           {{"given", step}}});
  }
  if (options.threshold && !options.labels.empty()) {
    source.fail(Diagnostic{"mask_option", "give either `label` or `threshold`"});
  }
  if (options.threshold && is_nan(*options.threshold)) {
    source.fail(Diagnostic{"mask_option", "`threshold` must be a number"});
  }
  if (pixels.rows == 0 || pixels.columns == 0) source.fail("the mask has no rows or no columns");
  if (pixels.rows > max_pixels / pixels.columns) source.fail(pixels_refusal);
}

[[noreturn]] void refuse_pixel(const Source& source, std::size_t row, std::size_t column,
                               double value) {
  source.fail(
      Diagnostic{is_nan(value) ? "mask_nan" : "mask_fraction",
                 "the pixel [{i}, {j}] is {value:.6g}, which is neither set nor unset",
                 {{"i", row}, {"j", column}, {"value", is_nan(value) ? std::abs(value) : value}},
                 is_nan(value) ? "replace such pixels, as with numpy.nan_to_num"
                               : "for probabilities, give `threshold=0.5`"});
}

/// `labels` are the values but 0, or the first of them.
void warn_of_labels(const std::set<double>& labels, bool is_empty, const MaskOptions& options,
                    ShapeBuilder& builder) {
  if (labels.empty()) return;
  const requests::Fields facts = {
      {"labels", fmt::format("{}{}", fmt::join(labels, ", "),
                             labels.size() == most_listed_labels ? ", ..." : "")},
      {"first", *labels.begin()},
      {"wanted", fmt::format("{}", fmt::join(options.labels, " or "))}};
  if (options.labels.empty() && labels.size() > 1) {
    builder.warn(
        {"mask_labels", "the labels {labels} are traced as one", facts,
         "choose one or more, as in `label={first}`, or give `threshold=0` for all above 0"});
  } else if (is_empty) {
    builder.warn(
        {"mask_label_absent", "no pixel has the label {wanted}; there is only {labels}", facts});
  }
}

}  // namespace

void add_mask(const Source& source, const Pixels& pixels, ShapeBuilder& builder) {
  const MaskOptions options = builder.options().mask.value_or(MaskOptions());
  check_mask(source, pixels, options);
  Bitmap bitmap({pixels.rows, pixels.columns, options.spacing});
  std::set<double> labels;
  const auto is_chosen = [&](double value) {
    if (options.threshold) return value > *options.threshold;
    if (value != 0 && labels.size() < most_listed_labels) labels.insert(value);
    return options.labels.empty() ? value != 0 : std::ranges::count(options.labels, value) > 0;
  };
  double last = 0;  // Most pixels repeat the one before.
  bool is_set = is_chosen(last);
  for (std::size_t row = 0; row < pixels.rows; ++row) {
    poll_interruption();
    for (std::size_t column = 0; column < pixels.columns; ++column) {
      if (const double value = pixels.at(row, column); value != last) {
        const bool is_label = is_finite(value) && value == std::floor(value);
        if (options.threshold ? is_nan(value) : !is_label) {
          refuse_pixel(source, row, column, value);
        }
        last = value;
        is_set = is_chosen(value);
      }
      bitmap.is_set[bitmap.place(row, column)] = is_set ? 1 : 0;
    }
  }
  builder.set_mask(bitmap.frame);
  builder.know_polygons();
  builder.call_features("mask");
  builder.add_feature(0, 1);
  add_contours(bitmap, builder);
  warn_of_labels(labels, builder.size() == 0, options, builder);
}

}  // namespace detail

Shape trace_mask(const Pixels& pixels, const MaskOptions& options, const std::string& name) {
  const detail::FloatModeScope standard_mode;
  const ReadOptions reading{.mask = options};
  detail::ShapeBuilder builder(name, reading);
  detail::add_mask({name, {}}, pixels, builder);
  return std::move(builder).finish();
}

}  // namespace lockstep
