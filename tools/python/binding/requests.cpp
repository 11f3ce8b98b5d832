// The functions of geometry/request.hpp.
#include <algorithm>
#include <chrono>
#include <sstream>
#include <stdexcept>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <lockstep/pram/json.hpp>

#include "binding.hpp"

namespace lockstep::python {
namespace {

using namespace requests;

/// The package's `Shape`, with its reference system as text.
struct Held {
  SegmentRows rows;
  Offsets starts;
  std::vector<std::string> names;
  std::string name;
  std::string crs;
  bool is_geographic;
  std::optional<double> unit_in_metres;
  bool is_in_pixels;
  RingRows rings;
  std::optional<MaskMembers> mask;

  [[nodiscard]] Shape copy() const {
    const std::span<const Segment> segments = segments_of(rows);
    Shape shape{.name = name,
                .segments = {segments.begin(), segments.end()},
                .unit_in_metres = unit_in_metres,
                .is_in_pixels = is_in_pixels,
                .rings = rings_in(rings)};
    if (mask) {
      const auto [height, width, of_rows, of_columns] = *mask;
      shape.mask = {height, width, {of_rows, of_columns}};
    }
    set_features(shape, rows_of<const std::size_t>(starts), names);
    set_crs(shape, crs, is_geographic);
    return shape;
  }
};

Request request_of(const Question& question, const std::vector<Held>& shapes,
                   const nb::dict& options) {
  Request request{.options = checked(question.options, from_python("", options).items)};
  const nb::gil_scoped_release unlocked;
  for (const Held& shape : shapes) request.shapes.push_back(shape.copy());
  return request;
}

/// Without `processors`, a simulated machine has the question's usual number.
nb::object answer_to(const std::string& name, const std::vector<Held>& shapes,
                     const nb::dict& options, const std::string& model, std::size_t processors,
                     std::size_t threads, const Globe& globe) {
  const Question& question = question_named(name);
  Request request = request_of(question, shapes, options);
  std::vector<Diagnostic> warnings;
  Fields spent;
  request.threads = threads;
  request.globe = ellipsoid_of(globe);
  request.warn = [&](const Diagnostic& warning) { warnings.push_back(warning); };
  request.run = [&](std::size_t, std::size_t usual, const Work& work) {
    const auto timed = [&](auto& machine) {
      using Clock = std::chrono::steady_clock;
      const auto start = Clock::now();
      work(&machine);
      spent.emplace_back("compute_ms",
                         std::chrono::duration<double, std::milli>(Clock::now() - start).count());
    };
    const auto known = std::ranges::find(model_names, model);
    if (known == model_names.end()) {
      Native machine(threads);
      return timed(machine);
    }
    Simulator machine(processors > 0 ? processors : usual,
                      static_cast<Model>(known - model_names.begin()));
    timed(machine);
    spent.emplace_back("cost", to_json(machine.cost()), Field::Kind::encoded);
  };
  Answer answer = [&] {
    const nb::gil_scoped_release unlocked;
    return ask(question, request);
  }();
  answer.result.items.insert(answer.result.items.end(), spent.begin(), spent.end());
  nb::object result = to_python(answer.result);
  result["warnings"] = to_python(warnings);
  result["notes"] = to_python(answer.notes);
  if (const std::size_t rows = answer.rows.size(); rows > 0) {
    result["rows"] = to_numpy<std::int64_t>(std::move(answer.rows), {rows, 3});
  }
  if (!answer.figures.columns.empty()) result["figures"] = to_python(std::move(answer.figures));
  return result;
}

/// The content of the question's file "svg" or "geojson". Without a `result`, it asks anew.
nb::str draw(const std::string& name, const std::vector<Held>& shapes, const nb::dict& options,
             const std::string& file, const std::optional<nb::dict>& result) {
  const Question& question = question_named(name);
  const auto option = std::ranges::find(question.options, file, &Option::name);
  if (option == question.options.end() || option->write == nullptr)
    throw std::invalid_argument(name + " writes no " + file);
  const Request request = request_of(question, shapes, options);
  Answer answer;
  if (result) answer.result = from_python("", *result);
  std::ostringstream out;
  {
    const nb::gil_scoped_release unlocked;
    if (!result) answer = ask(question, request);
    write_file(*option, out, request, answer);
  }
  return to_text(out.view());
}

auto landmarks(const SegmentRows& rows) {
  std::vector<Point> marks = [&] {
    const nb::gil_scoped_release unlocked;
    return landmarks_of(segments_of(rows));
  }();
  const std::size_t count = marks.size();
  return to_numpy<double>(std::move(marks), {count, 2});
}

nb::list check_scale(const Held& held, const std::vector<double>& factors) {
  Shape shape = held.copy();
  if (shape.geographic) return {};
  set_scale(shape, factors);
  return to_python(shape.diagnostics);
}

template <class Check>
nb::list warnings_of(const Check& check) {
  std::vector<Diagnostic> warnings;
  check([&](const Diagnostic& warning) { warnings.push_back(warning); });
  return to_python(warnings);
}

nb::list check(const Held& a, const Held& b, bool is_same_system) {
  return warnings_of(
      [&](const Warn& warn) { check_together(a.copy(), b.copy(), warn, is_same_system); });
}

/// The shapes' new segments, their globe if they stay in degrees, and the keys of the JSON.
nb::dict in_metres(const std::string& name, const std::vector<Held>& shapes) {
  const Question& question = question_named(name);
  Request request = request_of(question, shapes, nb::dict());
  nb::dict found;
  found["warnings"] = warnings_of([&](const Warn& warn) {
    const nb::gil_scoped_release unlocked;
    for (Shape& shape : request.shapes) shape.diagnostics.clear();  // They advise just this.
    request.warn = warn;
    bring_to_metres(question, request);
  });
  found["globe"] =
      request.globe ? Globe({request.globe->radius, request.globe->flattening}) : Globe();
  found["crs"] = to_text(request.shapes.front().crs);
  found["unit"] = "metre";
  found["scale_error"] =
      std::max(request.shapes.front().scale_error, request.shapes.back().scale_error);
  nb::list segments;
  for (Shape& shape : request.shapes) {
    const std::size_t count = shape.segments.size();
    segments.append(to_numpy<double>(std::move(shape.segments), {count, 4}));
  }
  found["segments"] = segments;
  return found;
}

nb::dict table_of(const std::vector<Option>& options) {
  constexpr std::array kinds = {"flag", "choice", "length", "integer", "text", "texts", "numbers"};
  nb::dict table;
  for (const Option& option : options) {
    if (option.write) continue;
    table[option.name.c_str()] =
        to_python(Field("", {{"kind", kinds.at(static_cast<std::size_t>(option.kind))},
                             {"help", filled(option.help, {})},
                             {"least", option.least},
                             {"most", option.most}}));
    table[option.name.c_str()]["choices"] = option.choices;
  }
  return table;
}

}  // namespace

void bind_requests(nb::module_& module) {
  using namespace nb::literals;
  nb::dict options;
  options["read"] = table_of(reading_options());
  for (const Question& question : questions())
    options[question.name.c_str()] = table_of(question.options);
  module.attr("options") = options;
  module.attr("models") = std::vector<std::string>(model_names.begin(), model_names.end());
  nb::class_<Held>(module, "Held")
      .def(nb::init<SegmentRows, Offsets, std::vector<std::string>, std::string, std::string, bool,
                    std::optional<double>, bool, RingRows, std::optional<MaskMembers>>(),
           "rows"_a, "starts"_a, "names"_a, "name"_a, "crs"_a, "is_geographic"_a,
           "unit_in_metres"_a.none(), "is_in_pixels"_a, "rings"_a.none(), "mask"_a.none());
  module.def("ask", &answer_to, "question"_a, "shapes"_a, "options"_a, "model"_a, "processors"_a,
             "threads"_a, "globe"_a.none());
  module.def("bring_to_metres", &in_metres);
  module.def("check_shift", [](const std::string& name, const std::string& crs,
                               const std::string& target, double metres) {
    Shape shape{.name = name, .crs = crs};
    check_shift(shape, target, metres);
    return to_python(shape.diagnostics);
  });
  module.def("check_error", [](double error) {
    return warnings_of([&](const Warn& warn) { check_error(error, warn); });
  });
  module.def("check_order", [](const Held& a, const Held& b) {
    return warnings_of([&](const Warn& warn) { check_order(a.copy(), b.copy(), warn); });
  });
  module.def("draw", &draw, "question"_a, "shapes"_a, "options"_a, "file"_a, "result"_a.none());
  module.def("landmarks", &landmarks);
  module.def("check_scale", &check_scale);
  module.def("with_heights",
             [](const std::string& shape) { return to_python(with_heights(shape)); });
  module.def("empty_mask_among_features",
             [](const std::string& shape) { return to_python(empty_mask_among_features(shape)); });
  module.def("check_alone", [](const Held& shape) { return to_python(shape.copy().diagnostics); });
  module.def("check_together", &check);
  module.def("without_partner", [](std::size_t of_a, std::size_t of_b) {
    return to_python(without_partner(of_a, of_b));
  });
}

}  // namespace lockstep::python
