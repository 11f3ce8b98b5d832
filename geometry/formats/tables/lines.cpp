#include <lockstep/geometry/formats/tables/lines.hpp>

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace lockstep::detail {

bool LineJoiner::holds_back() const {
  return builder_.options().rows != Rows::points &&
         (layout_.columns.order || layout_.joins_by_id || sorts_by_time());
}

bool LineJoiner::sorts_by_time() const {
  return builder_.options().rows == Rows::time && layout_.columns.time;
}

bool LineJoiner::begins_run(const Row& row, double rank) {
  const bool is_marked = layout_.break_column && row[*layout_.break_column] == "1";
  if (is_marked || row.number == layout_.second_line || builder_.options().rows == Rows::points ||
      (layout_.columns.order_restarts && rank == 0)) {
    end_lines();
  }
  // An empty id repeats the one above, as merged cells do.
  for (std::size_t i = 0; i < ids_.size(); ++i) {
    const std::string_view id = normal_(row[layout_.columns.ids[i]]);
    if (id.empty() || id == ids_[i]) continue;
    ids_[i] = id;
    end_run();
  }
  return last_read_row_ == 0;
}

void LineJoiner::add(Point point, std::size_t row, double rank, std::string name) {
  const std::size_t above = std::exchange(last_read_row_, row);
  const Vertex vertex{point, row, run_, rank};
  if (holds_back()) {
    const auto [entry, is_new] = line_of_ids_.try_emplace(ids_, lines_.size());
    if (is_new) lines_.push_back({std::move(name), {}});
    return lines_[entry->second].vertices.push_back(vertex);
  }
  if (above == 0) {
    end_polyline();
    note_run();
    name_ = std::move(name);
  }
  add_vertex(vertex, name_);
}

/// Only the first rows showed whether ids alternate.
void LineJoiner::note_run() {
  if (ids_.empty() || has_recurred_ || !finds_lines(builder_.options().rows)) return;
  std::size_t hash = 0;
  for (const std::string_view id : ids_) hash = 31 * hash + std::hash<std::string_view>()(id);
  has_recurred_ = !hashes_of_runs_.insert(hash).second;
  if (!has_recurred_) return;
  builder_.warn(
      fmt::format("the id of row {} recurs after others, and begins a line of its own; to "
                  "join such rows, sort them by id or add a column seq",
                  last_read_row_));
}

void LineJoiner::end_lines() {
  end_run();
  line_of_ids_.clear();
  if (!hashes_of_runs_.empty()) hashes_of_runs_ = {};
}

void LineJoiner::finish() {
  for (Line& line : lines_) {
    if (layout_.columns.order) {
      add_in_order(line);
      continue;
    }
    if (sorts_by_time()) std::ranges::stable_sort(line.vertices, {}, &Vertex::rank);
    end_polyline();
    for (const Vertex& vertex : line.vertices) add_vertex(vertex, line.name);
  }
  end_polyline();
  if (vertices_ > 1 && polylines_ == vertices_ && builder_.options().rows != Rows::points) {
    builder_.warn(Diagnostic{"all_points",
                             "no two rows in sequence share an id, so each is a point",
                             {},
                             layout_.columns.time
                                 ? "to join them, give `rows=time`"
                                 : "to join them, give `columns` with - in place of the id"});
  }
}

/// Sorts the vertices if their ranks leave no doubt. Ranks that start again may mean a new line,
/// which sorting would shuffle into the first.
void LineJoiner::add_in_order(Line& line) {
  std::vector<Vertex>& vertices = line.vertices;
  const std::size_t column = layout_.columns.order.value_or(0) + 1;
  const auto is_ranked = [](const Vertex& vertex) { return !is_nan(vertex.rank); };
  const bool all_ranked = std::ranges::all_of(vertices, is_ranked);
  std::vector<Vertex> sorted = vertices;
  if (all_ranked) std::ranges::sort(sorted, {}, &Vertex::rank);
  const bool is_clear =
      all_ranked && std::ranges::adjacent_find(sorted, {}, &Vertex::rank) == sorted.end();
  const bool rises = all_ranked && std::ranges::is_sorted(vertices, {}, &Vertex::rank);
  if (is_clear && (!rises || vertices.front().run != vertices.back().run)) {
    builder_.warn(Diagnostic{
        "rows_sorted",
        "the rows of each line are joined in the order of column {by}, not that of the file",
        {{"by", column}},
        "if that is wrong, give `columns`"});
  } else if (!rises) {
    builder_.warn(Diagnostic{
        "rows_not_sorted",
        "column {by} seems to give the order of vertices, but within a line it repeats or lacks "
        "numbers, so the order of the file is kept, with a new line where it starts again",
        {{"by", column}},
        "if lines need an id, give `columns`"});
  }
  if (is_clear) vertices = std::move(sorted);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const bool starts_again =
        i > 0 && i + 1 < vertices.size() && vertices[i].rank <= vertices[0].rank &&
        vertices[i].rank < std::min(vertices[i - 1].rank, vertices[i + 1].rank);
    if (i == 0 || (!is_clear && (starts_again || vertices[i].run != vertices[i - 1].run)))
      end_polyline();
    add_vertex(vertices[i], line.name);
  }
}

/// The name counts at the first vertex of a polyline.
void LineJoiner::add_vertex(const Vertex& vertex, std::string_view name) {
  if (is_nan(vertex.point.x)) {
    // The parts of a named line remain one feature.
    return is_named_ ? builder_.end_path() : end_polyline();
  }
  if (last_row_ != 0 && early_row_ == 0 && !layout_.columns.order && vertex.rank < last_rank_) {
    early_row_ = vertex.row;
  }
  if (last_row_ == 0 || !is_nan(vertex.rank)) last_rank_ = vertex.rank;
  if (last_row_ == 0) {
    ++polylines_;
    is_named_ = !name.empty();
    first_segment_ = builder_.size();
    builder_.add_feature(builder_.size(), vertex.row, name);
  } else if (!is_named_ && builder_.size() > first_segment_) {
    builder_.add_row(builder_.size(), last_row_);
  }
  builder_.add_vertex(vertex.point);
  last_row_ = vertex.row;
  vertices_ += ids_.empty() ? 0 : 1;
}

void LineJoiner::end_run() {
  ++run_;
  last_read_row_ = 0;
}

void LineJoiner::end_polyline() {
  builder_.end_path();
  last_row_ = 0;
}

}  // namespace lockstep::detail
