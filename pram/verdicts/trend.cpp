// With L = log₂ n, a count within its bound, times L^degree ÷ bound, is at most a polynomial of
// that degree, and its root of that degree at most a line. What bends such a curve upwards is
// either a higher term, which lasts, or something that fades: a lower term, or a step that gets
// busy. The rule fits one term of each kind, and decides only if one kind explains the bend far
// better.
#include <lockstep/pram/verdicts/trend.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <lockstep/pram/verdicts/fit.hpp>

namespace lockstep::detail {
namespace {

/// A bend is certain, or suspect, if noise would make one in any of the rivals less often than so.
constexpr double certain = 0.002;
constexpr double suspect = 0.01;
/// The chance at which a bend may lie on the other side of the resolution.
constexpr double doubt = 0.02;
/// An explanation is far better if it leaves this many times less misfit.
constexpr double far_better = 3;
/// A claim holds only if a term with one more log would have shown at this share of the count.
constexpr double resolution = 0.5;
/// Start-up effects can mask a bend that the largest sizes show by themselves.
constexpr std::size_t late_samples = 7;
/// A change of course counts as over after so many further doublings.
constexpr double settling = 3;

using Shape = std::function<double(double log_n)>;

/// Values that the claim confines to a polynomial in log n, each divided by the size of its noise.
class Curve {
 public:
  /// Takes the root of degree `root` of what should have degree `degree`.
  Curve(std::span<const Sample> samples, int degree, int root)
      : samples_(samples), degree_(degree / root), fit_(values(degree, root), polynomial()) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const double square = std::pow(values_[i] / root, 2) / static_cast<double>(samples.size());
      rounding_ += square / (12 * std::pow(std::max(samples[i].count, 1.0), 2));
      negligible_ += square * 1e-8;
    }
  }

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] double first_log() const { return samples_.front().log_n; }
  [[nodiscard]] double last_log() const { return samples_.back().log_n; }
  [[nodiscard]] std::size_t freedom() const { return fit_.freedom(); }

  /// What is left unexplained by a further term, which may only bend the curve upwards.
  [[nodiscard]] double misfit_with(const Shape& shape) const {
    const Fit::Extension term = fit_.with(column(shape));
    return term.coefficient > 0 ? term.misfit : fit_.misfit();
  }
  /// No explanation gets credit for fitting the rounding.
  [[nodiscard]] double blurred(double misfit) const {
    return std::max(misfit, rounding_ * static_cast<double>(freedom()));
  }
  /// Rounded counts do not lie on a curve by chance.
  [[nodiscard]] bool is_nil(double misfit) const { return misfit <= 1e-6 * blurred(0); }
  /// Rounding may well leave twice its usual misfit.
  [[nodiscard]] bool is_rounding(double misfit) const { return misfit <= 2 * blurred(0); }
  /// The chance that noise alone lets one term lower the misfit so far.
  [[nodiscard]] double chance_of(double misfit) const {
    const double variance = std::max(blurred(misfit) / static_cast<double>(freedom()), negligible_);
    // If rounding explains all that is left, the noise is known rather than estimated.
    const std::size_t knowledge = blurred(misfit) > misfit ? 2 * freedom() + 2 : freedom();
    return student_tail(std::sqrt((fit_.misfit() - misfit) / variance), knowledge);
  }

  /// The share of the last value that a term of the next degree would take.
  [[nodiscard]] Growth bend() const {
    const Column next = column([&](double log_n) { return std::pow(log_n, degree_ + 1); });
    const Fit::Extension term = fit_.with(next);
    const double scale = next.back() / values_.back();
    const double noise = std::sqrt(term.misfit / static_cast<double>(freedom()));
    return {.bend = term.coefficient * scale, .bend_error = noise * term.error_per_noise * scale};
  }

 private:
  [[nodiscard]] Column column(const Shape& shape) const {
    Column entries;
    for (const Sample& sample : samples_) entries.push_back(shape(sample.log_n) / noise(sample));
    return entries;
  }
  /// Between noise of a fixed size, as in a number of rounds, and noise in proportion to the count.
  [[nodiscard]] double noise(const Sample& sample) const {
    return std::pow(sample.log_n, degree_ - 0.5);
  }
  Column values(int degree, int root) {
    for (const Sample& sample : samples_) {
      const double reduced =
          std::max(sample.count, 1.0) / sample.bound * std::pow(sample.log_n, degree);
      values_.push_back(std::pow(reduced, 1.0 / root) / noise(sample));
    }
    return values_;
  }
  [[nodiscard]] std::vector<Column> polynomial() const {
    std::vector<Column> terms;
    for (int power = 0; power <= degree_; ++power) {
      terms.push_back(column([&](double log_n) { return std::pow(log_n, power); }));
    }
    return terms;
  }

  std::span<const Sample> samples_;
  int degree_;
  Column values_;
  Fit fit_;
  double rounding_ = 0;    // The variance that comes of whole counts.
  double negligible_ = 0;  // No term is looked for below a ten-thousandth of the counts.
};

