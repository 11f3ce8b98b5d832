// Makes segments: from files and text, and from the vertices of many geometries.
#include <optional>
#include <stdexcept>
#include <string>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/shape_parts.hpp>

#include "binding.hpp"

namespace lockstep::python {
namespace {

using namespace nb::literals;

nb::tuple unpacked(Shape shape) {
  std::vector<std::int64_t> starts;
  nb::list names;
  for (const Feature& feature : features_of(shape)) {
    starts.push_back(feature.segments.data() - shape.segments.data());
    names.append(to_text(feature.name));
  }
  const std::size_t size = shape.segments.size();
  starts.push_back(static_cast<std::int64_t>(size));
  const std::size_t count = starts.size();
  nb::list warnings;
  for (const std::string& warning : shape.warnings) warnings.append(to_text(warning));
  return nb::make_tuple(to_numpy<double>(std::move(shape.segments), {size, 4}),
                        to_numpy<std::int64_t>(std::move(starts), {count}), names,
                        to_text(shape.crs), warnings);
}

template <class Read>
nb::tuple read_unlocked(const Read& read) {
  return unpacked([&] {
    const nb::gil_scoped_release unlocked;
    return read();
  }());
}

/// Feature f has the vertices from `firsts[f]` on, and a path ends before each vertex that `begins`
/// one. Writes at most one segment for each vertex, and returns where each feature's begin.
auto join_vertices(const ArrayOf<const double, -1, 2>& xy, const ArrayOf<const bool, -1>& begins,
                   const Offsets& firsts, const ArrayOf<double, -1, 4>& out) {
  const auto vertices = rows_of<const Point>(xy);
  const auto is_first = rows_of<const bool>(begins);
  const auto offsets = rows_of<const std::int64_t>(firsts);
  const auto segments = rows_of<Segment>(out);
  if (is_first.size() <= vertices.size() || segments.size() < vertices.size()) {
    throw std::invalid_argument("the arrays do not fit each other");
  }
  std::vector<std::int64_t> starts(offsets.size());
  {
    const nb::gil_scoped_release unlocked;
    std::size_t count = 0;
    std::size_t i = 0;
    for (std::size_t f = 0; f < offsets.size(); ++f) {
      for (const auto end = std::min<std::size_t>(offsets[f], vertices.size()); i < end; ++i) {
        if (!is_first[i + 1] && i + 1 < end) {
          segments[count++] = {vertices[i], vertices[i + 1]};
        } else if (is_first[i]) {
          segments[count++] = {vertices[i], vertices[i]};
        }
      }
      starts[f] = static_cast<std::int64_t>(count);
    }
  }
  return to_numpy<std::int64_t>(std::move(starts), {offsets.size()});
}

}  // namespace

void bind_shapes(nb::module_& module) {
  nb::enum_<DecimalMark>(module, "DecimalMark")
      .value("auto", DecimalMark::automatic)
      .value("point", DecimalMark::point)
      .value("comma", DecimalMark::comma);
  nb::enum_<Rows>(module, "Rows")
      .value("auto", Rows::automatic)
      .value("points", Rows::points)
      .value("runs", Rows::runs);
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def_rw("format", &ReadOptions::format)
      .def_rw("layer", &ReadOptions::layer)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("decimal_mark", &ReadOptions::decimal_mark)
      .def_rw("tolerance", &ReadOptions::tolerance)
      .def_rw("input_crs", &ReadOptions::input_crs)
      .def_rw("threads", &ReadOptions::threads)
      .def_rw("rows", &ReadOptions::rows)
      .def_rw("skip_rows", &ReadOptions::skip_rows)
      .def_rw("unit", &ReadOptions::unit)
      .def_rw("name_field", &ReadOptions::name_field);
  module.def("read", [](const nb::bytes& path, const ReadOptions& options) {
    const std::string name(path.c_str(), path.size());
    return read_unlocked([&] { return read_shape(name, options); });
  });
  module.def("parse",
             [](const nb::bytes& content, const std::string& name, const ReadOptions& options) {
               const std::string_view text(content.c_str(), content.size());
               return read_unlocked([&] { return parse_shape(text, name, options); });
             });
  module.def("join_vertices", &join_vertices, "xy"_a, "begins"_a, "firsts"_a, "out"_a.noconvert());
}

}  // namespace lockstep::python
