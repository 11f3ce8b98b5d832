// Streams the elements of an XML text. It loads no external entity or DTD.
#pragma once

#include <string_view>

#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

struct XmlElement {
  std::string_view name;  ///< With its prefix.
  Place place;
  const char** attributes = nullptr;  ///< Names and values by turns, up to a null.

  /// Trimmed; empty if the attribute is absent.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
  [[nodiscard]] std::string_view local_name() const { return name.substr(name.find(':') + 1); }
};

class XmlHandler {
 public:
  virtual void open(const XmlElement& element) = 0;
  virtual void close() = 0;
  /// Text comes in pieces.
  virtual void characters(std::string_view text) = 0;

 protected:
  ~XmlHandler() = default;
};

/// The text must be UTF-8, whatever its declaration says. Prefixes need no declared namespace,
/// which text cut from a larger document often lacks.
void parse_xml(const Source& source, XmlHandler& handler);

}  // namespace lockstep::detail
