#include <lockstep/geometry/formats/common/shape_builder.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/names.hpp>
#include <lockstep/geometry/formats/common/source.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/units.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {
namespace {

/// Faulting in small pages one by one would take as long as parsing what they hold.
void reserve_in_huge_pages(std::vector<Segment>& segments, std::size_t count) {
  segments.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20U;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(segments.data()) % page;
  const std::size_t bytes = count * sizeof(Segment);
  if (bytes < skipped + page) return;
  madvise(reinterpret_cast<char*>(segments.data()) + skipped, (bytes - skipped) / page * page,
          MADV_HUGEPAGE);
#endif
}

}  // namespace

ShapeBuilder::ShapeBuilder(const std::string& name, const ReadOptions& options)
    : options_(options), shape_{.name = name} {
  if (options.tolerance && !(*options.tolerance > 0)) fail("the tolerance must be more than 0");
}

void ShapeBuilder::fail(std::string_view cause) const { Source{shape_.name, {}}.fail(cause); }

void ShapeBuilder::make_room(std::size_t count) {
  poll_interruption();
  if (count > max_segments - size()) {
    fail(fmt::format("the shape has more than the limit of {} segments", max_segments));
  }
  if (size() + count <= shape_.segments.capacity()) return;
  reserve_in_huge_pages(shape_.segments, std::clamp(2 * size(), size() + count, max_segments));
}

void ShapeBuilder::add(Point from, Point to, const Curve& curve) {
  curves_.push_back({size(), curve});
  add(from, to);
}

void ShapeBuilder::take_back(std::size_t first) {
  shape_.segments.resize(first);
  while (!curves_.empty() && curves_.back().chord >= first) curves_.pop_back();
}

std::span<Segment> ShapeBuilder::extend(std::size_t count) {
  make_room(count);
  shape_.segments.resize(size() + count);
  return shape_.segments;
}

void ShapeBuilder::bend(std::size_t first, std::size_t count) {
  const std::vector<Segment>& chords = shape_.segments;
  for (std::size_t i = first; i + 1 < first + count; i += 2) {
    if (const auto arcs = circular_arcs(chords[i].from, chords[i].to, chords[i + 1].to)) {
      curves_.push_back({i, arcs->first});
      curves_.push_back({i + 1, arcs->second});
    }
  }
}

void ShapeBuilder::end_path(Path path) {
  const std::size_t vertices = std::exchange(vertices_, 0);
  if (vertices == 1) add(last_vertex_, last_vertex_);
  if (vertices <= 1) return;
  const std::size_t first = size() - (vertices - 1);
  if (path == Path::arcs) bend(first, vertices - 1);
  if (path != Path::ring && path != Path::hole) return;
  if (shape_.segments[first].from != last_vertex_) {
    add(last_vertex_, shape_.segments[first].from);
    note_open_ring();
  }
  add_ring(first, size(), path == Path::hole);
}

void ShapeBuilder::add_ring(std::size_t begin, std::size_t end, bool is_hole) {
  std::vector<Ring>& rings = shape_.rings ? *shape_.rings : shape_.rings.emplace();
  const std::size_t last_end = rings.empty() ? 0 : rings.back().end;
  if (begin == end || begin < last_end) return;
  rings.push_back({static_cast<Index>(begin), static_cast<Index>(end),
                   is_hole && !rings.empty() ? Ring::Kind::hole : Ring::Kind::shell});
}

void ShapeBuilder::add_feature(std::size_t first, std::size_t number, std::string_view name) {
  const std::string& field = options_.name_field;
  if (field.empty()) return shape_.features.add(first, number, trim(name));
  // The name is then a key, by which features are merged and paired.
  const bool is_wanted = has_attributes_ || field == "name" || field == "id";
  shape_.features.add(first, number, is_wanted ? normal_name(name) : "");
}

void ShapeBuilder::declare_crs(const std::string& crs, bool geographic) {
  if (!shape_.crs.empty() && shape_.crs != crs) {
    fail(fmt::format("the file mixes two reference systems, {} and {}", crs_name(shape_.crs),
                     crs_name(crs)));
  }
  shape_.crs = crs;
  shape_.geographic = geographic;
}

void ShapeBuilder::declare_crs(const std::string& code) {
  if (code != shape_.crs) declare_crs(code, is_geographic(code));
}

