// The way from inputs and named options to a result, which the command, Python and Dask all take.
// It is the library lockstep::requests, and docs/architecture.md shows how to extend it. Every
// function throws `InputError`, whose diagnostic names options in no front end's spelling.
#pragma once

#include <any>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/ellipsoid.hpp>
#include <lockstep/geometry/read_shape.hpp>

namespace lockstep {
class Native;
class Simulator;
struct DeviationOptions;
struct DeviationResult;
struct ManyOptions;
}  // namespace lockstep

namespace lockstep::requests {

struct Answer;
struct Request;

struct Option {
  /// `texts` are given once for both inputs or once for each. A `file` is one to be written.
  enum class Kind { flag, choice, length, integer, text, texts, numbers, file };

  std::string name;
  Kind kind;
  std::string help;  ///< A pattern for `filled`.
  std::vector<std::string> choices{};
  std::string usual{};  ///< Of a choice or an integer: what holds if none is given.
  std::uint64_t least = 0;
  std::uint64_t most = std::numeric_limits<std::uint64_t>::max();
  std::string needs{};  ///< Another option, without which this one is refused.
  /// Of a file. The picture "svg" of a measure needs no more of the answer than its `result`.
  void (*write)(std::ostream& out, const Request& request, const Answer& answer) = nullptr;
};

/// What can be asked of shapes: "hausdorff", "pairs", and so on.
struct Question {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  void (*answer)(const Request& request, Answer& answer);
  std::vector<std::string> inputs = {"A", "B"};
  bool is_by_feature = false;  ///< Then `crs=auto` needs no plane for all of the data.
};

const std::vector<Question>& questions();
const Question& question_named(std::string_view name);
/// What every question takes besides its own options, if its inputs are still to be read.
const std::vector<Option>& reading_options();

/// The options as one object, with the usual choices for those that are absent or empty.
Field checked(std::span<const Option> known, const Fields& given);

using Warn = std::function<void(const Diagnostic&)>;
using Work = std::function<void(std::variant<Native*, Simulator*>)>;

/// `values` is for a program: features go by their positions, long lists stay in `Answer::rows`,
/// and a test against a limit spends no time on hints.
enum class Form { text, json, values };

struct Request {
  Field options;  ///< From `checked`.
  Field reading;  ///< Likewise, for `read_inputs`.
  std::vector<Shape> shapes;
  Form form = Form::values;
  Spelling spelling = as_keyword;
  std::size_t threads = 0;  ///< For what runs outside the machine; 0 for one on each core.
  Warn warn = [](const Diagnostic&) {};
  /// Gives `work` its machine, for n segments on so many processors. By default a native one.
  std::function<void(std::size_t n, std::size_t processors, const Work& work)> run;
  /// Sees the machine that computes a hint, outside `run` and its time, before that starts.
  std::function<void(Native&)> watch = [](Native&) {};
  /// If set, a question by feature takes the shapes for degrees on it, and answers in metres.
  std::optional<Ellipsoid> globe{};
};

/// Positions among the features, or `no_feature`. Features that count as one go by the first.
struct MatchRow {
  std::size_t a;
  std::size_t b;
  double distance;
};

/// Figures in named columns, one row after another. NaN stands for none.
struct FigureTable {
  std::vector<std::string> columns;
  std::vector<double> cells;
};

struct Answer {
  /// Whether a test against a limit or a share was asked for, and failed.
  [[nodiscard]] bool says_no() const;

  Field result{"", Fields()};
  std::string text;   ///< The same for a reader.
  std::string table;  ///< CSV, where `text` only accompanies that.
  std::vector<MatchRow> rows;
  std::vector<Diagnostic> notes;  ///< They are in `text` too.
  std::any kept;                  ///< What the question's files need beyond `result`.
  FigureTable figures{};  ///< Of deviations: a row for each of `rows`, or else for each feature.
};

/// Each input is a path, "-" for standard input, or geometry itself. Reads them into the request's
/// shapes, brings them into one reference system, and checks them together.
void read_inputs(const Question& question, std::span<const std::string> inputs, Request& request);

/// Reads a path, or with a `name` the text itself, for `bring_to_metres`: it is not cut at the
/// antimeridian, and there is no warning of degrees.
Shape read_as_it_is(std::string_view input, const std::string& name, const ReadOptions& options);
/// What `crs=auto` does to the request's shapes, for a front end that holds them already.
void bring_to_metres(const Question& question, Request& request);

/// For one of so many inputs.
ReadOptions read_options(const Field& reading, std::size_t input = 0, std::size_t inputs = 1);

/// Of shapes that a front end holds. Feature i begins at `starts[i]`; `names` may be fewer.
void set_features(Shape& shape, std::span<const std::size_t> starts,
                  std::span<const std::string> names);
/// Takes a code or WKT, and adds the warning if lengths are then angles.
void set_crs(Shape& shape, const std::string& crs, bool is_known_geographic);

/// The vertices at which a front end with a library of geodesy finds the scale of a projection.
std::vector<Point> landmarks_of(std::span<const Segment> segments);
/// Adds the warning if lengths are off, by those factors. Without any, only Web Mercator is known.
void set_scale(Shape& shape, std::span<const double> factors);
/// Adds the warning if a front end's shift to the datum of `target` is only good to `metres`, which
/// are infinite if that is not known.
void check_shift(Shape& shape, const std::string& target, double metres);
/// The warning for a shape that had Z values.
Diagnostic with_heights(std::string_view shape);

/// Refuses shapes that cannot be in one reference system, and warns of units and of what is
/// assumed. A front end with a library of geodesy says whether two definitions are the same. Only
/// the segments of a shape without a system are looked at.
void check_together(const Shape& a, const Shape& b, const Warn& warn,
                    std::optional<bool> is_same_system = std::nullopt);

/// Of `pairs` or `nearest`, for a front end that hands its arrays to many.hpp without a copy.
ManyOptions many_options(const Field& options);
/// Refuses options of `pairs` that do not go with its measure.
void check_pairs(const Field& options);
/// The k of `nearest`, which is `no_feature` for all.
std::size_t most_partners(const Field& options);

/// Of `deviation`, or of `pairs` with that measure.
DeviationOptions deviation_options(const Field& options);
/// A row for each pair, and the warnings.
FigureTable figures_of_pairs(std::span<const DeviationResult> found,
                             const DeviationOptions& settings, bool is_on_globe, const Warn& warn);

/// Warns if distances on the globe may be off by more than is usual. See `Surface::error`.
void check_error(std::optional<double> error, const Warn& warn);

/// Warns if features that are to be paired by order have the same names in another.
void check_order(const Shape& a, const Shape& b, const Warn& warn);

/// Under the Fréchet distance, a feature that is not one line becomes one that `joined` then holds,
/// if `join_gaps` allows. Otherwise it is emptied, so that it gets no distance, and the result is
/// the warning. `name_of` is for that.
std::optional<Diagnostic> keep_lines(std::vector<std::span<const Segment>>& features,
                                     std::vector<std::vector<Segment>>& joined,
                                     const Field& options, const std::optional<Ellipsoid>& globe,
                                     std::string_view shape,
                                     const std::function<std::string(std::size_t)>& name_of);

Diagnostic empty_mask_among_features(std::string_view shape);

/// The warning for so many features that have no partner.
Diagnostic without_partner(std::size_t of_a, std::size_t of_b);

Answer ask(const Question& question, const Request& request);

/// Calls the option's `write`, or stands in for it if a mask is empty.
void write_file(const Option& file, std::ostream& out, const Request& request,
                const Answer& answer);

}  // namespace lockstep::requests
