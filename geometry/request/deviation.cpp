// How far two shapes lie apart on the whole.
#include <algorithm>
#include <cmath>

#include <lockstep/geometry/request/areas.hpp>
#include <lockstep/geometry/request/deviation_tables.hpp>
#include <lockstep/geometry/request/feature_rows.hpp>
#include <lockstep/geometry/request/pictures/geojson_writer.hpp>
#include <lockstep/geometry/request/pictures/pictures.hpp>
#include <lockstep/geometry/shape_parts.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep::detail {
namespace {

/// Stretches that go on from segment to segment within a feature become one line.
void write_stretches(GeoJsonWriter& writer, const Shape& source, const Shape& target,
                     std::string_view letter, double limit) {
  const std::vector<Feature> features = features_of(source);
  std::size_t feature = 0;
  std::vector<Point> line;
  double length = 0;
  double max = 0;
  const auto end_line = [&] {
    if (line.empty()) return;
    writer.feature(
        fmt::format(R"("shape":"{}","name":{},"length":{},"max":{})", letter,
                    json_string(features[feature].name), json_number(length), json_number(max)),
        path_geometry(line));
    line.clear();
    length = max = 0;
  };
  for_each_stretch_beyond(source.segments, target.segments, limit, [&](const StretchBeyond& next) {
    const auto [from, to] = next.part;
    if (!line.empty() && line.back() != from) end_line();
    const auto end_of = [&](std::size_t i) { return std::to_address(features[i].segments.end()); };
    for (; &source.segments[next.segment] >= end_of(feature); ++feature) end_line();
    if (line.empty()) line.push_back(from);
    if (from != to) line.push_back(to);
    length += std::hypot(to.x - from.x, to.y - from.y);
    max = std::max(max, next.max);
  });
  end_line();
}

void write_map(std::ostream& out, const Request& request, const Answer& answer) {
  const Shape &a = request.shapes[0], &b = request.shapes[1];
  GeoJsonWriter writer(out, a.crs.empty() ? b.crs : a.crs);
  if (request.options["per_feature"].is_true()) {
    const std::vector<Feature> features = features_of(a);
    const std::vector<Ring> rings = a.rings.value_or(std::vector<Ring>());
    for (std::size_t i = 0; i < features.size(); ++i) {
      const std::span<const Segment> own = features[i].segments;
      writer.feature(
          row_as_json(answer.figures, features, i),
          geometry_of(own, rings_among(rings, own.data() - a.segments.data(), own.size())));
    }
  } else {
    const double limit = request.options["within"].number;
    write_stretches(writer, a, b, "A", limit);
    if (!request.options["directed"].is_true()) write_stretches(writer, b, a, "B", limit);
  }
  writer.finish();
}

std::string row(std::string_view label, std::optional<double> value) {
  return value ? fmt::format("\n  {:<16} {:.12g}", label, *value) : "";
}

void add_direction(const Answering& run, bool is_from_a, const DirectedDeviation& found,
                   const std::optional<SignedDeviation>& with_sign,
                   const DeviationOptions& settings) {
  const Shape& source = is_from_a ? run.a : run.b;
  if (found.weightless_points > 0) {
    Diagnostic warning = without_weight(found.weightless_points);
    warning.facts.emplace_back("shape", source.name);
    run.request.warn(warning);
  }
  std::string lines = found.length > 0 ? "{title}, along the length {length:.12g} of {source}:"
                                       : "{title}, over the {points} point{s} of {source}:";
  lines += row("mean", found.mean) + row("RMS", found.rms);
  Fields percentiles;
  for (std::size_t i = 0; i < found.percentiles.size(); ++i) {
    percentiles.emplace_back(json_number(settings.percentiles[i]), found.percentiles[i]);
    lines += row("percentile " + percentiles.back().name, found.percentiles[i]);
  }
  lines += row("maximum", found.max);
  lines += row(fmt::format("share within {}", settings.within.value_or(0)), found.share_within);
  Field of_sign;
  if (with_sign) {
    of_sign = {"signed",
               {{"mean", with_sign->mean}, {"min", with_sign->min}, {"max", with_sign->max}}};
    for (const Field& field : of_sign.items) lines += row("signed " + field.name, field.number);
  }
  run.add_object({is_from_a ? "a_to_b" : "b_to_a",
                  {{"length", found.length},
                   {"mean", found.mean},
                   {"rms", found.rms},
                   {"max", found.max},
                   {"percentiles", percentiles},
                   {"share_within", found.share_within},
                   {"pieces", found.pieces},
                   of_sign}},
                 lines,
                 {{"title", is_from_a ? "A to B" : "B to A"},
                  {"source", source.name},
                  {"points", source.segments.size()},
                  {"s", source.segments.size() == 1 ? "" : "s"}});
}

void add_verdict(const Answering& run, const DeviationResult& found, double required) {
  constexpr double rounding_of_sums = 1e-12;
  const double least = std::min(found.a_to_b.share_within.value_or(0),
                                found.b_to_a.value_or(found.a_to_b).share_within.value_or(0));
  const bool is_reached = least >= required - rounding_of_sums;
  run.add(is_reached ? "Share within {limit}: at least {required_share}"
                     : "Share within {limit}: less than {required_share}",
          {{"required_share", required}, {"share_reached", is_reached}},
          {{"limit", run.options["within"].number}});
}

void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  DeviationOptions settings = deviation_options(run.options);
  const bool has_rows = run.options["per_feature"].is_true();
  if (run.options["geojson"] && !settings.within && !has_rows) {
    throw InputError(Diagnostic{
        "bad_option", "`geojson` has nothing to write", {}, "add `within`, or `per_feature`"});
  }
  const std::vector<Feature> features = has_rows ? features_of(run.a) : std::vector<Feature>();
  std::vector<std::size_t> starts;
  starts.reserve(features.size());
  for (const Feature& feature : features)
    starts.push_back(feature.segments.data() - run.a.segments.data());
  settings.feature_starts = starts;
  DeviationResult found;
  std::vector<SignedDeviation> signs_of_features;
  const RequestedAreas areas(request, "signed");
  areas.warn_if_no_polygon(settings.directed ? 1 : 0);
  std::array<std::optional<SignedDeviation>, 2> with_sign;
  run.on_machine([&](auto& machine) {
    if (run.options["signed"].is_true()) {
      with_sign[0] = signed_deviation(machine, run.a.segments, areas[1]);
      signs_of_features = signed_deviations(machine, run.a.segments, starts, areas[1]);
      try {
        if (!settings.directed) with_sign[1] = signed_deviation(machine, run.b.segments, areas[0]);
      } catch (InvalidRing& error) {
        error.set = 0;
        throw;
      }
    }
    found = deviation(machine, run.a.segments, run.b.segments, settings);
  });
  add_direction(run, true, found.a_to_b, with_sign[0], settings);
  if (found.b_to_a) {
    add_direction(run, false, *found.b_to_a, with_sign[1], settings);
    if ((found.a_to_b.length > 0) != (found.b_to_a->length > 0)) {
      request.warn({"points_alone",
                    "one shape is points alone, and has no weight in assd and surface_dice"});
    }
    const Fields both = {{"assd", found.assd},
                         {"masd", found.masd},
                         {"hd95", found.hd95},
                         {"surface_dice", found.surface_dice}};
    std::string lines = "Both:";
    for (const Field& field : both) lines += row(field.name, field.if_given());
    run.add(lines, both);
  }
  run.add("", {{"limit", settings.within}});
  if (const Field& share = run.options["require_share"]) add_verdict(run, found, share.number);
  if (!has_rows) return;
  answer.figures = figures_of_features(found.features, signs_of_features, settings);
  if (request.form == Form::text) answer.table = rows_as_csv(answer.figures, features);
  if (request.form == Form::json) add_rows(answer.result, answer.figures, features);
}

