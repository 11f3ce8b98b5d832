#include <lockstep/geometry/request/pictures/hatching.hpp>

#include <vector>

#include <lockstep/geometry/index/filling.hpp>

namespace lockstep::detail::svg {

std::string hatching(const View& view, const Area& area, Hatch hatch, std::string_view colour) {
  if (area.rings.empty()) return "";
  constexpr int spacing = 5;
  Native machine(1);
  const FilledShape shape = fill(machine, load_area(machine, area, 0, 1));
  const auto [low, high] = shape.tree.box;
  const bool is_level = hatch == Hatch::level;
  std::vector<Segment> lines;
  for (int pixel = 0; pixel < (is_level ? view.height : view.width); pixel += spacing) {
    const Real place = is_level
                           ? view.centre_y + (view.height / 2.0L - pixel) / view.pixels_per_unit
                           : view.centre_x + (pixel - view.width / 2.0L) / view.pixels_per_unit;
    if (place < (is_level ? low.y : low.x) || place > (is_level ? high.y : high.x)) continue;
    const auto at = static_cast<double>(place);
    lines.push_back(is_level ? Segment{{low.x, at}, {high.x, at}}
                             : Segment{{at, low.y}, {at, high.y}});
  }
  if (lines.empty()) return "";
  std::vector<Segment> inside;
  for (const WoundPart& part :
       machine.unload(wound_parts(machine, machine.load("hatching", lines), shape))) {
    if (part.winding.is_inside()) inside.push_back(part.segment);
  }
  return "<g class=\"inside\" opacity=\".25\">\n" + path(view, inside, Part::lines, colour) +
         "</g>\n";
}

}  // namespace lockstep::detail::svg
