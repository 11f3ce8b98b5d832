// From a request's inputs to shapes that may be compared.
#include <unistd.h>

#include <algorithm>
#include <array>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/landmarks.hpp>
#include <lockstep/geometry/formats/common/units.hpp>
#include <lockstep/geometry/formats/dispatch/recognise.hpp>
#include <lockstep/geometry/formats/dispatch/unsettled.hpp>
#include <lockstep/geometry/formats/gis/datum.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>
#include <lockstep/geometry/formats/gis/metres.hpp>
#include <lockstep/geometry/formats/gis/settle_crs.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>
#include <lockstep/geometry/request/masks.hpp>
#include <lockstep/geometry/request/run.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace detail {
namespace {

/// Whether an input is geometry itself. A file of that name wins.
bool is_typed(const std::string& input) {
  if (access(input.c_str(), F_OK) == 0) return false;
  const std::string_view text = trim(input);
  // Without an extension, "map (2)" is more likely misspelt WKT than a missing file.
  const bool names_a_file = format_named(extension_of(text)).has_value();
  return text.starts_with('{') || text.starts_with("[[") || text.starts_with("[{") ||
         starts_like_hex_wkb(text) ||
         (!names_a_file && (starts_like_wkt(text) || resembles_wkt(text)));
}

void pass_on_warnings(Shape& shape, const Warn& warn) {
  for (const Diagnostic& warning : std::exchange(shape.diagnostics, {})) warn(warning);
}

void require_field(const Shape& shape, const std::string& field) {
  for (std::size_t entry = 0; entry < shape.features.entries(); ++entry) {
    if (!shape.features.given_name(entry).empty()) return;
  }
  throw InputError(
      Diagnostic{"no_such_field",
                 "no feature has a value in the field {field}; names of fields are case-sensitive",
                 {{"shape", shape.name}, {"field", quote(field)}}});
}

/// A single `input_crs` is meant for the input without a system. It replaces an implied system only
/// if there is nothing else that it could mean.
bool takes_input_crs(const Shape& shape, const Shape& other, const Fields& given) {
  if (given.size() != 1 || shape.crs.empty()) return true;
  return shape.crs_is_implied && (crs_code(given[0].text).empty() || other.crs_is_implied);
}

/// Where a diagnostic advises `crs=auto` and that would be refused, it gets other advice.
Diagnostic with_working_advice(Diagnostic said, const Question& question, const Request& request) {
  if (!contains(said.remedy, "`crs=auto`")) return said;
  const auto obstacle = obstacle_to_metres(
      request.shapes, !question.is_by_feature || request.options["filled"].is_true());
  if (!obstacle) return said;
  const std::string other_way =
      said.remedy.substr(std::min(said.remedy.find(", or `input_crs`"), said.remedy.size()));
  if (obstacle->code == "too_wide") {
    said.remedy = said.code == "different_systems"
                      ? "give `crs=EPSG:n` to project both to one"
                      : "the data is too wide for one plane; " + obstacle->remedy;
  } else if (obstacle->code == "no_system") {
    said.facts.emplace_back("without_system", obstacle->facts.front().text);
    said.remedy += ", and name the system of {without_system} with `input_crs`";
  } else if (obstacle->code == "needs_gdal") {
    said.remedy =
        "this build cannot project, so convert the data to EPSG:4326 first, as with ogr2ogr or "
        "GeoPandas, and then give `crs=auto`";
  } else {
    said.remedy.clear();
  }
  if (!said.remedy.empty() && !contains(said.remedy, other_way)) said.remedy += other_way;
  return said;
}

void settle_crs(const Question& question, Request& request) {
  std::vector<Shape>& shapes = request.shapes;
  const Fields& given = request.reading["input_crs"].items;
  const std::array takes = {takes_input_crs(shapes.front(), shapes.back(), given),
                            takes_input_crs(shapes.back(), shapes.front(), given)};
  const std::string single = given.size() == 1 ? crs_code(given[0].text) : "";
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    Shape& shape = shapes[i];
    const Fields facts = {{"input", shape.name}, {"crs", crs_name(shape.crs)}, {"given", single}};
    const bool differs = !single.empty() && !shape.crs.empty() && shape.crs != single;
    if (differs && takes[i]) {
      request.warn(
          {"implied_system_replaced",
           "{input} implies longitude and latitude, but is read in {given} as `input_crs` says",
           facts});
    } else if (differs && !takes[1 - i]) {
      request.warn({"input_crs_ignored", "`input_crs` is ignored for {input}, which is in {crs}",
                    facts,
                    shape.crs_is_implied ? "to replace that, give it once for each input" : ""});
    }
    if (takes[i]) apply_input_crs(shape, read_options(request.reading, i, shapes.size()));
  }
  if (is_automatic(request.reading["crs"].text)) return bring_to_metres(question, request);
  apply_crs(shapes, request.reading["crs"].text);
  for (Shape& shape : shapes) {
    check_scale(shape);
    pass_on_warnings(shape, [&](const Diagnostic& warning) {
      request.warn(with_working_advice(warning, question, request));
    });
  }
}

}  // namespace

