// lockstep pairs and lockstep nearest: feature against feature.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <unordered_map>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/many.hpp>
#include <lockstep/geometry/shape_parts.hpp>
#include <lockstep/pram/json.hpp>

#include "cli/match_rows.hpp"
#include "cli/shape_inputs.hpp"
#include "command/machine_options.hpp"

namespace lockstep::tools {
namespace {

struct CommandOptions {
  ShapeInputs inputs;
  std::string measure = "hausdorff";
  bool directed = false;
  std::string field;
  std::uint64_t k = 1;
  MachineOptions machine{"native"};
};

/// The features of one input. With a field, those that share a value are one.
class Side {
 public:
  Side(const Shape& shape, const CommandOptions& options) : features_(features_of(shape)) {
    if (!options.field.empty()) join_by_name(shape, options.field);
    list_.reserve(features_.size());
    for (const Feature& feature : features_) {
      list_.push_back(feature.segments);
      if (options.measure == "frechet") require_one_line(shape, feature);
    }
  }

  [[nodiscard]] std::size_t size() const { return features_.size(); }
  [[nodiscard]] FeatureList list() const { return list_; }
  [[nodiscard]] std::string_view name(std::size_t i) const { return features_[i].name; }
  [[nodiscard]] std::size_t partner_of(const Side& other, std::size_t i) const {
    const auto found = positions_.find(other.features_[i].name);
    return found != positions_.end() && other.features_[i].is_named ? found->second : no_feature;
  }

 private:
  static void require_one_line(const Shape& shape, const Feature& feature) {
    const auto is_gap = [](const Segment& one, const Segment& next) { return one.to != next.from; };
    if (std::ranges::adjacent_find(feature.segments, is_gap) == feature.segments.end()) return;
    throw InputError(fmt::format("{}: {} has several lines, but the Fréchet distance needs one",
                                 shape.name, detail::printable(feature.name)));
  }

  void join_by_name(const Shape& shape, const std::string& field) {
    std::vector<Feature> distinct;
    for (Feature& feature : features_) {
      const std::size_t first =
          feature.is_named ? positions_.try_emplace(feature.name, distinct.size()).first->second
                           : distinct.size();
      if (first == distinct.size()) {
        distinct.push_back(std::move(feature));
        continue;
      }
      std::span<const Segment>& so_far = distinct[first].segments;
      auto& all = joined_.try_emplace(first, so_far.begin(), so_far.end()).first->second;
      all.insert(all.end(), feature.segments.begin(), feature.segments.end());
      so_far = all;
    }
    if (positions_.empty()) {
      throw InputError(
          fmt::format("{}: no feature has a value in the field {}; names of fields are "
                      "case-sensitive",
                      shape.name, detail::quote(field)));
    }
    if (!joined_.empty()) {
      fmt::print(stderr, "warning: {}: features with the same {} count as one; {} such value{}\n",
                 shape.name, detail::quote(field), joined_.size(), joined_.size() == 1 ? "" : "s");
    }
    features_ = std::move(distinct);
  }

