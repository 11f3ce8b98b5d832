#include <lockstep/pram/cell.hpp>

#include <algorithm>

namespace lockstep::detail {

void append_text(std::string& out, const char* text) { out += text; }
void append_number(std::string& out, double number) { out += json_number(number); }
void append_number(std::string& out, std::int64_t number) { out += std::to_string(number); }
void append_number(std::string& out, std::uint64_t number) { out += std::to_string(number); }

void append_field_name(std::string& out, std::string_view& names) {
  const std::string_view name = names.substr(0, names.find_first_of(", "));
  names.remove_prefix(std::min(names.find_first_not_of(", ", name.size()), names.size()));
  out.append("\"").append(name).append("\":");
}

}  // namespace lockstep::detail
