// The measures of one pair of shapes, and their pictures. Results are tuples in the order of the
// members of the C++ results.
#include <algorithm>
#include <chrono>
#include <optional>
#include <string>
#include <tuple>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/match.hpp>
#include <lockstep/geometry/shape_parts.hpp>

#include "binding.hpp"
#include "pictures/pictures.hpp"

namespace lockstep::python {
namespace {

using Limit = std::optional<double>;
using Xy = std::tuple<double, double>;

Xy xy(Point point) { return {point.x, point.y}; }
Point point(const Xy& xy) { return {std::get<0>(xy), std::get<1>(xy)}; }

using Farthest = std::tuple<double, Xy, Xy, Index, Index>;

Farthest plain(const DirectedDistance& found) {
  return {found.distance, xy(found.from), xy(found.to), found.from_segment, found.to_segment};
}

DirectedDistance restored(const Farthest& found) {
  return {std::get<0>(found), point(std::get<1>(found)), point(std::get<2>(found))};
}

auto plain(const DirectedDeviation& found) {
  return std::tuple(found.length, found.mean, found.rms, found.max, found.percentiles,
                    found.share_within, found.weightless_points, found.pieces);
}

template <class T>
auto plain(const std::optional<T>& found) {
  return found ? std::optional(plain(*found)) : std::nullopt;
}

/// Two shapes, and the machine that is to measure them.
struct Job {
  SegmentRows rows_of_a;
  SegmentRows rows_of_b;
  std::string model;  ///< Empty for the native machine.
  std::size_t processors;
  std::size_t threads;

  [[nodiscard]] std::span<const Segment> a() const { return segments_of(rows_of_a); }
  [[nodiscard]] std::span<const Segment> b() const { return segments_of(rows_of_b); }

  /// The result, the milliseconds, and the cost as JSON if it was simulated.
  template <class Work>
  auto run(const Stop& stop, const Work& work) const {
    const nb::gil_scoped_release unlocked;
    const auto timed = [&](auto& machine) {
      stop.watch(machine);
      const auto start = std::chrono::steady_clock::now();
      auto result = work(machine);
      const std::chrono::duration<double, std::milli> time =
          std::chrono::steady_clock::now() - start;
      return std::tuple(std::move(result), time.count(), std::optional<std::string>());
    };
    if (model.empty()) {
      Native machine(threads);
      return timed(machine);
    }
    const auto known = std::ranges::find(model_names, model);
    if (known == model_names.end()) throw std::invalid_argument("there is no such machine");
    Simulator machine(processors, static_cast<Model>(known - model_names.begin()));
    auto all = timed(machine);
    std::get<2>(all) = to_json(machine.cost());
    return all;
  }
};

HausdorffOptions hausdorff_options(bool by_voronoi, bool directed) {
  return {by_voronoi ? Engine::voronoi : Engine::automatic, directed};
}

FrechetOptions frechet_options(bool is_parallel) {
  return {is_parallel ? FrechetEngine::parallel : FrechetEngine::automatic};
}

auto run_hausdorff(const Job& job, const Stop& stop, bool by_voronoi, bool directed) {
  return job.run(stop, [&](auto& machine) {
    const auto found =
        hausdorff(machine, job.a(), job.b(), hausdorff_options(by_voronoi, directed));
    return std::tuple(found.distance, plain(found.a_to_b), plain(found.b_to_a), found.handed_over);
  });
}

auto run_hausdorff_within(const Job& job, const Stop& stop, double limit, bool directed) {
  return job.run(stop, [&](auto& machine) {
    return hausdorff_within(machine, job.a(), job.b(), limit, hausdorff_options(false, directed))
        .within;
  });
}

auto run_frechet(const Job& job, const Stop& stop, bool is_parallel) {
  return job.run(stop, [&](auto& machine) {
    const std::vector<Point> a = vertices_of(job.a(), "a");
    const auto found = frechet(machine, a, vertices_of(job.b(), "b"), frechet_options(is_parallel));
    return std::tuple(found.distance, xy(found.from), xy(found.to));
  });
}

auto run_frechet_within(const Job& job, const Stop& stop, double limit) {
  return job.run(stop, [&](auto& machine) {
    const std::vector<Point> a = vertices_of(job.a(), "a");
    return frechet_within(machine, a, vertices_of(job.b(), "b"), limit);
  });
}

auto run_deviation(const Job& job, const Stop& stop, const std::vector<double>& percentiles,
                   Limit within, bool directed) {
  return job.run(stop, [&](auto& machine) {
    const auto found = deviation(machine, job.a(), job.b(), {percentiles, within, directed});
    return std::tuple(plain(found.a_to_b), plain(found.b_to_a), found.assd, found.masd, found.hd95,
                      found.surface_dice);
  });
}

auto run_match(const Job& job, const Stop& stop, Motion motion, bool directed, Limit gap,
               Limit min_scale, Limit max_scale, std::uint64_t budget) {
  return job.run(stop, [&](auto& machine) {
    const auto found =
        match(machine, job.a(), job.b(), {motion, directed, gap, min_scale, max_scale, budget});
    const auto [xx, xy, yx, yy, dx, dy] = found.transform;
    return std::tuple(std::tuple(xx, xy, yx, yy, dx, dy), found.distance, found.lower_bound,
                      found.gap, found.is_within_gap, found.boxes, found.full_queries);
  });
}

/// Two shapes with their names.
struct Drawing {
  SegmentRows rows_of_a;
  std::string name_of_a;
  SegmentRows rows_of_b;
  std::string name_of_b;

