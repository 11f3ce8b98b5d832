#include <lockstep/geometry/formats/svg/document.hpp>

#include <exception>
#include <memory>
#include <new>

#include <expat.h>
#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

/// Goes by prefixes, not namespaces: SVG cut from a web page often declares none.
class SvgParser {
 public:
  explicit SvgParser(const Source& source)
      : source_(source), text_(trim(source.text)), locator_(source.text) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), callback<&SvgParser::open>, callback<&SvgParser::close>);
    XML_SetCharacterDataHandler(parser_.get(), callback<&SvgParser::characters>);
  }

  SvgDocument parse() {
    // Expat scans an unfinished tag again with each part, so the parts are large.
    constexpr std::size_t part_size = std::size_t{1} << 28U;
    std::string_view rest = text_;
    do {
      const std::string_view part = rest.substr(0, part_size);
      rest.remove_prefix(part.size());
      const auto status = XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()),
                                    rest.empty() ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status == XML_STATUS_OK) continue;
      const XML_Error error = XML_GetErrorCode(parser_.get());
      if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
      source_.fail(position(), fmt::format("the XML is refused: {}", XML_ErrorString(error)));
    } while (!rest.empty());
    return std::move(document_);
  }

 private:
  /// An exception must not pass through Expat, which is written in C.
  template <auto method, class... Arguments>
  static void callback(void* data, Arguments... arguments) {
    auto& self = *static_cast<SvgParser*>(data);
    if (self.failure_) return;
    try {
      (self.*method)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] const char* position() const {
    const auto offset = static_cast<std::size_t>(XML_GetCurrentByteIndex(parser_.get()));
    return text_.data() + std::min(offset, text_.size());
  }

  void open(const char* name, const char** attributes) {
    SvgElement& element = document_.emplace_back();
    element.place = locator_.place_of(position());
    std::string_view tag = name;
    if (open_.empty()) prefix_ = tag.substr(0, tag.find(':') + 1);
    if (tag.starts_with(prefix_)) tag.remove_prefix(prefix_.size());
    if (tag.starts_with("svg:")) tag.remove_prefix(4);
    element.tag = tag;
    if (open_.empty() && tag != "svg") {
      source_.fail(element.place, fmt::format("the root element is {}, not 'svg'", quote(tag)));
    }
    if (open_.size() >= max_nesting) {
      source_.fail(element.place, fmt::format("the nesting exceeds the limit of {}", max_nesting));
    }
    for (; *attributes != nullptr; attributes += 2) {
      const std::string_view key = attributes[0];
      // A DTD can give every element a long attribute by default.
      attribute_bytes_ += key.size() + std::string_view(attributes[1]).size() + sizeof(std::string);
      if (expands_too_much(text_.size(), attribute_bytes_)) {
        source_.fail(element.place, expansion_refusal);
      }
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

  void close(const char* /*name*/) { open_.pop_back(); }

  void characters(const char* text, int length) {
    if (open_.back()->tag == "style") {
      open_.back()->text.append(text, static_cast<std::size_t>(length));
    }
  }

  const Source& source_;
  std::string_view text_;
  Locator locator_;
  // The text has been decoded, whatever its declaration says.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;
  std::string prefix_;
  std::size_t attribute_bytes_ = 0;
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