/// The least misfit that each kind of explanation leaves.
struct Explanations {
  double lasting = INFINITY;
  double faded = INFINITY;
  double recent = INFINITY;  ///< A change of course at the largest sizes, which may be either.

  [[nodiscard]] double fading() const { return std::min(faded, recent); }
};

double misfit_of_higher_terms(const Curve& curve) {
  const int degree = curve.degree();
  double least = curve.misfit_with([=](double x) { return std::pow(x, degree) * std::log(x); });
  for (const double more : {0.5, 1.0, 1.5, 2.0, 3.0}) {
    least =
        std::min(least, curve.misfit_with([=](double x) { return std::pow(x, degree + more); }));
  }
  for (const double power :
       {1 / 8., 1 / 6., 1 / 4., 1 / 3., 0.4, 1 / 2., 0.6, 3 / 4., 0.875, 1., 1.25, 1.5, 2.}) {
    least = std::min(least, curve.misfit_with([=](double x) { return std::exp2(power * x); }));
  }
  return least;
}

double misfit_of_lower_terms(const Curve& curve) {
  double least = INFINITY;
  const auto try_either_sign = [&](const Shape& shape) {
    least = std::min(
        {least, curve.misfit_with(shape), curve.misfit_with([&](double x) { return -shape(x); })});
  };
  for (int power = 0; power < curve.degree(); ++power) {
    try_either_sign([=](double x) { return std::pow(x, power) * std::log(x); });
    try_either_sign([=](double x) { return std::pow(x, power + 0.5); });
  }
  try_either_sign([](double x) { return 1 / x; });
  for (const double power : {0.5, 1.0}) {
    try_either_sign([=](double x) { return std::exp2(-power * x); });
    try_either_sign([&](double x) { return std::exp2(-power * x) * std::pow(x, curve.degree()); });
  }
  return least;
}

/// A step gets busy from log n = `start` on: at once, with a knee, or gradually.
double misfit_of_change(const Curve& curve, double start) {
  const auto power = [&](double x) { return std::pow(x, curve.degree()); };
  double least =
      std::min({curve.misfit_with([&](double x) { return x > start ? 1 : 0; }),
                curve.misfit_with([&](double x) { return x > start ? power(x) : 0; }),
                curve.misfit_with([&](double x) { return power(std::max(x - start, 0.0)); })});
  // Until it has settled, a gradual start is the same curve as a power of n.
  if (start + settling > curve.last_log()) return least;
  return std::min(least, curve.misfit_with(
                             [&](double x) { return power(std::log2(1 + std::exp2(x - start))); }));
}

Explanations explain(const Curve& curve) {
  Explanations found{misfit_of_higher_terms(curve), misfit_of_lower_terms(curve)};
  for (int quarters = 0; curve.first_log() + quarters / 4.0 < curve.last_log(); ++quarters) {
    const double start = curve.first_log() + quarters / 4.0;
    double& kind = start + settling > curve.last_log() ? found.recent : found.faded;
    kind = std::min(kind, misfit_of_change(curve, start));
  }
  return found;
}

/// What one curve says.
struct Evidence {
  Evidence(const Curve& curve, const Scrutiny& scrutiny) {
    const Explanations misfit = explain(curve);
    chance = curve.chance_of(misfit.lasting) * static_cast<double>(scrutiny.rivals);
    advantage = curve.blurred(misfit.fading()) / curve.blurred(misfit.lasting);
    if (curve.is_nil(misfit.lasting) && !curve.is_nil(misfit.fading())) {
      chance = 0;
      advantage = INFINITY;
    }
    fading_is_exact = curve.is_rounding(misfit.fading());
    // Among so many shapes, one fits a few noisy points by luck.
    const double margin =
        std::max(far_better, std::pow(10, 6.0 / static_cast<double>(curve.freedom())));
    has_faded = margin * curve.blurred(misfit.faded) < curve.blurred(misfit.lasting);
  }

