// Verifications as a picture. Each panel shows count / bound over the judged sizes, relative to the
// first of them, so that a tight bound is a level line in every panel.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

constexpr std::size_t columns = 4;
constexpr std::size_t panel_width = 250;
constexpr std::size_t panel_height = 200;
constexpr std::size_t legend_height = 64;
constexpr double left = 40;
constexpr double right = 232;
constexpr double top = 54;
constexpr double bottom = 170;

// Time, memory and phases, in colours that colour-blind readers can tell apart.
constexpr std::array<const char*, 3> count_styles = {R"(stroke="#0072b2")", R"(stroke="#e69f00")",
                                                     R"(stroke="#cc79a7")"};
constexpr const char* faint = R"( stroke-opacity="0.25")";
constexpr const char* grid_style = R"(stroke="#e2e2e2" stroke-width="1")";
constexpr const char* extra_log_style = R"(stroke="#555" stroke-dasharray="6 3")";
constexpr const char* limit_style = R"(stroke="#555" stroke-dasharray="1.5 3")";

std::string text_at(double x, double y, std::string_view text, std::string_view style = "") {
  std::string escaped;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style, escaped);
}

std::string rule(double from, double to, double y, std::string_view style) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}H{:.1f}\" {}/>\n", from, y, to, style);
}

struct Curve {
  std::vector<double> values;
  std::string style;
};

std::vector<Curve> curves_of(const Verification& verification, std::size_t first) {
  std::vector<Curve> curves;
  const auto add = [&](const std::string& style, const auto& value) {
    curves.push_back({{}, style});
    for (std::size_t i = first; i < verification.sizes.size(); ++i)
      curves.back().values.push_back(value(i) / value(first));
  };
  const auto log_n = [&](std::size_t i) { return bounds::log_n.at(verification.sizes[i]); };
  add(extra_log_style, log_n);
  add(limit_style, [&](std::size_t i) { return std::pow(log_n(i), BoundCheck::most_excess); });
  // Backwards, so that time is drawn on top.
  for (std::size_t index = verification.checks.size(); index-- > 0;) {
    const BoundCheck& check = verification.checks[index];
    for (const Series& series : check.series) {
      const std::string style = count_styles.at(std::min(index, count_styles.size() - 1));
      add(series.decisive ? style : style + faint, [&](std::size_t i) {
        return std::max(series.counts[i], 1.0) / check.bound.at(verification.sizes[i]);
      });
    }
  }
  return curves;
}

std::string chart(const Verification& verification) {
  const std::size_t points = std::min(verification.sizes.size(), BoundCheck::judged_sizes);
  if (points < 2) return text_at(left, (top + bottom) / 2, "stopped before any growth was seen");
  const std::size_t first = verification.sizes.size() - points;
  const std::vector<Curve> curves = curves_of(verification, first);
  double highest = 2;
  for (const Curve& curve : curves) {
    while (highest < std::ranges::max(curve.values)) highest *= 2;
  }
  const auto x = [&](std::size_t i) {
    return left + (right - left) * static_cast<double>(i) / static_cast<double>(points - 1);
  };
  const auto y = [&](double value) { return bottom - (bottom - top) * value / highest; };

  std::string svg;
  for (int quarter = 0; quarter <= 4; ++quarter) {
    const double value = highest * quarter / 4;
    svg += rule(left, right, y(value), grid_style);
    svg += text_at(left - 5, y(value) + 4, fmt::format("{:g}", value), R"(text-anchor="end")");
  }
  for (std::size_t i = 0; i < points; ++i) {
    svg += text_at(x(i), bottom + 15,
                   fmt::format("{:.0f}", bounds::log_n.at(verification.sizes[first + i])),
                   R"(text-anchor="middle")");
  }
  for (const Curve& curve : curves) {
    std::string path;
    for (std::size_t i = 0; i < points; ++i)
      path += fmt::format("{}{:.1f} {:.1f}", i == 0 ? 'M' : 'L', x(i), y(curve.values[i]));
    svg += fmt::format("<path d=\"{}\" fill=\"none\" {}/>\n", path, curve.style);
  }
  return svg;
}

std::string panel(const Verification& verification) {
  const Claim& claim = verification.claim;
  const char* verdict = verification.verdict == Verdict::holds ? "yes" : "in part";
  return text_at(12, 16, verification.name, R"(font-size="13" font-weight="bold")") +
         text_at(right, 16, verification.rejected() ? "NO" : verdict,
                 fmt::format(R"(text-anchor="end" font-weight="bold" fill="{}")",
                             verification.rejected() ? "#c02000" : "#00754f")) +
         text_at(12, 30,
                 fmt::format("O({}) time, O({}) memory",

                             claim.time.text(), claim.memory.text())) +
         text_at(12, 43,
                 fmt::format("{} processors, {}{}", claim.processors.text(), name_of(claim.model),
                             claim.guarantee == Guarantee::expected ? "; expected bounds" : "")) +
         chart(verification);
}

std::string legend() {
  std::string svg = text_at(12, 22,
                            "Count ÷ bound against log₂ n, relative to the first size. A line for "
                            "each input family, faint if it is cheap.",
                            R"(font-size="13")");
  double x = 12;
  const auto key = [&](const char* style, std::string_view meaning) {
    svg += rule(x, x + 24, 40, style) + text_at(x + 29, 44, meaning);
    x += 50 + 6 * static_cast<double>(meaning.size());
  };
  key(count_styles[0], "time");
  key(count_styles[1], "memory");
  key(count_styles[2], "time of one phase");
  key(limit_style, "steepest trend that passes");
  key(extra_log_style, "one more log factor");
  return svg;
}

}  // namespace

std::string to_svg(const std::vector<Verification>& verifications) {
  const std::size_t width = panel_width * std::clamp<std::size_t>(verifications.size(), 3, columns);
  const std::size_t height =
      legend_height + panel_height * ((verifications.size() + columns - 1) / columns);
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="11" fill="#222" stroke-width="1.4">)"
      "\n<title>Claimed bounds against measured counts</title>\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{2}",
      width, height, legend());
  for (std::size_t i = 0; i < verifications.size(); ++i) {
    svg += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", i % columns * panel_width,
                       legend_height + i / columns * panel_height, panel(verifications[i]));
  }
  return svg + "</svg>\n";
}

}  // namespace lockstep
