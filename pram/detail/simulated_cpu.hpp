// A simulated processor. Its checks are out of line, as a program has thousands of accesses.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include <lockstep/pram/array.hpp>
#include <lockstep/pram/observer.hpp>

namespace lockstep {
class Simulator;
}

namespace lockstep::detail {

class Ledger;

/// Tasks are numbered through the whole run, so one stamp tells both the step and the task.
using Stamp = std::uint32_t;
inline constexpr Stamp never = 0;
inline constexpr Stamp long_ago = 1;

/// Tasks run in order, so a cell's first reader in a step is the only one that a writer must know.
struct Marks {
  Stamp writer = never;
  Stamp first_reader = never;
};

struct SimulatedArray {
  ArrayInfo info;
  std::shared_ptr<void> cells;
  std::vector<Marks> marks;
  const void* memory = nullptr;             // Identifies the simulator that made the array.
  std::span<const std::byte> handle_count;  // Copying a handle writes here, which a task may do.
};

struct ArrayView {
  SimulatedArray* storage;  // Null if no simulator made the array.
  std::size_t size;
};

inline ArrayView view_of(const UntypedArray& array) {
  const bool native = array.marks == nullptr && array.size > 0;
  return {native ? nullptr : static_cast<SimulatedArray*>(array.owner.get()), array.size};
}

template <class T>
ArrayView view_of(const Array<T>& array) {
  return view_of(ArrayAccess::untyped(array));
}

struct Attempt {
  Operation operation;
  ArrayView array;
  std::size_t index;
  const void* value;  // Of a write.
  std::int64_t task;
  std::uint64_t clock;  // Ticks since the step began.
  bool contended = false;
};

/// What a step body receives.
class SimulatedCpu {
 public:
  /// The task's number.
  [[nodiscard]] std::size_t id() const { return task_; }

  /// Pays for constant-time operations that touch no cell, such as predicates or turns of a loop.
#ifdef LOCKSTEP_AUDIT
  void charge(std::size_t ticks = 1) { audited_charge(ticks); }

  template <class T>
  T read(const Array<T>& array, std::size_t index) {
    std::array<std::byte, sizeof(T)> value;
    audited_read(view_of(array), index, &value);
    return std::bit_cast<T>(value);
  }

  template <class T>
  void write(const Array<T>& array, std::size_t index, const std::type_identity_t<T>& value) {
    const T copy = value;  // So that the hooks see where the value comes from.
    audited_write(view_of(array), index, &copy, false);
  }
#else
  void charge(std::size_t ticks = 1) { clock_ += ticks; }

  template <class T>
  T read(const Array<T>& array, std::size_t index) {
    return static_cast<const T*>(check_read(ArrayAccess::untyped(array), index))[index];
  }

  template <class T>
  void write(const Array<T>& array, std::size_t index, const std::type_identity_t<T>& value) {
    static_cast<T*>(check_write(ArrayAccess::untyped(array), index, &value))[index] = value;
  }
#endif

  template <class Matrix>
  auto read(const Matrix& matrix, std::size_t row, std::size_t column) {
    return read(matrix.cells, place_in(matrix, row, column, Operation::read));
  }

  template <class Matrix>
  void write(const Matrix& matrix, std::size_t row, std::size_t column,
             const typename Matrix::value_type& value) {
    write(matrix.cells, place_in(matrix, row, column, Operation::write), value);
  }

  /// This processor's ticks since the step began.
  [[nodiscard]] friend std::uint64_t clock_of(const SimulatedCpu& cpu) { return cpu.clock_; }
  [[nodiscard]] friend Ledger* ledger_of(const SimulatedCpu& cpu) { return cpu.ledger_; }

 private:
  friend Simulator;

  SimulatedCpu(Simulator* machine, Ledger* ledger, Stamp first_stamp, bool inspect_all)
      : machine_(machine),
        ledger_(ledger),
        first_stamp_(first_stamp),
        inspect_up_to_(inspect_all ? ~never : never) {}

  void begin_task(std::size_t task, std::uint64_t clock) {
    task_ = static_cast<Stamp>(task);
    clock_ = clock;
  }

  template <class T>
  void contend(const Array<T>& array, std::size_t index, const T& value) {
#ifdef LOCKSTEP_AUDIT
    audited_write(view_of(array), index, &value, true);
#else
    if (inspect(machine_, {Operation::write, view_of(array), index, &value, task_, clock_, true})) {
      ArrayAccess::cells(array)[index] = value;
    }
    ++clock_;
#endif
  }

  template <class Matrix>
  std::size_t place_in(const Matrix& matrix, std::size_t row, std::size_t column,
                       Operation operation) {
    return checked_place(machine_, task_, operation, matrix, row, column);
  }

  template <class Matrix>
  static std::size_t checked_place(Simulator* machine, std::int64_t task, Operation operation,
                                   const Matrix& matrix, std::size_t row, std::size_t column) {
    if (row >= matrix.rows || column >= matrix.columns) [[unlikely]] {
      fail_outside(machine,
                   {operation, view_of(matrix.cells), matrix.cells.size(), nullptr, task, 0},
                   {row, column}, {matrix.rows, matrix.columns});
    }
    return row * matrix.columns + column;
  }

  [[noreturn]] static void fail_outside(Simulator* machine, const Attempt& request,
                                        std::array<std::size_t, 2> place,
                                        std::array<std::size_t, 2> shape);

  // Each takes a tick, and returns the array's cells.
  const void* check_read(const UntypedArray& array, std::size_t index);
  void* check_write(const UntypedArray& array, std::size_t index, const void* value);

  void audited_charge(std::size_t ticks);
  void audited_read(ArrayView array, std::size_t index, void* value);
  void audited_write(ArrayView array, std::size_t index, const void* value, bool contended);

  [[nodiscard]] Stamp stamp() const { return first_stamp_ + task_; }
  // Stamps of earlier steps wrap around to large numbers.
  [[nodiscard]] bool by_other_task(Stamp mark) const { return mark - first_stamp_ < task_; }
  [[nodiscard]] bool readable(Stamp writer) const {
    return writer > inspect_up_to_ && !by_other_task(writer);
  }
  [[nodiscard]] bool writable(Marks marks) const {
    return inspect_up_to_ == never && !by_other_task(marks.writer) &&
           !by_other_task(marks.first_reader);
  }

  static bool inspect(Simulator* machine, const Attempt& request);

  Simulator* machine_;
  Ledger* ledger_;
  Stamp first_stamp_;
  Stamp task_ = 0;
  std::uint64_t clock_ = 0;
  Stamp inspect_up_to_;  // One comparison finds both an unwritten cell and the wish to see all.
};

}  // namespace lockstep::detail
