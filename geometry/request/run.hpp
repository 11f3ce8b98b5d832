// What the questions share: each is a table of options, and a function that uses a `Answering`.
#pragma once

#include <ostream>

#include <fmt/core.h>

#include <lockstep/geometry/request.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

using namespace requests;

class Answering {
 public:
  Answering(const Request& asked, Answer& answer)
      : request(asked),
        options(asked.options),
        a(asked.shapes.front()),
        b(asked.shapes.back()),
        answer_(answer) {}

  /// Calls `compute(machine)`. The usual number of processors is one for each segment.
  template <class Compute>
  void on_machine(const Compute& compute, std::size_t processors = 0) const {
    on_any([&](auto any) { std::visit([&](auto* machine) { compute(*machine); }, any); },
           processors);
  }

  /// Members of the result, with the lines that show them. Those may also use `words`, and {A} and
  /// {B} for the shapes' names.
  void add(std::string_view lines, const Fields& members, const Fields& words = {}) const;
  /// Likewise for one object, whose members the lines show.
  void add_object(const Field& object, std::string_view lines, const Fields& words) const;
  /// What a reader should know of the result.
  void note(const Diagnostic& note) const;

  const Request& request;
  const Field& options;
  const Shape& a;
  const Shape& b;

 private:
  void on_any(const Work& work, std::size_t processors) const;
  void show(std::string_view lines, Fields fields, const Fields& words) const;

  Answer& answer_;
};

/// The feature of a segment, by its name, or for a program by its position.
Field feature_field(const Answering& run, const char* key, const Shape& shape, std::size_t segment);

/// One line, with a segment across each gap.
std::vector<Segment> across_gaps(std::span<const Segment> parts);

/// Of an option of the kind `texts`.
std::string value_for(const Field& option, std::size_t input, std::size_t inputs);

/// Of lengths, for a picture. Empty if it is not known.
std::string unit_of(const Request& request);

/// Adds the reference system, the unit and the tolerance.
void describe_inputs(const Answering& run);

Option file_option(std::string name, std::string help, decltype(Option::write) write,
                   std::string needs = "");
Option integer_option(std::string name, std::string_view help, std::uint64_t usual,
                      std::uint64_t least = 0, std::uint64_t most = UINT64_MAX);
Option directed_option();
Option limit_option();

Question hausdorff_question();
Question frechet_question();
Question match_question();
Question deviation_question();
Question pairs_question();
Question nearest_question();
Question voronoi_question();
Question medial_axis_question();
Question first_last_question();

}  // namespace lockstep::detail