  [[nodiscard]] tools::NamedShape a() const { return {segments_of(rows_of_a), name_of_a}; }
  [[nodiscard]] tools::NamedShape b() const { return {segments_of(rows_of_b), name_of_b}; }
};

std::string draw_hausdorff(const Drawing& drawing, const Farthest& a_to_b,
                           const std::optional<Farthest>& b_to_a) {
  return tools::hausdorff_picture(drawing.a(), drawing.b(), restored(a_to_b),
                                  b_to_a ? std::optional(restored(*b_to_a)) : std::nullopt);
}

std::string draw_frechet(const Drawing& drawing, double distance, const Xy& from, const Xy& to) {
  return tools::frechet_picture(drawing.a(), drawing.b(), {distance, point(from), point(to)});
}

std::string draw_deviation(const Drawing& drawing, double mean, double rms, double max, Limit share,
                           Limit within) {
  return tools::deviation_picture(drawing.a(), drawing.b(),
                                  {.mean = mean, .rms = rms, .max = max, .share_within = share},
                                  within);
}

}  // namespace

void bind_measures(nb::module_& module) {
  using namespace nb::literals;
  nb::enum_<Motion>(module, "Motion")
      .value("translation", Motion::translation)
      .value("rigid", Motion::rigid)
      .value("similarity", Motion::similarity);
  nb::class_<Job>(module, "Job")
      .def(nb::init<SegmentRows, SegmentRows, std::string, std::size_t, std::size_t>())
      .def("hausdorff", &run_hausdorff)
      .def("hausdorff_within", &run_hausdorff_within)
      .def("frechet", &run_frechet)
      .def("frechet_within", &run_frechet_within)
      .def("deviation", &run_deviation, "stop"_a, "percentiles"_a, "within"_a.none(), "directed"_a)
      .def("match", &run_match, "stop"_a, "motion"_a, "directed"_a, "gap"_a.none(),
           "min_scale"_a.none(), "max_scale"_a.none(), "budget"_a);
  const nb::call_guard<nb::gil_scoped_release> unlocked;
  nb::class_<Drawing>(module, "Drawing")
      .def(nb::init<SegmentRows, std::string, SegmentRows, std::string>())
      .def("hausdorff", &draw_hausdorff, "a_to_b"_a, "b_to_a"_a.none(), unlocked)
      .def("frechet", &draw_frechet, unlocked)
      .def("deviation", &draw_deviation, "mean"_a, "rms"_a, "max"_a, "share"_a.none(),
           "within"_a.none(), unlocked);
}

}  // namespace lockstep::python
