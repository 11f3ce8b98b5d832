#include <lockstep/geometry/formats/svg/paint.hpp>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

/// In any unit. An opacity below 0 counts as 0.
bool is_nought(std::string_view value) {
  value = trim(value);
  return take_number(value).value_or(1) <= 0;
}

bool is_clear(std::string_view colour) {
  if (take(colour, "#")) {
    return colour.size() == 4 ? colour.ends_with('0')
                              : colour.size() == 8 && colour.ends_with("00");
  }
  if (is_one_of(colour, "none transparent")) return true;
  if (std::string_view rest = colour; take(rest, "url") || take(rest, "var")) return false;
  if (contains(colour, "/")) return is_nought(colour.substr(colour.rfind('/') + 1));
  return count_of(colour, ',') == 3 && is_nought(colour.substr(colour.rfind(',') + 1));
}

}  // namespace

void Paint::enter(const SvgElement& element) {
  const auto update = [&](bool& state, std::string_view property, const auto& is_off) {
    const std::string_view value = element[property];
    if (!value.empty() && !is_one_of(value, "inherit unset")) state = !is_off(value);
  };
  const auto is_other = [](std::string_view colour) { return !is_one_of(colour, "currentcolor"); };
  update(is_visible_, "visibility", [](auto value) { return is_one_of(value, "hidden collapse"); });
  update(fill_.has_colour, "fill", is_clear);
  update(fill_.is_current_colour, "fill", is_other);
  update(fill_.is_opaque, "fill-opacity", is_nought);
  update(stroke_.has_colour, "stroke", is_clear);
  update(stroke_.is_current_colour, "stroke", is_other);
  update(stroke_.is_opaque, "stroke-opacity", is_nought);
  update(has_width_, "stroke-width", is_nought);
  if (is_other(element["color"])) update(has_colour_, "color", is_clear);
  if (is_opaque_) update(is_opaque_, "opacity", is_nought);
}

}  // namespace lockstep::detail
