// The accesses that a query or a page needs, gathered in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "trace/reader.hpp"

namespace lockstep::trace {

struct CellName {
  std::string array;
  std::uint64_t index = 0;
};

/// An access must meet every condition that is set.
struct Query {
  std::optional<NumberRange> steps;
  std::optional<std::int64_t> processor;
  std::optional<CellName> cell;
  std::optional<std::string> phase;  ///< Part of a phase's full name.

  [[nodiscard]] bool covers(const PhaseRecord& record) const;
  [[nodiscard]] bool covers_step(const Outline& outline, std::uint64_t number) const;
  [[nodiscard]] bool covers(const Outline& outline, std::size_t array, std::uint64_t index) const;
  [[nodiscard]] bool matches(const Outline& outline, const AccessRecord& access) const;
};

class Selection final : public Listener {
 public:
  /// Of accesses, and of initial values. Past it, reading stops with `std::length_error`.
  static constexpr std::size_t limit = 2'000'000;

  struct Access : AccessRecord {
    std::size_t value_id = 0;
    bool lost = false;  ///< A concurrent write over which another prevailed.
  };

  enum class Contents { none, wanted };

  Selection(Query query, Contents contents) : query_(std::move(query)), contents_(contents) {}
  Selection(const Selection&) = delete;
  Selection& operator=(const Selection&) = delete;

  [[nodiscard]] const Query& query() const { return query_; }
  /// In order of tick, then of processor, once the trace has ended.
  [[nodiscard]] const std::vector<Access>& accesses() const { return accesses_; }
  /// The distinct values, by id.
  [[nodiscard]] const std::vector<std::string_view>& values() const { return values_; }
  /// The ids of an array's initial values. For a query of a cell, only that cell's.
  [[nodiscard]] std::vector<std::size_t> initial_values(std::size_t array) const;

  void initial_value(Position at, std::size_t array, std::uint64_t index,
                     std::string_view value) override;
  void accessed(Position at, const AccessRecord& access) override;
  void step_ended(Position at) override;
  void trace_ended(Position at) override;

 private:
  std::size_t id_of(std::string_view value);

  Query query_;
  Contents contents_;
  std::vector<Access> accesses_;
  std::unordered_map<std::string, std::size_t> ids_;
  std::vector<std::string_view> values_;  // Views of the keys of `ids_`.
  std::map<std::size_t, std::vector<std::size_t>> initial_values_;
  std::size_t initial_value_count_ = 0;
  std::size_t first_of_step_ = 0;
  std::map<std::pair<std::size_t, std::uint64_t>, std::int64_t> winners_;  // In this step, by cell.
};

}  // namespace lockstep::trace
