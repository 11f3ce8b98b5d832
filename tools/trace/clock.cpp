#include "trace/clock.hpp"

#include <algorithm>

#include "trace/record.hpp"

namespace lockstep::trace {

std::size_t Clock::group() const {
  if (forks_.empty()) return 0;
  return forks_.back().in_group ? forks_.back().last_group : forks_.back().parent;
}

void Clock::book(std::size_t phase, std::uint64_t time, std::uint64_t work) {
  Totals& total = outline_.counted;
  PhaseRecord& part = outline_.phases[phase];
  const std::uint64_t cells = live_cells_ + held_cells_;
  total.time += time;
  total.work += work;
  part.work += work;
  total.memory = std::max(total.memory, cells);
  part.memory = std::max(part.memory, cells);
  latest_ = std::max(latest_, total.time);
  if (in_fork()) forks_.back().peak_cells = std::max(forks_.back().peak_cells, cells);
  credit(phase, time);
}

void Clock::credit(std::size_t phase, std::uint64_t time) {
  if (forks_.empty()) {
    outline_.phases[phase].time += time;
    return;
  }
  Ticks& run = forks_.back().run;
  if (run.empty() || run.back().first != phase) run.emplace_back(phase, 0);
  run.back().second += time;
}

void Clock::fork(std::string label, std::uint64_t groups) {
  const std::uint64_t now = outline_.counted.time;
  forks_.push_back(
      {std::move(label), groups, group(), now, now, held_cells_, live_cells_ + held_cells_});
}

void Clock::end_run() {
  Fork& fork = forks_.back();
  if (outline_.counted.time > fork.finish) {
    fork.finish = outline_.counted.time;
    fork.slowest_run.swap(fork.run);
  }
  fork.run.clear();
}

void Clock::begin_group(std::uint64_t first, std::uint64_t processors, std::uint64_t tick) {
  expect(is_between_groups(), "a group begins outside a fork, or before the last has ended");
  Fork& fork = forks_.back();
  expect(fork.begun < fork.groups, "the fork has only {} groups", fork.groups);
  const GroupRecord& parent = outline_.groups[fork.parent];
  const GroupRecord& last = outline_.groups[fork.last_group];
  const std::uint64_t taken = fork.begun == 0 ? parent.first : last.first + last.processors;
  expect(processors > 0 && first >= parent.first && first + 1 >= taken &&
             first + processors - parent.first <= parent.processors,
         "{} processors from {} on are not the fork's to give", processors, first);
  if (first >= taken) {
    end_run();
    outline_.counted.time = fork.start;
    held_cells_ = fork.peak_cells - live_cells_;
  }
  expect(tick == outline_.counted.time, "the group begins at tick {}, where {} is due", tick,
         outline_.counted.time);
  fork.in_group = true;
  fork.last_group = outline_.groups.size();
  outline_.groups.push_back({fork.label, fork.begun++, forks_.size(), first, processors, tick});
}

void Clock::end_group() {
  expect(in_fork() && forks_.back().in_group, "no group is open");
  outline_.groups[group()].end = outline_.counted.time;
  forks_.back().in_group = false;
}

void Clock::join(std::uint64_t tick) {
  expect(is_between_groups() && forks_.back().begun == forks_.back().groups,
         "a join must follow the end of a fork's last group");
  end_run();
  const Fork fork = std::move(forks_.back());
  forks_.pop_back();
  expect(tick == fork.finish, "the join is at tick {}, but the slowest group ends at {}", tick,
         fork.finish);
  outline_.counted.time = tick;
  held_cells_ = fork.outer_held_cells;
  if (in_fork()) forks_.back().peak_cells = std::max(forks_.back().peak_cells, fork.peak_cells);
  for (const auto& [phase, time] : fork.slowest_run) credit(phase, time);
}

void Clock::abandon_forks(std::uint64_t tick) {
  outline_.groups.front().end = tick;
  for (const Fork& fork : std::exchange(forks_, {})) {
    if (fork.in_group) outline_.groups[fork.last_group].end = tick;
    for (const auto& [phase, time] : fork.run) credit(phase, time);
  }
}

}  // namespace lockstep::trace
