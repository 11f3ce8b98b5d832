// Best-first branch and bound over boxes of motions. CREW. Each round halves the most promising
// boxes, a task bounds each half by the pool of witnesses, and a full query is made only where the
// pool leaves hope. Its farthest points join the pool.
#include <lockstep/geometry/match.hpp>

#include <compare>
#include <numeric>

#include <lockstep/algorithms/selection.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/geometry/matching/box_bound.hpp>
#include <lockstep/geometry/matching/mirror.hpp>
#include <lockstep/geometry/matching/robust_fit.hpp>
#include <lockstep/geometry/matching/setting.hpp>
#include <lockstep/geometry/matching/symmetry.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep::detail {
namespace {

constexpr Index most_witnesses = 4096;
constexpr Index first_witnesses = 16;

/// A box's turn: the least comes first.
struct Turn {
  double value = unbounded;
  Index box = no_index;
  LOCKSTEP_FIELDS(value, box)

  friend auto operator<=>(const Turn&, const Turn&) = default;
};

struct RoundFindings {
  Turn hope;   ///< The box whose centre is most worth a full query.
  Turn least;  ///< Of those that stay open, the one with the least estimate.
  std::uint64_t measurements = 0;
  LOCKSTEP_FIELDS(hope, least, measurements)
};

template <Machine M>
Array<Segment> moved_by(M& machine, const PlaneTransform& transform, const Array<Segment>& a) {
  return tabulate(machine, "moved a", a.size(),
                  [=](auto& cpu, Index i) { return transform(cpu.read(a, i)); });
}

template <Machine M>
std::pair<DirectedDistance, std::optional<DirectedDistance>> strays(M& machine,
                                                                    const Array<Segment>& moved,
                                                                    const BoxTree& tree_of_b,
                                                                    bool is_directed) {
  const auto tree = build_box_tree(machine, moved);
  if (!tree) throw InputError("a motion would take the first set beyond ±1e300");
  const DirectedDistance of_a = directed_distance(machine, *tree, tree_of_b);
  if (is_directed) return {of_a, std::nullopt};
  return {of_a, directed_distance(machine, tree_of_b, *tree)};
}

template <Machine M>
class MotionSearch {
 public:
  MotionSearch(M& machine, const Array<Segment>& a, const Array<Segment>& b,
               const BoxTree& tree_of_b, const MatchOptions& options)
      : machine_(machine),
        a_(a),
        b_(b),
        tree_of_b_(tree_of_b),
        setting_(box_around(machine, a), tree_of_b.box, options),
        options_(options),
        // Of two hands that are equally good, the unmirrored must come within the whole gap.
        gap_(setting_.gap() / (options.mirror ? 3 : 1)),
        centred_a_(centred(machine, "centred a", a, setting_.of_a())),
        centred_b_(centred(machine, "centred b", b, setting_.of_b())),
        scene_{build_box_tree(machine, centred_a_).value(),
               build_box_tree(machine, centred_b_).value(),
               setting_.radius_of_a(),
               allocate<PoolWitness>(machine, "witnesses", most_witnesses),
               0,
               options.directed} {}

  /// From now on, only motions that give less than this distance are sought.
  void must_beat(double distance) { rival_ = std::min(rival_, distance * setting_.of_b().scale); }

  void begin() {
    seed_pool();
    if (rival_ == unbounded) query(setting_.first_guess(), 0);
    open_ = allocate<MotionBox>(machine_, "open boxes", target() > 0 ? 1 : 0);
    if (!open_.empty()) machine_.write(open_, 0, first_box());
  }

  [[nodiscard]] bool is_open() const { return !open_.empty(); }
  [[nodiscard]] std::uint64_t spent() const { return spent_; }
  [[nodiscard]] double distance() const { return result_.distance; }

  void advance() {
    measure_sizes_when_due();
    open_ = after_round(open_, dives_);
    dives_ = !dives_;
  }

  MatchResult result() {
    const auto lower_of = [open = open_](auto& cpu, Index i) { return cpu.read(open, i).lower; };
    const double lower = reduce_items(machine_, open_.size(), lower_of, target(), Minimum());
    const double unit = setting_.of_b().scale;
    result_.lower_bound = std::max(0.0, lower - setting_.gap() / 32 - asymmetry_) / unit;
    result_.gap = setting_.gap() / unit;
    result_.is_within_gap = open_.empty();
    return result_;
  }

