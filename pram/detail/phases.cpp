#include <lockstep/pram/phases.hpp>

#include <algorithm>

#include <lockstep/pram/detail/unwatched.hpp>

namespace lockstep::detail {

Phases::Phases() : times_{{"main"}}, open_{0}, booked_until_(std::chrono::steady_clock::now()) {}

void Phases::open(std::string_view name, bool on_host) {
  if (has_native_groups_) return;
  const Unwatched unwatched;
  book_elapsed_time();
  std::string path = open_.size() == 1 ? "" : times_[current_phase()].name + " / ";
  path += name;
  const auto known = std::find_if(times_.begin(), times_.end(), [&](const PhaseTime& phase) {
    return phase.on_host == on_host && phase.name == path;
  });
  open_.push_back(static_cast<std::size_t>(known - times_.begin()));
  if (known == times_.end()) times_.push_back({path, on_host});
  phase_opened();
  if (listener_) listener_(path);
}

void Phases::close() {
  if (has_native_groups_) return;
  const Unwatched unwatched;
  book_elapsed_time();
  const std::size_t closed = current_phase();
  open_.pop_back();
  phase_closed(times_[closed]);
}

void Phases::report_progress(std::size_t done, std::size_t total, std::string_view what) const {
  if (!progress_listener_ || has_native_groups_) return;
  const Unwatched unwatched;
  progress_listener_(
      std::to_string(done).append(" of ").append(std::to_string(total)).append(" ").append(what));
}

void Phases::book_elapsed_time() {
  const auto now = std::chrono::steady_clock::now();
  times_[current_phase()].milliseconds +=
      std::chrono::duration<double, std::milli>(now - booked_until_).count();
  booked_until_ = now;
}

}  // namespace lockstep::detail
