#include <lockstep/geometry/formats/svg/document.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/xml.hpp>

namespace lockstep::detail {
namespace {

class SvgParser final : XmlHandler {
 public:
  explicit SvgParser(const Source& source) : source_(source) {}

  SvgDocument parse() {
    parse_xml(source_, *this);
    return std::move(document_);
  }

 private:
  void open(const XmlElement& opened) override {
    SvgElement& element = document_.emplace_back();
    element.place = opened.place;
    std::string_view tag = opened.name;
    if (open_.empty()) prefix_ = tag.substr(0, tag.find(':') + 1);
    if (tag.starts_with(prefix_)) tag.remove_prefix(prefix_.size());
    if (tag.starts_with("svg:")) tag.remove_prefix(4);
    element.tag = tag;
    if (open_.empty() && tag != "svg") {
      source_.fail(element.place, fmt::format("the root element is {}, not 'svg'", quote(tag)));
    }
    for (const char** attributes = opened.attributes; *attributes != nullptr; attributes += 2) {
      const std::string_view key = attributes[0];
      if (key.ends_with(":href")) {  // The older xlink:href gives way to a plain href.
        element.attributes.emplace(element.attributes.begin(), "href", trim(attributes[1]));
      } else {
        element.attributes.emplace_back(key, trim(attributes[1]));
      }
    }
    if (!open_.empty()) {
      element.parent = open_.back();
      open_.back()->children.push_back(&element);
    }
    open_.push_back(&element);
  }

  void close() override { open_.pop_back(); }

  void characters(std::string_view text) override {
    if (open_.back()->tag == "style") open_.back()->text += text;
  }

  const Source& source_;
  std::string prefix_;
  SvgDocument document_;
  std::vector<SvgElement*> open_;
};

}  // namespace

std::string_view SvgElement::operator[](std::string_view name) const {
  for (auto attribute = attributes.rbegin(); attribute != attributes.rend(); ++attribute) {
    if (attribute->first == name) return attribute->second;
  }
  return {};
}

SvgDocument parse_svg(const Source& source) { return SvgParser(source).parse(); }

}  // namespace lockstep::detail
