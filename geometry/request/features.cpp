// Feature against feature: `pairs` and `nearest`.
#include <algorithm>
#include <cmath>
#include <sstream>
#include <unordered_map>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/globe.hpp>
#include <lockstep/geometry/globe/geodesy.hpp>
#include <lockstep/geometry/request/areas.hpp>
#include <lockstep/geometry/request/deviation_tables.hpp>
#include <lockstep/geometry/request/feature_rows.hpp>
#include <lockstep/geometry/request/pictures/geojson_writer.hpp>

namespace lockstep {
namespace detail {
namespace {

/// The features of one input. One that is merged into an earlier keeps its place, empty.
class Side {
 public:
  Side(const Request& request, std::size_t input)
      : features(features_of(request.shapes[input])),
        is_merged(features.size()),
        next_(features.size(), no_feature) {
    const Shape& shape = request.shapes[input];
    const std::string field = value_for(request.options["on"], input, 2);
    for (std::size_t i = field.empty() ? 0 : size(); i-- > 0;) {
      if (!features[i].is_named) continue;
      next_[i] = std::exchange(first_.try_emplace(features[i].name, no_feature).first->second, i);
    }
    if (request.options["filled"].is_true() || request.options["geojson"]) {
      const std::vector<Ring> all = rings_of(shape);
      for (const Feature& feature : features) {
        const auto first =
            static_cast<std::size_t>(feature.segments.data() - shape.segments.data());
        rings.push_back(rings_among(all, first, feature.segments.size()));
      }
    }
    if (request.options["repeats"].text == "merge") merge();
    if (!joined_.empty()) {
      request.warn({"repeated_key",
                    "features with the same {field} count as one; {count} such value{s}",
                    {{"shape", shape.name},
                     {"field", quote(field)},
                     {"count", joined_.size()},
                     {"s", joined_.size() == 1 ? "" : "s"}}});
    }
    for (const Feature& feature : features) list.push_back(feature.segments);
    const auto name_of = [&](std::size_t i) { return printable(features[i].name); };
    if (const auto warning =
            keep_lines(list, joined_, request.options, request.globe, shape.name, name_of))
      request.warn(*warning);
  }

  [[nodiscard]] std::size_t size() const { return features.size(); }
  [[nodiscard]] std::size_t distinct() const {
    return size() - std::ranges::count(is_merged, true);
  }
  [[nodiscard]] std::size_t first_like(const Feature& other) const {
    const auto found = first_.find(other.name);
    return found != first_.end() && other.is_named ? found->second : no_feature;
  }
  [[nodiscard]] std::size_t next_like(std::size_t i) const { return next_[i]; }

  std::vector<Feature> features;
  std::vector<bool> is_merged;
  std::vector<std::span<const Segment>> list;
  std::vector<std::vector<Ring>> rings;  ///< If it is filled or drawn.

 private:
  void merge() {
    for (std::size_t i = 0; i < size(); ++i) {
      if (next_[i] == no_feature) continue;
      std::vector<Segment>& all = joined_.emplace_back();
      for (std::size_t j = i; j != no_feature; j = std::exchange(next_[j], no_feature)) {
        const std::span<const Segment> part = std::exchange(features[j].segments, {});
        if (j != i && !rings.empty()) {
          const auto shift = static_cast<Index>(all.size());
          for (const Ring& ring : std::exchange(rings[j], {}))
            rings[i].push_back({ring.begin + shift, ring.end + shift, ring.kind});
        }
        all.insert(all.end(), part.begin(), part.end());
        is_merged[j] = j != i;
      }
      features[i].segments = all;
    }
  }

