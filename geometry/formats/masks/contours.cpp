// One scan of the rows meets every ring, and tells whose hole it is, as in Suzuki and Abe's border
// following. Each ring is walked twice, so the time is linear in the pixels.
#include <lockstep/geometry/formats/masks/contours.hpp>

#include <optional>

#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {
namespace {

/// A set pixel and the way to an unset neighbour. The contour has a vertex halfway between them.
struct PixelSide {
  int x;
  int y;
  int dx;
  int dy;

  friend bool operator==(const PixelSide&, const PixelSide&) = default;

  /// In pixels, and so exact.
  [[nodiscard]] Point middle() const { return {x + 0.5 * dx, y + 0.5 * dy}; }
};

/// Keeps the set pixels on the left. Turning first parts those that share only a corner.
PixelSide next_side(const Bitmap& bitmap, PixelSide side) {
  const auto [x, y, dx, dy] = side;
  const int ahead_x = x - dy;
  const int ahead_y = y + dx;
  if (bitmap.is_set[bitmap.place(ahead_y, ahead_x)] == 0) return {x, y, -dy, dx};
  if (bitmap.is_set[bitmap.place(ahead_y + dy, ahead_x + dx)] == 0) {
    return {ahead_x, ahead_y, dx, dy};
  }
  return {ahead_x + dx, ahead_y + dy, dy, -dx};
}

/// For each polygon, a side on its shell and then one on each hole.
std::vector<std::vector<PixelSide>> find_polygons(const Bitmap& bitmap) {
  std::vector<std::vector<PixelSide>> polygons;
  // Whose ring passes between a pixel and the one before it, counted from 1.
  std::vector<std::uint32_t> owners(bitmap.is_set.size());
  std::uint32_t owner = 0;
  for (int y = 0; y < static_cast<int>(bitmap.frame.rows); ++y) {
    poll_interruption();
    for (int x = 0; x <= static_cast<int>(bitmap.frame.columns); ++x) {
      const std::size_t place = bitmap.place(y, x);
      if (bitmap.is_set[place] == bitmap.is_set[place - 1]) continue;
      if (owners[place] != 0) {
        owner = owners[place];
        continue;
      }
      // A ring is first met from outside. So a new one that ends a run is a hole of the run's own.
      const bool is_shell = bitmap.is_set[place] != 0;
      if (is_shell) {
        polygons.emplace_back();
        owner = static_cast<std::uint32_t>(polygons.size());
      }
      const PixelSide start = is_shell ? PixelSide{x, y, -1, 0} : PixelSide{x - 1, y, 1, 0};
      polygons[owner - 1].push_back(start);
      PixelSide side = start;
      do {
        if (side.dy == 0) owners[bitmap.place(side.y, side.x + (side.dx > 0 ? 1 : 0))] = owner;
        side = next_side(bitmap, side);
      } while (side != start);
    }
  }
  return polygons;
}

void add_contour(const Bitmap& bitmap, PixelSide start, Path path, ShapeBuilder& builder) {
  const Spacing& spacing = bitmap.frame.spacing;
  std::optional<Point> first;
  PixelSide last = start;
  PixelSide side = next_side(bitmap, start);
  do {
    const PixelSide next = next_side(bitmap, side);
    const Point p = last.middle(), q = side.middle(), r = next.middle();
    if (q.x - p.x != r.x - q.x || q.y - p.y != r.y - q.y) {
      const Point corner{q.x * spacing.columns, q.y * spacing.rows};
      builder.add_vertex(corner);
      if (!first) first = corner;
    }
    last = side;
    side = next;
  } while (last != start);
  if (first) builder.add_vertex(*first);
  builder.end_path(path);
}

}  // namespace

void add_contours(const Bitmap& bitmap, ShapeBuilder& builder) {
  for (const std::vector<PixelSide>& starts : find_polygons(bitmap)) {
    for (const PixelSide& start : starts) {
      add_contour(bitmap, start, &start == starts.data() ? Path::ring : Path::hole, builder);
    }
  }
}

}  // namespace lockstep::detail
