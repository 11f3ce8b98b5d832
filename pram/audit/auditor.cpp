// Follows one simulator, and books what its thread's watch has seen to steps and control code.
#include <lockstep/pram/detail/auditor.hpp>

#include <pthread.h>

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/audit/watch.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep::detail {

constinit thread_local Watch* active_watch = nullptr;

namespace {

/// Stands for the loop that a load needs, among the addresses of blocks.
constexpr std::uintptr_t loading_cells = 1;

Watch& watch_of_thread() {
  struct Owner {
    ~Owner() { active_watch = nullptr; }
    Watch watch;
  };
  thread_local Owner owner;
  return owner.watch;
}

std::uintptr_t end_of_stack() {
  thread_local const std::uintptr_t end = [] {
    void* lowest = nullptr;
    std::size_t bytes = 0;
    if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
      pthread_attr_getstack(&attributes, &lowest, &bytes);
      pthread_attr_destroy(&attributes);
    }
    return address_of(lowest) + bytes;
  }();
  return end;
}

/// Has the hooks look out for writes to the stack above `frame`, for as long as it lives.
class RunningGroup {
 public:
  explicit RunningGroup(std::uintptr_t frame) {
    const Unwatched unwatched;
    watch_.outer_stack = frame;
    watch_.outer_stack_bytes = end_of_stack() > frame ? end_of_stack() - frame : 0;
    watch_.wrote_to_outer_stack = false;
  }
  ~RunningGroup() {
    watch_.outer_stack = stack_;
    watch_.outer_stack_bytes = bytes_;
    watch_.wrote_to_outer_stack = wrote_;
  }
  RunningGroup(const RunningGroup&) = delete;
  RunningGroup& operator=(const RunningGroup&) = delete;

  [[nodiscard]] bool wrote_outside() const { return watch_.wrote_to_outer_stack; }

 private:
  Watch& watch_ = watch_of_thread();
  std::uintptr_t stack_ = watch_.outer_stack;
  std::uintptr_t bytes_ = watch_.outer_stack_bytes;
  bool wrote_ = watch_.wrote_to_outer_stack;
};

/// Lets the hooks report a task, for as long as it lives.
class RunningTask {
 public:
  explicit RunningTask(Watch& watch)
      : watch_(watch),
        earlier_(std::exchange(active_watch, &watch)),
        bounded_depth_(std::exchange(watch.bounded_depth, 0)) {
    watch.in_task = true;
    depth_ = unwatched_depth;
    unwatched_depth = 0;
  }
  ~RunningTask() {
    unwatched_depth = depth_;
    watch_.in_task = false;
    watch_.bounded_depth = bounded_depth_;
    active_watch = earlier_;
  }
  RunningTask(const RunningTask&) = delete;
  RunningTask& operator=(const RunningTask&) = delete;

 private:
  Watch& watch_;
  Watch* earlier_;
  int bounded_depth_;
  int depth_;
};

class HookAuditor final : public Auditor {
 public:
  explicit HookAuditor(const SimulatedMemory& memory) : arrays_(memory) {
    watch_of_thread().longest_bounded_calls.clear();
    begin_control_code();
  }
  ~HookAuditor() override { active_watch = nullptr; }

  void input_loaded() override { begin_control_code(); }

  void control_took_effect(std::string_view event, std::size_t moved_cells) override {
    BlockCounts& blocks = watch_of_thread().control_blocks;
    if (moved_cells > 0) blocks.add(loading_cells, moved_cells);
    AuditedPlace& place = record_.places[fmt::format("the control code before {}", event)];
    place.is_control_code = true;
    place.blocks += blocks.total();
    blocks.for_each_repeated([&](const BlockCounts::Block& block) {
      Repeats& repeats = place.repeats[block.address];
      repeats.unpaid = std::max(repeats.unpaid, block.most_unpaid);
      repeats.turns += block.turns;
    });
    begin_control_code();
  }

  void host_phase_opened() override {
    on_host_ = true;
    active_watch = nullptr;
  }
  void host_phase_closed() override {
    on_host_ = false;
    active_watch = &watch_of_thread();
  }

  void ticked() override {
    if (Watch* watch = active_watch)
      (watch->in_task ? watch->task_blocks : watch->control_blocks).tick();
  }

  void step_began(const Label& label) override {
    step_ = fmt::format("step \"{}\" ({}:{})", label.text, label.file, label.line);
    control_took_effect(step_, 0);
    place_ = &record_.places[step_];
    watch_ = &watch_of_thread();
    watch_->memory.begin_step(arrays_);
    saw_hooks_ = false;
  }

  void run_task(TaskBody run, const void* body, SimulatedCpu& cpu) override {
    const std::uint64_t start = clock_of(cpu);
    watch_->task_blocks.restart();
    watch_->memory.begin_task(address_of(__builtin_frame_address(0)));
    {
      const RunningTask running(*watch_);
      run(body, cpu);
    }
    if (const auto address = watch_->memory.foreign_write()) {
      throw AuditError(fmt::format(
          "{}: task {} wrote to {}. Tasks share nothing but cells: keep the value in an array and "
          "use cpu.write, and combine the values of several tasks with reduce or concurrent_write",
          step_, cpu.id(), watch_->memory.describe(*address)));
    }
    book_task(std::max<std::uint64_t>(clock_of(cpu) - start, 1));
  }

  void step_ended(std::size_t tasks) override {
    if (tasks > 0 && !saw_hooks_) record_.unaudited_steps.insert(step_);
    place_->host_reads = std::max(place_->host_reads, watch_->memory.host_bytes_read());
    for (const auto& [name, blocks] : std::exchange(watch_->longest_bounded_calls, {})) {
      std::uint64_t& longest = record_.bounded_costs[name];
      longest = std::max(longest, blocks);
    }
  }

  void run_group(const Label& label, GroupBody body, std::size_t group) override {
    const RunningGroup running(address_of(__builtin_frame_address(0)));
    body.run(body.body, group);
    const Unwatched unwatched;
    const std::string fork = fmt::format("fork \"{}\" ({}:{})", label.text, label.file, label.line);
    control_took_effect("the join of " + fork, 0);
    if (running.wrote_outside()) {
      throw AuditError(fmt::format(
          "{}: group {} wrote to a variable of the code around it. Groups share nothing but cells: "
          "write the value to an array, and read it after the join",
          fork, group));
    }
  }

  [[nodiscard]] const AuditRecord& record() const override { return record_; }

 private:
  void begin_control_code() const {
    watch_of_thread().control_blocks.restart();
    active_watch = on_host_ ? nullptr : &watch_of_thread();
  }

  void book_task(std::uint64_t ticks) {
    saw_hooks_ = saw_hooks_ || watch_->task_blocks.total() > 0;
    place_->blocks += watch_->task_blocks.total();
    watch_->task_blocks.for_each_repeated([&](const BlockCounts::Block& block) {
      Repeats& repeats = place_->repeats[block.address];
      repeats.unpaid = std::max(repeats.unpaid, block.most_unpaid);
      if (static_cast<double>(block.turns) * static_cast<double>(repeats.ticks) >=
          static_cast<double>(repeats.turns) * static_cast<double>(ticks)) {
        repeats.turns = block.turns;
        repeats.ticks = ticks;
      }
    });
    const TaskMemory::Use& use = watch_->memory.use();
    place_->stack = std::max(place_->stack, use.stack);
    place_->heap = std::max(place_->heap, use.heap);
    place_->written_heap = std::max(place_->written_heap, use.written_heap);
  }

  const SimulatedMemory& arrays_;
  AuditRecord record_;
  bool on_host_ = false;
  // Of the current step.
  std::string step_;
  AuditedPlace* place_ = nullptr;
  Watch* watch_ = nullptr;
  bool saw_hooks_ = false;
};

}  // namespace

void enable_audit() {
  make_auditor = [](const SimulatedMemory& memory) -> std::unique_ptr<Auditor> {
    return std::make_unique<HookAuditor>(memory);
  };
}

void begin_bounded_cost(const char* name) {
  const Report report;
  if (!report || report->bounded_depth++ > 0) return;
  report->bounded_name = name;
  report->bounded_blocks = 0;
}

void end_bounded_cost() {
  const Report report;
  if (!report || report->bounded_depth == 0 || --report->bounded_depth > 0) return;
  std::uint64_t& longest = report->longest_bounded_calls[report->bounded_name];
  longest = std::max(longest, report->bounded_blocks);
}

}  // namespace lockstep::detail
