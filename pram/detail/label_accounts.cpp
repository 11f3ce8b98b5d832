#include <lockstep/pram/detail/label_accounts.hpp>

#include <fmt/core.h>

namespace lockstep::detail {

std::size_t LabelAccounts::position_of(std::size_t phase, const std::string& phase_name,
                                       const Label& label) {
  if (positions_.size() <= phase) positions_.resize(phase + 1);
  const auto [first, last] = positions_[phase].equal_range(label.line);
  for (auto known = first; known != last; ++known) {
    const LabelCost& account = accounts_[known->second];
    if (account.label == label.text && account.source.starts_with(label.file)) return known->second;
  }
  positions_[phase].emplace(label.line, accounts_.size());
  accounts_.push_back({phase_name, label.text,
                       label.line == 0 ? "" : fmt::format("{}:{}", label.file, label.line)});
  return accounts_.size() - 1;
}

}  // namespace lockstep::detail
