// Projects segments, and tells how far lengths can then be trusted.
#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numbers>

#include <cpl_port.h>
#include <fmt/core.h>

#include <lockstep/geometry/formats/common/landmarks.hpp>
#include <lockstep/geometry/formats/gis/module/systems.hpp>

namespace lockstep::detail {
namespace {

double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// With the network on, PROJ would choose grids that it then may not fetch. The setting is the
/// whole program's, so it is put back.
class [[nodiscard]] WithoutNetwork {
 public:
  WithoutNetwork() { OSRSetPROJEnableNetwork(0); }
  ~WithoutNetwork() { OSRSetPROJEnableNetwork(was_on_); }
  WithoutNetwork(const WithoutNetwork&) = delete;

 private:
  static inline std::mutex turns;
  std::lock_guard<std::mutex> turn_{turns};
  int was_on_ = OSRGetPROJEnableNetwork();
};

/// The least and the greatest factor by which a map stretches steps of `east` and `north` at a
/// point, if each of those has the length 1.
std::optional<std::array<double, 2>> stretch_at(const CrsMap& map, Point at, double east,
                                                double north) {
  const auto image = map(at);
  const auto slope = [&](double x, double y) -> std::optional<Point> {
    std::optional<Point> shortest;  // The other way may lead over a seam.
    for (const double sign : {1, -1}) {
      const auto next = map({at.x + sign * x, at.y + sign * y});
      if (!image || !next) continue;
      const Point step{sign * (next->x - image->x), sign * (next->y - image->y)};
      if (!shortest || distance(step, {}) < distance(*shortest, {})) shortest = step;
    }
    return shortest;
  };
  const auto u = slope(east, 0);
  const auto v = slope(0, north);
  if (!u || !v) return std::nullopt;
  const double sum = std::hypot(u->x + v->y, u->y - v->x);
  const double difference = std::hypot(u->x - v->y, u->y + v->x);
  return std::array{std::abs(sum - difference) / 2, (sum + difference) / 2};
}

/// Datums on one of the modern ellipsoids agree to a few metres, and one without a name says
/// nothing.
bool may_pass_for_one_datum(const Crs& a, const Crs& b) {
  const auto is_modern = [](const Crs& crs) {
    return OSRGetSemiMajor(crs.get(), nullptr) == 6378137 &&
           std::abs(OSRGetInvFlattening(crs.get(), nullptr) - 298.2572) < 1e-3;
  };
  const auto is_unnamed = [](const Crs& crs) {
    const char* name = OSRGetAttrValue(crs.get(), "DATUM", 0);
    if (name != nullptr && STARTS_WITH(name, "D_")) name += 2;
    return name == nullptr || STARTS_WITH_CI(name, "unknown") || STARTS_WITH_CI(name, "unnamed") ||
           STARTS_WITH_CI(name, "not") || STARTS_WITH_CI(name, "sphere");
  };
  return (is_modern(a) && is_modern(b)) || is_unnamed(a) || is_unnamed(b);
}

class Projector {
 public:
  Projector(const std::string& from, const std::string& to, Messages& messages)
      : source_(crs_from(from)),
        target_(crs_from(to)),
        map_(source_, target_),
        messages_(messages) {
    result_.is_geographic = OSRIsGeographic(target_.get()) != 0;
    if (OSRIsGeographic(source_.get()) != 0) turn_ = whole_turn(source_);
    if (map_) return;
    map_ = CrsMap(source_, target_, true);
    if (!map_) fail("cannot project to {}: {}", name(), messages.failure);
    messages.failure.clear();
    result_.skips_datum_shift = true;
    if (may_pass_for_one_datum(source_, target_)) return;
    fail(
        "PROJ knows no shift from the datum of {} to that of {}, and without one "
        "places may be off by hundreds of metres; project to a system on the input's "
        "own datum, or install PROJ's grids",
        OSRGetName(source_.get()), name());
  }

  Projected run(std::span<Segment> segments) {
    const double step = 1e-6 * radius_of_earth(source_);
    for (const Point mark : landmarks(segments)) {
      const auto stretch = stretch_at(map_, mark, step, step);
      if (stretch) result_.stretch = std::max(result_.stretch, (*stretch)[1] / step);
    }
    const double suspect = radius_of_earth(target_) / 20;
    Point last{NAN, NAN};
    Point last_image;
    for (std::size_t i = 0; i < segments.size(); ++i) {
      const Segment given = segments[i];
      const Point from = given.from == last ? last_image : image_of(given.from);
      last = given.to;
      last_image = image_of(last);
      segments[i] = {from, last_image};
      if (distance(from, last_image) > suspect) seek_seam(i, given, segments[i]);
    }
    return result_;
  }

 private:
  [[nodiscard]] const char* name() const { return OSRGetName(target_.get()); }

  [[nodiscard]] Point image_of(Point vertex) const {
    if (const auto image = map_(vertex)) return *image;
    fail("cannot project the vertex ({}, {}) to {}: {}", vertex.x, vertex.y, name(),
         messages_.failure);
  }

