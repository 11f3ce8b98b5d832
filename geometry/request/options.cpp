// Checks options against their table, and holds those that several questions have.
#include <algorithm>
#include <cmath>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/request/run.hpp>

namespace lockstep {
namespace detail {
namespace {

using enum Option::Kind;

[[noreturn]] void refuse(std::string_view option, const Field& given, std::string_view wanted) {
  const std::string shown = given.kind == Field::Kind::text ? quote(given.text) : json_of(given);
  throw InputError(Diagnostic{"bad_option",
                              "`{option}`: {given} is not {wanted}",
                              {{"option", option}, {"given", shown}, {"wanted", wanted}}});
}

/// Numbers may come as text, and a lone item stands for a list of one.
Field checked_value(const Option& option, Field value) {
  const auto require = [&](bool holds, std::string_view wanted) {
    if (!holds) refuse(option.name, value, wanted);
  };
  const auto is_in_range = [&](auto number) {
    return number >= static_cast<decltype(number)>(option.least) &&
           number <= static_cast<decltype(number)>(option.most);
  };
  const std::string range = fmt::format("number from {} to {}", option.least, option.most);
  const bool is_whole = value.kind == Field::Kind::count;
  if (option.kind == flag) require(value.kind == Field::Kind::flag, "true or false");
  if (option.kind == length) require(is_whole || value.kind == Field::Kind::number, "a number");
  if (option.kind == length && option.most < UINT64_MAX)
    require(is_in_range(value.number), "a " + range);
  if (option.kind == integer) require(is_whole && is_in_range(value.count), "a whole " + range);
  if (option.kind == text) require(value.kind == Field::Kind::text, "text");
  if (option.kind == choice) {
    require(std::ranges::count(option.choices, value.text) > 0, "one of " + listed(option.choices));
  }
  if (option.kind != texts && option.kind != numbers) return value;
  if (value.kind != Field::Kind::list) value = {option.name, {value}, Field::Kind::list};
  for (Field& item : value.items) {
    const bool is_text = item.kind == Field::Kind::text;
    if (option.kind == texts && !is_text) item = {"", json_of(item)};
    if (option.kind == texts) continue;
    const double number = is_text ? to_number(item.text).value_or(-1) : item.number;
    if (!is_in_range(number)) refuse(option.name, item, "a " + range);
    item = {"", std::abs(number)};
  }
  return value;
}

/// The `names` are in the order of the enumeration, whose first value is the default.
template <class Enum>
Enum named_value(std::string_view option, const std::string& given,
                 std::initializer_list<std::string_view> names) {
  const auto* const found = given.empty() ? names.begin() : std::ranges::find(names, given);
  if (found == names.end()) refuse(option, {"", given}, "one of " + listed(names));
  return static_cast<Enum>(found - names.begin());
}

/// Up to `most` of them, with commas between.
std::vector<double> listed_numbers(std::string_view option, const std::string& given,
                                   std::size_t most, std::string_view wanted) {
  std::vector<double> values;
  std::string_view rest = given;
  for (bool goes_on = !given.empty(); goes_on; goes_on = take(rest, ",")) {
    const auto value = to_number(trim(take_while(rest, [](char c) { return c != ','; })));
    if (!value || values.size() == most) refuse(option, {"", given}, wanted);
    values.push_back(*value);
  }
  return values;
}

std::optional<MaskOptions> mask_options(const Field& reading, std::size_t input,
                                        std::size_t inputs) {
  const auto is_mask = [](const Field& format) { return lower_case(format.text) == "mask"; };
  const bool is_for_all = reading["mask"].is_true();
  const auto own = [&](const char* name, std::size_t most, std::string_view wanted) {
    if (reading[name] && !is_for_all && std::ranges::none_of(reading["format"].items, is_mask)) {
      throw InputError(Diagnostic{
          "bad_option", "`{option}` means nothing alone", {{"option", name}}, "add `mask`"});
    }
    return listed_numbers(name, value_for(reading[name], input, inputs), most, wanted);
  };
  MaskOptions options{.labels = own("label", SIZE_MAX, "a number, or several such as 1,2")};
  for (const double threshold : own("threshold", 1, "a number")) options.threshold = threshold;
  const auto steps = own("spacing", 2, "one number, or two such as 0.5,0.8 for rows and columns");
  if (!steps.empty()) options.spacing = {steps.front(), steps.back()};
  if (is_for_all || is_mask({"", value_for(reading["format"], input, inputs)})) return options;
  return std::nullopt;
}

}  // namespace

std::string value_for(const Field& option, std::size_t input, std::size_t inputs) {
  const Fields& values = option.items;
  if (values.size() > inputs) {
    throw InputError(Diagnostic{"bad_option",
                                inputs == 1
                                    ? "give `{option}` once"
                                    : "give `{option}` once for both inputs, or once for each",
                                {{"option", option.name}}});
  }
  return values.empty() ? "" : values[std::min(input, values.size() - 1)].text;
}

Option file_option(std::string name, std::string help, decltype(Option::write) write,
                   std::string needs) {
  return {.name = std::move(name),
          .kind = file,
          .help = std::move(help),
          .needs = std::move(needs),
          .write = write};
}

Option integer_option(std::string name, std::string_view help, std::uint64_t usual,
                      std::uint64_t least, std::uint64_t most) {
  return {std::move(name),
          integer,
          fmt::format("{} (default: {})", help, usual),
          {},
          std::to_string(usual),
          least,
          most};
}

Option directed_option() { return {"directed", flag, "Measure from A to B only"}; }

Option limit_option() {
  return {"within", length,
          "Only tell whether the distance is at most this (exit status 1 if not)"};
}

}  // namespace detail

namespace requests {

Field checked(std::span<const Option> known, const Fields& given) {
  Field options("", Fields());
  for (const Field& value : given) {
    if (!value || (value.kind == Field::Kind::text && value.text.empty())) continue;
    const auto option = std::ranges::find(known, value.name, &Option::name);
    if (option == known.end()) {
      throw InputError(
          Diagnostic{"bad_option", "there is no option `{option}`", {{"option", value.name}}});
    }
    options.items.push_back(detail::checked_value(*option, value));
  }
  for (const Option& option : known) {
    if (!option.usual.empty() && !options[option.name]) {
      options.items.push_back(option.kind == Option::Kind::integer
                                  ? Field(option.name, std::stoull(option.usual))
                                  : Field(option.name, option.usual));
    }
    if (option.needs.empty() || !options[option.name] || options[option.needs]) continue;
    throw InputError(Diagnostic{
        "bad_option",
        option.write ? "`{option}` has nothing to write" : "`{option}` means nothing alone",
        {{"option", option.name}, {"needs", option.needs}},
        "add `{needs}`"});
  }
  return options;
}

const std::vector<Option>& reading_options() {
  using enum Option::Kind;
  static const std::vector<Option> all = {
      {"format", texts,
       "auto, wkt, wkb, geojson, csv, svg, polyline, polyline6, mask, gdal, or an extension"},
      {"layer", texts, "The layer of a file that has several"},
      {"columns", texts, "Names for a table's columns, such as id,x,y"},
      {"skip_rows", texts, "How many lines stand above a table's header or data"},
      {"rows", texts, "How rows of x and y are joined: auto, points, runs of one id, or by time"},
      {"gaps", texts,
       "At empty rows, NaN, 999 999 or 0 0: auto, split or join the line, or keep such numbers"},
      {"spacing", texts, "Of a mask's rows and columns, such as 0.5,0.8, or one number for both"},
      {"label", texts, "The value of a mask's pixels, or several such as 1,2 (default: all but 0)"},
      {"threshold", texts, "A mask's pixels are those above this value"},
      {"input_crs", texts,
       "The reference system of an input that has none; 'none' for plain coordinates"},
      {"crs", text, "Project the input: auto for metres, or a system such as EPSG:27700"},
      {"mask", flag, "Take .npy, grids of numbers and images for masks, and trace their contours"},
      {"close", flag, "Join the end of each open line to its start"},
      {"unit",
       choice,
       "Convert drawings that state their unit to this one",
       {"mm", "cm", "m", "km", "in", "ft"}},
      {"tolerance", length,
       "How far segments may stray from curves (default: at most 1e-5 of the size)"},
      {"decimal_mark", choice, "Of the numbers in a table", {"auto", "point", "comma"}, "auto"}};
  return all;
}

ReadOptions read_options(const Field& reading, std::size_t input, std::size_t inputs) {
  const auto own = [&](const char* name) {
    return detail::value_for(reading[name], input, inputs);
  };
  ReadOptions options{
      .format = own("format"),
      .layer = own("layer"),
      .columns = own("columns"),
      .tolerance = reading["tolerance"].if_given(),
      .input_crs = own("input_crs"),
      .crs = reading["crs"].text,
      .rows = detail::named_value<Rows>("rows", own("rows"), {"auto", "points", "runs", "time"}),
      .unit = reading["unit"].text,
      .gaps = detail::named_value<Gaps>("gaps", own("gaps"), {"auto", "split", "join", "keep"}),
      .close = reading["close"].is_true(),
      .mask = detail::mask_options(reading, input, inputs)};
  if (options.format == "auto") options.format.clear();
  if (reading["decimal_mark"].text == "point") options.decimal_mark = DecimalMark::point;
  if (reading["decimal_mark"].text == "comma") options.decimal_mark = DecimalMark::comma;
  if (const std::string count = own("skip_rows"); !count.empty() && count != "auto") {
    if (count.size() > 10 || !std::ranges::all_of(count, detail::is_digit)) {
      detail::refuse("skip_rows", {"", count}, "auto or a whole number");
    }
    options.skip_rows = std::stoul(count);
  }
  return options;
}

}  // namespace requests
}  // namespace lockstep
