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

/// The members of the package's `Shape`, and the warnings.
nb::dict unpacked(Shape shape) {
  std::vector<std::int64_t> starts;
  nb::list names;
  bool is_named = true;
  for (const Feature& feature : features_of(shape)) {
    starts.push_back(feature.segments.data() - shape.segments.data());
    names.append(to_text(feature.name));
    is_named &= feature.is_named;
  }
  const std::size_t size = shape.segments.size();
  starts.push_back(static_cast<std::int64_t>(size));
  const std::size_t count = starts.size();
  nb::dict members;
  members["segments"] = to_numpy<double>(std::move(shape.segments), {size, 4});
  members["starts"] = to_numpy<std::int64_t>(std::move(starts), {count});
  members["names"] = names;
  members["is_named"] = is_named;
  members["crs"] = shape.crs.empty() ? nb::object(nb::none()) : to_text(shape.crs);
  members["unit_in_metres"] = shape.unit_in_metres;
  members["is_in_pixels"] = shape.is_in_pixels;
  members["rings"] = shape.rings ? to_rows(*shape.rings) : nb::none();
  if (const auto& frame = shape.mask) {
    members["mask"] =
        MaskMembers(frame->rows, frame->columns, frame->spacing.rows, frame->spacing.columns);
  }
  members["warnings"] = to_python(shape.diagnostics);
  return members;
}

/// Without a `name`, the input is a path.
nb::dict read(const nb::bytes& input, const std::string& name, const nb::dict& given,
              const std::string& on, std::size_t threads, bool is_for_metres) {
  using namespace requests;
  ReadOptions options = read_options(checked(reading_options(), from_python("", given).items));
  options.name_field = on;
  options.threads = threads;
  const std::string_view text(input.c_str(), input.size());
  return unpacked([&] {
    const nb::gil_scoped_release unlocked;
    if (is_for_metres) return read_as_it_is(text, name, options);
    return name.empty() ? read_shape(std::string(text), options) : parse_shape(text, name, options);
  }());
}

enum class Begins : std::uint8_t { nothing, line, shell, hole };

/// Feature f has the vertices from `firsts[f]` on, and a path ends before each vertex that `begins`
/// one. Writes at most one segment for each vertex, and returns where each feature's begin, and the
/// rings.
nb::tuple join_vertices(const ArrayOf<const double, -1, 2>& xy,
                        const ArrayOf<const std::uint8_t, -1>& begins, const Offsets& firsts,
                        const ArrayOf<double, -1, 4>& out) {
  const auto vertices = rows_of<const Point>(xy);
  const auto opened = rows_of<const Begins>(begins);
  const auto offsets = rows_of<const std::int64_t>(firsts);
  const auto segments = rows_of<Segment>(out);
  if (opened.size() <= vertices.size() || segments.size() < vertices.size()) {
    throw std::invalid_argument("the arrays do not fit each other");
  }
  std::vector<std::int64_t> starts(offsets.size());
  std::vector<Ring> rings;
  {
    const nb::gil_scoped_release unlocked;
    std::size_t count = 0;
    std::size_t i = 0;
    bool is_in_ring = false;
    for (std::size_t f = 0; f < offsets.size(); ++f) {
      for (const auto end = std::min<std::size_t>(offsets[f], vertices.size()); i < end; ++i) {
        if (opened[i] != Begins::nothing) is_in_ring = opened[i] > Begins::line;
        if (opened[i] > Begins::line) {
          rings.push_back({static_cast<Index>(count), 0,
                           opened[i] == Begins::hole ? Ring::Kind::hole : Ring::Kind::shell});
        }
        if (opened[i + 1] == Begins::nothing && i + 1 < end) {
          segments[count++] = {vertices[i], vertices[i + 1]};
        } else if (opened[i] != Begins::nothing) {
          segments[count++] = {vertices[i], vertices[i]};
        }
        if (is_in_ring) rings.back().end = static_cast<Index>(count);
      }
      starts[f] = static_cast<std::int64_t>(count);
    }
  }
  return nb::make_tuple(to_numpy<std::int64_t>(std::move(starts), {offsets.size()}),
                        to_rows(rings));
}

}  // namespace

std::optional<std::vector<Ring>> rings_in(const RingRows& rows) {
  if (!rows) return std::nullopt;
  std::vector<Ring> rings;
  for (const auto& [begin, end, kind] : rows_of<const std::array<std::int64_t, 3>>(*rows)) {
    rings.push_back(
        {static_cast<Index>(begin), static_cast<Index>(end), static_cast<Ring::Kind>(kind)});
  }
  return rings;
}

nb::object to_rows(std::span<const Ring> rings) {
  std::vector<std::array<std::int64_t, 3>> rows;
  for (const Ring& ring : rings)
    rows.push_back({ring.begin, ring.end, static_cast<std::int64_t>(ring.kind)});
  return nb::cast(to_numpy<std::int64_t>(std::move(rows), {rings.size(), 3}));
}

void bind_shapes(nb::module_& module) {
  module.def("closed_lines", [](const SegmentRows& rows, const Offsets& starts) {
    return to_rows(closed_lines(segments_of(rows), rows_of<const std::size_t>(starts)));
  });
  module.def("read", &read);
  module.def("join_vertices", &join_vertices, "xy"_a, "begins"_a, "firsts"_a, "out"_a.noconvert());
}

}  // namespace lockstep::python