std::string unit_of(const Request& request) {
  const Shape& located =
      request.shapes.front().crs.empty() ? request.shapes.back() : request.shapes.front();
  if (located.geographic) return std::string(angle_unit(located.crs));
  if (located.crs.empty()) return unit_symbol(request.shapes.front(), request.shapes.back());
  const std::string unit =
      is_automatic(request.reading["crs"].text) ? "metre" : unit_if_known(located.crs);
  return unit == "metre" ? "m" : unit;
}

void describe_inputs(const Answering& run) {
  const Shape &a = run.a, &b = run.b;
  const Shape& located = a.crs.empty() ? b : a;
  if (run.request.globe) {
    run.add("Reference system: {name}, with lengths in metres on its ellipsoid.",
            {{"crs", located.crs}, {"unit", "metre"}}, {{"name", crs_name(located.crs)}});
  } else if (!located.crs.empty()) {
    const std::string unit = is_automatic(run.request.reading["crs"].text) ? "metre"
                             : located.geographic                          ? ""
                                                  : unit_if_known(located.crs);
    run.add(located.geographic ? "Reference system: {name}, so lengths are in {angles}."
            : unit.empty()     ? "Reference system: {name}."
                               : "Reference system: {name}, whose unit is the {unit}.",
            {{"crs", located.crs}, unit.empty() ? Field() : Field("unit", unit)},
            {{"name", crs_name(located.crs)}, {"angles", angle_unit(located.crs)}});
  }
  if (const auto error = std::max(a.scale_error, b.scale_error)) {
    run.add("Its scale is off by up to {percent:.3g}% at the data.", {{"scale_error", error}},
            {{"percent", 100 * *error}});
  }
  if (const Field& unit = run.request.reading["unit"]; unit && located.crs.empty()) {
    run.add("Lengths are in {unit}.", {unit});
  }
  run.add("", {{"tolerance", std::max(a.tolerance, b.tolerance)}});
  for (const Shape& shape : run.request.shapes) {
    if (!shape.tolerance) continue;
    run.add("The curves of {name} are flattened to a tolerance of {tolerance}.", {},
            {{"name", shape.name}, {"tolerance", shape.tolerance}});
  }
}

}  // namespace detail

