// A tournament of descents. Many starting motions go downhill on a few samples, and after each
// heat a quarter as many go on with four times the samples. CREW, O(n + starts) memory. Each heat
// makes O(n + starts) searches of a tree, and no motion is proved to be the best.
#include <lockstep/geometry/matching/robust_fit.hpp>

#include <bit>
#include <tuple>

#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/geometry/matching/descent.hpp>
#include <lockstep/geometry/matching/fit_samples.hpp>
#include <lockstep/geometry/matching/mirror.hpp>
#include <lockstep/geometry/matching/setting.hpp>

namespace lockstep::detail {
namespace {

constexpr std::uint64_t measurements_per_start = 1000;  // Of the budget, with its later heats.
constexpr std::size_t most_in_second_heat = 1024;
constexpr std::size_t telling_samples = 256;  // Fewer may miss what decides between two motions.
constexpr std::size_t many_samples = 4096;    // With more, the heats leave the final little to do.

struct Entrant {
  MotionVector motion{};
  double score = 0;  ///< The least wins.
  double mean_square = 0;
  double top = 0;
  LOCKSTEP_FIELDS(motion, score, mean_square, top)
};

/// An entrant's place in an order.
struct Standing {
  std::uint64_t cell = 0;  ///< Entrants that have come to the same motion share it.
  double score = 0;
  Index entrant = 0;
  LOCKSTEP_FIELDS(cell, score, entrant)

  friend bool operator<(const Standing& a, const Standing& b) { return a.fields() < b.fields(); }
};

std::uint64_t cell_of(const MotionVector& motion, double radius) {
  const double size = std::max(radius * std::exp(motion[log_scale]), 0x1p-400);
  std::uint64_t cell = 0;
  for (std::size_t i = 0; i < motion.size(); ++i) {
    const double place = std::floor(motion[i] / (i < turn_angle ? size : 1) * 128 + 0.5);
    cell = derived_key(cell, std::bit_cast<std::uint64_t>(place));
  }
  return cell;
}

/// Turns and scales so that one vector becomes the other, as far as it may.
void align(MotionVector& motion, Point from, Point onto, const Freedom& freedom) {
  if (dot(from, from) == 0 || dot(onto, onto) == 0) return;
  motion[turn_angle] = std::atan2(cross(from, onto), dot(from, onto));
  motion[log_scale] = std::clamp((std::log(dot(onto, onto)) - std::log(dot(from, from))) / 2,
                                 freedom.least_log_scale, freedom.most_log_scale);
}

/// What each entrant of one heat does.
struct Heat {
  template <class Measure>
  [[nodiscard]] Entrant run(Measure measure, const MotionVector& start) const {
    const auto [motion, misfit] =
        by_max ? descend_to_max(measure, start, plan) : descend(measure, start, 2, plan);
    const double score = (by_max ? misfit.top : misfit.value) + tail_share * misfit.tail;
    return {motion, score < unbounded ? score : unbounded, misfit.value, misfit.top};
  }

