// The native machine: runs a step program under OpenMP, with plain loads and stores.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <ranges>
#include <string_view>
#include <type_traits>
#include <vector>

#include <lockstep/pram/array.hpp>
#include <lockstep/pram/detail/forks.hpp>
#include <lockstep/pram/phases.hpp>
#include <lockstep/pram/random.hpp>
#include <lockstep/pram/shown_as.hpp>
#include <lockstep/pram/step.hpp>

namespace lockstep {

namespace detail {
class CellArena;
}

/// Has the interface of `Simulator`, which documents it, but checks and counts nothing. It keeps
/// the memory of dropped arrays for later ones, until it and its arrays are gone.
class Native final : public detail::Phases, public detail::Forks<Native> {
 public:
  class Cpu {
   public:
    explicit Cpu(std::size_t task) : task_(task) {}

    [[nodiscard]] std::size_t id() const { return task_; }
    void charge(std::size_t /*ticks*/ = 1) {}

    template <class T>
    T read(const Array<T>& array, std::size_t index) {
      return detail::ArrayAccess::cells(array)[index];
    }
    template <class T>
    void write(const Array<T>& array, std::size_t index, const std::type_identity_t<T>& value) {
      detail::ArrayAccess::cells(array)[index] = value;
    }
    template <class Matrix>
    auto read(const Matrix& matrix, std::size_t row, std::size_t column) {
      return read(matrix.cells, row * matrix.columns + column);
    }
    template <class Matrix>
    void write(const Matrix& matrix, std::size_t row, std::size_t column,
               const typename Matrix::value_type& value) {
      write(matrix.cells, row * matrix.columns + column, value);
    }

   private:
    std::size_t task_;
  };

  /// With `threads` = 0, it takes `OMP_NUM_THREADS`, or else one for each core within the CPU
  /// quota. If not all can start, steps are cut up as before and run on fewer.
  explicit Native(std::size_t threads = 0);

  [[nodiscard]] std::size_t threads() const { return threads_; }
  [[nodiscard]] std::size_t processors() const { return threads_; }
  /// Below this many ticks, waking a thread costs more than it saves.
  [[nodiscard]] static constexpr std::size_t grain() { return 2048; }
  [[nodiscard]] static constexpr std::size_t task_grain() { return grain(); }

  template <class T>
  Array<T> allocate(std::string_view /*name*/, std::size_t size) {
    return detail::ArrayAccess::make<T>(create(size, sizeof(T)));
  }

  template <std::ranges::contiguous_range Values>
  auto load(std::string_view name, const Values& values) {
    auto array = allocate<std::ranges::range_value_t<Values>>(name, std::ranges::size(values));
    std::copy_n(std::ranges::data(values), array.size(), detail::ArrayAccess::cells(array));
    return array;
  }

  template <class T>
  std::vector<T> unload(const Array<T>& array) {
    const T* cells = detail::ArrayAccess::cells(array);
    return std::vector<T>(cells, cells + array.size());
  }

  template <class T>
  T read(const Array<T>& array, std::size_t index) {
    return Cpu(0).read(array, index);
  }

  template <class T>
  void write(const Array<T>& array, std::size_t index, const std::type_identity_t<T>& value) {
    Cpu(0).write(array, index, value);
  }

  template <class Matrix>
  auto read(const Matrix& matrix, std::size_t row, std::size_t column) {
    return Cpu(0).read(matrix, row, column);
  }

  template <class Matrix>
  void write(const Matrix& matrix, std::size_t row, std::size_t column,
             const typename Matrix::value_type& value) {
    Cpu(0).write(matrix, row, column, value);
  }

  template <class T>
  void show(const Array<T>& /*array*/, ShownAs /*meaning*/, const ShowOptions& /*options*/ = {}) {}

  void answer_is_ready() {}
  void set_seed(std::uint64_t seed);
  RandomSource random();

  template <class Body>
  void step(const Label& label, std::size_t tasks, const Body& body) {
    run(tasks, label.weight, &body, &run_tasks<Body>);
  }

  /// The lowest task wins, which is right for all three CRCW models. Runs of tasks list their
  /// requests, and then a few threads each serve a part of the array, from the last to the first.
  template <class T, class Body>
  void concurrent_write(const Label& label, const Array<T>& array, std::size_t tasks,
                        const Body& body) {
    const std::size_t runs = std::min(tasks, 32 * threads_);
    const auto requests = allocate<Write<T>>("requests", tasks);
    const auto ends = allocate<std::size_t>("ends of requests", runs);
    const auto begin_of = [=](std::size_t run) { return tasks * run / runs; };
    step(label.times(tasks / std::max<std::size_t>(runs, 1)), runs, [=, &body](Cpu& lister) {
      std::size_t end = begin_of(lister.id());
      const std::size_t last = begin_of(lister.id() + 1);
      for (std::size_t task = end; task < last; ++task) {
        Cpu cpu(task);
        const Write<T> request = body(cpu);
        lister.write(requests, end, request);
        end += static_cast<std::size_t>(request.index != no_index);
      }
      lister.write(ends, lister.id(), end);
    });
    // Each part reads all requests, so further parts would gain little.
    const std::size_t parts = std::min<std::size_t>({threads_, 8, array.size() / grain() + 1});
    step({"settle writes", tasks}, parts, [=](Cpu& cpu) {
      const std::size_t low = array.size() * cpu.id() / parts;
      const std::size_t width = array.size() * (cpu.id() + 1) / parts - low;
      T elsewhere{};
      for (std::size_t run = runs; run-- > 0;) {
        for (std::size_t i = cpu.read(ends, run), first = begin_of(run); i-- > first;) {
          const Write<T> request = cpu.read(requests, i);
          const std::array places = {&elsewhere, detail::ArrayAccess::cells(array) + request.index};
          *places[request.index - low < width ? 1 : 0] = request.value;
        }
      }
    });
  }

 private:
  friend detail::Forks<Native>;

  void run_groups(const Label& label, const Array<std::size_t>& starts, detail::GroupBody body);
  std::uint64_t& random_key();

  using TaskRange = void (*)(const void* body, std::size_t begin, std::size_t end);
  void run(std::size_t tasks, std::size_t weight, const void* body, TaskRange run_range) const;

  /// `__restrict` says that no write changes what the body captured, so that can stay in registers.
  template <class Body>
  static void run_tasks(const void* __restrict body, std::size_t begin, std::size_t end) {
    for (std::size_t task = begin; task < end; ++task) {
      Cpu cpu(task);
      (*static_cast<const Body*>(body))(cpu);
    }
  }

  detail::UntypedArray create(std::size_t count, std::size_t cell_bytes);
  std::shared_ptr<void> allocate_cells(std::size_t count, std::size_t cell_bytes);

  std::size_t threads_;
  std::uint64_t random_key_ = 1;
  std::shared_ptr<detail::CellArena> arena_;  // Null until the first large array.
};

}  // namespace lockstep