  std::unordered_map<std::string_view, std::size_t> first_;
  std::vector<std::size_t> next_;
  std::vector<std::vector<Segment>> joined_;
};

/// Without the id that a reader adds to it.
std::string_view bare_name(const Feature& feature) {
  return std::string_view(feature.name).substr(0, feature.name.rfind(" (id "));
}

/// Pairs by order are suspect if most names are in both files, and not in the same places.
void check_order(std::span<const Feature> a, std::span<const Feature> b, const Warn& warn) {
  const auto is_in_step = [](const Feature& one, const Feature& other) {
    return !one.is_named || !other.is_named || bare_name(one) == bare_name(other);
  };
  const auto [of_a, of_b] = std::ranges::mismatch(a, b, is_in_step);
  if (of_a == a.end() || of_b == b.end()) return;
  std::unordered_map<std::string_view, std::size_t> places;  // Only of names that b has once.
  for (std::size_t j = 0; j < b.size(); ++j) {
    if (!b[j].is_named) continue;
    const auto [place, is_new] = places.try_emplace(bare_name(b[j]), j);
    if (!is_new) place->second = no_feature;
  }
  std::size_t shared = 0;
  std::size_t moved = no_feature;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const auto place = places.find(bare_name(a[i]));
    if (!a[i].is_named || place == places.end() || place->second == no_feature) continue;
    ++shared;
    if (place->second != i) moved = std::min(moved, i);
  }
  if (moved >= b.size() || 2 * shared <= std::min(a.size(), b.size())) return;
  warn(
      {"other_order",
       "features are paired by order, so {one} meets {other}, though both inputs have "
       "{shared} of the same names",
       {{"one", printable(a[moved].name)}, {"other", printable(b[moved].name)}, {"shared", shared}},
       "to pair by name, give the field that holds them, as in `on=name` or `on=id`"});
}

/// With no distances yet.
std::vector<MatchRow> partners(const Answering& run, const Side& a, const Side& b) {
  std::vector<MatchRow> rows;
  std::vector<bool> is_taken = b.is_merged;
  const bool is_by_order = value_for(run.options["on"], 0, 2).empty();
  if (is_by_order) check_order(a.features, b.features, run.request.warn);
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a.is_merged[i]) continue;
    std::size_t j = is_by_order ? i : b.first_like(a.features[i]);
    if (j >= b.size()) rows.push_back({i, no_feature, NAN});
    for (; j < b.size(); j = b.next_like(j)) {
      rows.push_back({i, j, NAN});
      is_taken[j] = true;
    }
  }
  for (std::size_t j = 0; j < b.size(); ++j) {
    if (!is_taken[j]) rows.push_back({no_feature, j, NAN});
  }
  return rows;
}

bool is_deviation(const Answering& run) { return run.options["measure"].text == "deviation"; }

void pair_rows(const Answering& run, const Side& a, const Side& b, Surface& surface,
               const ManyOptions& settings, Answer& answer) {
  check_pairs(run.options);
  answer.rows = partners(run, a, b);
  const auto is_pair = [](const MatchRow& row) {
    return row.a != no_feature && row.b != no_feature;
  };
  std::vector<FeaturePair> pairs;
  for (const MatchRow& row : answer.rows) {
    if (is_pair(row)) pairs.push_back({row.a, row.b});
  }
  if (!is_deviation(run)) {
    std::vector<double> distances;
    run.on_machine([&](auto& machine) {
      distances = surface.pair_distances(machine, a.list, b.list, pairs, settings);
    });
    auto next = distances.begin();
    for (MatchRow& row : answer.rows) row.distance = is_pair(row) ? *next++ : NAN;
    return;
  }
  const DeviationOptions wanted = deviation_options(run.options);
  std::vector<DeviationResult> found;
  run.on_machine([&](auto& machine) {
    found = surface.pair_deviations(machine, a.list, b.list, pairs, wanted);
  });
  const auto [columns, cells] =
      figures_of_pairs(found, wanted, run.request.globe.has_value(), run.request.warn);
  answer.figures.columns = columns;
  auto next = cells.begin();
  for (const MatchRow& row : answer.rows) {
    for (std::size_t k = 0; k < columns.size(); ++k)
      answer.figures.cells.push_back(is_pair(row) ? *next++ : NAN);
  }
}

