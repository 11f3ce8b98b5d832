// The PRAM: runs a step program task by task, checks every access and counts every tick.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include <lockstep/pram/array.hpp>
#include <lockstep/pram/bounded_cost.hpp>
#include <lockstep/pram/conflict.hpp>
#include <lockstep/pram/cost.hpp>
#include <lockstep/pram/detail/forks.hpp>
#include <lockstep/pram/detail/simulated_cpu.hpp>
#include <lockstep/pram/detail/unwatched.hpp>
#include <lockstep/pram/memory_limit.hpp>
#include <lockstep/pram/model.hpp>
#include <lockstep/pram/observer.hpp>
#include <lockstep/pram/phases.hpp>
#include <lockstep/pram/proof.hpp>
#include <lockstep/pram/random.hpp>
#include <lockstep/pram/shown_as.hpp>
#include <lockstep/pram/step.hpp>

namespace lockstep {

namespace detail {
class Auditor;
struct AuditRecord;
struct HeldTicks;
class LabelAccounts;
class OpenForks;
struct SimulatedMemory;
}  // namespace detail

/// A broken rule throws `ConflictError`, and an array for which the computer has no room throws
/// `NotEnoughMemory`. Under the audit, a task that writes to anything but cells and its own memory
/// throws `AuditError`. docs/machine.md states the rules.
class Simulator final : public detail::Phases, public detail::Forks<Simulator> {
 public:
  using Cpu = detail::SimulatedCpu;

  /// `observer`, if given, must outlive the simulator.
  explicit Simulator(std::size_t processors, Model model = Model::crew,
                     Observer* observer = nullptr);
  ~Simulator();
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  /// Within a group, its share.
  [[nodiscard]] std::size_t processors() const { return processors_; }
  [[nodiscard]] Model model() const { return model_; }
  /// The fewest items worth a task of their own.
  [[nodiscard]] std::size_t task_grain() const { return task_grain_; }
  /// With `Native::grain()` and a processor for each thread, a program cuts its work as it does
  /// natively, and the simulator checks those very steps.
  void set_task_grain(std::size_t items);
  /// `task_grain()` until it is set.
  [[nodiscard]] static constexpr std::size_t grain() { return 1; }
  [[nodiscard]] Cost cost() const;
  /// For `verify`. Null unless the program links the audit.
  [[nodiscard]] const detail::AuditRecord* audit_record() const;
  /// For `verify`, before the program begins: keeps accounts by site, and checks the lemmas. `n` is
  /// the size of the input. Without `trusts_program`, only the library's declarations count.
  void keep_ledger(std::size_t n, bool trusts_program = true);
  [[nodiscard]] friend detail::Ledger* ledger_of(const Simulator& machine) {
    return machine.ledger_.get();
  }

  /// An array whose cells must be written before they are read.
  template <class T>
  Array<T> allocate(std::string_view name, std::size_t size) {
    return make_array<T>(name, size, nullptr, false);
  }

  /// Brings input into shared memory, outside the count.
  template <std::ranges::contiguous_range Values>
  auto load(std::string_view name, const Values& values) {
    return make_array<std::ranges::range_value_t<Values>>(name, std::ranges::size(values),
                                                          std::ranges::data(values), true);
  }

  /// Takes a result out of shared memory, outside the count.
  template <class T>
  std::vector<T> unload(const Array<T>& array) {
    const detail::Unwatched unwatched;
    prepare_unload(detail::view_of(array));
    const T* cells = detail::ArrayAccess::cells(array);
    return std::vector<T>(cells, cells + array.size());
  }

  /// Says that the program ends here, so that the audit counts the control code up to this call.
  /// What follows it may only unload the result and check it.
  void answer_is_ready();

  /// A read by the control code, for one tick.
  template <class T>
  T read(const Array<T>& array, std::size_t index) {
    control_access(Operation::read, detail::view_of(array), index, nullptr);
    return detail::ArrayAccess::cells(array)[index];
  }

  /// A write by the control code, for one tick.
  template <class T>
  void write(const Array<T>& array, std::size_t index, const std::type_identity_t<T>& value) {
    control_access(Operation::write, detail::view_of(array), index, &value);
    detail::ArrayAccess::cells(array)[index] = value;
  }

  template <class Matrix>
  auto read(const Matrix& matrix, std::size_t row, std::size_t column) {
    return read(matrix.cells,
                Cpu::checked_place(this, control_code, Operation::read, matrix, row, column));
  }

  template <class Matrix>
  void write(const Matrix& matrix, std::size_t row, std::size_t column,
             const typename Matrix::value_type& value) {
    write(matrix.cells,
          Cpu::checked_place(this, control_code, Operation::write, matrix, row, column), value);
  }

  /// Says what an array means, from its creation on, so that the viewer draws it. A cell type can
  /// say so for all its arrays, with `static constexpr ShownAs shown_as`.
  template <class T>
  void show(const Array<T>& array, ShownAs meaning, const ShowOptions& options = {}) {
    if (observer_ != nullptr) announce(detail::view_of(array), meaning, options);
  }

