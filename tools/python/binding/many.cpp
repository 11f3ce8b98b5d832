// The functions of geometry/many.hpp, in the plane or on the globe.
#include <array>
#include <stdexcept>
#include <string>

#include <lockstep/geometry/globe.hpp>

#include "binding.hpp"

namespace lockstep::python {
namespace {

std::vector<std::span<const Segment>> features_in(const SegmentRows& rows, const Offsets& offsets) {
  const std::span<const Segment> segments = segments_of(rows);
  const auto starts = rows_of<const std::size_t>(offsets);
  std::vector<std::span<const Segment>> features;
  features.reserve(starts.size());
  for (std::size_t i = 1; i < starts.size(); ++i) {
    if (starts[i] < starts[i - 1] || starts[i] > segments.size()) {
      throw std::invalid_argument("the features' starts must rise within their segments");
    }
    features.push_back(segments.subspan(starts[i - 1], starts[i] - starts[i - 1]));
  }
  return features;
}

std::vector<std::vector<Ring>> rings_by_feature(const SegmentRows& rows, const Offsets& offsets,
                                                const RingRows& given) {
  const auto starts = rows_of<const std::size_t>(offsets);
  const auto known = rings_in(given);
  const std::vector<Ring> all = known ? *known : closed_lines(segments_of(rows), starts);
  std::vector<std::vector<Ring>> rings;
  for (std::size_t i = 1; i < starts.size(); ++i)
    rings.push_back(rings_among(all, starts[i - 1], starts[i] - starts[i - 1]));
  return rings;
}

/// Two lists of features, and how to compare them.
struct Comparison {
  SegmentRows a;
  Offsets starts_of_a;
  SegmentRows b;
  Offsets starts_of_b;
  nb::dict options;
  std::size_t threads;
  Globe globe;
  RingRows rings_of_a;
  RingRows rings_of_b;
  Surface surface{ellipsoid_of(globe)};
  std::vector<requests::Diagnostic> warnings{};

  [[nodiscard]] requests::Field checked(const char* question = "nearest") const {
    return requests::checked(requests::question_named(question).options,
                             from_python("", options).items);
  }

  template <class Work>
  auto run(const Work& work, const char* question = "nearest") {
    const requests::Field known = checked(question);
    ManyOptions settings = requests::many_options(known);
    const nb::gil_scoped_release unlocked;
    std::array<std::vector<std::vector<Ring>>, 2> rings;
    if (known["filled"].is_true()) {
      settings.rings_of_a = rings[0] = rings_by_feature(a, starts_of_a, rings_of_a);
      settings.rings_of_b = rings[1] = rings_by_feature(b, starts_of_b, rings_of_b);
    }
    Native machine(threads);
    std::array lists = {features_in(a, starts_of_a), features_in(b, starts_of_b)};
    std::vector<std::vector<Segment>> joined;
    const auto name_of = [](std::size_t i) {
      return "the feature at position " + std::to_string(i);
    };
    for (const std::size_t side : {0, 1}) {
      if (auto warning = requests::keep_lines(lists.at(side), joined, known, ellipsoid_of(globe),
                                              side == 0 ? "a" : "b", name_of))
        warnings.push_back(*warning);
    }
    return work(machine, lists[0], lists[1], settings);
  }
};

auto as_row(std::vector<double> distances) {
  const std::size_t size = distances.size();
  return to_numpy<double>(std::move(distances), {size});
}

auto pairs(Comparison& comparison, const ArrayOf<const std::int64_t, -1, 2>& positions) {
  return as_row(
      comparison.run([&](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return comparison.surface.pair_distances(machine, a, b,
                                                 rows_of<const FeaturePair>(positions), options);
      }));
}

nb::tuple deviations(Comparison& comparison, const ArrayOf<const std::int64_t, -1, 2>& positions) {
  const DeviationOptions settings = requests::deviation_options(comparison.checked("pairs"));
  const auto measure = [&](Native& machine, FeatureList a, FeatureList b, const ManyOptions&) {
    return requests::figures_of_pairs(
        comparison.surface.pair_deviations(machine, a, b, rows_of<const FeaturePair>(positions),
                                           settings),
        settings, comparison.globe.has_value(),
        [&](const requests::Diagnostic& warning) { comparison.warnings.push_back(warning); });
  };
  return to_python(comparison.run(measure, "pairs"));
}

auto matrix(Comparison& comparison) {
  return as_row(
      comparison.run([&](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return comparison.surface.distance_matrix(machine, a, b, options);
      }));
}

nb::tuple nearest(Comparison& comparison, std::size_t k) {
  const std::vector<SimilarFeature> found =
      comparison.run([&](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return comparison.surface.most_similar(machine, a, b, k, options);
      });
  std::vector<std::int64_t> positions(found.size());
  std::vector<double> distances(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    positions[i] = static_cast<std::int64_t>(found[i].feature);  // `no_feature` becomes −1.
    distances[i] = found[i].distance;
  }
  return nb::make_tuple(to_numpy<std::int64_t>(std::move(positions), {found.size()}),
                        as_row(std::move(distances)));
}

/// A row of two positions and the bits of a distance for each pair.
auto within(Comparison& comparison) {
  std::vector<SimilarPair> found =
      comparison.run([&](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return comparison.surface.all_within(machine, a, b, options);
      });
  const std::size_t count = found.size();
  return to_numpy<std::int64_t>(std::move(found), {count, 3});
}

auto boxes(const SegmentRows& rows, const Offsets& starts, const Globe& globe) {
  std::vector<BoxInSpace> all = [&] {
    const nb::gil_scoped_release unlocked;
    return boxes_in_space(ellipsoid_of(globe).value(), features_in(rows, starts));
  }();
  const std::size_t count = all.size();
  return to_numpy<double>(std::move(all), {count, 7});
}

}  // namespace

void bind_many(nb::module_& module) {
  using namespace nb::literals;
  module.def("boxes_in_space", &boxes);
  module.def("check_pairs",
             [](const nb::dict& options) { requests::check_pairs(from_python("", options)); });
  nb::class_<Comparison>(module, "Comparison")
      .def(nb::init<SegmentRows, Offsets, SegmentRows, Offsets, nb::dict, std::size_t, Globe,
                    RingRows, RingRows>(),
           "a"_a, "starts_of_a"_a, "b"_a, "starts_of_b"_a, "options"_a, "threads"_a,
           "globe"_a.none(), "rings_of_a"_a.none(), "rings_of_b"_a.none())
      .def("pairs", &pairs)
      .def("deviations", &deviations)
      .def("matrix", &matrix)
      .def("nearest", &nearest)
      .def("within", &within)
      .def("most_partners",
           [](const Comparison& it) {
             const std::size_t k = requests::most_partners(it.checked());
             return k == no_feature ? std::nullopt : std::optional(k);
           })
      .def("warnings", [](const Comparison& it) { return to_python(it.warnings); })
      .def("error", [](const Comparison& it) { return it.surface.error().value_or(0); });
}

}  // namespace lockstep::python
