#include "cli/shape_inputs.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/units.hpp>
#include <lockstep/geometry/formats/dispatch/recognise.hpp>
#include <lockstep/geometry/formats/dispatch/unsettled.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>
#include <lockstep/geometry/formats/gis/settle_crs.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep::tools {
namespace {

/// Whether an argument is geometry itself. A file of that name wins.
bool is_typed(const std::string& argument) {
  if (access(argument.c_str(), F_OK) == 0) return false;
  const std::string_view text = detail::trim(argument);
  // Without an extension, "map (2)" is more likely misspelt WKT than a missing file.
  const bool names_a_file = detail::format_named(detail::extension_of(text)).has_value();
  return text.starts_with('{') || text.starts_with("[[") || text.starts_with("[{") ||
         detail::starts_like_hex_wkb(text) ||
         (!names_a_file && (detail::starts_like_wkt(text) || detail::resembles_wkt(text)));
}

void warn(std::string_view text) { fmt::print(stderr, "warning: {}\n", text); }

Rows rows_named(const std::string& name) {
  if (name.empty() || name == "auto") return Rows::automatic;
  if (name == "points" || name == "runs") return name == "points" ? Rows::points : Rows::runs;
  throw std::invalid_argument(
      fmt::format("--rows: {} is none of auto, points and runs", detail::quote(name)));
}

std::optional<std::size_t> count_of_rows(const std::string& text) {
  if (text.empty() || text == "auto") return std::nullopt;
  if (text.size() < 10 && std::ranges::all_of(text, detail::is_digit)) return std::stoul(text);
  throw std::invalid_argument(
      fmt::format("--skip-rows: {} is neither auto nor a whole number", detail::quote(text)));
}

}  // namespace

std::string ShapeInputs::value_for(std::size_t input, const std::vector<std::string>& values,
                                   std::string_view option) const {
  if (values.size() > shapes_.size()) {
    throw std::invalid_argument(fmt::format(
        "give {} once{}", option, shapes_.size() == 1 ? "" : " for both inputs, or once for each"));
  }
  return values.empty() ? "" : values[std::min(input, values.size() - 1)];
}

void ShapeInputs::declare(Arguments& arguments, std::vector<std::string> names) {
  labels_ = std::move(names);
  arguments_.resize(labels_.size());
  shapes_.resize(labels_.size());
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    arguments.text(labels_[i], arguments_[i],
                   "A file (WKT, WKB, JSON, CSV, SVG, DXF, GIS), - for standard input, or WKT");
  }
  Arguments reading = arguments.group(
      labels_.size() == 1 ? "Reading"
                          : "Reading (options up to --input-crs may be given once for each input)");
  reading.texts("--format", formats_,
                "auto, wkt, wkb, geojson, csv, svg, polyline, polyline6, gdal, or an extension");
  reading.texts("--layer", layers_, "The layer of a file that has several");
  reading.texts("--columns", columns_, "Names for a table's columns, such as id,x,y");
  reading.texts("--skip-rows", skipped_rows_,
                "How many lines stand above a table's header or data");
  reading.texts("--rows", rows_, "How rows of x and y are joined: auto, points, or runs of one id");
  reading.texts("--input-crs", input_crs_,
                "The reference system of an input that has none; 'none' for plain coordinates");
  reading.text("--crs", crs_, "Project the input: auto for metres, or a system such as EPSG:27700");
  reading.choice("--unit", unit_, {"mm", "cm", "m", "km", "in", "ft"},
                 "Convert drawings that state their unit to this one");
  reading.length("--tolerance", tolerance_,
                 "How far segments may stray from curves (default: at most 1e-5 of the size)");
  reading.choice("--decimal-mark", decimal_mark_, {"auto", "point", "comma"},
                 "Of the numbers in a table");
}

ReadOptions ShapeInputs::options_for(std::size_t input, std::size_t threads) const {
  ReadOptions options{.format = value_for(input, formats_, "--format"),
                      .layer = value_for(input, layers_, "--layer"),
                      .columns = value_for(input, columns_, "--columns"),
                      .tolerance = tolerance_,
                      .input_crs = value_for(input, input_crs_, "--input-crs"),
                      .crs = crs_,
                      .threads = threads,
                      .rows = rows_named(value_for(input, rows_, "--rows")),
                      .skip_rows = count_of_rows(value_for(input, skipped_rows_, "--skip-rows")),
                      .unit = unit_,
                      .name_field = name_field_};
  if (decimal_mark_ != "auto") {
    options.decimal_mark = decimal_mark_ == "point" ? DecimalMark::point : DecimalMark::comma;
  }
  // A single --format is meant for standard input if that is read, and never for typed geometry.
  const bool is_for_other =
      formats_.size() == 1 &&
      ((arguments_[other(input)] == "-" && other(input) != input) || is_typed(arguments_[input]));
  if (options.format == "auto" || is_for_other) options.format.clear();
  return options;
}