namespace requests {

void read_inputs(const Question& question, std::span<const std::string> inputs, Request& request) {
  const detail::FloatModeScope standard_mode;
  const std::size_t count = question.inputs.size();
  if (inputs.size() != count)
    throw InputError(fmt::format("{} takes {} inputs", question.name, count));
  if (std::ranges::count(inputs, "-") > 1)
    throw InputError("only one of the inputs can be standard input");
  request.shapes.clear();
  for (std::size_t i = 0; i < count; ++i) {
    ReadOptions options = read_options(request.reading, i, count);
    options.threads = request.threads;
    const Field& on = request.options["on"];
    options.name_field = question.is_by_feature ? detail::value_for(on, i, count)
                         : i == 0               ? on.text
                                                : "";
    const bool is_geometry = detail::is_typed(inputs[i]);
    // A single format is meant for standard input if that is read, and never for typed geometry.
    const bool is_for_other = is_geometry || (count == 2 && inputs[1 - i] == "-");
    if (request.reading["format"].items.size() == 1 && is_for_other) {
      options.format.clear();
      if (!request.reading["mask"].is_true()) options.mask.reset();
    }
    Shape& shape = request.shapes.emplace_back(
        is_geometry ? detail::parse_unsettled(inputs[i], question.inputs[i], options)
                    : detail::read_unsettled(inputs[i], options));
    detail::pass_on_warnings(shape, request.warn);
    if (!options.name_field.empty()) detail::require_field(shape, options.name_field);
  }
  detail::settle_crs(question, request);
  const Shape &a = request.shapes.front(), &b = request.shapes.back();
  if (request.reading["mask"].is_true() && !a.mask && !b.mask) {
    request.warn({"no_mask", "`mask` is ignored, as no input is an array, a grid or an image"});
  }
  try {
    check_together(a, b, request.warn);
  } catch (const InputError& error) {
    throw InputError(detail::with_working_advice(error.diagnostic(), question, request));
  }
  for (const Field& layer : request.reading["layer"].items) {
    if (layer.text.empty() || layer.text == a.layer || layer.text == b.layer) continue;
    throw InputError(Diagnostic{
        "no_such_layer",
        count == 1 ? "{a} has no layer '{layer}'" : "neither {a} nor {b} has a layer '{layer}'",
        {{"a", a.name}, {"b", b.name}, {"layer", layer.text}}});
  }
}

Shape read_as_it_is(std::string_view input, const std::string& name, const ReadOptions& options) {
  const detail::FloatModeScope standard_mode;
  Shape shape = name.empty() ? detail::read_unsettled(std::string(input), options)
                             : detail::parse_unsettled(input, name, options);
  detail::apply_input_crs(shape, options);
  return shape;
}

void bring_to_metres(const Question& question, Request& request) {
  if (question.is_by_feature && !request.options["filled"].is_true()) {
    request.globe = detail::bring_to_globe(request.shapes);
  } else {
    project_to_metres(request.shapes);
  }
  for (Shape& shape : request.shapes) detail::pass_on_warnings(shape, request.warn);
}

void set_features(Shape& shape, std::span<const std::size_t> starts,
                  std::span<const std::string> names) {
  shape.features = {};
  shape.features.set_noun("position");
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (starts[i] > shape.segments.size() || (i == 0 ? starts[i] > 0 : starts[i] < starts[i - 1])) {
      throw InputError("the features' starts must rise from 0 within their segments");
    }
    shape.features.add(starts[i], i, i < names.size() ? std::string_view(names[i]) : "");
  }
}

void set_crs(Shape& shape, const std::string& crs, bool is_known_geographic) {
  const std::string code = crs.find_first_of("[{=") == crs.npos ? detail::crs_code(crs) : "";
  shape.crs = code.empty() ? crs : code;
  shape.geographic = is_known_geographic || detail::is_geographic(shape.crs);
  if (shape.geographic) shape.warn(detail::in_degrees(shape.crs));
}

std::vector<Point> landmarks_of(std::span<const Segment> segments) {
  return detail::landmarks(segments);
}

void set_scale(Shape& shape, std::span<const double> factors) {
  detail::check_scale(shape, factors);
}

void check_shift(Shape& shape, const std::string& target, double metres) {
  detail::warn_of_shift(shape, target, metres);
}

Diagnostic with_heights(std::string_view shape) {
  Diagnostic warning = detail::heights_are_dropped();
  warning.facts.emplace_back("shape", shape);
  return warning;
}

void check_together(const Shape& a, const Shape& b, const Warn& warn,
                    std::optional<bool> is_same_system) {
  detail::require_one_system(a, b, is_same_system);
  detail::check_mask_sizes(a, b, warn);
  if (const auto units = detail::unit_mismatch(a, b)) warn(*units);
  const Shape& located = a.crs.empty() ? b : a;
  if (a.crs.empty() == b.crs.empty() || located.geographic) return;
  warn({"assumed_system",
        "{input} declares no reference system, and is taken to be in {crs} too",
        {{"input", (a.crs.empty() ? a : b).name}, {"crs", detail::crs_name(located.crs)}}});
}

}  // namespace requests
}  // namespace lockstep
