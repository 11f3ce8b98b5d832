#include <lockstep/geometry/request/masks.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/request/deviation_tables.hpp>
#include <lockstep/geometry/request/feature_rows.hpp>
#include <lockstep/geometry/request/pictures/geojson_writer.hpp>
#include <lockstep/geometry/shape_parts.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace detail {
namespace {

bool is_empty_mask(const Shape& shape) { return shape.mask && shape.segments.empty(); }

double outline_length(std::span<const Segment> segments) {
  double length = 0;
  for (const auto& [from, to] : segments) length += std::hypot(to.x - from.x, to.y - from.y);
  return length;
}

/// The figures of two shapes of which one or both are empty masks, under the usual keys.
class EmptyScores {
 public:
  explicit EmptyScores(const Answering& run)
      : run_(run),
        limit_(run.options["within"].if_given()),
        are_both_(is_empty_mask(run.a) && is_empty_mask(run.b)),
        distance_(are_both_ ? NAN : INFINITY) {}

  void add_hausdorff() const {
    if (limit_) {
      const bool is_within = distance_ <= *limit_;
      run_.add(is_within ? "Hausdorff distance: at most {limit}"
                         : "Hausdorff distance: not at most {limit}",
               {{"within", is_within}, {"limit", limit_}});
    } else {
      run_.add("Hausdorff distance: {distance:g}", {distance("distance")});
    }
    run_.add("", {{"a_to_b", Fields{distance("distance")}},
                  is_directed() ? Field() : Field("b_to_a", Fields{distance("distance")}),
                  run_.options["engine"],
                  {"handed_over", 0}});
  }

  void add_deviation() const {
    run_.add("Every distance: {distance:g}", {direction("a_to_b", run_.a)}, {distance("distance")});
    if (!is_directed()) {
      run_.add("", {direction("b_to_a", run_.b), distance("assd"), distance("masd"),
                    distance("hd95"), share("surface_dice")});
    }
    run_.add(limit_ ? "Every share within {limit}: {share:g}" : "", {{"limit", limit_}},
             {share("share")});
    if (const auto required = run_.options["require_share"].if_given()) {
      const bool is_reached = !are_both_ && *required == 0;
      run_.add(is_reached ? "The required share is reached" : "The required share is not reached",
               {{"required_share", required}, {"share_reached", is_reached}});
    }
  }

  void add_features(Answer& answer) const {
    const DeviationOptions settings = deviation_options(run_.options);
    const std::vector<Feature> features = features_of(run_.a);
    DirectedDeviation row;
    const double cell = run_.request.form == Form::json ? NAN : distance_;  // NaN becomes null.
    row.mean = row.rms = row.max = cell;
    row.percentiles.assign(settings.percentiles.size(), cell);
    if (limit_) row.share_within = are_both_ ? NAN : 0;
    std::vector rows(features.size(), row);
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].length = outline_length(features[i].segments);
    const std::vector signs(run_.options["signed"].is_true() ? rows.size() : 0,
                            SignedDeviation{cell, cell, cell});
    answer.figures = figures_of_features(rows, signs, settings);
    if (run_.request.form == Form::text) answer.table = rows_as_csv(answer.figures, features);
    if (run_.request.form == Form::json) add_rows(answer.result, answer.figures, features);
  }

  void explain() const {
    const bool is_a = is_empty_mask(run_.a);
    run_.add("", {{"empty_mask", are_both_ ? "both" : is_a ? "A" : "B"}});
    run_.request.warn(
        are_both_
            ? Diagnostic{"empty_masks",
                         "the masks {a} and {b} are both empty, so every figure is not a number",
                         {{"a", run_.a.name}, {"b", run_.b.name}}}
            : Diagnostic{"empty_mask",
                         "the mask is empty, so every distance is infinite and every share is 0",
                         {{"shape", (is_a ? run_.a : run_.b).name}}});
  }

 private:
  [[nodiscard]] bool is_directed() const { return run_.options["directed"].is_true(); }

  /// JSON has numbers for neither infinity nor NaN.
  [[nodiscard]] Field figure(std::string_view key, double value) const {
    const bool is_null = run_.request.form == Form::json && value != 0;
    return is_null ? Field(key, "null", Field::Kind::encoded) : Field(key, value);
  }
  [[nodiscard]] Field distance(std::string_view key) const { return figure(key, distance_); }
  [[nodiscard]] Field share(std::string_view key) const {
    return limit_ ? figure(key, are_both_ ? NAN : 0) : Field();
  }

