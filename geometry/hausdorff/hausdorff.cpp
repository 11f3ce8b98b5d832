#include <lockstep/geometry/hausdorff.hpp>

#include <algorithm>
#include <array>
#include <utility>

#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/hand_over.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/small_pair.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/engine.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {

struct detail::PreparedData {
  static const BoxTree& tree_of(const PreparedShape& shape) { return shape.data_->tree; }

  std::vector<Segment> segments;
  BoxTree tree;
};

namespace {

using detail::box_around;
using detail::BoxTree;
using detail::PreparedData;
using detail::require_limit;
using Segments = std::span<const Segment>;

constexpr const char* first_name = "the first set";
constexpr const char* second_name = "the second set";

/// Below this many segments, starting threads takes about as long as the whole answer.
std::size_t threads_for(std::size_t segments, std::size_t wanted) {
  constexpr std::size_t tiny = 1000;
  return segments < tiny ? 1 : wanted;
}

/// Building a tree notices bad input in passing, and `validate` then says what it is.
template <Machine M>
BoxTree tree_of(M& machine, Segments segments, const char* array_name, const char* name) {
  auto tree = detail::build_box_tree(machine, detail::borrow(machine, array_name, segments));
  if (!tree) detail::validate(segments, name);
  return std::move(tree).value();
}

HausdorffResult result_of(const DirectedDistance& a_to_b,
                          const std::optional<DirectedDistance>& b_to_a,
                          std::size_t handed_over = 0) {
  return {std::max(a_to_b.distance, b_to_a ? b_to_a->distance : 0), a_to_b, b_to_a, handed_over};
}

template <Machine M>
std::array<Array<Segment>, 2> load_valid(M& machine, Segments a, Segments b) {
  detail::validate(a, first_name);
  detail::validate(b, second_name);
  return {detail::borrow(machine, "a", a), detail::borrow(machine, "b", b)};
}

template <Machine M>
HausdorffResult by_voronoi(M& machine, Segments a, Segments b, const HausdorffOptions& options) {
  const auto [first, second] = load_valid(machine, a, b);
  const auto [a_to_b, b_to_a] =
      detail::voronoi_distances(machine, first, second, options.seed, options.directed);
  return result_of(a_to_b, b_to_a);
}

template <Machine M>
HausdorffResult by_pruning(M& machine, const BoxTree& a, const BoxTree& b,
                           const HausdorffOptions& options) {
  const auto directed = [&](const BoxTree& source, const BoxTree& target) {
    return detail::complete(machine, source, target, detail::prune(machine, source, target),
                            options.seed);
  };
  const detail::Completed forth = directed(a, b);
  if (options.directed) return result_of(forth.farthest, std::nullopt, forth.handed_over);
  const detail::Completed back = directed(b, a);
  return result_of(forth.farthest, back.farthest, forth.handed_over + back.handed_over);
}

bool is_small(Segments a, Segments b, const HausdorffOptions& options) {
  return options.engine == Engine::automatic && detail::is_small_pair(a.size(), b.size());
}

bool uses_trees(const PreparedShape& a, const PreparedShape& b, const HausdorffOptions& options) {
  return options.engine == Engine::automatic && !is_small(a.segments(), b.segments(), options);
}

template <Machine M>
HausdorffResult as_small_pair(M& machine, Segments a, Segments b, const HausdorffOptions& options) {
  const auto [first, second] = load_valid(machine, a, b);
  const auto [a_to_b, b_to_a] =
      detail::measure_small_pair(machine, first, second, options.directed, std::nullopt);
  return result_of(a_to_b.value_or(DirectedDistance{}), b_to_a);
}

/// Leaves the result in shared memory, where a trace shows it. Like all loading, this costs no
/// tick.
template <Machine M>
HausdorffResult shown(M& machine, const HausdorffResult& result) {
  const std::array both = {result.a_to_b, result.b_to_a.value_or(DirectedDistance{})};
  machine.show(machine.load("answer", std::span(both).first(result.b_to_a ? 2 : 1)),
               ShownAs::layer);
  return result;
}

template <Machine M>
WithinResult within_by_voronoi(M& machine, Segments a, Segments b, double limit,
                               const HausdorffOptions& options) {
  const auto [first, second] = load_valid(machine, a, b);
  detail::Box box = box_around(machine, first);
  box = box.with(box_around(machine, second));
  const auto exceeds = [&](const DirectedDistance& found) {
    return detail::exceeds(found.distance, limit, box);
  };
  const auto [a_to_b, b_to_a] =
      detail::voronoi_distances(machine, first, second, options.seed, options.directed, exceeds);
  if (exceeds(a_to_b)) return {.within = false, .a_to_b = a_to_b};
  if (b_to_a && exceeds(*b_to_a)) return {.within = false, .b_to_a = b_to_a};
  return {};
}

template <Machine M>
WithinResult within_as_small_pair(M& machine, Segments a, Segments b, double limit,
                                  const HausdorffOptions& options) {
  require_limit(limit);
  const auto [first, second] = load_valid(machine, a, b);
  const auto [a_to_b, b_to_a] =
      detail::measure_small_pair(machine, first, second, options.directed, limit);
  return {!a_to_b && !b_to_a, a_to_b, b_to_a};
}

/// Prunes in both directions before it hands over in either, as one point beyond the limit ends
/// all.
template <Machine M>
WithinResult within_by_pruning(M& machine, const BoxTree& a, const BoxTree& b, double limit,
                               const HausdorffOptions& options) {
  const detail::Pruned forth = detail::prune(machine, a, b, {.limit = limit});
  if (forth.exceeds_limit) return {.within = false, .a_to_b = forth.farthest};
  const auto back =
      options.directed ? detail::Pruned{} : detail::prune(machine, b, a, {.limit = limit});
  if (back.exceeds_limit) return {.within = false, .b_to_a = back.farthest};

  WithinResult result;
  const auto beyond_limit = [&](const BoxTree& source, const BoxTree& target,
                                const detail::Pruned& pruned) -> std::optional<DirectedDistance> {
    if (!result.within || pruned.undecided.empty()) return std::nullopt;
    const auto [found, handed_over] =
        detail::complete(machine, source, target, pruned, options.seed, limit);
    result.handed_over += handed_over;
    result.within = !detail::exceeds(found.distance, limit, a.box.with(b.box));
    return result.within ? std::nullopt : std::optional(found);
  };
  result.a_to_b = beyond_limit(a, b, forth);
  result.b_to_a = beyond_limit(b, a, back);
  return result;
}

}  // namespace

