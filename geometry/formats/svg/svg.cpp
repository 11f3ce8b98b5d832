// Walks an SVG document as a renderer would, and adds the outline of each shape that it draws.
#include <lockstep/geometry/formats/svg/svg.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/units.hpp>
#include <lockstep/geometry/formats/svg/outline.hpp>
#include <lockstep/geometry/formats/svg/paint.hpp>

namespace lockstep::detail {
namespace {

/// What an element inherits.
struct Context {
  Transform transform;
  Viewport viewport;
  Paint paint;
  std::size_t clip_sides = 0;  ///< How many of the reader's sides hold.
  std::string_view group;      ///< The id of the nearest ancestor that has one.
  std::string_view copy;       ///< The id of the outermost `use` that has one.
};

/// The reader has no extensions, and its language is English.
bool meets_conditions(const SvgElement& element) {
  const std::string_view languages = element["systemLanguage"];
  return element["requiredExtensions"].empty() && (languages.empty() || contains(languages, "en"));
}

bool is_group(const SvgElement& element) { return is_one_of(element.tag, "g a svg switch"); }
bool is_skipped(const SvgElement& element) {
  return is_one_of(element.tag, "text image foreignobject flowroot");
}
bool is_displayed(const SvgElement& element) { return !is_one_of(element["display"], "none"); }

/// Others, such as `defs`, `symbol` and `clipPath`, are not drawn where they stand.
bool is_graphic(const SvgElement& element) {
  return has_outline(element) || is_group(element) || element.tag == "use" || is_skipped(element);
}

class SvgReader {
 public:
  SvgReader(const Source& source, ShapeBuilder& builder)
      : source_(source), builder_(builder), document_(parse_svg(source)) {
    apply_styles(document_, source, builder);
    for (const SvgElement& element : document_) {
      if (!element["id"].empty()) by_id_.emplace(element["id"], &element);
      names_paint_ |= !element["fill"].empty() || !element["stroke"].empty();
    }
  }

  void read() {
    check_copies(document_.front(), 0);
    const Context page{.transform = note_unit(document_.front())};
    draw(document_.front(), nullptr, page);
    if (unpainted_ > 0 && builder_.size() == 0) {
      builder_.warn("no shape has a fill or a stroke; all are measured nevertheless");
      reads_unpainted_ = true;
      draw(document_.front(), nullptr, page);
    } else if (unpainted_ > 0) {
      builder_.warn(
          fmt::format("shapes that show neither fill nor stroke are skipped ({})", unpainted_));
    }
  }

 private:
  /// An element with all that it contains and uses.
  struct Extent {
    std::size_t elements = 0;
    std::size_t bytes = 0;
    std::size_t height = 0;
  };

  [[nodiscard]] const SvgElement* target_of(const SvgElement& use) const {
    std::string_view link = use["href"];
    if (use.tag != "use" || !take(link, "#")) return nullptr;
    const auto found = by_id_.find(link);
    return found == by_id_.end() ? nullptr : found->second;
  }

  /// Sizes the expanded drawing without expanding it, so a bomb is refused at once.
  Extent check_copies(const SvgElement& element, std::size_t depth) {
    const auto refuse_depth = [&] {
      source_.fail(element.place,
                   fmt::format("with <use>, the nesting exceeds the limit of {}", max_nesting));
    };
    if (const auto known = extents_.find(&element); known != extents_.end()) {
      if (known->second.elements == 0) {
        source_.fail(element.place, "this element contains a <use> of itself");
      }
      if (depth + known->second.height > max_nesting) refuse_depth();
      return known->second;
    }
    if (depth > max_nesting) refuse_depth();
    const bool may_be_used = !element["id"].empty();
    if (may_be_used) extents_[&element] = {};
    Extent extent{.elements = 1};
    for (const auto& [name, value] : element.attributes) extent.bytes += name.size() + value.size();
    const auto include = [&](const SvgElement& part) {
      const Extent inner = check_copies(part, depth + 1);
      extent = {extent.elements + inner.elements, extent.bytes + inner.bytes,
                std::max(extent.height, inner.height + 1)};
      if (extent.elements > document_.size() + max_copied_elements ||
          extent.bytes > source_.text.size() + max_copied_bytes) {
        source_.fail(element.place,
                     fmt::format("<use> expands beyond the limit of {} elements or {} bytes",
                                 max_copied_elements, max_copied_bytes));
      }
    };
    for (const SvgElement* child : element.children) {
      if (is_graphic(*child)) {
        include(*child);
      } else {
        ++extent.elements;
      }
    }
    if (const SvgElement* target = target_of(element)) include(*target);
    if (may_be_used) extents_[&element] = extent;
    return extent;
  }

