// Lets --values take a table, in every command that has the built-in programs.
#include "command/value_tables.hpp"

#include <lockstep/geometry/formats/tables/number_table.hpp>

namespace lockstep::tools {
namespace {

std::optional<std::pair<std::string, std::size_t>> numbers_of_table(const std::string& name,
                                                                    const std::string& text) {
  auto table = detail::read_number_table(name, text);
  if (!table) return std::nullopt;
  return std::pair(std::move(table->text), table->columns);
}

[[maybe_unused]] const ValueTableReader handed_in = value_table_reader = numbers_of_table;

}  // namespace
}  // namespace lockstep::tools
