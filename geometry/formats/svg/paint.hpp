// Whether an element leaves any ink, by the properties that it has and inherits.
#pragma once

#include <lockstep/geometry/formats/svg/document.hpp>

namespace lockstep::detail {

class Paint {
 public:
  /// Takes on the element's own properties.
  void enter(const SvgElement& element);

  [[nodiscard]] bool is_visible() const { return is_visible_; }
  [[nodiscard]] bool fills() const { return shows(fill_); }
  [[nodiscard]] bool strokes() const { return shows(stroke_) && has_width_; }

 private:
  struct Ink {
    bool has_colour;
    bool is_current_colour = false;
    bool is_opaque = true;
  };

  [[nodiscard]] bool shows(const Ink& ink) const {
    return is_opaque_ && ink.is_opaque && (ink.is_current_colour ? has_colour_ : ink.has_colour);
  }

  Ink fill_{true};
  Ink stroke_{false};
  bool has_width_ = true;
  bool has_colour_ = true;
  bool is_visible_ = true;
  bool is_opaque_ = true;
};

}  // namespace lockstep::detail
