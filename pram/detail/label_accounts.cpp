#include <lockstep/pram/detail/label_accounts.hpp>

#include <string_view>

#include <fmt/core.h>

namespace lockstep::detail {

void LabelAccounts::add(std::size_t phase, const std::string& phase_name, const Label& label,
                        std::uint64_t time, std::uint64_t work, std::size_t processors) {
  if (positions_.size() <= phase) positions_.resize(phase + 1);
  auto known = positions_[phase].find(std::string_view(label.text));
  if (known == positions_[phase].end()) {
    known = positions_[phase].emplace(label.text, accounts_.size()).first;
    accounts_.push_back({phase_name, label.text,
                         label.line == 0 ? "" : fmt::format("{}:{}", label.file, label.line)});
  }
  accounts_[known->second].time += time;
  accounts_[known->second].work += work;
  if (processors > 0) {
    accounts_[known->second].even_time +=
        static_cast<double>(work) / static_cast<double>(processors);
  }
}

void LabelAccounts::add_control_tick(std::size_t phase, const std::string& phase_name) {
  add(phase, phase_name, {"", 1, "", 0}, 1, 1, 1);
}

}  // namespace lockstep::detail
