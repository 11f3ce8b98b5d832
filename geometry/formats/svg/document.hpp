// An SVG file as a tree of elements, with its style sheets applied.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

struct SvgElement {
  /// Keeps its prefix only if it belongs to another language.
  std::string tag;
  /// After `apply_styles`, also the properties that CSS gives. A later one overrides an earlier.
  std::vector<std::pair<std::string, std::string>> attributes;
  std::vector<const SvgElement*> children;
  const SvgElement* parent = nullptr;
  Place place;
  /// Of a `style` element.
  std::string text;

  /// Trimmed; empty if the attribute is absent.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
};

/// All elements in the order of the file, so the root comes first.
using SvgDocument = std::deque<SvgElement>;

/// Loads no external entity or DTD.
SvgDocument parse_svg(const Source& source);

/// Applies `style` elements and attributes, as far as they decide what is drawn and where.
void apply_styles(SvgDocument& document, const Source& source, ShapeBuilder& builder);

}  // namespace lockstep::detail