void nearest_rows(const Answering& run, const Side& a, const Side& b, Surface& surface,
                  const ManyOptions& settings, Answer& answer) {
  const std::size_t k = std::min(most_partners(run.options), b.distinct());
  std::vector<SimilarPair> found;
  run.on_machine([&](auto& machine) {
    if (run.options["within"] && k == b.distinct()) {
      found = surface.all_within(machine, a.list, b.list, settings);
      return;
    }
    const auto table = surface.most_similar(machine, a.list, b.list, k, settings);
    for (std::size_t i = 0; i < table.size(); ++i) {
      const auto [feature, distance] = table[i];
      if (feature != no_feature) found.push_back({i / k, feature, distance});
    }
  });
  std::vector<MatchRow>& rows = answer.rows;
  auto next = found.begin();
  for (std::size_t i = 0; i < a.size(); ++i) {
    const auto first = next;
    for (; next != found.end() && next->a == i; ++next)
      rows.push_back({i, next->b, next->distance});
    if (next == first && !a.is_merged[i]) rows.push_back({i, no_feature, NAN});
  }
}

/// A row has the geometry of its feature of A, or if there is none, that of B.
std::string rows_as_map(const Answering& run, const Answer& answer, const Side& a, const Side& b) {
  std::ostringstream out;
  GeoJsonWriter writer(out, run.a.crs.empty() ? run.b.crs : run.a.crs);
  for (std::size_t i = 0; i < answer.rows.size(); ++i) {
    const MatchRow& row = answer.rows[i];
    const Side& side = row.a != no_feature ? a : b;
    const std::size_t position = row.a != no_feature ? row.a : row.b;
    writer.feature(row_as_json(answer, a.features, b.features, i),
                   geometry_of(side.features[position].segments, side.rings[position]));
  }
  writer.finish();
  return std::move(out).str();
}

template <auto rows_of>
void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const Side a(request, 0);
  const Side b(request, 1);

  Surface surface(request.globe);
  ManyOptions settings = many_options(run.options);
  if (run.options["filled"].is_true()) {
    settings.rings_of_a = a.rings;
    settings.rings_of_b = b.rings;
  }
  RequestedAreas(request, "filled").warn_if_no_polygon();
  try {
    rows_of(run, a, b, surface, settings, answer);
  } catch (const InvalidRing& error) {
    const Side& side = error.set == 0 ? a : b;
    throw in_feature(error, request.shapes.at(error.set), side.features.at(error.feature).name);
  }
  run.add("Features: {of_a} in {A}, and {of_b} in {B}.", {run.options["measure"]},
          {{"of_a", a.distinct()}, {"of_b", b.distinct()}});
  if (const std::optional<double> error = surface.error(); error && !is_deviation(run)) {
    run.add("Distances are off by up to {percent:.2g}%.", {{"scale_error", error}},
            {{"percent", 100 * *error}});
    check_error(error, request.warn);
  }
  const auto only_a = std::ranges::count(answer.rows, no_feature, &MatchRow::b);
  const auto only_b = std::ranges::count(answer.rows, no_feature, &MatchRow::a);
  // That nothing lies within a distance is an answer like any other.
  if (only_a + only_b > 0 && (!run.options["within"] || is_deviation(run)))
    request.warn(without_partner(only_a, only_b));
  if (request.form == Form::text) answer.table = rows_as_csv(answer, a.features, b.features);
  if (request.form == Form::json) add_rows(answer, a.features, b.features);
  if (run.options["geojson"]) answer.kept = rows_as_map(run, answer, a, b);
}

void write_kept_map(std::ostream& out, const Request&, const Answer& answer) {
  out << std::any_cast<const std::string&>(answer.kept);
}

std::vector<Option> options_with(const char* help_of_field) {
  using enum Option::Kind;
  return {{"measure", choice, "The distance", {"hausdorff", "frechet"}, "hausdorff"},
          {"directed", flag, "Measure from A to B only, unless by the Fréchet distance"},
          filled_option(),
          {"join_gaps", length,
           "Join a feature's parts across gaps of at most this; for `measure=frechet`"},
          {"on", texts, help_of_field + std::string("; may be given once for each input")},
          {"repeats",
           choice,
           "Features that share a value of `on` count as one, or give every combination",
           {"merge", "combine"},
           "merge"},
          file_option("geojson", "Write each row with its feature of A into this file",
                      write_kept_map)};
}

}  // namespace

Question pairs_question() {
  std::vector<Option> options =
      options_with("Pair features by this attribute or column, not by order");
  options.front().choices.emplace_back("deviation");
  for (Option option : {percentile_option(), share_within_option()}) {
    option.help += "; for `measure=deviation`";
    options.push_back(option);
  }
  return {.name = "pairs",
          .summary = "Measure feature against feature, by order or by a field",
          .options = options,
          .answer = answer<pair_rows>,
          .is_by_feature = true};
}

