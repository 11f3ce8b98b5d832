#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/gaps.hpp>
#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/times.hpp>
#include <lockstep/geometry/formats/common/xml.hpp>
#include <lockstep/geometry/formats/xml/readers.hpp>

namespace lockstep::detail {
namespace {

/// The layers have the names that GDAL and QGIS show.
struct Kind {
  std::string_view tag;
  std::string_view vertex_tag;
  std::string_view layer;
  std::string_view layer_of_points;
};

constexpr std::array<Kind, 3> kinds = {{{"wpt", "wpt", "waypoints", "waypoints"},
                                        {"rte", "rtept", "routes", "route_points"},
                                        {"trk", "trkpt", "tracks", "track_points"}}};

class GpxReader final : XmlHandler {
 public:
  GpxReader(const Source& source, ShapeBuilder& builder)
      : source_(source), builder_(builder), wanted_(builder.options().layer) {}

  void read() {
    builder_.declare_crs("EPSG:4326");
    builder_.call_features("line");
    builder_.set_listing(Listing::tracks);
    parse_xml(source_, *this);
    if (!wanted_.empty()) {
      if (std::ranges::none_of(kinds, [&](const Kind& kind) { return is_wanted(kind); })) {
        source_.fail(printable(no_such_layer(wanted_, layers_)));
      }
      builder_.set_layer(wanted_);
    } else if (layers_.size() > 1) {
      builder_.warn(layers_read_together(listed(layers_)));
    }
  }

 private:
  struct Fix {
    std::optional<Point> at;
    std::size_t line = 0;
    double time = NAN;
  };

  [[nodiscard]] bool is_wanted(const Kind& kind) const {
    return wanted_.empty() || wanted_ == kind.layer || wanted_ == kind.layer_of_points;
  }

  void open(const XmlElement& element) override {
    const std::string_view tag = element.local_name();
    if (path_.empty() && tag != "gpx") {
      source_.fail(element.place, fmt::format("the root element is {}, not 'gpx'", quote(tag)));
    }
    path_.emplace_back(tag);
    if (path_.size() == 2) {
      const auto* const kind = std::ranges::find(kinds, tag, &Kind::tag);
      kind_ = kind == kinds.end() ? nullptr : kind;
      name_.clear();
      first_ = builder_.size();
      line_ = element.place.line;
    }
    if (kind_ != nullptr && tag == "rpt" && is_wanted(*kind_)) {
      builder_.warn(
          "the roads that Garmin stores between the points of a route are skipped; save it as a "
          "track");
    }
    if (kind_ == nullptr || tag != kind_->vertex_tag) return;
    layers_.insert(kind_->layer);
    if (!is_wanted(*kind_)) return;
    if (wanted_ == kind_->layer_of_points) end_line();
    Fix& fix = fixes_.emplace_back(Fix{.line = element.place.line});
    const auto is_absent = [&](std::string_view name) {
      return element[name].empty() || is_one_of(element[name], "nan null");
    };
    if (!is_absent("lon") || !is_absent("lat")) {
      fix.at = Point{angle(element, "lon", 360), angle(element, "lat", 90)};
    } else if (gaps_.splits(Gap::no_value, fix.line, true)) {
      splits_at_gaps_ = true;
    }
  }

  void order_fixes() {
    const auto is_untimed = [](const Fix& fix) { return is_nan(fix.time); };
    if (builder_.options().rows != Rows::time) {
      double last = NAN;
      for (const Fix& fix : fixes_) {
        if (is_untimed(fix) || !(fix.time < std::exchange(last, fix.time))) continue;
        if (std::exchange(has_gone_back_, true)) return;
        builder_.warn(time_goes_back(fmt::format("line {}", fix.line), true));
      }
      return;
    }
    // A fix without a time stays behind the one before it.
    double last = -max_coordinate;
    for (Fix& fix : fixes_) last = fix.time = is_untimed(fix) ? last : fix.time;
    std::ranges::stable_sort(fixes_, {}, &Fix::time);
  }

  void end_line() {
    order_fixes();
    for (const Fix& fix : fixes_) {
      if (fix.at) builder_.add_vertex(*fix.at);
      if (!fix.at && splits_at_gaps_) builder_.end_path();
    }
    builder_.end_path();
    fixes_.clear();
  }

  [[nodiscard]] double angle(const XmlElement& element, std::string_view name, double most) const {
    const std::optional<double> value = to_number(element[name]);
    if (value && std::abs(*value) <= most) return *value;
    source_.fail(element.place,
                 fmt::format("{} is {}, which is not a number within ±{}", name,
                             element[name].empty() ? "missing" : quote(element[name]), most));
  }

  void close() override {
    if (!time_.empty()) fixes_.back().time = TrackClock().seconds(trim(time_));
    time_.clear();
    if (path_.size() == 2 || path_.back() == "trkseg") end_line();
    if (path_.size() == 2 && builder_.size() > first_) builder_.add_feature(first_, line_, name_);
    path_.pop_back();
  }

  void characters(std::string_view text) override {
    if (path_.size() == 3 && path_.back() == "name") name_ += text;
    if (path_.size() == 5 && path_.back() == "time" && path_[3] == "trkpt" && !fixes_.empty()) {
      time_ += text;
    }
  }

  const Source& source_;
  ShapeBuilder& builder_;
  const std::string& wanted_;
  std::vector<std::string> path_;
  std::set<std::string_view> layers_;
  /// Of the current child of the root.
  const Kind* kind_ = nullptr;
  std::string name_;
  std::size_t first_ = 0;
  std::size_t line_ = 0;
  std::vector<Fix> fixes_;  ///< Of the current line.
  std::string time_;
  GapRule gaps_{builder_, "line"};
  bool splits_at_gaps_ = false;
  bool has_gone_back_ = false;
};

}  // namespace

void read_gpx(const Source& source, ShapeBuilder& builder) { GpxReader(source, builder).read(); }

}  // namespace lockstep::detail
