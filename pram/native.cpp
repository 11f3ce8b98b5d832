#include <lockstep/pram/native.hpp>

#include <exception>

#include <omp.h>

namespace lockstep {

Native::Native(std::size_t threads)
    : threads_(threads > 0 ? threads : static_cast<std::size_t>(omp_get_max_threads())) {}

void Native::run(std::size_t tasks, std::size_t weight, const void* body,
                 TaskRange run_range) const {
  if (threads_ == 1 || tasks < 2 || tasks * weight < 2 * grain()) {
    run_range(body, 0, tasks);
    return;
  }
  // Many chunks for each thread even out tasks of unequal length.
  constexpr std::size_t chunks_per_thread = 32;
  const std::size_t chunks = std::min(tasks, threads_ * chunks_per_thread);
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(static_cast <int>(threads_))
  for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
    try {
      run_range(body, tasks * chunk / chunks, tasks * (chunk + 1) / chunks);
    } catch (...) {  // An exception that left the parallel region would end the process.
#pragma omp critical(lockstep_failure)
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace lockstep