template <Machine M>
DirectedDistance detail::directed_distance(M& machine, const BoxTree& source,
                                           const BoxTree& target) {
  return by_pruning(machine, source, target, {.directed = true}).a_to_b;
}

template DirectedDistance detail::directed_distance(Native&, const BoxTree&, const BoxTree&);
template DirectedDistance detail::directed_distance(Simulator&, const BoxTree&, const BoxTree&);

PreparedShape::PreparedShape(std::vector<Segment> segments, std::size_t threads) {
  const detail::FloatModeScope standard_mode;
  Native machine(threads_for(segments.size(), threads));
  const auto data = std::make_shared<PreparedData>();
  data->segments = std::move(segments);
  data->tree = tree_of(machine, data->segments, "segments", "the shape to prepare");
  data_ = data;
}

Segments PreparedShape::segments() const { return data_->segments; }

template <Machine M>
HausdorffResult hausdorff(M& machine, Segments a, Segments b, const HausdorffOptions& options) {
  const detail::FloatModeScope standard_mode;
  if (options.engine == Engine::voronoi) return shown(machine, by_voronoi(machine, a, b, options));
  if (is_small(a, b, options)) return shown(machine, as_small_pair(machine, a, b, options));
  const BoxTree first = tree_of(machine, a, "a", first_name);
  const BoxTree second = tree_of(machine, b, "b", second_name);
  return shown(machine, by_pruning(machine, first, second, options));
}

template <Machine M>
WithinResult hausdorff_within(M& machine, Segments a, Segments b, double limit,
                              const HausdorffOptions& options) {
  const detail::FloatModeScope standard_mode;
  if (is_small(a, b, options)) return within_as_small_pair(machine, a, b, limit, options);
  require_limit(limit);
  if (options.engine == Engine::voronoi) {
    return within_by_voronoi(machine, a, b, limit, options);
  }
  const BoxTree first = tree_of(machine, a, "a", first_name);
  return within_by_pruning(machine, first, tree_of(machine, b, "b", second_name), limit, options);
}

template HausdorffResult hausdorff(Native&, Segments, Segments, const HausdorffOptions&);
template HausdorffResult hausdorff(Simulator&, Segments, Segments, const HausdorffOptions&);
template WithinResult hausdorff_within(Native&, Segments, Segments, double,
                                       const HausdorffOptions&);
template WithinResult hausdorff_within(Simulator&, Segments, Segments, double,
                                       const HausdorffOptions&);

HausdorffResult hausdorff(Segments a, Segments b, const HausdorffOptions& options) {
  Native machine(threads_for(a.size() + b.size(), options.threads));
  if (!is_small(a, b, options)) return hausdorff(machine, a, b, options);
  const detail::DoubleModeScope standard_mode;
  return as_small_pair(machine, a, b, options);
}

WithinResult hausdorff_within(Segments a, Segments b, double limit,
                              const HausdorffOptions& options) {
  Native machine(threads_for(a.size() + b.size(), options.threads));
  if (!is_small(a, b, options)) return hausdorff_within(machine, a, b, limit, options);
  const detail::DoubleModeScope standard_mode;
  return within_as_small_pair(machine, a, b, limit, options);
}

HausdorffResult hausdorff(const PreparedShape& a, const PreparedShape& b,
                          const HausdorffOptions& options) {
  if (!uses_trees(a, b, options)) return hausdorff(a.segments(), b.segments(), options);
  const detail::FloatModeScope standard_mode;
  Native machine(threads_for(a.segments().size() + b.segments().size(), options.threads));
  return by_pruning(machine, PreparedData::tree_of(a), PreparedData::tree_of(b), options);
}

WithinResult hausdorff_within(const PreparedShape& a, const PreparedShape& b, double limit,
                              const HausdorffOptions& options) {
  if (!uses_trees(a, b, options)) {
    return hausdorff_within(a.segments(), b.segments(), limit, options);
  }
  const detail::FloatModeScope standard_mode;
  require_limit(limit);
  Native machine(threads_for(a.segments().size() + b.segments().size(), options.threads));
  return within_by_pruning(machine, PreparedData::tree_of(a), PreparedData::tree_of(b), limit,
                           options);
}

}  // namespace lockstep
