#include <lockstep/geometry/request/pictures/shape_pair.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/request/pictures/hatching.hpp>

namespace lockstep::detail::svg {

std::string legend(const ShapePair& shapes, int& y) {
  std::string svg;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    auto [segments, name, rings, unit] = shapes.at(i);
    if (name == std::string_view(&letters.at(i), 1)) name = {};
    svg +=
        paragraph(y, colours.at(i),
                  fmt::format("{}: {}{}{} segment{}", letters.at(i), name, name.empty() ? "" : ", ",
                              segments.size(), segments.size() == 1 ? "" : "s"));
  }
  return svg;
}

std::string both_shapes(const View& view, const ShapePair& shapes) {
  std::string svg;
  for (const std::size_t i : {1, 0}) {
    svg += hatching(view, {shapes.at(i).segments, shapes.at(i).rings},
                    i == 0 ? Hatch::level : Hatch::upright, colours.at(i));
  }
  svg += "<g stroke-opacity=\".8\">\n";
  for (const Part part : {Part::lines, Part::points}) {
    for (const std::size_t i : {1, 0})
      svg += path(view, shapes.at(i).segments, part, colours.at(i));
  }
  return svg + "</g>\n";
}

View close_up(int width, Point centre, double gap, const View& whole) {
  return {width, close_up_height, centre.x, centre.y,
          gap > 0 ? 0.35L * close_up_height / gap : whole.pixels_per_unit};
}

std::string gap_marks(const View& view, const Segment& gap, std::string_view colour) {
  const Pixel from = view.place(gap.from);
  const Pixel to = view.place(gap.to);
  return fmt::format(R"(<path d="M{0:.2f} {1:.2f}L{2:.2f} {3:.2f}" stroke-width="2"/>)"
                     R"(<circle cx="{2:.2f}" cy="{3:.2f}" r="3.5" fill="#fff"/>)"
                     R"(<circle cx="{0:.2f}" cy="{1:.2f}" r="5" fill="{4}"/>)",
                     static_cast<double>(from.x), static_cast<double>(from.y),
                     static_cast<double>(to.x), static_cast<double>(to.y), colour);
}

}  // namespace lockstep::detail::svg