  /// Follows the half whose image is longer. Only a jump stays long.
  void seek_seam(std::size_t index, const Segment& given, Segment image) {
    const auto [from, to] = given;
    const double east = turn_ > 0 ? longitude_step(from.x, to.x, turn_) : to.x - from.x;
    const double length = distance(image.from, image.to);
    double low = 0;
    double high = 1;
    for (int halvings = 0; halvings < 45; ++halvings) {
      const double share = (low + high) / 2;
      Point at{from.x + share * east, from.y + share * (to.y - from.y)};
      if (turn_ > 0) at.x = std::remainder(at.x, turn_);
      const auto middle = map_(at);
      if (!middle) return;
      const bool is_in_first = distance(image.from, *middle) > distance(*middle, image.to);
      (is_in_first ? high : low) = share;
      (is_in_first ? image.to : image.from) = *middle;
      if (distance(image.from, image.to) < length / 4 && halvings > 8) return;
    }
    result_.cuts.push_back({index, image.from, image.to});
  }

  Crs source_;
  Crs target_;
  CrsMap map_;
  Messages& messages_;
  double turn_ = 0;  ///< If the source is geographic.
  Projected result_;
};

bool lies_in_area_of_use(const Crs& crs, Point degrees) {
  constexpr double margin = 6;  // Countries use a zone well beyond its edges.
  double west = 0;
  double south = 0;
  double east = 0;
  double north = 0;
  if (OSRGetAreaOfUse(crs.get(), &west, &south, &east, &north, nullptr) == 0 || south < -90)
    return true;
  const double width = east > west ? east - west : east - west + 360;
  return std::abs(std::remainder(degrees.x - (west + width / 2), 360)) <= width / 2 + margin &&
         degrees.y >= south - margin && degrees.y <= north + margin;
}

}  // namespace

Projected project_segments(std::span<Segment> segments, const std::string& from,
                           const std::string& to) {
  Projected result;
  run_offline([&](Messages& messages) {
    const WithoutNetwork local_grids_only;
    result = Projector(from, to, messages).run(segments);
  });
  return result;
}

Distortion distortion_at(std::span<const Segment> segments, const std::string& code_or_wkt) {
  Distortion found;
  run_offline([&](Messages& /*messages*/) {
    const Crs crs = crs_from(code_or_wkt);
    if (OSRIsProjected(crs.get()) == 0) return;
    const Crs base = base_of(crs);
    const CrsMap back(crs, base);
    const CrsMap forth(base, crs);
    if (!back || !forth) return;
    const double radian = radius_of_earth(base);
    const double major = radius_of_earth(crs);
    const double squashed =
        std::pow(OSRGetSemiMinor(crs.get(), nullptr) / OSRGetSemiMajor(crs.get(), nullptr), 2);
    for (const Point mark : landmarks(segments)) {
      const auto place = back(mark);
      if (!place) continue;
      const double degree = 360 / whole_turn(base);
      found.leaves_area_of_use |= !lies_in_area_of_use(
          crs, {place->x * degree + OSRGetPrimeMeridian(crs.get(), nullptr), place->y * degree});
      // At a pole, east is no direction.
      const double latitude = std::clamp(place->y / radian, -1.57, 1.57);
      const double w = std::sqrt(1 - (1 - squashed) * std::pow(std::sin(latitude), 2));
      const double step = 1e-6 * major;
      const auto stretch =
          stretch_at(forth, {place->x, latitude * radian}, 1e-6 * radian * w / std::cos(latitude),
                     1e-6 * radian * w * w * w / squashed);
      for (const double length : stretch.value_or(std::array{step, step})) {
        if (std::abs(length / step - 1) > std::abs(found.scale - 1)) found.scale = length / step;
      }
    }
  });
  return found;
}

double shift_error(std::span<const Segment> segments, const std::string& from,
                   const std::string& to) {
  double error = 0;
  run_offline([&](Messages& /*messages*/) {
    const WithoutNetwork local_grids_only;
    const Crs source = crs_from(from);
    const Crs target = crs_from(to);
    if (OSRIsSameGeogCS(source.get(), target.get()) != 0) return;
    const CrsMap chosen(source, target);
    if (!chosen) return;
    // GDAL does not tell which shift it takes. But a demand that this one meets changes nothing.
    const std::vector<Point> marks = landmarks(segments);
    const auto meets = [&](double metres) {
      const CrsMap strict(source, target, false, metres);
      return strict && std::ranges::all_of(marks, [&](Point p) { return strict(p) == chosen(p); });
    };
    if (meets(0.99)) return;
    constexpr std::array steps = {1.0, 2.0, 5.0, 10.0, 25.0, 100.0};
    const auto* met = std::ranges::find_if(steps, meets);
    error = met == steps.end() ? INFINITY : *met;
  });
  return error;
}

}  // namespace lockstep::detail