void ShapeBuilder::warn(Diagnostic warning) {
  constexpr std::size_t most_warnings = 30;
  const std::vector<std::string>& warnings = shape_.warnings;
  if (warnings.size() > most_warnings) return;
  if (warnings.size() == most_warnings)
    warning = {"more_warnings", "further warnings are left out"};
  for (requests::Field& fact : warning.facts) fact.text = printable(fact.text);
  if (std::ranges::count(warnings, shape_.name + ": " + warning.worded()) == 0)
    shape_.warn(warning);
}

void ShapeBuilder::warn(std::string_view text) {
  warn(Diagnostic{"reading", "{remark}", {{"remark", text}}});
}

double ShapeBuilder::default_tolerance() const {
  Point low = shape_.segments.front().from;
  Point high = low;
  const auto include = [&](Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  };
  for (const Segment& segment : shape_.segments) {
    include(segment.from);
    include(segment.to);
  }
  for (const auto& [chord, curve] : curves_) {
    for (const double share : {0.25, 0.5, 0.75}) include(curve.at(shape_.segments[chord], share));
  }
  const double diagonal = std::hypot(high.x - low.x, high.y - low.y);
  const double exponent = std::clamp(std::floor(std::log10(diagonal)) - 5, -300.0, 300.0);
  return to_number(fmt::format("1e{}", exponent)).value_or(1);  // std::pow may be off by a bit.
}

void ShapeBuilder::flatten() {
  const double tolerance = options_.tolerance ? *options_.tolerance : default_tolerance();
  shape_.tolerance = tolerance;
  auto total = static_cast<double>(size());
  for (const auto& [chord, curve] : curves_) {
    total += curve.pieces(shape_.segments[chord], tolerance) - 1;
  }
  if (!(total <= static_cast<double>(max_segments))) {
    Source{shape_.name, {}}.fail(Diagnostic{
        "too_many_segments",
        "at a tolerance of {tolerance} the curves need more than the limit of {limit} segments",
        {{"tolerance", tolerance}, {"limit", max_segments}},
        "give a larger `tolerance`"});
  }
  const std::vector<Segment> chords = std::exchange(shape_.segments, {});
  make_room(static_cast<std::size_t>(total));
  std::size_t done = 0;
  auto next = curves_.begin();
  const auto flatten_up_to = [&](std::size_t end) {
    for (; done < end; ++done) {
      const Segment& chord = chords[done];
      add_vertex(chord.from);
      if (next != curves_.end() && next->chord == done) {
        next++->curve.flatten(chord, tolerance, [&](Point vertex) {
          if (!is_coordinate(vertex.x) || !is_coordinate(vertex.y)) fail("a curve leaves ±1e300");
          add_vertex(vertex);
        });
      }
      add_vertex(chord.to);
      end_path();
    }
    return size();
  };
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i <= chords.size(); ++i) starts.push_back(flatten_up_to(i));
  shape_.renumber([&](std::size_t chord) { return starts.at(chord); });
}

Shape ShapeBuilder::finish() && {
  if (shape_.segments.empty() && !shape_.mask) {
    Source{shape_.name, {}}.fail(
        Diagnostic{"empty", "the shape is empty", {}, "", shape_.diagnostics});
  }
  if (has_heights_) warn(heights_are_dropped());
  if (has_open_ring_) warn("a polygon's ring does not end where it starts, and was closed");
  if (!curves_.empty()) flatten();
  const bool in_degrees = shape_.crs.empty()
                              ? implies_degrees_ && !is_one_of(options_.input_crs, "none")
                              : shape_.geographic;
  if (may_have_placeholder_) settle_placeholders(shape_, listing_, in_degrees, options_.gaps);
  if (options_.close) close_lines(shape_);
  if (!options_.close) warn_of_open_outlines(shape_, listing_);
  if (shape_.crs.empty() && implies_degrees_ && fits_degrees(shape_)) {
    declare_crs("EPSG:4326");
    shape_.crs_is_implied = true;
  }
  if (shape_.crs.empty() && in_degrees && listing_ != Listing::geometries &&
      options_.input_crs.empty()) {
    warn(
        "the columns of longitude and latitude cannot be degrees, and are read as plain "
        "coordinates");
  }
  if (!options_.unit.empty()) convert_unit(shape_, options_.unit);
  return std::move(shape_);
}

}  // namespace lockstep::detail
