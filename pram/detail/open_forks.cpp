#include <lockstep/pram/detail/open_forks.hpp>

#include <algorithm>
#include <utility>

namespace lockstep::detail {

void OpenForks::open(const Label& label, std::uint64_t tick, std::size_t live_cells) {
  forks_.push_back({&label, tick, peak_, spare_cells_, held_.size(), held_.size()});
  peak_ = live_cells + spare_cells_;
}

void OpenForks::end_lane(std::uint64_t tick) {
  Fork& fork = forks_.back();
  const auto at = [&](std::size_t i) { return held_.begin() + static_cast<std::ptrdiff_t>(i); };
  if (tick > fork.finish) {
    held_.erase(at(fork.slowest_lane), at(fork.current_lane));
    fork.finish = tick;
  } else {
    held_.erase(at(fork.current_lane), held_.end());
  }
  fork.current_lane = held_.size();
}

std::uint64_t OpenForks::next_lane(std::uint64_t tick, std::size_t live_cells) {
  end_lane(tick);
  spare_cells_ = peak_ - live_cells;
  return forks_.back().start;
}

std::uint64_t OpenForks::close(std::uint64_t tick) {
  end_lane(tick);
  const std::uint64_t finish = forks_.back().finish;
  peak_ = std::max(peak_, forks_.back().outer_peak);
  spare_cells_ = forks_.back().outer_spare_cells;
  forks_.pop_back();
  return finish;
}

std::vector<HeldTicks> OpenForks::take_slowest_way() {
  steps_.clear();
  return std::exchange(held_, {});
}

std::size_t OpenForks::cells_at_once(std::size_t live_cells) {
  peak_ = std::max(peak_, live_cells + spare_cells_);
  return live_cells + spare_cells_;
}

std::optional<OpenForks::Rival> OpenForks::rival_of(Stamp mark) const {
  // Stamps rise with the order of running, so the earlier groups of each fork have one range.
  for (auto fork = forks_.rbegin(); fork != forks_.rend(); ++fork) {
    const std::vector<Stamp>& firsts = fork->first_stamps;
    if (mark >= firsts.back()) break;
    if (mark < firsts.front()) continue;
    const auto group = std::ranges::upper_bound(firsts, mark) - firsts.begin() - 1;
    const auto step = std::ranges::upper_bound(steps_, mark, {}, &StampedStep::first_stamp) - 1;
    return Rival{&*fork, static_cast<std::size_t>(group), *step};
  }
  return std::nullopt;
}

}  // namespace lockstep::detail
