// Shared memory: named, typed arrays that only a machine can read or write.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include <lockstep/pram/cell.hpp>

namespace lockstep {

/// Every position must fit an `Index`, with `no_index` to spare.
inline constexpr std::size_t max_array_size = no_index - 1;

namespace detail {

struct Marks;
struct ArrayAccess;

/// Uninitialised memory for `count` cells. Throws `std::length_error` past `max_array_size`.
std::shared_ptr<void> allocate_cells(std::size_t count, std::size_t cell_bytes);

}  // namespace detail

/// A handle to an array that `machine.allocate` or `machine.load` made. Copies refer to the same
/// cells, which are freed with the last copy. Step bodies capture handles by value.
template <class T>
class Array {
 public:
  using value_type = T;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

 private:
  friend struct detail::ArrayAccess;

  T* cells_ = nullptr;
  std::size_t size_ = 0;
  detail::Marks* marks_ = nullptr;  // Null in a native array.
  std::shared_ptr<void> owner_;
};

namespace detail {

/// The back ends' way into an array. A program that used it would escape the count.
struct ArrayAccess {
  template <class T>
  static Array<T> make(void* cells, std::size_t size, Marks* marks,
                       const std::shared_ptr<void>& owner) {
    // Not a constraint, which would fail with pages of notes at each later use.
    static_assert(
        Cell<T>,
        "a cell is a number, an enum, a std::array of cells, or a plain struct of at most "
        "256 bytes that lists its members: struct Pair { int a, b; LOCKSTEP_FIELDS(a, b) };");
    Array<T> array;
    array.cells_ = static_cast<T*>(cells);
    array.size_ = size;
    array.marks_ = marks;
    array.owner_ = owner;
    return array;
  }
  template <class T>
  static T* cells(const Array<T>& array) {
    return array.cells_;
  }
  template <class T>
  static Marks* marks(const Array<T>& array) {
    return array.marks_;
  }
  template <class T>
  static void* owner(const Array<T>& array) {
    return array.owner_.get();
  }
};

}  // namespace detail
}  // namespace lockstep