const std::vector<Shape>& ShapeInputs::read(std::size_t threads) {
  if (std::count(arguments_.begin(), arguments_.end(), "-") > 1) {
    throw std::invalid_argument("only one of the inputs can be standard input");
  }
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    const ReadOptions options = options_for(i, threads);
    shapes_[i] = is_typed(arguments_[i])
                     ? detail::parse_unsettled(arguments_[i], labels_[i], options)
                     : detail::read_unsettled(arguments_[i], options);
    for (const std::string& warning : shapes_[i].warnings) warn(warning);
  }
  settle_crs();
  check_pair();
  return shapes_;
}

/// A single --input-crs is meant for the input without a system. It replaces an implied system only
/// if there is nothing else that it could mean.
bool ShapeInputs::takes_input_crs(std::size_t input) const {
  if (input_crs_.size() != 1 || shapes_[input].crs.empty()) return true;
  const bool is_none = detail::crs_code(input_crs_[0]).empty();
  return shapes_[input].crs_is_implied && (is_none || shapes_[other(input)].crs_is_implied);
}

void ShapeInputs::settle_crs() {
  const std::array takes = {takes_input_crs(0), takes_input_crs(other(0))};
  std::array<std::size_t, 2> printed{};
  const std::string single = input_crs_.size() == 1 ? detail::crs_code(input_crs_[0]) : "";
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    Shape& shape = shapes_[i];
    if (!single.empty() && !shape.crs.empty() && shape.crs != single) {
      if (takes[i]) {
        warn(fmt::format("{} implies longitude and latitude, but is read in {} as --input-crs says",
                         shape.name, single));
      } else if (!takes[other(i)]) {
        warn(fmt::format(
            "--input-crs is ignored for {}, which is in {}{}", shape.name,
            detail::crs_name(shape.crs),
            shape.crs_is_implied ? "; to replace that, give it once for each input" : ""));
      }
    }
    printed[i] = shape.warnings.size();
    if (takes[i]) detail::apply_input_crs(shape, options_for(i, 0));
  }
  detail::apply_crs(shapes_, crs_);
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    Shape& shape = shapes_[i];
    detail::check_scale(shape);
    for (std::size_t k = printed[i]; k < shape.warnings.size(); ++k) warn(shape.warnings[k]);
  }
}

void ShapeInputs::check_pair() const {
  const Shape& a = shapes_.front();
  const Shape& b = shapes_.back();
  require_same_crs(a, b);
  if (const std::string units = detail::unit_mismatch(a, b); !units.empty()) warn(units);
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    const Shape& partner = shapes_[other(i)];
    if (!shapes_[i].crs.empty() || partner.crs.empty() || partner.geographic) continue;
    warn(fmt::format("{} declares no reference system, and is taken to be in {} too",
                     shapes_[i].name, detail::crs_name(partner.crs)));
  }
  for (const std::string& layer : layers_) {
    if (layer.empty() || layer == a.layer || layer == b.layer) continue;
    if (shapes_.size() == 1) throw InputError(fmt::format("{} has no layer '{}'", a.name, layer));
    throw InputError(fmt::format("neither {} nor {} has a layer '{}'", a.name, b.name, layer));
  }
}

void ShapeInputs::describe(Report& report) const {
  const Shape& a = shapes_.front();
  const Shape& b = shapes_.back();
  if (const Shape& located = a.crs.empty() ? b : a; !located.crs.empty()) {
    report.field("crs", json_string(located.crs));
    const std::string unit = located.geographic ? "" : detail::unit_if_known(located.crs);
    if (!unit.empty()) report.field("unit", json_string(unit));
    report.line(fmt::format(
        "Reference system: {}{}{}.", detail::crs_name(located.crs),
        located.geographic ? fmt::format(", so lengths are in {}", detail::angle_unit(located.crs))
                           : "",
        unit.empty() ? "" : ", whose unit is the " + unit));
  }
  if (a.scale_error || b.scale_error) {
    const double error = std::max(a.scale_error.value_or(0), b.scale_error.value_or(0));
    report.field("scale_error", json_number(error));
    report.line(fmt::format("Its scale is off by up to {:.3g}% at the data.", 100 * error));
  }
  if (!unit_.empty() && a.crs.empty() && b.crs.empty()) {
    report.field("unit", json_string(unit_));
    report.line(fmt::format("Lengths are in {}.", unit_));
  }
  if (a.tolerance || b.tolerance) {
    report.field("tolerance",
                 json_number(std::max(a.tolerance.value_or(0), b.tolerance.value_or(0))));
  }
  for (const Shape& shape : shapes_) {
    if (!shape.tolerance) continue;
    report.line(fmt::format("The curves of {} are flattened to a tolerance of {}.", shape.name,
                            *shape.tolerance));
  }
}

}  // namespace lockstep::tools
