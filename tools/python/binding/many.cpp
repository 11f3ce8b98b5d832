// The functions of geometry/many.hpp.
#include <stdexcept>

#include <lockstep/geometry/many.hpp>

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

/// Two lists of features, and how to compare them.
struct Comparison {
  SegmentRows a;
  Offsets starts_of_a;
  SegmentRows b;
  Offsets starts_of_b;
  nb::dict options;
  std::size_t threads;

  template <class Work>
  auto run(const Work& work) const {
    const ManyOptions settings = requests::many_options(requests::checked(
        requests::question_named("pairs").options, from_python("", options).items));
    const nb::gil_scoped_release unlocked;
    Native machine(threads);
    return work(machine, features_in(a, starts_of_a), features_in(b, starts_of_b), settings);
  }
};

auto as_row(std::vector<double> distances) {
  const std::size_t size = distances.size();
  return to_numpy<double>(std::move(distances), {size});
}

auto pairs(const Comparison& comparison, const ArrayOf<const std::int64_t, -1, 2>& positions) {
  return as_row(
      comparison.run([&](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return pair_distances(machine, a, b, rows_of<const FeaturePair>(positions), options);
      }));
}

auto matrix(const Comparison& comparison) {
  return as_row(
      comparison.run([](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return distance_matrix(machine, a, b, options);
      }));
}

nb::tuple nearest(const Comparison& comparison, std::size_t k) {
  const std::vector<SimilarFeature> found =
      comparison.run([&](Native& machine, FeatureList a, FeatureList b, ManyOptions options) {
        return most_similar(machine, a, b, k, options);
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

}  // namespace

void bind_many(nb::module_& module) {
  nb::class_<Comparison>(module, "Comparison")
      .def(nb::init<SegmentRows, Offsets, SegmentRows, Offsets, nb::dict, std::size_t>())
      .def("pairs", &pairs)
      .def("matrix", &matrix)
      .def("nearest", &nearest);
}

}  // namespace lockstep::python
