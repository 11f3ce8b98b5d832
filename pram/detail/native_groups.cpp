// Groups on the native machine. The outermost fork opens a team of threads, to which inner forks
// and steps offer their parts, so a thread whose group has ended helps the others.
#include <algorithm>
#include <functional>
#include <utility>

#include <lockstep/pram/detail/team.hpp>
#include <lockstep/pram/interruption.hpp>
#include <lockstep/pram/native.hpp>

namespace lockstep {
namespace {

/// All groups use one machine, so what differs between them belongs to the thread. A thread that
/// turns to another group returns to the first only when that has ended.
struct RunningGroup {
  std::uint64_t random_key = 0;
  double share = 1;  // Of the whole machine.
};
thread_local RunningGroup running;

template <class T>
class Replaced {
 public:
  Replaced(T& variable, const T& value)
      : variable_(variable), before_(std::exchange(variable, value)) {}
  ~Replaced() { variable_ = before_; }
  Replaced(const Replaced&) = delete;
  Replaced& operator=(const Replaced&) = delete;

 private:
  T& variable_;
  T before_;
};

/// Parts for each thread: enough to even out groups of unequal length.
constexpr std::size_t parts_per_thread = 32;

}  // namespace

std::uint64_t& Native::random_key() {
  return has_native_groups_ ? running.random_key : random_key_;
}

void Native::set_seed(std::uint64_t seed) { random_key() = seed; }

RandomSource Native::random() { return RandomSource(detail::split_key(random_key())); }

void Native::run_groups(const Label& label, const Array<std::size_t>& shares,
                        detail::GroupBody body) {
  const std::size_t* starts = detail::ArrayAccess::cells(shares);
  const std::size_t groups = shares.size() - 1;
  detail::require_rising(label, starts, groups);
  const std::uint64_t key = detail::split_key(random_key());
  const double whole = has_native_groups_ ? running.share : 1;
  const auto total = static_cast<double>(std::max<std::size_t>(starts[groups] - starts[0], 1));
  const std::size_t parts = std::min(groups, parts_per_thread * threads_);
  const auto run_part = [&](std::size_t part) {
    for (std::size_t g = groups * part / parts; g < groups * (part + 1) / parts; ++g) {
      const double share = whole * static_cast<double>(starts[g + 1] - starts[g]) / total;
      const Replaced group(running, {detail::derived_key(key, g), share});
      poll_interruption();
      body.run(body.body, g);
    }
  };
  if (!has_native_groups_) {
    const Replaced forked(has_native_groups_, true);
    detail::share_among_threads(threads_, 0, parts, std::cref(run_part));
  } else if (threads_ > 1 && whole * static_cast<double>(parts_per_thread * threads_) >= 1) {
    detail::share_within_team(parts, std::cref(run_part));
  } else {
    for (std::size_t part = 0; part < parts; ++part) run_part(part);
  }
}

}  // namespace lockstep