  std::vector<Feature> features_;
  std::vector<std::span<const Segment>> list_;
  std::unordered_map<std::string, std::size_t> positions_;
  std::unordered_map<std::size_t, std::vector<Segment>> joined_;
};

/// Reads the inputs, runs `compute` on the chosen machine, and prints the rows that it returns.
template <class Compute>
ExitStatus run(CommandOptions& options, const char* command, Output output,
               const Compute& compute) {
  options.inputs.name_features_by(options.field);
  const auto& shapes = options.inputs.read(options.machine.threads());
  const Side a(shapes[0], options);
  const Side b(shapes[1], options);
  const ManyOptions settings{options.measure == "frechet" ? Measure::frechet : Measure::hausdorff,
                             options.directed};
  const std::size_t n = shapes[0].segments.size() + shapes[1].segments.size();
  std::vector<MatchRow> rows;
  const auto [compute_ms, cost] = options.machine.timed(
      {command, n, n}, [&](auto& machine) { rows = compute(machine, a, b, settings); });

  Report report;
  report.field("measure", json_string(options.measure));
  const auto only_a = std::ranges::count(rows, std::string_view(), &MatchRow::b);
  const auto only_b = std::ranges::count(rows, std::string_view(), &MatchRow::a);
  report.line(fmt::format("Features: {} in {}, and {} in {}.", a.size(), shapes[0].name, b.size(),
                          shapes[1].name));
  if (only_a + only_b > 0) {
    fmt::print(stderr, "warning: features without a partner: {} of A, and {} of B\n", only_a,
               only_b);
  }
  options.inputs.describe(report);
  options.machine.describe(report, compute_ms, cost);
  print_matches(rows, report, output);
  return ExitStatus::success;
}

ExitStatus run_pairs(CommandOptions& options, Output output) {
  return run(options, "pairs", output,
             [&](auto& machine, const Side& a, const Side& b, const ManyOptions& settings) {
               std::vector<FeaturePair> pairs;
               std::vector<MatchRow> rows(a.size());
               std::vector<bool> is_taken(b.size());
               for (std::size_t i = 0; i < a.size(); ++i) {
                 const std::size_t partner = options.field.empty() ? i : b.partner_of(a, i);
                 rows[i] = {a.name(i), partner < b.size() ? b.name(partner) : "", NAN};
                 if (partner >= b.size()) continue;
                 pairs.push_back({i, partner});
                 is_taken[partner] = true;
               }
               const auto distances = pair_distances(machine, a.list(), b.list(), pairs, settings);
               for (std::size_t k = 0; k < pairs.size(); ++k)
                 rows[pairs[k].a].distance = distances[k];
               for (std::size_t j = 0; j < b.size(); ++j) {
                 if (!is_taken[j]) rows.push_back({"", b.name(j), NAN});
               }
               return rows;
             });
}

ExitStatus run_nearest(CommandOptions& options, Output output) {
  return run(
      options, "nearest", output,
      [&](auto& machine, const Side& a, const Side& b, const ManyOptions& settings) {
        const std::size_t k = std::min<std::size_t>(options.k, b.size());
        const auto found = most_similar(machine, a.list(), b.list(), k, settings);
        std::vector<MatchRow> rows;
        for (std::size_t i = 0; i < found.size(); ++i) {
          const auto [feature, distance] = found[i];
          if (feature == no_feature && i % k > 0) continue;
          rows.push_back({a.name(i / k), feature == no_feature ? "" : b.name(feature), distance});
        }
        return rows;
      });
}

std::shared_ptr<CommandOptions> declare_common(Arguments& arguments, const char* help_of_field) {
  const auto options = std::make_shared<CommandOptions>();
  options->inputs.declare(arguments, {"A", "B"});
  arguments.choice("--measure", options->measure, {"hausdorff", "frechet"}, "The distance");
  arguments.flag("--directed", options->directed, "The Hausdorff distance from A to B only");
  arguments.text("--on", options->field, help_of_field);
  options->machine.declare(arguments);
  return options;
}

const AddCommand pairs({"pairs",
                        "Measure feature against feature, by order or by a field",
                        {"lockstep pairs old.geojson new.geojson --on road_id",
                         "lockstep pairs a.wkt b.wkt --measure frechet"},
                        [](Arguments& arguments) -> Action {
                          const auto options = declare_common(
                              arguments, "Pair features by this attribute or column, not by order");
                          return [options](Output output) { return run_pairs(*options, output); };
                        }});

const AddCommand nearest({"nearest",
                          "Find for each feature of A the most similar ones of B",
                          {"lockstep nearest old.geojson new.geojson --k 3",
                           "lockstep nearest stops.csv routes.geojson --directed"},
                          [](Arguments& arguments) -> Action {
                            const auto options = declare_common(
                                arguments, "Name features by this attribute or column");
                            arguments.integer("--k", options->k, 1, max_array_size,
                                              "How many for each (default: 1)");
                            return
                                [options](Output output) { return run_nearest(*options, output); };
                          }});

}  // namespace
}  // namespace lockstep::tools
