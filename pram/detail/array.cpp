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
  static constexpr std::align_val_t cache_line{64};
  return {::operator new(count* cell_bytes, cache_line),
          [](void* cells) { ::operator delete(cells, cache_line); }};
}

}  // namespace lockstep::detail
