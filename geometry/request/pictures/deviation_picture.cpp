#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/deviation/piece_walk.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>

#include <lockstep/geometry/request/pictures/hatching.hpp>
#include <lockstep/geometry/request/pictures/shape_pair.hpp>

namespace lockstep::detail {
namespace {

using namespace svg;
using detail::DistancePiece;
using detail::PieceShare;

/// From near to far: ever darker, so that the order shows without colour too.
constexpr std::array<std::string_view, 6> shades = {"#f2c14e", "#f59542", "#e8603c",
                                                    "#c22f50", "#80206b", "#2d1154"};
constexpr std::string_view ink = "#111";
constexpr std::string_view grey = "#a9b4c0";
constexpr int chart_width = page_width - 2 * margin;
constexpr int chart_height = 150;
constexpr std::size_t bins = 100;

/// The least of 1, 2 and 5 times a power of ten that is at least the value.
double rounded_up(double value) {
  const double power = std::pow(10.0, std::floor(std::log10(value)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= value) return factor * power;
  }
  return 10 * power;
}

/// All that the picture needs of the pieces, in bounded memory. Lengths are in the frame's units.
class Tally {
 public:
  Tally(const NamedShape& a, const NamedShape& b, const View& view, double step, double max)
      : a_(a.segments), view_(view), walk_(a.segments, b.segments) {
    step_ = walk_.frame().local(step);
    max_ = std::max(walk_.frame().local(max), 0x1p-60);
    for (std::size_t i = 0; i < a_.size(); ++i) total_ += length_of(i);
    are_points_ = total_ == 0;
    if (are_points_) total_ = static_cast<double>(a_.size());
    walk_.for_each([&](std::size_t segment, DistancePiece piece, PieceShare share) {
      paint(segment, piece, share);
      piece.weight *= (are_points_ ? 1 : length_of(segment)) / total_;
      count(piece);
      follow(piece);
    });
  }

  /// The farthest go on top.
  [[nodiscard]] std::string map() const {
    std::string svg;
    for (std::size_t k = 0; k < shades.size(); ++k) {
      for (const Part part : {Part::lines, Part::points}) {
        svg += path(view_, painted_.at(k), part, shades.at(k));
      }
    }
    return svg;
  }

  /// Its bins end where the shades do, and the last holds all that is farther.
  [[nodiscard]] std::string distribution() const {
    const double tallest = std::max(*std::ranges::max_element(shares_), 1e-9);
    constexpr double width = 1.0 * chart_width / (bins + 1);
    std::string svg;
    for (std::size_t k = 0; k <= bins; ++k) {
      const double height = shares_.at(k) / tallest * (chart_height - 8);
      svg += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}">)"
                         "<title>{:.3g}%</title></rect>",
                         static_cast<double>(k) * width, chart_height - height, width - 1, height,
                         shades.at(k * (shades.size() - 1) / bins), 100 * shares_.at(k));
    }
    return svg + "\n";
  }

  [[nodiscard]] std::string course(std::optional<double> within) const {
    const auto level = [&](double distance) {
      return (chart_height - 4) - distance / max_ * (chart_height - 8);
    };
    std::string data;
    for (std::size_t x = 0; x < columns_.size(); ++x) {
      const auto [least, greatest] = columns_.at(x);
      if (least <= greatest)
        data += fmt::format("M{}.5 {:.1f}V{:.1f}", x, level(least), level(greatest));
    }
    std::string svg =
        fmt::format("<path stroke=\"{}\" stroke-width=\"1.2\" d=\"{}\"/>\n", shades[3], data);
    if (!within || walk_.frame().local(*within) > max_) return svg;
    return svg + fmt::format("<path stroke=\"{}\" stroke-dasharray=\"3 4\" d=\"M0 {:.1f}H{}\"/>\n",
                             ink, level(walk_.frame().local(*within)), chart_width);
  }