  [[nodiscard]] bool shows_higher_term() const {
    return chance < certain && advantage > far_better;
  }

  double chance;     ///< That noise made the bend.
  double advantage;  ///< Of the best higher term over the best that fades.
  bool fading_is_exact;
  bool has_faded;
};

double ratio(const Sample& sample) { return std::max(sample.count, 1.0) / sample.bound; }

/// Then the bound is at least a log factor too generous, and gains on the count to the end.
bool falls_behind(std::span<const Sample> samples) {
  const auto late = samples.last(4);
  return std::ranges::is_sorted(late, std::ranges::greater(), [](const Sample& one) {
    return ratio(one) * one.log_n * (1 - 1e-9 * one.log_n);
  });
}

Growth judge_window(std::span<const Sample> samples, const Scrutiny& scrutiny) {
  const Curve line(samples, scrutiny.degree, scrutiny.degree);
  Growth growth = line.bend();
  growth.bend *= scrutiny.degree;
  growth.bend_error *= scrutiny.degree;
  const auto is = [&](Trend trend) {
    growth.trend = trend;
    return growth;
  };
  const auto surely_above = [&](double share) {
    return growth.bend > share &&
           student_tail((growth.bend - share) / growth.bend_error, line.freedom()) < doubt;
  };
  const auto surely_below = [&](double share) {
    return growth.bend < share &&
           student_tail((share - growth.bend) / growth.bend_error, line.freedom()) < doubt;
  };

  // The root is the sharper test in noise, and the polynomial the one that lower terms cannot fool.
  const Evidence root(line, scrutiny);
  const bool has_polynomial = scrutiny.degree > 1 && samples.size() >= scrutiny.degree + 4U;
  const Evidence whole =
      has_polynomial ? Evidence(Curve(samples, scrutiny.degree, 1), scrutiny) : root;

  if (whole.shows_higher_term()) return is(Trend::beyond);
  const bool climbs = ratio(samples.back()) > 1.2 * ratio(samples.front());
  const bool is_exact = has_polynomial && whole.chance >= suspect && growth.bend_error < 0.02;
  const bool is_excused =
      root.fading_is_exact || (has_polynomial && whole.advantage < 1 / far_better);
  if (root.chance < certain && climbs && !is_exact && !is_excused &&
      root.advantage > (surely_above(resolution) ? 1 / far_better : far_better)) {
    return is(Trend::beyond);
  }
  if (falls_behind(samples) || whole.has_faded || (root.has_faded && whole.chance >= suspect))
    return is(Trend::within);
  if (scrutiny.is_part) {
    const auto is_suspect = [](const Evidence& one) {
      return one.chance < suspect && one.advantage > 1;
    };
    return is(is_suspect(whole) || (climbs && is_suspect(root) && !is_exact) ? Trend::undecided
                                                                             : Trend::within);
  }
  const bool straight = whole.chance >= suspect && (root.chance >= suspect || !climbs || is_exact);
  return is(straight && (surely_below(resolution) || is_exact) ? Trend::within : Trend::undecided);
}

}  // namespace

Growth judge_growth(std::span<const Sample> samples, const Scrutiny& scrutiny) {
  if (samples.size() < fewest_samples) return {};
  Growth growth = judge_window(samples, scrutiny);
  if (runs_away(samples)) growth.trend = Trend::beyond;
  if (growth.trend == Trend::beyond || samples.size() < late_samples + 2) return growth;
  const Growth late = judge_window(samples.last(late_samples), scrutiny);
  return late.trend == Trend::beyond ? late : growth;
}

bool runs_away(std::span<const Sample> samples) {
  constexpr std::size_t doublings = 4;
  if (samples.size() <= doublings) return false;
  const auto last = samples.last(doublings + 1);
  const auto rise = [&](std::size_t i) { return ratio(last[i]) / ratio(last[i - 1]); };
  for (std::size_t i = 1; i <= doublings; ++i) {
    if (rise(i) <= 1.5) return false;
  }
  return rise(doublings) >= std::min(0.9 * rise(doublings - 1), 1.9);
}

}  // namespace lockstep::detail