  /// The seed is 1 until it is set.
  void set_seed(std::uint64_t seed);
  /// Fresh random numbers for the tasks of a step. They follow from the seed, from the groups that
  /// the caller is in, and from how many calls and forks came before there.
  RandomSource random();

  /// Runs `body(cpu)` for the tasks 0 to `tasks` − 1. Task t runs on processor t mod p.
  template <class Body>
  void step(const Label& label, std::size_t tasks, const Body& body) {
    const Task run = [](const void* erased, Cpu& cpu) { (*static_cast<const Body*>(erased))(cpu); };
#ifdef LOCKSTEP_AUDIT
    run_tasks(label, tasks, &body, run, true);
#else
    run_tasks(label, tasks, &body, run, false);
#endif
  }

  /// The step in which writes may collide. `body(cpu)` returns a `Write<T>` into `array`, and the
  /// model decides: EREW and CREW allow no collision, common CRCW wants equal values, and under
  /// priority CRCW the lowest task wins. Arbitrary CRCW lets the highest win, so that a program
  /// which relies on priority shows it.
  template <class T, class Body>
  void concurrent_write(const Label& label, const Array<T>& array, std::size_t tasks,
                        const Body& body) {
    step(label, tasks, [&](Cpu& cpu) {
      const Write<T> request = body(cpu);
      if (request.index != no_index) cpu.contend(array, request.index, request.value);
    });
  }

 private:
  friend Cpu;
  friend detail::Forks<Simulator>;

  void run_groups(const Label& label, const Array<std::size_t>& starts, detail::GroupBody body);
  void run_group(const Label& label, std::size_t group, detail::GroupBody body);
  void announce(detail::ArrayView array, ShownAs meaning, const ShowOptions& options);

  using Task = void (*)(const void* body, Cpu& cpu);
  void run_tasks(const Label& label, std::size_t tasks, const void* body, Task run, bool has_hooks);

  template <class T>
  Array<T> make_array(std::string_view name, std::size_t size, const T* contents, bool loaded) {
    const auto append_value = [](std::string& json, const void* cell) {
      if constexpr (Cell<T>) append_json(json, *static_cast<const T*>(cell));
    };
    auto array =
        detail::ArrayAccess::make<T>(create(name, size, sizeof(T), contents, append_value, loaded));
    if constexpr (requires { ShownAs{T::shown_as}; }) show(array, T::shown_as);
    return array;
  }

  detail::UntypedArray create(std::string_view name, std::size_t size, std::size_t cell_bytes,
                              const void* contents, decltype(ArrayInfo::append_value) append_value,
                              bool loaded);
  Cpu begin_step(const Label& label, std::size_t tasks);
  void end_step(std::size_t tasks, std::uint64_t time, std::uint64_t work);
  detail::Stamp take_stamps(const char* user, std::size_t count);
  void book_memory();
  void book(const Label& label, std::uint64_t time, std::uint64_t work, std::size_t tasks);
  void add_ticks(const detail::HeldTicks& ticks);
  void book_control_tick();
  void book_slowest_groups();
  void book_load(const ArrayInfo& array);
  void book_control_access(Operation operation, const ArrayInfo& array);
  PhaseCost& current_cost();
  void phase_opened() override;
  void phase_closed(const PhaseTime& phase) override;

  void prepare_unload(detail::ArrayView array);
  void control_access(Operation operation, detail::ArrayView array, std::size_t index,
                      const void* value);
  /// The full check of an access that the processor's quick test did not clear.
  /// Returns whether a write takes effect.
  bool inspect(const detail::Attempt& request);
  void check_alone(const detail::Attempt& request);
  void check_other_groups(const detail::Attempt& request);
  void mark_in_group(const detail::Attempt& request);
  bool settle_collision(const detail::Attempt& request, detail::Stamp earlier);
  void notify(const detail::Attempt& request);
  [[noreturn]] void fail(Conflict::Kind kind, const detail::Attempt& request,
                         std::vector<Conflict::Party> parties = {}, std::string hint = {},
                         std::optional<Conflict::Fork> fork = {});
  [[nodiscard]] Conflict::Party party(std::int64_t task, Operation operation,
                                      const ArrayInfo* array, const void* value) const;

  std::size_t processors_;
  std::size_t first_processor_ = 0;  // Of the running group.
  std::uint64_t random_key_ = 1;
  std::size_t task_grain_ = grain();
  Model model_;
  Observer* observer_;
  std::shared_ptr<detail::SimulatedMemory> memory_;  // Shared, as arrays may outlive the machine.
  std::unique_ptr<detail::Auditor> auditor_;
  Cost cost_;
  std::unique_ptr<detail::LabelAccounts> labels_;
  std::unique_ptr<detail::Ledger> ledger_;
  std::unique_ptr<detail::OpenForks> forks_;
  std::size_t open_host_phases_ = 0;
  std::string unloaded_;           // The last array unloaded, unless a host phase has opened since.
  bool control_has_read_ = false;  // Since the last step.
  std::vector<std::uint64_t> clocks_;  // In this step, of each processor that has a further task.
  const Label* label_ = nullptr;       // Of the current step.
  detail::Stamp first_stamp_ = 0;      // Of the current step's task 0.
  detail::Stamp next_stamp_;
};

}  // namespace lockstep