Question nearest_question() {
  std::vector<Option> options = options_with("Name features by this attribute or column");
  options.push_back({.name = "k",
                     .kind = Option::Kind::integer,
                     .help = "How many for each (default: 1, or with `within` all)",
                     .least = 1,
                     .most = max_array_size});
  options.push_back({"within", Option::Kind::length, "Leave out those that are farther than this"});
  return {.name = "nearest",
          .summary = "Find for each feature of A the most similar ones of B",
          .options = options,
          .answer = answer<nearest_rows>,
          .is_by_feature = true};
}

}  // namespace detail

ManyOptions requests::many_options(const Field& options) {
  return {.measure = options["measure"].text == "frechet" ? Measure::frechet : Measure::hausdorff,
          .directed = options["directed"].is_true(),
          .within = options["within"].if_given().value_or(INFINITY)};
}

void requests::check_pairs(const Field& options) {
  for (const char* option : {"percentile", "within"}) {
    if (!options[option] || options["measure"].text == "deviation") continue;
    throw InputError(Diagnostic{"bad_option",
                                "`{option}` means nothing alone",
                                {{"option", option}},
                                "add `measure=deviation`"});
  }
}

std::size_t requests::most_partners(const Field& options) {
  return options["k"] ? options["k"].count : options["within"] ? no_feature : 1;
}

void requests::check_order(const Shape& a, const Shape& b, const Warn& warn) {
  detail::check_order(features_of(a), features_of(b), warn);
}

void requests::check_error(std::optional<double> error, const Warn& warn) {
  if (!error || *error <= usual_globe_error) return;
  warn({"long_lines",
        "some lines are too long for one plane, or nearly opposite on the globe, so their "
        "Fréchet distance may be off by up to {percent:.2g}%",
        {{"percent", 100 * *error}},
        "`measure=hausdorff` has no such limit"});
}

std::optional<requests::Diagnostic> requests::keep_lines(
    std::vector<std::span<const Segment>>& features, std::vector<std::vector<Segment>>& joined,
    const Field& options, const std::optional<Ellipsoid>& globe, std::string_view shape,
    const std::function<std::string(std::size_t)>& name_of) {
  const Field& widest = options["join_gaps"];
  if (options["measure"].text != "frechet") {
    if (!widest) return std::nullopt;
    throw InputError(
        Diagnostic{"bad_option", "`join_gaps` means nothing alone", {}, "add `measure=frechet`"});
  }
  const auto geodesy = widest && globe ? std::optional<detail::Geodesy>(*globe) : std::nullopt;
  const auto is_too_wide = [&](const Segment& before, const Segment& after) {
    const Point from = before.to, to = after.from;
    return from != to && (geodesy ? geodesy->metres(geodesy->point_at(from), geodesy->point_at(to))
                                  : std::hypot(to.x - from.x, to.y - from.y)) > widest.number;
  };
  std::size_t count = 0;
  std::size_t first = no_feature;
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (detail::after_gap(features[i]) == nullptr) continue;
    if (widest && std::ranges::adjacent_find(features[i], is_too_wide) == features[i].end()) {
      features[i] = joined.emplace_back(detail::across_gaps(features[i]));
      continue;
    }
    features[i] = {};
    first = std::min(first, i);
    ++count;
  }
  if (count == 0) return std::nullopt;
  return Diagnostic{"not_one_line",
                    count == 1 ? "{feature} is not one line, and so gets no Fréchet distance"
                               : "{count} features are not one line, and so get no Fréchet "
                                 "distance; the first is {feature}",
                    {{"shape", shape}, {"feature", name_of(first)}, {"count", count}},
                    "to join the parts of a paused track, give `join_gaps` the widest gap"};
}

requests::Diagnostic requests::without_partner(std::size_t of_a, std::size_t of_b) {
  return {"no_partner",
          "features without a partner: {of_a} of A, and {of_b} of B",
          {{"of_a", of_a}, {"of_b", of_b}}};
}

}  // namespace lockstep
