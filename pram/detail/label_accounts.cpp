#include <lockstep/pram/detail/label_accounts.hpp>

#include <string_view>

#include <fmt/core.h>

namespace lockstep::detail {

std::size_t LabelAccounts::position_of(std::size_t phase, const std::string& phase_name,
                                       const Label& label) {
  if (positions_.size() <= phase) positions_.resize(phase + 1);
  auto known = positions_[phase].find(std::string_view(label.text));
  if (known == positions_[phase].end()) {
    known = positions_[phase].emplace(label.text, accounts_.size()).first;
    accounts_.push_back({phase_name, label.text,
                         label.line == 0 ? "" : fmt::format("{}:{}", label.file, label.line)});
  }
  return known->second;
}

}  // namespace lockstep::detail