 private:
  [[nodiscard]] double to_beat() const { return std::min(least_, rival_); }
  /// Boxes whose bound is at least this are dropped.
  [[nodiscard]] double target() const { return to_beat() - gap_ * 15 / 16; }

  [[nodiscard]] std::size_t vertices() const { return a_.size() + b_.size(); }

  /// All motions that could be better, but for those that repeat others by a symmetry of either
  /// set.
  MotionBox first_box() {
    MotionBox box = setting_.motions_within(to_beat());
    if (box.half[turn_angle] == 0) return box;
    // A motion and its repeat differ by at most twice each set's error.
    const double tolerance = setting_.gap() / 256;
    const double greatest_scale = std::exp(box.centre[log_scale] + box.half[log_scale]);
    const std::size_t of_a = order_of_symmetry(machine_, centred_a_, tolerance / greatest_scale);
    const std::size_t order = std::lcm(of_a, order_of_symmetry(machine_, centred_b_, tolerance));
    box.half[turn_angle] /= static_cast<double>(order);
    if (order > 1) asymmetry_ = 4 * tolerance;
    return box;
  }

  /// Not before the boxes have cost as much, since most searches end without them.
  void measure_sizes_when_due() {
    if (scene_.sizes_of_a.radius.high < unbounded || spent_ < 8 * vertices() + 2000) return;
    scene_.sizes_of_a = sizes_of(machine_, scene_.a.segments);
    scene_.sizes_of_b = sizes_of(machine_, scene_.b.segments);
  }

  /// Vertices that are spread over the input.
  void seed_pool() {
    scene_.witnesses = first_witnesses;
    machine_.step(
        "first witnesses", first_witnesses,
        [scene = scene_, directed = options_.directed](auto& cpu) {
          const bool is_of_a = directed || cpu.id() % 2 == 0;
          const Array<Segment>& own = (is_of_a ? scene.a : scene.b).segments;
          const Segment segment = cpu.read(own, cpu.id() * own.size() / first_witnesses);
          cpu.write(scene.pool, cpu.id(), {segment, cpu.id() % 4 < 2 ? 0.0 : 1.0, is_of_a});
        });
  }

  /// A round that `dives` goes by the estimates, to lower the distance. The others raise the bound.
  Array<MotionBox> after_round(const Array<MotionBox>& open, bool dives) {
    const auto phase = machine_.phase("bound boxes");
    const auto turns = tabulate(machine_, "turns", open.size(), [=](auto& cpu, Index i) {
      const MotionBox box = cpu.read(open, i);
      return Turn{dives ? box.estimate : box.lower + box.estimate / 1024, i};
    });
    // Growing with the boxes so far, so that going over the open ones stays a small share.
    const std::size_t wanted = std::max<std::size_t>(32, result_.boxes / 64);
    const Turn last = wanted < open.size() ? select_kth(machine_, turns, wanted - 1) : Turn{};
    const auto chosen = compact(machine_, "chosen", turns, [=](Turn turn) { return turn <= last; });
    const Array<MotionBox> halves = bound_halves(open, chosen);
    return collect<MotionBox>(machine_, "open boxes", open.size() + halves.size(),
                              [=, target = target()](auto& cpu, std::size_t i, const auto& emit) {
                                const bool is_old = i < open.size();
                                if (is_old && cpu.read(turns, i) <= last) return;
                                const MotionBox box =
                                    is_old ? cpu.read(open, i) : cpu.read(halves, i - open.size());
                                if (box.lower < target) emit(box);
                              });
  }