  FitScene scene;
  DescentPlan plan;
  bool by_max = false;
  double tail_share = 1;
};

template <Machine M>
class Tournament {
 public:
  Tournament(M& machine, const Array<Segment>& a, const Array<Segment>& b,
             const MatchOptions& options)
      : machine_(machine),
        options_(options),
        setting_(box_around(machine, a), box_around(machine, b), options) {
    const auto phase = machine.phase("samples");
    const FitSamples of_a = samples_of(machine, a);
    const FitSamples of_b = samples_of(machine, b);
    setting_.centre_on(median_point(machine, of_a.points), median_point(machine, of_b.points));
    whole_.side_count = options.directed ? 1 : 2;
    whole_.sides[0] = {centred(machine, "centred samples", of_a.points, setting_.of_a()),
                       tree_of(b, setting_.of_b())};
    whole_.sides[1] = {centred(machine, "centred samples", of_b.points, setting_.of_b()),
                       options.directed ? BoxTree() : tree_of(a, setting_.of_a())};
    const double bulk = std::min(0.9, 1 - options.trim / 100);
    radius_of_a_ = radius_holding(machine, samples(0), bulk);
    radius_of_b_ = radius_holding(machine, samples(1), options.directed ? 0.9 : bulk);
    whole_.finest = std::max(std::pow(0x1p-20 * radius_of_b_, 2), 0x1p-900);
    // Points offer no line along which to slide into place, so they need more starts.
    const double spacing = of_b.spacing > 0
                               ? of_b.spacing * setting_.of_b().scale
                               : 4 * usual_spacing(machine, samples(1), whole_.sides[0].other);
    length_of_b_ = spacing * static_cast<double>(samples(1).size());
    coarse_b_ = whole_.sides[0].other;
    if (of_b.spacing == 0 && samples(1).size() > many_samples) {
      length_of_b_ = std::min(length_of_b_, 24 * radius_of_b_);  // Noise spreads a dense cloud.
      const Array<Point> some = thinned(machine, samples(1), many_samples);
      const auto dot_at = [=](auto& cpu, Index i) {
        const Point point = cpu.read(some, i);
        return Segment{point, point};
      };
      coarse_b_ = build_box_tree(machine, tabulate(machine, "dots", some.size(), dot_at)).value();
    }
    const auto [least, most] = setting_.log_scales();
    freedom_ = {options.motion != Motion::translation, least, most};
  }

  /// Runs the heats up to the first that is telling, and returns its leader's RMS. For so few
  /// samples that the final comes sooner, that is 0.
  double qualify(std::uint64_t most_starts) {
    entrants_ = starts(most_starts);
    // Trimming must leave enough samples to tell a motion by.
    count_ = options_.trim <= 10 ? 16 : options_.trim <= 30 ? 32 : 64;
    places_ = std::min(result_.starts / 4, most_in_second_heat);
    run_heat(5, 20);
    while (count_ < std::min(telling_samples, all())) run_heat(6, 32);
    if (count_ >= all()) return 0;
    run_heat(6, 64);
    return given_root(machine_.read(entrants_, 0).mean_square);
  }

  MatchResult finish() {
    while (count_ < all()) run_heat(6, 64);
    const auto phase = machine_.phase("final");
    const bool by_max = options_.fit == Fit::max;
    const DescentPlan plan{freedom_, all() <= many_samples ? 40 : by_max ? 16 : 8, 0x1p-30};
    // Where trimming hides all that tells two motions apart, the trimmed samples break the tie.
    const Heat last{scene_of(all(), endless_effort), plan, by_max, 0x1p-30};
    const Entrant winner = machine_.read(best_of(after_heat(entrants_, last), 1, false), 0);
    result_.transform = setting_.transform(winner.motion);
    result_.rms = given_root(winner.mean_square);
    result_.trimmed_distance = given_root(winner.top);
    return result_;
  }

  [[nodiscard]] std::size_t start_count() const { return result_.starts; }
  [[nodiscard]] bool has_all_starts() const { return result_.is_within_gap; }

  /// Misfits that differ by less are alike.
  [[nodiscard]] double negligible() const {
    const Point place = setting_.of_b().centre;
    return given_root(whole_.finest) + 0x1p-48 * std::hypot(place.x, place.y);
  }

 private:
  [[nodiscard]] double given_root(double squared) const {
    return std::sqrt(squared) / setting_.of_b().scale;
  }
  [[nodiscard]] std::size_t all() const {
    return std::max(samples(0).size(), options_.directed ? 0 : samples(1).size());
  }

  void run_heat(int steps, Effort effort) {
    const auto phase = machine_.phase("heats");
    const Heat heat{scene_of(count_, effort), {freedom_, steps, 0x1p-10}};
    entrants_ = best_of(after_heat(entrants_, heat), std::max<std::size_t>(places_, 2),
                        count_ >= telling_samples);
    count_ *= 4;
    places_ /= 4;
  }

  [[nodiscard]] const Array<Point>& samples(std::size_t side) const {
    return whole_.sides[side].points;
  }

  BoxTree tree_of(const Array<Segment>& given, const Centring& centring) {
    return build_box_tree(machine_, centred(machine_, "centred segments", given, centring)).value();
  }

