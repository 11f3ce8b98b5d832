// Shared memory: named, typed arrays that only a machine can read or write.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include <lockstep/pram/cell.hpp>

namespace lockstep {

/// Every position must fit an `Index`, with `no_index` to spare.
inline constexpr std::size_t max_array_size = no_index - 1;

namespace detail {

struct Marks;
struct ArrayAccess;

/// Uninitialised memory for `count` cells. Throws `std::length_error` past `max_array_size`.
std::shared_ptr<void> allocate_cells(std::size_t count, std::size_t cell_bytes);

/// An array, but for the type of its cells. Handles are copied and dropped all over the control
/// code, and counting them in line would be much of what the compiler has to do.
struct UntypedArray {
  UntypedArray() = default;
  UntypedArray(void* cells, std::size_t size, Marks* marks, std::shared_ptr<void> owner)
      : cells(cells), size(size), marks(marks), owner(std::move(owner)) {}
  [[gnu::noinline]] UntypedArray(const UntypedArray&) = default;
  UntypedArray(UntypedArray&&) = default;
  [[gnu::noinline]] UntypedArray& operator=(const UntypedArray&) = default;
  [[gnu::noinline]] UntypedArray& operator=(UntypedArray&&) = default;
  [[gnu::noinline]] ~UntypedArray() = default;

  void* cells = nullptr;
  std::size_t size = 0;
  Marks* marks = nullptr;  // Null in a native array.
  std::shared_ptr<void> owner;
};

}  // namespace detail

/// A handle to an array that `machine.allocate` or `machine.load` made. Copies refer to the same
/// cells, which are freed with the last copy. Step bodies capture handles by value.
template <class T>
class Array {
 public:
  using value_type = T;

  Array() = default;

  [[nodiscard]] std::size_t size() const { return untyped_.size; }
  [[nodiscard]] bool empty() const { return size() == 0; }

 private:
  friend struct detail::ArrayAccess;

  explicit Array(detail::UntypedArray&& untyped) : untyped_(std::move(untyped)) {}

  detail::UntypedArray untyped_;
};

namespace detail {

/// The back ends' way into an array. A program that used it would escape the count.
struct ArrayAccess {
  template <class T>
  static Array<T> make(UntypedArray&& untyped) {
    // Not a constraint, which would fail with pages of notes at each later use.
    static_assert(
        Cell<T>,
        "a cell is a number, an enum, a std::array of cells, or a plain struct of at most "
        "256 bytes that lists its members: struct Pair { int a, b; LOCKSTEP_FIELDS(a, b) };");
    return Array<T>(std::move(untyped));
  }
  template <class T>
  static T* cells(const Array<T>& array) {
    return static_cast<T*>(array.untyped_.cells);
  }
  template <class T>
  static const UntypedArray& untyped(const Array<T>& array) {
    return array.untyped_;
  }
};

}  // namespace detail
}  // namespace lockstep
