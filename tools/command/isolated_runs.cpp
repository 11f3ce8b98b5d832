#include "command/isolated_runs.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <system_error>
#include <thread>

#include <fmt/core.h>

namespace lockstep::tools {
namespace {

constexpr std::uint64_t ticks_per_step = 50;
/// A run is endless after so much processor time, and so many times that of the longest before it.
constexpr double patience_seconds = 5;
constexpr double patience_factor = 100;

/// The child keeps it up to date, so it tells the parent where a crash happened.
struct Logbook {
  void write(FaultKind kind, const std::string& words) {
    fault = kind;
    words.copy(problem.data(), problem.size() - 1);
  }

  std::size_t count = 0;
  std::size_t last = 0;
  std::uint64_t effort = 0;
  bool is_complete = false;
  std::optional<FaultKind> fault;
  std::array<char, 8192> problem{};
};

std::shared_ptr<Logbook> shared_logbook() {
  void* memory =
      mmap(nullptr, sizeof(Logbook), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) Logbook, [](Logbook* logbook) { munmap(logbook, sizeof(Logbook)); }};
}

void run_one(const Program& program, const Input& input, Logbook& logbook) {
  try {
    Simulator machine(machine_size(program.claim, input.n), program.claim.model);
    machine.set_seed(input.seed);
    if (!program.run(&machine, input).correct)
      logbook.write(FaultKind::wrong_answer, "the answer is wrong");
    const Cost cost = machine.cost();
    logbook.effort += cost.work + ticks_per_step * cost.steps;
  } catch (const ConflictError& error) {
    logbook.write(FaultKind::conflict, error.what());
  } catch (const AuditError& error) {
    logbook.write(FaultKind::forbidden_write, error.what());
  } catch (const std::exception& error) {
    logbook.write(FaultKind::exception, fmt::format("the program throws: {}", error.what()));
  }
}

void run_all(const Program& program, const std::vector<Input>& inputs, const InputFilter& is_wanted,
             Logbook& logbook) {
  double longest = 0;
  for (std::size_t i = 0; i < inputs.size() && !logbook.fault; ++i) {
    if (is_wanted && !is_wanted(i, logbook.effort)) continue;
    ++logbook.count;
    logbook.last = i;
    itimerval limit{};
    limit.it_value.tv_sec = static_cast<time_t>(patience_seconds + patience_factor * longest);
    setitimer(ITIMER_PROF, &limit, nullptr);
    const Stopwatch watch;
    run_one(program, inputs[i], logbook);
    longest = std::max(longest, watch.milliseconds() / 1000);
  }
  logbook.is_complete = true;
}

[[noreturn]] void be_the_child(const std::function<void()>& work) noexcept {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::signal(SIGPROF, SIG_DFL);
  try {
    // On this thread, OpenMP would wait for the parent's team, which the child does not have.
    std::thread(work).join();
  } catch (const std::system_error&) {  // No thread can start, so there was no team.
    work();
  }
  _exit(0);
}

}  // namespace

IsolatedRuns run_isolated(const Program& program, const std::vector<Input>& inputs,
                          const InputFilter& is_wanted) {
  const std::shared_ptr<Logbook> logbook = shared_logbook();
  const auto work = [&] { run_all(program, inputs, is_wanted, *logbook); };
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) be_the_child(work);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;

  if (!logbook->is_complete && !logbook->fault) {
    if (!WIFSIGNALED(status)) {
      logbook->write(FaultKind::crash, "the program exits");
    } else if (WTERMSIG(status) == SIGPROF) {
      logbook->write(FaultKind::endless, "the program does not end");
    } else {
      logbook->write(FaultKind::crash,
                     fmt::format("the program crashes: {}", strsignal(WTERMSIG(status))));
    }
  }
  IsolatedRuns runs{logbook->count, logbook->last, logbook->effort};
  if (logbook->fault) runs.fault = {inputs[runs.last], *logbook->fault, logbook->problem.data()};
  return runs;
}

}  // namespace lockstep::tools
