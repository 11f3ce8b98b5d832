#include <map>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/xml.hpp>
#include <lockstep/geometry/formats/xml/readers.hpp>

namespace lockstep::detail {
namespace {

class SystemsOfGml final : public XmlHandler {
 public:
  explicit SystemsOfGml(const Source& source) : source_(source) {}

  void open(const XmlElement& element) override {
    const std::string_view tag = element.local_name();
    Level level = levels_.back();
    if (level.holds_features) level.column = tag;
    level.holds_features = is_one_of(tag, "featuremember featuremembers member");
    level.is_in_bounds |= tag == "boundedBy";
    // A feature's own property stands just below it, and each such column may have its own system.
    if (!level.column.empty() && level.depth++ == 1) level.column.append("/").append(tag);
    if (level.holds_features) level = {.holds_features = true};
    if (const std::string code = crs_code(element["srsName"]);
        !code.empty() && !level.is_in_bounds) {
      const std::string& known = systems_.try_emplace(level.column, code).first->second;
      if (known != code) {
        are_mixed = true;
        source_.fail(element.place,
                     fmt::format("the file mixes two reference systems, {} and {}", known, code));
      }
    }
    levels_.push_back(std::move(level));
  }
  void close() override { levels_.pop_back(); }
  void characters(std::string_view /*text*/) override {}

  bool are_mixed = false;

 private:
  struct Level {
    std::string column;
    std::size_t depth = 0;  ///< Below the feature.
    bool holds_features = false;
    bool is_in_bounds = false;
  };

  const Source& source_;
  std::vector<Level> levels_{Level{}};
  std::map<std::string, std::string> systems_;
};

}  // namespace

void require_one_system_in_gml(const Source& source) {
  if (!contains(source.text, "srsName")) return;
  SystemsOfGml systems(source);
  try {
    parse_xml(source, systems);
  } catch (const InputError&) {
    if (systems.are_mixed) throw;  // Whether the XML is sound is for GDAL to say.
  }
}

}  // namespace lockstep::detail
