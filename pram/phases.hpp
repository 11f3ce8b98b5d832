// Named phases, the part of the interface that both machines implement alike.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lockstep {

/// Wall-clock time spent in a phase itself, without the phases inside it.
struct PhaseTime {
  std::string name;
  bool on_host = false;
  double milliseconds = 0;
};

namespace detail {

class Phases {
 public:
  /// Keeps a phase open until it goes out of scope.
  class [[nodiscard]] Scope {
   public:
    Scope(Phases& phases, std::string_view name, bool on_host) : phases_(phases) {
      phases_.open(name, on_host);
    }
    ~Scope() { phases_.close(); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Phases& phases_;
  };

  Phases(const Phases&) = delete;
  Phases& operator=(const Phases&) = delete;

  /// `const auto phase = machine.phase("name");` Phases nest, and those of one name add up.
  Scope phase(std::string_view name) { return {*this, name, false}; }

  /// Runs `work()` as a phase, and returns its result.
  template <class Work>
  auto in_phase(std::string_view name, Work&& work) {
    const Scope scope(*this, name, false);
    return std::forward<Work>(work)();
  }

  /// Runs ordinary sequential code that no count includes, and marks every report accordingly.
  template <class Work>
  auto host_phase(std::string_view name, Work&& work) {
    const Scope scope(*this, name, true);
    return std::forward<Work>(work)();
  }

  /// `listener` gets the full name of each phase as it opens, for example to show progress.
  void on_phase(std::function<void(const std::string&)> listener) {
    listener_ = std::move(listener);
  }

  /// Says how far the program has come: 3 of 8 "rounds". It changes no count and no trace.
  void report_progress(std::size_t done, std::size_t total, std::string_view what) const;
  /// `listener` gets each such report as a line of text.
  void on_progress(std::function<void(const std::string&)> listener) {
    progress_listener_ = std::move(listener);
  }

  /// In order of first opening. The first entry, "main", holds what lies outside every phase.
  [[nodiscard]] const std::vector<PhaseTime>& phase_times() const { return times_; }

 protected:
  Phases();
  ~Phases() = default;

  /// The innermost open phase, as a position in `phase_times()`.
  [[nodiscard]] std::size_t current_phase() const { return open_.back(); }
  virtual void phase_opened() {}
  virtual void phase_closed(const PhaseTime& /*phase*/) {}

  /// While groups run on several threads, their phases and progress are left out.
  bool has_native_groups_ = false;

 private:
  void open(std::string_view name, bool on_host);
  void close();
  void book_elapsed_time();

  std::vector<PhaseTime> times_;
  std::vector<std::size_t> open_;
  std::chrono::steady_clock::time_point booked_until_;
  std::function<void(const std::string&)> listener_;
  std::function<void(const std::string&)> progress_listener_;
};

}  // namespace detail
}  // namespace lockstep