  /// `use` is the element that refers to this one, if any.
  void draw(const SvgElement& element, const SvgElement* use, Context context) {
    const bool is_symbol = use != nullptr && element.tag == "symbol";
    if (!is_symbol &&
        (!is_graphic(element) || !is_displayed(element) || !meets_conditions(element))) {
      return;
    }
    context.paint.enter(element);
    if (element.parent == nullptr) context.viewport = root_viewport(element);
    const Transform own = transform_of(source_, element, context.viewport);
    if (own.flattens()) return;
    context.transform = context.transform * own;
    warn_of_effects(element);
    if (is_skipped(element)) {
      builder_.warn(
          fmt::format("<{}> is skipped; to measure it, convert it to paths", element.tag));
    } else if (has_outline(element)) {
      draw_shape(element, context);
    } else if (element.tag == "use") {
      draw_copy(element, context);
    } else {
      if (is_symbol || (element.tag == "svg" && element.parent != nullptr)) {
        if (!enter_viewport(element, use, context)) return;
      }
      if (element.parent != nullptr && !element["id"].empty()) context.group = element["id"];
      for (const SvgElement* child : element.children) {
        draw(*child, nullptr, context);
        if (element.tag == "switch" && is_graphic(*child) && meets_conditions(*child)) break;
      }
    }
  }

  void draw_shape(const SvgElement& element, const Context& context) {
    if (!context.paint.is_visible()) return;
    const bool strokes = context.paint.strokes() || reads_unpainted_;
    if (!strokes && !context.paint.fills()) {
      ++unpainted_;
      return;
    }
    const std::size_t first = builder_.size();
    const Outline outline = add_outline(
        source_, element,
        {context.transform, context.viewport, std::span(sides_).first(context.clip_sides)},
        builder_);
    if (!strokes && !outline.encloses_area && !names_paint_) {
      builder_.warn("no shape has a fill or a stroke; all are measured nevertheless");
    } else if (!strokes && !outline.encloses_area) {
      unpainted_ += builder_.size() > first ? 1 : 0;
      return builder_.take_back(first);
    }
    if (!outline.is_whole)
      builder_.warn("outlines are cut to the viewports of nested <svg> and <symbol>");
    if (outline.is_open && !strokes) {
      builder_.warn(
          "a filled path is open, and is measured without the side that closes its fill; "
          "to measure that too, end it with z");
    }
    // A group's id is repeated for each shape in it, so it is kept short.
    constexpr std::size_t longest_id = 200;
    std::string name((context.copy.empty() ? element["id"] : context.copy).substr(0, longest_id));
    if (name.empty()) {
      name = fmt::format("{} at {}:{}", element.tag, element.place.line, element.place.column);
      if (!context.group.empty()) name.append(" in ").append(context.group.substr(0, longest_id));
    }
    if (builder_.size() > first) builder_.add_feature(first, 0, name);
  }

  void draw_copy(const SvgElement& use, Context& context) {
    const SvgElement* target = target_of(use);
    if (target == nullptr) {
      return builder_.warn(
          fmt::format("<use> is skipped, since {} is not in this file", quote(use["href"])));
    }
    if (context.copy.empty()) context.copy = use["id"];
    move_to_corner(use, context);
    draw(*target, &use, context);
  }

  void move_to_corner(const SvgElement& element, Context& context) const {
    const double x = length_of(source_, element, "x", context.viewport.width).value_or(0);
    const double y = length_of(source_, element, "y", context.viewport.height).value_or(0);
    context.transform = context.transform * Transform::translation(x, y);
  }