  Array<MotionBox> bound_halves(const Array<MotionBox>& open, const Array<Turn>& chosen) {
    const auto halves = allocate<MotionBox>(machine_, "halves", 2 * chosen.size());
    const auto findings = tabulate(
        machine_, {"bound halves", 256}, halves.size(),
        [=, scene = scene_, target = target(), least = to_beat(), gap = gap_](auto& cpu, Index i) {
          const MotionBox whole = cpu.read(open, cpu.read(chosen, i / 2).box);
          BoxBounder bounder(cpu, scene, whole.halved(i % 2 == 1, scene.radius_of_a));
          const MotionBox box = bounder.bounded(target);
          cpu.write(halves, i, box);
          // While a box is large beside the gain, halving it is the cheaper way to a better motion.
          const bool has_hope = least - box.estimate > std::max(gap / 2, 4 * bounder.play());
          const Turn turn = box.lower < target ? Turn{box.estimate, i} : Turn{};
          return RoundFindings{has_hope ? turn : Turn{}, turn, bounder.measurements()};
        });
    const RoundFindings all =
        reduce(machine_, findings, {}, [](const RoundFindings& some, const RoundFindings& more) {
          return RoundFindings{std::min(some.hope, more.hope), std::min(some.least, more.least),
                               some.measurements + more.measurements};
        });
    result_.boxes += halves.size();
    spent_ += all.measurements;
    // A weak pool leaves hope everywhere, so it is fed whenever that is cheap beside the boxes.
    const bool is_due = spent_ - spent_at_query_ > 4 * vertices() + 2000;
    const Turn wanted = all.hope.box == no_index && is_due ? all.least : all.hope;
    if (wanted.box != no_index) query(machine_.read(halves, wanted.box).centre, wanted.value);
    return halves;
  }

  /// In the user's coordinates, so that the distance is the one which the transform attains.
  /// A farthest point is no use to the pool if the `estimate` there was as good.
  void query(const MotionVector& motion, double estimate) {
    const auto phase = machine_.phase("full query");
    const PlaneTransform transform = setting_.transform(motion);
    const auto moved = moved_by(machine_, transform, a_);
    const auto [of_a, of_b] = strays(machine_, moved, tree_of_b_, options_.directed);
    ++result_.full_queries;
    spent_at_query_ = spent_ += vertices();
    const double distance = std::max(of_a.distance, of_b ? of_b->distance : 0);
    if (distance * setting_.of_b().scale < least_) {
      least_ = distance * setting_.of_b().scale;
      result_.distance = distance;
      result_.transform = transform;
    }
    const double known = (estimate + gap_ / 8) / setting_.of_b().scale;
    if (of_a.distance > known) add_witness(motion, true, of_a, moved);
    if (of_b && of_b->distance > known) add_witness(motion, false, *of_b, b_);
  }

  /// The point is found again by its share of its segment, so that it lies on the centred set.
  void add_witness(const MotionVector& motion, bool is_of_a, const DirectedDistance& stray,
                   const Array<Segment>& measured) {
    const Index slot = added_++ % most_witnesses;
    scene_.witnesses = std::max(scene_.witnesses, slot + 1);
    machine_.step(
        "add witness", 1,
        [=, scene = scene_, given = is_of_a ? a_ : b_, of_b = setting_.of_b(),
         own = is_of_a ? setting_.of_a() : setting_.of_b()](auto& cpu) {
          const Segment seen = of_b.local(cpu.read(measured, stray.from_segment));
          const double length = length_of(seen);
          const double share =
              length > 0 ? std::min(1.0, length_of({seen.from, of_b.local(stray.from)}) / length)
                         : 0;
          const PoolWitness witness{own.local(cpu.read(given, stray.from_segment)), share, is_of_a};
          cpu.write(scene.pool, slot, BoxBounder(cpu, scene, {motion}).with_sites(witness));
        });
  }