 private:
  struct Column {
    double least = detail::unbounded;
    double greatest = 0;
  };

  [[nodiscard]] double length_of(std::size_t segment) const {
    return detail::length_of(walk_.frame().local(a_[segment]));
  }

  static DistancePiece part_of(const DistancePiece& piece, double begin, double end) {
    return {std::lerp(piece.first, piece.last, begin), std::lerp(piece.first, piece.last, end),
            piece.height};
  }

  /// In parts of about a pixel, each by its greatest distance.
  void paint(std::size_t segment, const DistancePiece& piece, PieceShare share) {
    const Real pixels =
        walk_.frame().given(length_of(segment) * (share.end - share.begin)) * view_.pixels_per_unit;
    const int parts =
        shade_of(piece.least()) == shade_of(piece.greatest()) ? 1 : 1 + static_cast<int>(pixels);
    for (int k = 0; k < parts; ++k) {
      const double begin = 1.0 * k / parts;
      const double end = (k + 1.0) / parts;
      const Segment part = walk_.part_of(segment, {std::lerp(share.begin, share.end, begin),
                                                   std::lerp(share.begin, share.end, end)});
      if (!part.is_point() || a_[segment].is_point()) {
        add(shade_of(part_of(piece, begin, end).greatest()), segment, part);
      }
    }
  }

  void add(std::size_t shade, std::size_t segment, const Segment& part) {
    constexpr std::size_t many = std::size_t{1} << 18U;
    std::vector<Segment>& parts = painted_.at(shade);
    if (!parts.empty() && segment == last_segment_ && parts.back().to == part.from) {
      parts.back().to = part.to;
      return;
    }
    last_segment_ = segment;
    // Past so many, only a part that ends in a fresh pixel is kept.
    const Pixel end = view_.place(part.to);
    std::vector<bool>& inked = inked_.at(shade);
    inked.resize(static_cast<std::size_t>(view_.width) * static_cast<std::size_t>(view_.height));
    auto pixel = inked.at(static_cast<std::size_t>(end.y) * static_cast<std::size_t>(view_.width) +
                          static_cast<std::size_t>(end.x));
    if (parts.size() < many || !pixel) parts.push_back(part);
    pixel = true;
  }

  [[nodiscard]] std::size_t shade_of(double distance) const {
    return static_cast<std::size_t>(
        std::clamp(std::ceil(distance / step_ - 1e-9) - 1, 0.0, shades.size() - 1.0));
  }

  void count(const DistancePiece& piece) {
    const double width = step_ * (shades.size() - 1) / bins;
    auto k = static_cast<std::size_t>(std::clamp(piece.least() / width - 1, 0.0, 1.0 * bins));
    for (double counted = 0; counted < piece.weight; ++k) {
      const double within = k == bins
                                ? piece.weight
                                : piece.weight_within(static_cast<double>(k + 1) * width, 0x1p-48);
      shares_.at(k) += within - counted;
      counted = within;
    }
  }

  void follow(const DistancePiece& piece) {
    const double begin = passed_ * chart_width;
    passed_ += piece.weight;
    const double end = passed_ * chart_width;
    for (auto x = static_cast<int>(begin); x < end && x < chart_width && begin < end; ++x) {
      const DistancePiece part = part_of(piece, std::max(0.0, (x - begin) / (end - begin)),
                                         std::min(1.0, (x + 1 - begin) / (end - begin)));
      Column& column = columns_.at(x);
      column = {std::min(column.least, part.least()), std::max(column.greatest, part.greatest())};
    }
  }

  std::span<const Segment> a_;
  View view_;
  detail::PieceWalk walk_;
  double step_ = 0;
  double max_ = 0;
  double total_ = 0;
  bool are_points_ = false;
  double passed_ = 0;
  std::size_t last_segment_ = 0;
  std::array<std::vector<Segment>, shades.size()> painted_;
  std::array<std::vector<bool>, shades.size()> inked_;
  std::array<double, bins + 1> shares_{};
  std::array<Column, chart_width> columns_;
};