void draw(std::ostream& out, const Request& request, const Answer& answer) {
  const Shape &a = request.shapes[0], &b = request.shapes[1];
  const Field& found = answer.result["a_to_b"];
  const Field& of_sign = found["signed"];
  const SignedDeviation with_sign{of_sign["mean"].number, of_sign["min"].number,
                                  of_sign["max"].number};
  const RequestedAreas areas(request, "signed");
  out << deviation_picture(
      {a.segments, a.name}, {b.segments, b.name, areas[1].rings, unit_of(request)},
      {.mean = found["mean"].number,
       .rms = found["rms"].number,
       .max = found["max"].number,
       .share_within = found["share_within"].if_given()},
      request.options["within"].if_given(), std::nullopt, of_sign ? &with_sign : nullptr);
}

}  // namespace

Question deviation_question() {
  using enum Option::Kind;
  return {
      "deviation",
      "Measure the mean, RMS and percentiles of the distance, by length",
      {percentile_option(),
       share_within_option(),
       {.name = "require_share",
        .kind = length,
        .help = "The share, from 0 to 1, that `within` must reach in each direction (exit "
                "status 1 if not)",
        .most = 1,
        .needs = "within"},
       directed_option(),
       {"signed", flag, "Add the mean and range of a distance that is negative inside polygons"},
       {"per_feature", flag, "Add a row for each feature of A against all of B, as CSV"},
       {.name = "on",
        .kind = text,
        .help = "Name the features of A by this attribute or column",
        .needs = "per_feature"},
       file_option("svg", "Draw A, coloured by its distance, into this file", draw),
       file_option("geojson",
                   "Write the stretches that are beyond `within` into this file, or with "
                   "`per_feature` the features with their figures",
                   write_map)},
      answer};
}

}  // namespace lockstep::detail