  /// Returns false if it is empty.
  bool enter_viewport(const SvgElement& element, const SvgElement* use, Context& context) {
    move_to_corner(element, context);
    const auto side = [&](std::string_view name, std::optional<double> outer) {
      const SvgElement& owner = use != nullptr && !(*use)[name].empty() ? *use : element;
      const std::optional<double> length = length_of(source_, owner, name, outer);
      return length ? length : outer;
    };
    context.viewport = {side("width", context.viewport.width),
                        side("height", context.viewport.height)};
    const auto [width, height] = context.viewport;
    if (width == 0 || height == 0) return false;
    if (width && height && !is_one_of(element["overflow"], "visible auto")) {
      if (context.clip_sides == 4 * max_clipping_viewports) {
        source_.fail(element.place,
                     fmt::format("more than the limit of {} viewports clip each other",
                                 max_clipping_viewports));
      }
      sides_.resize(context.clip_sides);
      add_sides(sides_, {*width, *height}, context.transform);
      context.clip_sides = sides_.size();
    }
    const Transform fit = enter_view_box(source_, element, context.viewport);
    context.transform = context.transform * fit;
    return !fit.flattens();
  }

  /// A user unit has a length if the root's size is given. Returns what makes it the same along y
  /// as along x, if the drawing is to be converted to another unit.
  Transform note_unit(const SvgElement& root) {
    const auto side = [&](std::string_view name, std::string_view units) {
      std::string_view unit = root[name];
      const bool has_length = take_number(unit) && is_one_of(unit.empty() ? "px" : unit, units);
      return has_length ? length_of(source_, root, name, {}) : std::nullopt;
    };
    try {
      Viewport page{side("width", "in cm mm pt pc"), side("height", "in cm mm pt pc")};
      if (!page.width && !page.height) {
        builder_.note_pixels();
        page = {side("width", "px"), side("height", "px")};
      }
      const bool has_width = page.width.has_value();
      const bool has_both = page.width && page.height;
      if (!has_width && !page.height) return {};
      page = {page.width.value_or(max_coordinate), page.height.value_or(max_coordinate)};
      const Transform fit = enter_view_box(source_, root, page);
      const double scale = has_width ? fit.a : fit.d;
      if (!(scale > 0 && is_coordinate(scale))) return {};
      builder_.set_unit(scale * metres_in_pixel);
      const double stretch = has_both ? fit.d / fit.a : 1;
      if (!builder_.options().unit.empty()) return {.d = stretch};
      if (std::abs(stretch - 1) > 1e-4) {
        builder_.warn(
            Diagnostic{"stretched",
                       "preserveAspectRatio=\"none\" stretches y by {stretch:.4g} against "
                       "x, but the unstretched user units are measured",
                       {{"stretch", stretch}},
                       "for the drawing as it is shown, give `unit=mm` or the like"});
      }
    } catch (const InputError&) {  // The root's size matters to nothing else.
    }
    return {};
  }

  /// The root's own size and `viewBox` do not scale the result, which is in its user units.
  [[nodiscard]] Viewport root_viewport(const SvgElement& root) const {
    try {
      Viewport viewport;
      enter_view_box(source_, root, viewport);
      if (viewport.width) return viewport;
      return {length_of(source_, root, "width", {}), length_of(source_, root, "height", {})};
    } catch (const InputError&) {
      return {};  // A size such as "100%" or "1em" matters only to percentages within.
    }
  }

  void warn_of_effects(const SvgElement& element) {
    for (const auto& [name, value] : element.attributes) {
      if (value.starts_with("var("))
        builder_.warn("CSS variables are not resolved, so what they hide is measured");
      if (!value.starts_with("url")) continue;
      if (name == "clip-path" || name == "mask") {
        builder_.warn("clipping and masks are ignored: whole outlines are measured");
      }
      if (name.starts_with("marker")) builder_.warn("markers, such as arrowheads, are skipped");
    }
  }

  const Source& source_;
  ShapeBuilder& builder_;
  SvgDocument document_;
  std::unordered_map<std::string_view, const SvgElement*> by_id_;
  /// An extent without elements belongs to an element that is being sized.
  std::unordered_map<const SvgElement*, Extent> extents_;
  std::vector<HalfPlane> sides_;  ///< Of the viewports that are being drawn in.
  std::size_t unpainted_ = 0;
  bool reads_unpainted_ = false;
  bool names_paint_ = false;  ///< A file that does not is bare geometry, whose lines are meant.
};

}  // namespace

void read_svg(const Source& source, ShapeBuilder& builder) { SvgReader(source, builder).read(); }

}  // namespace lockstep::detail