  [[nodiscard]] Field direction(std::string_view key, const Shape& source) const {
    Field percentiles("percentiles", Fields());
    const DeviationOptions settings = deviation_options(run_.options);
    for (const double percent : settings.percentiles) {
      percentiles.items.push_back(distance(json_number(percent)));
    }
    const Field with_sign("signed", {distance("mean"), distance("min"), distance("max")});
    return {key,
            {{"length", outline_length(source.segments)},
             distance("mean"),
             distance("rms"),
             distance("max"),
             percentiles,
             share("share_within"),
             {"pieces", 0},
             run_.options["signed"].is_true() ? with_sign : Field()}};
  }

  const Answering& run_;
  std::optional<double> limit_;
  bool are_both_;
  double distance_;
};

/// All of the other shape lies beyond any limit.
void write_all_as_beyond(std::ostream& out, const Request& request) {
  const Shape &a = request.shapes.front(), &b = request.shapes.back();
  const bool is_from_a = !is_empty_mask(a) || request.options["directed"].is_true();
  GeoJsonWriter writer(out, a.crs.empty() ? b.crs : a.crs);
  for (const Feature& line : lines_of(is_from_a ? a : b)) {
    writer.feature(
        fmt::format(R"("shape":"{}","name":{},"length":{},"max":null)", is_from_a ? "A" : "B",
                    json_string(line.name), json_number(outline_length(line.segments))),
        path_geometry(vertices_of(line.segments)));
  }
  writer.finish();
}

}  // namespace

void check_mask_sizes(const Shape& a, const Shape& b, const Warn& warn) {
  if (!a.mask || !b.mask) return;
  const auto extent = [](const MaskFrame& frame) {
    return Point{static_cast<double>(frame.columns) * frame.spacing.columns,
                 static_cast<double>(frame.rows) * frame.spacing.rows};
  };
  const auto words = [](const MaskFrame& frame) {
    return fmt::format("{} × {} pixels of {:g} × {:g}", frame.rows, frame.columns,
                       frame.spacing.rows, frame.spacing.columns);
  };
  constexpr double rounding = 1e-4;  // Of a spacing in a header.
  const Point p = extent(*a.mask), q = extent(*b.mask);
  if (std::abs(p.x - q.x) <= rounding * p.x && std::abs(p.y - q.y) <= rounding * p.y) return;
  warn({"mask_sizes",
        "{a} has {of_a}, but {b} has {of_b}, and they are aligned at their first pixels",
        {{"a", a.name}, {"b", b.name}, {"of_a", words(*a.mask)}, {"of_b", words(*b.mask)}},
        "if they show the same region, give each its own `spacing`"});
}

bool answer_for_empty_mask(const Question& question, const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const auto empty = std::ranges::find_if(run.request.shapes, is_empty_mask);
  if (empty == run.request.shapes.end()) return false;
  if (question.is_by_feature) {
    request.warn(empty_mask_among_features(empty->name));
    return false;
  }
  if (question.name != "hausdorff" && question.name != "deviation") {
    throw InputError(Diagnostic{"empty_mask",
                                "the mask is empty, so {question} has no answer",
                                {{"shape", empty->name}, {"question", question.name}}});
  }
  run.on_machine([](auto&) {});  // So that the result has a time and a cost like any other.
  const EmptyScores scores(run);
  question.name == "hausdorff" ? scores.add_hausdorff() : scores.add_deviation();
  if (run.options["per_feature"].is_true()) scores.add_features(answer);
  scores.explain();
  return true;
}

}  // namespace detail

requests::Diagnostic requests::empty_mask_among_features(std::string_view shape) {
  return {"empty_mask",
          "a mask is empty, and so gets no figures here",
          {{"shape", shape}},
          "hausdorff and deviation score it as a miss"};
}

void requests::write_file(const Option& file, std::ostream& out, const Request& request,
                          const Answer& answer) {
  const bool is_table = file.name != "svg" &&
                        (request.options["per_feature"].is_true() || request.options["measure"]);
  if (is_table || std::ranges::none_of(request.shapes, detail::is_empty_mask)) {
    return file.write(out, request, answer);
  }
  if (file.name != "svg") return detail::write_all_as_beyond(out, request);
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width="420" height="40">)"
         R"(<rect width="420" height="40" fill="white"/>)"
         R"(<text x="10" y="25" font-family="sans-serif" font-size="14">)"
         "A mask is empty, so there is no distance to draw.</text></svg>\n";
}

}  // namespace lockstep
