// Translates fields and diagnostics to Python's values and terms, and back.
#include <algorithm>
#include <map>
#include <string>

#include <nanobind/stl/string_view.h>

#include "binding.hpp"

namespace lockstep::python {

using requests::Field;

namespace {

bool advises_on_reading(const requests::Diagnostic& diagnostic) {
  const std::string text = diagnostic.sentence + diagnostic.remedy;
  const auto is_named = [&](const requests::Option& option) {
    return option.name != "crs" && (text.find('`' + option.name + '`') != std::string::npos ||
                                    text.find('`' + option.name + '=') != std::string::npos);
  };
  return std::ranges::any_of(requests::reading_options(), is_named) ||
         std::ranges::any_of(diagnostic.causes, advises_on_reading);
}

}  // namespace

nb::object to_python(const Field& field) {
  using enum Field::Kind;
  if (field.kind == none) return nb::none();
  if (field.kind == flag) return nb::bool_(field.is_true());
  if (field.kind == count) return nb::int_(field.count);
  if (field.kind == number) return nb::float_(field.number);
  if (field.kind == text || field.kind == encoded) return to_text(field.text);
  nb::list items;
  nb::dict members;
  for (const Field& item : field.items) {
    if (field.kind == list) items.append(to_python(item));
    if (field.kind == object && item) members[to_text(item.name)] = to_python(item);
  }
  return field.kind == list ? nb::object(nb::tuple(items)) : members;
}

Field from_python(std::string_view name, nb::handle value) {
  if (value.is_none()) return {};
  if (nb::isinstance<nb::bool_>(value)) return {name, nb::cast<bool>(value)};
  if (nb::isinstance<nb::int_>(value))
    return value < nb::int_(0) ? Field(name, nb::cast<double>(value))
                               : Field(name, nb::cast<std::uint64_t>(value));
  if (nb::isinstance<nb::float_>(value)) return {name, nb::cast<double>(value)};
  if (nb::isinstance<nb::str>(value)) return {name, nb::cast<std::string_view>(value)};
  const bool is_object = nb::isinstance<nb::dict>(value);
  requests::Fields items;
  for (const nb::handle item : value) {
    items.push_back(is_object ? from_python(nb::cast<std::string_view>(item), value[item])
                              : from_python("", item));
  }
  return {name, std::move(items), is_object ? Field::Kind::object : Field::Kind::list};
}

nb::object to_python(requests::Diagnostic diagnostic) {
  // The package has no GDAL, and only `read` has the options of reading, but for those of
  // `crs=auto` and of masks.
  static const std::map<std::string_view, const char*> remedies = {
      {"degrees", "for metres, give `crs=auto` to the function that measures"},
      {"antimeridian",
       "distances do not reach across that edge unless you give the file or text itself to the "
       "function that measures, with `crs=auto`"},
      {"different_systems",
       "give `crs=auto` if they are the two inputs, or project one to the other's, as with "
       "GeoPandas' to_crs"},
      {"no_system", "name it with `input_crs`, as in `input_crs=EPSG:4326`"},
      {"other_order", "to pair by name, give two series that have the names for their index"},
      {"not_degrees",
       "give {other} its system and project both with GeoPandas; if a file's system is only "
       "implied and wrong, `read` it with `input_crs=none`"},
      {"different_units",
       "their numbers are compared as they are, unless you `read` both with `unit=mm` or the like"},
      {"no_partner", "series are paired by their index"},
      {"needs_gdal",
       "this package lacks it, so read and project with GeoPandas, and pass that; with pyproj, "
       "`crs=auto` takes any system"}};
  if (remedies.contains(diagnostic.code)) {
    diagnostic.remedy = remedies.at(diagnostic.code);
  } else if (advises_on_reading(diagnostic) && !diagnostic.code.starts_with("mask_")) {
    diagnostic.causes.push_back({"", "the options of reading go to lockstep.read(path, ...)"});
  }
  return to_python(diagnostic.described(requests::as_keyword));
}

nb::tuple to_python(requests::FigureTable table) {
  nb::list columns;
  for (const std::string& column : table.columns) columns.append(to_text(column));
  const std::size_t size = table.cells.size();
  return nb::make_tuple(columns, to_numpy<double>(std::move(table.cells), {size}));
}

nb::list to_python(const std::vector<requests::Diagnostic>& diagnostics) {
  nb::list all;
  for (const requests::Diagnostic& diagnostic : diagnostics) all.append(to_python(diagnostic));
  return all;
}

}  // namespace lockstep::python