  /// The logarithms of the least and the greatest scale to start from.
  [[nodiscard]] std::pair<double, double> starting_scales() const {
    const auto allowed = [&](double log) {
      return std::clamp(log, freedom_.least_log_scale, freedom_.most_log_scale);
    };
    const double alike =
        radius_of_a_ > 0 && radius_of_b_ > 0 ? std::log(radius_of_b_) - std::log(radius_of_a_) : 0;
    return {allowed(options_.directed ? -unbounded : alike - 0.4), allowed(alike + 0.4)};
  }

  /// Each lays a sample of a on one of b, or centre on centre, or lies between, at some angle and
  /// scale. Some take those from a second pair. There are more where a is short beside b.
  Array<Entrant> starts(std::uint64_t most) {
    const auto [low, high] = starting_scales();
    const double size = radius_of_a_ * std::exp((3 * low + high) / 4);
    const double places = std::max(size > 0 ? length_of_b_ / size : 0, 8.0);
    const double wanted = places * (freedom_.turns ? 256 : 32) * (1 + 2 * (high - low));
    const auto allowed = static_cast<double>(std::clamp<std::uint64_t>(most, 1, 1U << 22U));
    result_.is_within_gap = wanted <= allowed;
    result_.starts = static_cast<std::size_t>(std::min(wanted, allowed));
    const auto start = [of_a = samples(0), of_b = samples(1), low = low, high = high,
                        freedom = freedom_](auto& cpu, std::size_t i) {
      const auto one_of = [&](const Array<Point>& points, double irrational) {
        const double place = spread(i, irrational) * static_cast<double>(points.size());
        return cpu.read(points, static_cast<std::size_t>(place));
      };
      const double angle = std::numbers::pi * (2 * spread(i, 0.7338918566) - 1);
      MotionVector motion{0, 0, freedom.turns ? angle : 0,
                          std::lerp(low, high, spread(i, 0.5385972572))};
      if (i % 16 == 0) return Entrant{motion};
      const Point from = one_of(of_a, 0.6287067210);
      const Point onto = one_of(of_b, 0.8566748839);
      if (i % 4 == 1 && freedom.turns) {
        align(motion, difference(one_of(of_a, 0.4142135624), from),
              difference(one_of(of_b, 0.2360679775), onto), freedom);
      }
      const Point shift = difference(onto, Pose(motion).turned(from));
      const double share = i % 4 == 2 ? spread(i, 0.7320508076) : 1;
      return Entrant{{share * shift.x, share * shift.y, motion[turn_angle], motion[log_scale]}};
    };
    return tabulate(machine_, {"starts", 32}, result_.starts, start);
  }

  /// With at most so many samples a side. A part may hold more than its share of strays, so more
  /// of it is trimmed.
  FitScene scene_of(std::size_t count, Effort effort) {
    FitScene scene = whole_;
    scene.effort = effort;
    if (count <= telling_samples && effort < endless_effort) scene.sides[0].other = coarse_b_;
    for (std::size_t i = 0; i < scene.side_count; ++i) {
      FitSide& side = scene.sides[i];
      side.points = thinned(machine_, samples(i), count);
      const auto size = static_cast<double>(side.points.size());
      // A little more, or 2.3% of 3,000 would be rounded down to 68.
      double trimmed = size * options_.trim / 100 * (1 + 0x1p-50);
      if (side.points.size() < samples(i).size()) {
        trimmed = std::min(std::ceil(trimmed + 2 * std::sqrt(trimmed * (1 - trimmed / size))),
                           (size + trimmed) / 2);
      }
      side.kept =
          side.points.size() - std::min(static_cast<std::size_t>(trimmed), side.points.size() - 1);
    }
    return scene;
  }

  /// An entrant is a task while it has few samples, and later a group.
  Array<Entrant> after_heat(const Array<Entrant>& entrants, const Heat& heat) {
    const auto& [of_a, of_b] = heat.scene.sides;
    if (std::max(of_a.points.size(), options_.directed ? 0 : of_b.points.size()) <=
        most_in_a_task) {
      return tabulate(machine_, {"descend alone", 4096}, entrants.size(), [=](auto& cpu, Index i) {
        return heat.run(TaskMeasure(cpu, heat.scene), cpu.read(entrants, i).motion);
      });
    }
    const auto after = allocate<Entrant>(machine_, "entrants", entrants.size());
    machine_.fork("descend in groups", entrants.size(), [&](std::size_t i) {
      const MotionVector start = machine_.read(entrants, i).motion;
      machine_.write(after, i, heat.run(MachineMeasure(machine_, heat.scene), start));
    });
    return after;
  }

