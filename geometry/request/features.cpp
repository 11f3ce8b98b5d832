// Feature against feature: `pairs` and `nearest`.
#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/many.hpp>
#include <lockstep/geometry/request/match_rows.hpp>
#include <lockstep/geometry/request/run.hpp>

namespace lockstep {
namespace detail {
namespace {

/// The features of one input. One that is merged into an earlier keeps its place, empty.
class Side {
 public:
  Side(const Shape& shape, const Request& request)
      : features(features_of(shape)),
        is_merged(features.size()),
        next_(features.size(), no_feature) {
    const std::string& field = request.options["on"].text;
    for (std::size_t i = field.empty() ? 0 : size(); i-- > 0;) {
      if (!features[i].is_named) continue;
      next_[i] = std::exchange(first_.try_emplace(features[i].name, no_feature).first->second, i);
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
    const bool needs_lines = request.options["measure"].text == "frechet";
    for (const Feature& feature : features) {
      list.push_back(feature.segments);
      if (!needs_lines || after_gap(feature.segments) == nullptr) continue;
      throw InputError(Diagnostic{"not_one_line",
                                  "{feature} has several lines, but the Fréchet distance needs one",
                                  {{"shape", shape.name}, {"feature", printable(feature.name)}}});
    }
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

 private:
  void merge() {
    for (std::size_t i = 0; i < size(); ++i) {
      if (next_[i] == no_feature) continue;
      std::vector<Segment>& all = joined_.emplace_back();
      for (std::size_t j = i; j != no_feature; j = std::exchange(next_[j], no_feature)) {
        const std::span<const Segment> part = std::exchange(features[j].segments, {});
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

std::vector<MatchRow> pair_rows(const Answering& run, const Side& a, const Side& b,
                                const ManyOptions& settings) {
  std::vector<MatchRow> rows;
  std::vector<FeaturePair> pairs;
  std::vector<bool> is_taken = b.is_merged;
  const bool is_by_order = !run.options["on"];
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a.is_merged[i]) continue;
    std::size_t j = is_by_order ? i : b.first_like(a.features[i]);
    if (j >= b.size()) rows.push_back({i, no_feature, NAN});
    for (; j < b.size(); j = b.next_like(j)) {
      rows.push_back({i, j, NAN});
      pairs.push_back({i, j});
      is_taken[j] = true;
    }
  }
  std::vector<double> distances;
  run.on_machine(
      [&](auto& machine) { distances = pair_distances(machine, a.list, b.list, pairs, settings); });
  auto next = distances.begin();
  for (MatchRow& row : rows) {
    if (row.b != no_feature) row.distance = *next++;
  }
  for (std::size_t j = 0; j < b.size(); ++j) {
    if (!is_taken[j]) rows.push_back({no_feature, j, NAN});
  }
  return rows;
}

std::vector<MatchRow> nearest_rows(const Answering& run, const Side& a, const Side& b,
                                   const ManyOptions& settings) {
  const std::size_t k = std::min<std::size_t>(run.options["k"].count, b.distinct());
  std::vector<SimilarFeature> found;
  run.on_machine(
      [&](auto& machine) { found = most_similar(machine, a.list, b.list, k, settings); });
  std::vector<MatchRow> rows;
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (a.is_merged[i / k] || (found[i].feature == no_feature && i % k > 0)) continue;
    rows.push_back({i / k, found[i].feature, found[i].distance});
  }
  return rows;
}

template <auto rows_of>
void answer(const Request& request, Answer& answer) {
  const Answering run(request, answer);
  const Side a(run.a, request);
  const Side b(run.b, request);

  answer.rows = rows_of(run, a, b, many_options(run.options));
  run.add("Features: {of_a} in {A}, and {of_b} in {B}.", {run.options["measure"]},
          {{"of_a", a.distinct()}, {"of_b", b.distinct()}});
  const auto only_a = std::ranges::count(answer.rows, no_feature, &MatchRow::b);
  const auto only_b = std::ranges::count(answer.rows, no_feature, &MatchRow::a);
  if (only_a + only_b > 0) request.warn(without_partner(only_a, only_b));
  if (request.form == Form::text) answer.table = rows_as_csv(answer.rows, a.features, b.features);
  if (request.form == Form::json) add_rows(answer.result, answer.rows, a.features, b.features);
}

std::vector<Option> options_with(const char* help_of_field) {
  using enum Option::Kind;
  return {{"measure", choice, "The distance", {"hausdorff", "frechet"}, "hausdorff"},
          {"directed", flag, "The Hausdorff distance from A to B only"},
          {"on", text, help_of_field},
          {"repeats",
           choice,
           "Features that share a value of `on` count as one, or give every combination",
           {"merge", "combine"},
           "merge"}};
}

}  // namespace

Question pairs_question() {
  return {"pairs", "Measure feature against feature, by order or by a field",
          options_with("Pair features by this attribute or column, not by order"),
          answer<pair_rows>};
}

Question nearest_question() {
  std::vector<Option> options = options_with("Name features by this attribute or column");
  options.push_back(integer_option("k", "How many for each", 1, 1, max_array_size));
  return {"nearest", "Find for each feature of A the most similar ones of B", options,
          answer<nearest_rows>};
}

}  // namespace detail

ManyOptions requests::many_options(const Field& options) {
  return {options["measure"].text == "frechet" ? Measure::frechet : Measure::hausdorff,
          options["directed"].is_true()};
}

requests::Diagnostic requests::without_partner(std::size_t of_a, std::size_t of_b) {
  return {"no_partner",
          "features without a partner: {of_a} of A, and {of_b} of B",
          {{"of_a", of_a}, {"of_b", of_b}}};
}

}  // namespace lockstep
