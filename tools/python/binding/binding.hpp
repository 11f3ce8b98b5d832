// What the parts of the extension `lockstep._core` share. It takes and gives plain arrays and
// dictionaries; the package around it knows Shapely and makes the results.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>

#include <lockstep/geometry/request.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::python {

namespace nb = nanobind;

template <class T, nb::ssize_t... sizes>
using ArrayOf = nb::ndarray<T, nb::shape<sizes...>, nb::c_contig, nb::device::cpu>;
using SegmentRows = ArrayOf<const double, -1, 4>;
using Offsets = ArrayOf<const std::int64_t, -1>;
/// Of begin, end and kind. Without them, closed lines are the polygons.
using RingRows = std::optional<ArrayOf<const std::int64_t, -1, 3>>;
/// The rows and columns of a `MaskFrame`, and their spacing.
using MaskMembers = std::tuple<std::size_t, std::size_t, double, double>;

/// Each row as one `Item`, which is a struct of as many numbers.
template <class Item, class Array>
std::span<Item> rows_of(const Array& array) {
  return {reinterpret_cast<Item*>(array.data()), array.shape(0)};
}

inline std::span<const Segment> segments_of(const SegmentRows& rows) {
  return rows_of<const Segment>(rows);
}

/// Hands the items over to NumPy as numbers, with no copy.
template <class Number, class Item>
auto to_numpy(std::vector<Item> items, std::initializer_list<std::size_t> shape) {
  auto* kept = new std::vector<Item>(std::move(items));
  const nb::capsule owner(
      kept, [](void* owned) noexcept { delete static_cast<std::vector<Item>*>(owned); });
  return nb::ndarray<nb::numpy, Number>(kept->data(), shape, owner);
}

std::optional<std::vector<Ring>> rings_in(const RingRows& rows);
nb::object to_rows(std::span<const Ring> rings);

/// A file's text need not be UTF-8.
inline nb::str to_text(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), static_cast<nb::ssize_t>(text.size()), "replace"));
}

/// The radius and flattening of an ellipsoid, or nothing for the plane.
using Globe = std::optional<std::pair<double, double>>;

inline std::optional<Ellipsoid> ellipsoid_of(const Globe& globe) {
  return globe ? std::optional(Ellipsoid{globe->first, globe->second}) : std::nullopt;
}

nb::object to_python(const requests::Field& field);
requests::Field from_python(std::string_view name, nb::handle value);
/// Its code, its facts and its message in Python's terms.
nb::object to_python(requests::Diagnostic diagnostic);
/// The names of the columns, and all cells.
nb::tuple to_python(requests::FigureTable table);
nb::list to_python(const std::vector<requests::Diagnostic>& diagnostics);

void bind_shapes(nb::module_& module);
void bind_requests(nb::module_& module);
void bind_many(nb::module_& module);

}  // namespace lockstep::python