/// Under the distribution, whose axis it is.
std::string scale_of_shades(int top, double step) {
  constexpr double width = 1.0 * chart_width / (bins + 1) * bins / (shades.size() - 1);
  std::string svg = "<g class=\"legend\">";
  for (std::size_t k = 0; k < shades.size(); ++k) {
    const bool is_last = k + 1 == shades.size();
    const double left = margin + static_cast<double>(k) * width;
    svg += fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="10" fill="{}"/>)"
                       R"(<text x="{:.1f}" y="{}" text-anchor="{}">{}{}</text>)",
                       left, top, is_last ? 1.0 * chart_width / (bins + 1) : width, shades.at(k),
                       is_last ? page_width - margin : left, top + 26,
                       k == 0    ? "start"
                       : is_last ? "end"
                                 : "middle",
                       is_last ? "over " : "", plain(static_cast<double>(k) * step, 3));
  }
  return svg + "</g>\n";
}

}  // namespace

std::string deviation_picture(const NamedShape& a, const NamedShape& b,
                              const DirectedDeviation& found, std::optional<double> within,
                              std::optional<double> usual, const SignedDeviation* with_sign) {
  const char* mean = usual ? "All that is drawn, trimmed or not: mean" : "Mean";
  if (!usual && within > 0) usual = std::min(found.max, 4 * within.value_or(0));
  // By the mean, since one stray would leave all else in the lightest shade.
  if (!usual) usual = std::min(found.max, 4 * (found.mean > 0 ? found.mean : found.max));
  const double step = *usual > 1e-300 ? rounded_up(*usual / (shades.size() - 1)) : 1;
  const View whole = overview({a.segments, b.segments});
  const Tally tally(a, b, whole, step, found.max);

  int y = margin / 2;
  const auto length = [&](double value) { return plain(value, 4, b.unit); };
  std::string body = paragraph(
      y, shades[3],
      fmt::format("A{}{}, coloured by its distance from B", a.name.empty() ? "" : ": ", a.name));
  body +=
      paragraph(y, "#66727f", fmt::format("B{}{}, in grey", b.name.empty() ? "" : ": ", b.name));
  body += paragraph(y, ink,
                    fmt::format("{} {}, RMS {}, at most {}", mean, length(found.mean),
                                length(found.rms), length(found.max)));
  if (with_sign != nullptr) {
    body += paragraph(
        y, ink,
        fmt::format("Negative in the hatched inside of B: mean {}, from {} to {}",
                    length(with_sign->mean), length(with_sign->min), length(with_sign->max)));
  }
  body += framed(margin, y += margin / 2, whole,
                 hatching(whole, {b.segments, b.rings}, Hatch::upright, "#66727f") +
                     path(whole, b.segments, Part::lines, grey) +
                     path(whole, b.segments, Part::points, grey) + tally.map());
  y += whole.height + margin / 2;

  const View chart{chart_width, chart_height};
  body += paragraph(
      y, ink,
      fmt::format(
          "How much of A lies at each distance{}{}{}", b.unit.empty() ? "" : ", in ", b.unit,
          found.share_within && within
              ? fmt::format(": {:.4g}% is within {}", 100 * *found.share_within, length(*within))
              : ""));
  body += framed(margin, y += margin / 2, chart, tally.distribution());
  body += scale_of_shades(y += chart_height + 2, step);
  y += 2 * line_height;
  body += paragraph(
      y, ink,
      fmt::format("The distance along A, in the order of its file, from 0 up to {}{}",
                  length(found.max),
                  within && *within <= found.max ? "; dashed at " + length(*within) : ""));
  body += framed(margin, y += margin / 2, chart, tally.course(within));
  return page("Deviation", y + chart_height + margin, body);
}

}  // namespace lockstep::detail
