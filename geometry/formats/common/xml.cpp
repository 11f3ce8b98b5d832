#include <lockstep/geometry/formats/common/xml.hpp>

#include <exception>
#include <memory>
#include <new>

#include <expat.h>
#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

class XmlParser {
 public:
  XmlParser(const Source& source, XmlHandler& handler)
      : source_(source), handler_(handler), text_(trim(source.text)), locator_(source.text) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), callback<&XmlParser::open>, callback<&XmlParser::close>);
    XML_SetCharacterDataHandler(parser_.get(), callback<&XmlParser::characters>);
  }

  void parse() {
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
  }

 private:
  /// An exception must not pass through Expat, which is written in C.
  template <auto method, class... Arguments>
  static void callback(void* data, Arguments... arguments) {
    auto& self = *static_cast<XmlParser*>(data);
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
    const XmlElement element{name, locator_.place_of(position()), attributes};
    if (++depth_ > max_nesting) source_.fail(element.place, nesting_refusal);
    // A DTD can give every element a long attribute by default.
    for (; *attributes != nullptr; ++attributes) {
      attribute_bytes_ += std::string_view(*attributes).size() + sizeof(std::string) / 2;
    }
    if (expands_too_much(text_.size(), attribute_bytes_)) {
      source_.fail(element.place, expansion_refusal);
    }
    handler_.open(element);
  }

  void close(const char* /*name*/) {
    --depth_;
    handler_.close();
  }

  void characters(const char* text, int length) {
    handler_.characters({text, static_cast<std::size_t>(length)});
  }

  const Source& source_;
  XmlHandler& handler_;
  std::string_view text_;
  Locator locator_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t attribute_bytes_ = 0;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** each = attributes; *each != nullptr; each += 2) {
    if (each[0] == attribute) return trim(each[1]);
  }
  return {};
}

void parse_xml(const Source& source, XmlHandler& handler) { XmlParser(source, handler).parse(); }

}  // namespace lockstep::detail