  /// In order. Of those at one motion only the best goes on, or its copies would take all places.
  Array<Entrant> best_of(const Array<Entrant>& entrants, std::size_t places, bool is_telling) {
    const auto by_cell =
        tabulate(machine_, {"standings", 32}, entrants.size(),
                 [=, radius = radius_of_a_](auto& cpu, Index i) {
                   const Entrant entrant = cpu.read(entrants, i);
                   return Standing{cell_of(entrant.motion, radius), entrant.score, i};
                 });
    sort(machine_, by_cell);
    const auto ranks = collect<Standing>(machine_, "distinct entrants", by_cell.size(),
                                         [=](auto& cpu, Index i, const auto& emit) {
                                           const Standing own = cpu.read(by_cell, i);
                                           if (i == 0 || cpu.read(by_cell, i - 1).cell != own.cell)
                                             emit({0, own.score, own.entrant});
                                         });
    sort(machine_, ranks);
    const double hopeless =
        is_telling ? 16 * machine_.read(ranks, 0).score + whole_.finest : unbounded;
    return collect<Entrant>(machine_, "entrants", std::min(places, ranks.size()),
                            [=](auto& cpu, Index i, const auto& emit) {
                              const Standing own = cpu.read(ranks, i);
                              if (own.score <= hopeless) emit(cpu.read(entrants, own.entrant));
                            });
  }

  M& machine_;
  const MatchOptions& options_;
  MatchSetting setting_;
  FitScene whole_;
  BoxTree coarse_b_;  // For the first heats, in which a part of a dense cloud will do.
  Freedom freedom_;
  double radius_of_a_ = 0;  // Without the strays.
  double radius_of_b_ = 0;
  double length_of_b_ = 0;
  Array<Entrant> entrants_;
  std::size_t count_ = 0;  // Of the next heat's samples.
  std::size_t places_ = 0;
  MatchResult result_{.has_lower_bound = false};
};

}  // namespace

/// Both hands qualify before either goes on, since a poor fit is the dearest to finish.
template <Machine M>
MatchResult robust_fit(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                       const MatchOptions& options) {
  const std::uint64_t most_starts =
      options.budget / measurements_per_start / (options.mirror ? 2 : 1);
  Tournament plain(machine, a, b, options);
  Tournament mirrored(machine, mirror_image(machine, a), b, options);
  const double own_lead = plain.qualify(most_starts);
  const double other_lead = mirrored.qualify(plain.start_count() / (options.mirror ? 1 : 4));
  const auto misfit = [&](const MatchResult& found) {
    return (options.fit == Fit::max ? found.trimmed_distance : found.rms).value_or(unbounded);
  };
  const bool is_outdone = options.mirror && own_lead > 3 * other_lead + plain.negligible();
  MatchResult result = is_outdone ? MatchResult() : plain.finish();
  const bool has_hope = other_lead <= (options.mirror ? 3 : 1) * own_lead + plain.negligible();
  // Two descents to motions that are equally good do not end quite alike.
  const double wanted = misfit(result) / (options.mirror ? 1.001 : far_better) - plain.negligible();
  const MatchResult other = has_hope && wanted > 0 ? mirrored.finish() : MatchResult();
  if (options.mirror && (is_outdone || misfit(other) < wanted)) result = by_reflection(other);
  if (!options.mirror && misfit(other) < wanted) result.if_mirrored = misfit(other);
  result.is_within_gap = plain.has_all_starts();
  result.starts = plain.start_count() + (options.mirror ? mirrored.start_count() : 0);
  return result;
}

template MatchResult robust_fit(Native&, const Array<Segment>&, const Array<Segment>&,
                                const MatchOptions&);
template MatchResult robust_fit(Simulator&, const Array<Segment>&, const Array<Segment>&,
                                const MatchOptions&);

}  // namespace lockstep::detail
