#include "trace/selection.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include <fmt/core.h>

namespace lockstep::trace {

bool Query::covers(const PhaseRecord& record) const {
  return !phase || record.name.find(*phase) != std::string::npos;
}

bool Query::covers_step(const Outline& outline, std::uint64_t number) const {
  return (!steps || steps->contains(static_cast<std::int64_t>(number))) &&
         covers(outline.phases[outline.steps[number].phase]);
}

bool Query::covers(const Outline& outline, std::size_t array, std::uint64_t index) const {
  return !cell || (cell->index == index && cell->array == outline.arrays[array].name);
}

bool Query::matches(const Outline& outline, const AccessRecord& access) const {
  return (!steps || steps->contains(static_cast<std::int64_t>(access.step))) &&
         (!processor || *processor == access.processor) && covers(outline.phases[access.phase]) &&
         covers(outline, access.array, access.index);
}

std::vector<std::size_t> Selection::initial_values(std::size_t array) const {
  const auto found = initial_values_.find(array);
  return found == initial_values_.end() ? std::vector<std::size_t>() : found->second;
}

void Selection::initial_value(Position at, std::size_t array, std::uint64_t index,
                              std::string_view value) {
  if (contents_ == Contents::none || !query_.covers(at.outline, array, index)) return;
  if (++initial_value_count_ > limit) {
    throw std::length_error(fmt::format(
        "the trace has more than {} initial values: record it with a filter such as --trace-steps",
        limit));
  }
  initial_values_[array].push_back(id_of(value));
}

void Selection::accessed(Position at, const AccessRecord& access) {
  if (access.contended) {
    std::int64_t& winner =
        winners_.try_emplace({access.array, access.index}, access.task).first->second;
    if (prevails(at.outline.header.model, access.task, winner)) winner = access.task;
  }
  if (!query_.matches(at.outline, access)) return;
  if (accesses_.size() == limit) {
    throw std::length_error(fmt::format(
        "more than {} accesses, by step {}, are too many to show: choose fewer with --step, "
        "--phase or --processor",
        limit, access.step));
  }
  Access& kept = accesses_.emplace_back(Access{access, id_of(access.value)});
  kept.value = values_[kept.value_id];
}

void Selection::step_ended(Position at) {
  const bool one_wins = at.outline.header.model >= Model::crcw_arbitrary;
  for (; first_of_step_ < accesses_.size(); ++first_of_step_) {
    Access& access = accesses_[first_of_step_];
    access.lost =
        one_wins && access.contended && winners_.at({access.array, access.index}) != access.task;
  }
  winners_.clear();
}

void Selection::trace_ended(Position at) {
  step_ended(at);
  std::stable_sort(accesses_.begin(), accesses_.end(), [](const Access& a, const Access& b) {
    return std::tie(a.tick, a.processor) < std::tie(b.tick, b.processor);
  });
}

std::size_t Selection::id_of(std::string_view value) {
  const auto [entry, is_new] = ids_.try_emplace(std::string(value), values_.size());
  if (is_new) values_.emplace_back(entry->first);
  return entry->second;
}

}  // namespace lockstep::trace
