#include <lockstep/pram/array.hpp>

#include <new>
#include <stdexcept>

#include <fmt/core.h>

namespace lockstep::detail {

std::shared_ptr<void> allocate_cells(std::size_t count, std::size_t cell_bytes) {
  if (count > max_array_size) {
    throw std::length_error(
        fmt::format("an array of {} cells is past the limit of {}", count, max_array_size));
  }
  // An aligned allocation takes several times as long, which shows in a run of one tiny step. A
  // cell that needs more than the usual alignment is a multiple of twice that.
  if (count * cell_bytes <= max_cell_bytes &&
      cell_bytes % (2 * __STDCPP_DEFAULT_NEW_ALIGNMENT__) != 0) {
    return {::operator new(count* cell_bytes), [](void* cells) { ::operator delete(cells); }};
  }
  static constexpr std::align_val_t cache_line{64};
  return {::operator new(count* cell_bytes, cache_line),
          [](void* cells) { ::operator delete(cells, cache_line); }};
}

}  // namespace lockstep::detail