  M& machine_;
  Array<Segment> a_;
  Array<Segment> b_;
  const BoxTree& tree_of_b_;
  MatchSetting setting_;
  const MatchOptions& options_;
  double gap_;
  Array<Segment> centred_a_;  // In the given order, which a tree may change.
  Array<Segment> centred_b_;
  MatchScene scene_;
  Index added_ = first_witnesses;
  double least_ = unbounded;  // The distance of `result_`, in local units.
  double rival_ = unbounded;
  double asymmetry_ = 0;
  std::uint64_t spent_ = 0;
  std::uint64_t spent_at_query_ = 0;
  Array<MotionBox> open_;
  bool dives_ = false;
  MatchResult result_{.distance = unbounded};
};

/// Afterwards, a short search looks for a mirror image that is far better. Most boxes fall short of
/// that at once.
template <Machine M>
MatchResult match_one_hand(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                           const BoxTree& tree_of_b, const MatchOptions& options) {
  MotionSearch search(machine, a, b, tree_of_b, options);
  for (search.begin(); search.is_open() && search.spent() < options.budget; search.advance())
    machine.report_progress(search.spent(), options.budget, "measurements of the budget");
  MatchResult result = search.result();
  if (result.distance <= 2 * far_better * result.gap) return result;

  const auto phase = machine.phase("try the mirror image");
  const double wanted = result.distance / far_better;
  MotionSearch mirrored(machine, mirror_image(machine, a), b, tree_of_b, options);
  mirrored.must_beat(wanted);
  for (mirrored.begin(); mirrored.is_open() && mirrored.spent() < search.spent() / 4;)
    mirrored.advance();
  if (mirrored.distance() < wanted) result.if_mirrored = mirrored.distance();
  return result;
}

/// The two searches take turns, so that the better hand cuts the other short.
template <Machine M>
MatchResult match_either_hand(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                              const BoxTree& tree_of_b, const MatchOptions& options) {
  MotionSearch plain(machine, a, b, tree_of_b, options);
  MotionSearch mirrored(machine, mirror_image(machine, a), b, tree_of_b, options);
  plain.begin();
  mirrored.begin();
  const auto spent = [&] { return plain.spent() + mirrored.spent(); };
  while ((plain.is_open() || mirrored.is_open()) && spent() < options.budget) {
    machine.report_progress(spent(), options.budget, "measurements of the budget");
    plain.must_beat(mirrored.distance());
    mirrored.must_beat(plain.distance());
    const bool is_behind = plain.is_open() && plain.spent() <= mirrored.spent();
    (is_behind || !mirrored.is_open() ? plain : mirrored).advance();
  }
  const MatchResult own = plain.result();
  const MatchResult other = by_reflection(mirrored.result());
  const double lower_bound = std::min(own.lower_bound, other.lower_bound);
  const bool is_enough = own.distance <= std::max(other.distance, lower_bound + own.gap);
  MatchResult result = is_enough ? own : other;
  result.lower_bound = lower_bound;
  result.is_within_gap = own.is_within_gap && other.is_within_gap;
  result.boxes = own.boxes + other.boxes;
  result.full_queries = own.full_queries + other.full_queries;
  return result;
}

template <Machine M>
MatchResult unbounded_match(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                            const BoxTree& tree_of_b, const MatchOptions& options) {
  MatchResult result = robust_fit(machine, a, b, options);
  result.full_queries = 1;
  const auto phase = machine.phase("full query");
  const auto [of_a, of_b] =
      strays(machine, moved_by(machine, result.transform, a), tree_of_b, options.directed);
  result.distance = std::max(of_a.distance, of_b ? of_b->distance : 0);
  return result;
}

}  // namespace
}  // namespace lockstep::detail

namespace lockstep {

using Segments = std::span<const Segment>;

template <Machine M>
MatchResult match(M& machine, Segments a, Segments b, const MatchOptions& options) {
  const detail::FloatModeScope standard_mode;
  detail::validate(a, "the first set");
  detail::validate(b, "the second set");
  const Array<Segment> first = detail::borrow(machine, "given a", a);
  const Array<Segment> second = detail::borrow(machine, "given b", b);
  const detail::BoxTree fixed = detail::build_box_tree(machine, second).value();
  if (options.fit == Fit::rms || options.trim != 0)
    return detail::unbounded_match(machine, first, second, fixed, options);
  return options.mirror ? detail::match_either_hand(machine, first, second, fixed, options)
                        : detail::match_one_hand(machine, first, second, fixed, options);
}

template MatchResult match(Native&, Segments, Segments, const MatchOptions&);
template MatchResult match(Simulator&, Segments, Segments, const MatchOptions&);

MatchResult match(Segments a, Segments b, const MatchOptions& options) {
  Native machine(options.threads);
  return match(machine, a, b, options);
}

}  // namespace lockstep
