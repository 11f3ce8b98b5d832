#include <lockstep/pram/verdicts/trend.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/pram/verdicts/explanations.hpp>
#include <lockstep/pram/verdicts/stairs.hpp>

namespace lockstep::detail {
namespace {

/// A bend is certain, or suspect, if noise would make one in any of the rivals less often than so.
constexpr double certain = 0.002;
constexpr double suspect = 0.01;
/// The chance that an estimate may have of lying on the other side of a limit.
constexpr double doubt = 0.02;
/// An explanation is far better if it leaves this many times less misfit.
constexpr double far_better = 3;
/// A total holds only if a term with one more log would have shown at this share of the count.
constexpr double resolution = 0.5;
/// Below this share, a bend that no higher term explains best is put down to several lower ones.
constexpr double slight = 0.1;
/// Start-up effects can mask what the largest sizes show by themselves.
constexpr std::size_t late_samples = 7;

/// What one curve says.
struct Evidence {
  Evidence(const CountCurve& curve, std::size_t rivals) {
    const Explanations best = explain(curve);
    const double fading = std::min(best.faded.misfit, best.recent.misfit);
    // No explanation gets credit for fitting the rounding.
    const auto blurred = [&](double misfit) { return std::max(misfit, curve.rounding()); };
    chance = curve.chance_of(best.lasting.misfit) * static_cast<double>(rivals);
    advantage = blurred(fading) / blurred(best.lasting.misfit);
    // But rounded counts do not lie exactly on a curve by chance.
    const double nil = 1e-6 * curve.rounding();
    if (best.lasting.misfit <= nil && fading > nil) {
      chance = 0;
      advantage = INFINITY;
    }
    fading_is_exact = fading <= 2 * curve.rounding();
    // Among so many shapes, one fits a few noisy points by luck.
    const double luck = std::pow(10, 6.0 / static_cast<double>(curve.freedom()));
    if (std::max(far_better, luck) * blurred(best.faded.misfit) < blurred(best.lasting.misfit)) {
      faded = best.faded.shape;
    }
  }

  [[nodiscard]] bool shows_higher_term() const {
    return chance < certain && advantage > far_better;
  }
  [[nodiscard]] bool suggests_higher_term() const { return chance < suspect && advantage > 1; }
  [[nodiscard]] bool is_straight() const { return chance >= suspect; }

  double chance;     ///< That noise made the bend.
  double advantage;  ///< Of the best higher term over the best that fades.
  bool fading_is_exact;
  Shape faded;  ///< What explains the bend far better than any higher term, if anything does.
};

/// The rule for one run of sizes. The line is the sharper test in noise, and the polynomial the one
/// that lower terms cannot fool. For degree 1, and for too few sizes, there is only the line.
class Window {
 public:
  Window(std::span<const CountSample> samples, const Scrutiny& scrutiny)
      : samples_(samples),
        scrutiny_(scrutiny),
        has_polynomial_(scrutiny.degree > 1 && samples.size() >= scrutiny.degree + 4U),
        line_(samples, scrutiny.degree, scrutiny.degree),
        polynomial_(has_polynomial_ ? CountCurve(samples, scrutiny.degree, 1) : line_),
        of_line_(line_, scrutiny.rivals),
        of_polynomial_(has_polynomial_ ? Evidence(polynomial_, scrutiny.rivals) : of_line_),
        bend_(line_.bend()) {}

  [[nodiscard]] Growth growth() const {
    const Trend trend = is_beyond()   ? Trend::beyond
                        : is_within() ? Trend::within
                                      : Trend::undecided;
    return {trend, bend_.value, bend_.error};
  }

  [[nodiscard]] bool suggests_higher_term() const {
    return of_polynomial_.suggests_higher_term() ||
           (line_counts() && of_line_.suggests_higher_term()) || hides_higher_term();
  }

  /// What fades may explain the most of a long curve, and yet leave a bend at its very end.
  [[nodiscard]] bool still_bends() const {
    if (!rises() || of_polynomial_.faded) return false;
    // A term that still falls can cancel one that rises, but then the polynomial is not exact.
    const bool gains = samples_.back().ratio() > samples_[samples_.size() - 2].ratio();
    if (has_polynomial_ && !scrutiny_.is_part && gains && bends_much() && !polynomial_.is_exact())
      return true;
    if (of_polynomial_.is_straight()) return false;
    return suggests_higher_term() ||
           (!scrutiny_.is_part && polynomial_.bend().doubt_that_above(slight) < doubt);
  }

  [[nodiscard]] const Measured& bend() const { return bend_; }

