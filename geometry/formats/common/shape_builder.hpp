// Collects what a reader finds, and makes a shape of it.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/geometry/formats/common/curve.hpp>
#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/common/vertex_lists.hpp>
#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

inline bool is_coordinate(double value) { return std::abs(value) <= max_coordinate; }
inline constexpr std::string_view a_coordinate = "a finite number within ±1e300";

/// What a list of positions describes.
enum class Path : std::uint8_t {
  line,
  ring,  ///< Closed, with a warning, if the file leaves it open.
  hole,  ///< Likewise, of the last ring.
  arcs   ///< Circular arcs, each through three positions, of which it shares the outer two.
};

/// Readers pass only numbers for which `is_coordinate` holds.
class ShapeBuilder {
 public:
  ShapeBuilder(const std::string& name, const ReadOptions& options);

  [[nodiscard]] const ReadOptions& options() const { return options_; }

  /// The number of segments so far, in which a curve counts as one.
  [[nodiscard]] std::size_t size() const { return shape_.segments.size(); }

  void add(Point from, Point to) {
    if (size() == shape_.segments.capacity() || size() % between_polls == 0) make_room(1);
    shape_.segments.push_back({from, to});
  }
  void add(Point from, Point to, const Curve& curve);

  /// Removes the segments from position `first` on, in which no feature may have begun.
  void take_back(std::size_t first);

  /// Appends `count` segments for the caller to fill, and returns all segments.
  std::span<Segment> extend(std::size_t count);

  /// Bends `count` segments from position `first` on, which follow all curves so far, as
  /// `Path::arcs`.
  void bend(std::size_t first, std::size_t count);

  /// Continues the current path, or begins one.
  void add_vertex(Point vertex) {
    if (vertices_++ > 0) add(last_vertex_, vertex);
    last_vertex_ = vertex;
    may_have_placeholder_ |= vertex.x == vertex.y;
  }
  [[nodiscard]] bool is_in_path() const { return vertices_ > 0; }
  /// A path of one vertex is a point.
  void end_path(Path path = Path::line);

  /// For a format that has polygons, in which a closed line is none.
  void know_polygons() {
    if (!shape_.rings) shape_.rings.emplace();
  }
  /// Says that these segments, which follow all rings so far, bound a polygon.
  void add_ring(std::size_t begin, std::size_t end, bool is_hole);

  void call_features(std::string_view noun) { shape_.features.set_noun(noun); }
  /// For a reader whose features have attributes. Any other knows only the fields name and id.
  Naming naming() {
    has_attributes_ = true;
    return {options_.name_field};
  }
  /// Says that a feature begins at the segment `first`. It goes by `number` if `name` is empty.
  void add_feature(std::size_t first, std::size_t number, std::string_view name = {});
  /// Says that the current path goes on in another row, from the segment `first`.
  void add_row(std::size_t first, std::size_t number) {
    shape_.features.add(first, number, {}, true);
  }

  void set_layer(std::string_view layer) { shape_.layer = layer; }

  void set_unit(double metres) { shape_.unit_in_metres = metres; }
  void note_pixels() { shape_.is_in_pixels = true; }
  void set_mask(const MaskFrame& frame) { shape_.mask = frame; }
  void set_listing(Listing listing) { listing_ = listing; }

  /// Takes a result of `crs_code`, or WKT. A file may not declare two.
  void declare_crs(const std::string& crs, bool geographic);
  void declare_crs(const std::string& code);
  /// For conventions that files often break: it holds only if the coordinates fit it.
  void imply_longitude_and_latitude(bool implied) { implies_degrees_ = implied; }

  /// A warning that was given before is dropped.
  void warn(Diagnostic warning);
  /// Of what was skipped or assumed, where no option would change that.
  void warn(std::string_view text);
  void note_heights() { has_heights_ = true; }
  void note_open_ring() { has_open_ring_ = true; }

  /// Flattens the curves. Refuses an empty shape that is no mask.
  Shape finish() &&;

 private:
  struct PlacedCurve {
    std::size_t chord;  ///< The position of the segment that stands in for it.
    Curve curve;
  };

  static constexpr std::size_t between_polls = 1U << 14U;

  [[noreturn]] void fail(std::string_view cause) const;
  /// Also polls for an interruption.
  void make_room(std::size_t count);
  [[nodiscard]] double default_tolerance() const;
  void flatten();

  const ReadOptions& options_;
  Shape shape_;
  std::vector<PlacedCurve> curves_;
  std::size_t vertices_ = 0;
  Point last_vertex_;
  Listing listing_ = Listing::geometries;
  bool may_have_placeholder_ = false;
  bool implies_degrees_ = false;
  bool has_attributes_ = false;
  bool has_heights_ = false;
  bool has_open_ring_ = false;
};

}  // namespace lockstep::detail