 private:
  [[nodiscard]] bool is_beyond() const {
    if (!rises()) return false;
    if (of_polynomial_.shows_higher_term()) return true;
    if (!line_counts() || of_line_.chance >= certain || of_line_.fading_is_exact ||
        of_polynomial_.advantage < 1 / far_better) {
      return false;
    }
    // Noise makes all shapes fit alike, so a large bend stands unless one that fades is far better.
    return of_line_.advantage > (bends_much() ? 1 / far_better : far_better);
  }

  [[nodiscard]] bool is_within() const {
    if (!rises() && room_doubt(slight) < doubt) return true;
    if (suggests_higher_term()) return false;
    if (of_polynomial_.faded || (of_line_.faded && of_polynomial_.is_straight())) return true;
    if (scrutiny_.is_part) return !line_counts() || !bends_much();
    const bool is_straight =
        of_polynomial_.is_straight() && (of_line_.is_straight() || !line_counts());
    const double share = is_straight ? resolution : slight;
    return bend_.doubt_that_below(share) < doubt ||
           (has_polynomial_ && polynomial_.bend().doubt_that_below(share) < doubt) ||
           room_doubt(is_straight ? resolution : resolution / 2) < doubt;
  }

  [[nodiscard]] bool bends_much() const { return bend_.doubt_that_above(resolution) < doubt; }

  /// Whether the curve goes up at its end. If not, no bend matters.
  [[nodiscard]] bool rises() const {
    const CountSample& last = samples_.back();
    const CountSample& before = samples_[samples_.size() - 2];
    return last.ratio() > before.ratio() * std::pow(before.log_n / last.log_n, scrutiny_.degree);
  }

  /// The root of L² + 100 bends too. So the line counts only if the count gains on its bound, and
  /// is not a precise polynomial.
  [[nodiscard]] bool line_counts() const {
    return samples_.back().ratio() > 1.2 * samples_.front().ratio() &&
           !(has_polynomial_ && of_polynomial_.is_straight() && bend_.error < 0.02);
  }

  /// A large term that fades can hide a small one that lasts.
  [[nodiscard]] bool hides_higher_term() const {
    return of_polynomial_.faded && polynomial_.freedom() > 3 &&
           Evidence(polynomial_.granting(of_polynomial_.faded), scrutiny_.rivals)
               .shows_higher_term();
  }

  /// The doubt that the last differences leave no room for a term of the next degree with this
  /// share. Unless the other terms fall, it would make the curve rise like L^(share · (degree +
  /// 1)).
  [[nodiscard]] double room_doubt(double share) const {
    const int degree = scrutiny_.degree;
    return excess_of(samples_.last(fewest_samples)).doubt_that_below(share * (degree + 1) - degree);
  }

  std::span<const CountSample> samples_;
  Scrutiny scrutiny_;
  bool has_polynomial_;
  CountCurve line_;
  CountCurve polynomial_;
  Evidence of_line_;
  Evidence of_polynomial_;
  Measured bend_;
};

}  // namespace

Growth judge_growth(std::span<const CountSample> samples, const Scrutiny& scrutiny) {
  if (samples.size() < fewest_samples) return {};
  const Window all(samples, scrutiny);
  Growth growth = all.growth();
  if (runs_away(samples) || climbs_stairs(samples, scrutiny.degree)) growth.trend = Trend::beyond;
  if (growth.trend == Trend::beyond) return growth;

  if (samples.size() >= late_samples + 2) {
    const Window late(samples.last(late_samples), scrutiny);
    const Growth alone = late.growth();
    if (alone.trend == Trend::beyond) return alone;
    // Fewer sizes miss more, so they overrule only by being all but straight.
    if (growth.trend == Trend::undecided && alone.trend == Trend::within &&
        !all.suggests_higher_term() && late.bend().doubt_that_below(2 * slight) < doubt) {
      growth = alone;
    }
  }
  for (std::size_t count = scrutiny.degree + 4; count < samples.size() && count <= late_samples;
       ++count) {
    const Window end(samples.last(count), scrutiny);
    if (growth.trend == Trend::within && end.still_bends()) {
      return {Trend::undecided, end.bend().value, end.bend().error};
    }
  }
  return growth;
}

bool runs_away(std::span<const CountSample> samples) {
  constexpr std::size_t doublings = 4;
  if (samples.size() <= doublings) return false;
  const auto last = samples.last(doublings + 1);
  const auto rise = [&](std::size_t i) { return last[i].ratio() / last[i - 1].ratio(); };
  for (std::size_t i = 1; i <= doublings; ++i) {
    if (rise(i) <= 1.5) return false;
  }
  return rise(doublings) >= std::min(0.9 * rise(doublings - 1), 1.9);
}

}  // namespace lockstep::detail
