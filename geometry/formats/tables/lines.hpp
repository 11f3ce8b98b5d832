// Joins the vertices of a table into lines: by runs of one id, by id, or in a given order.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include <lockstep/geometry/formats/common/names.hpp>
#include <lockstep/geometry/formats/tables/layout.hpp>

namespace lockstep::detail {

class LineJoiner {
 public:
  LineJoiner(const TableLayout& layout, ShapeBuilder& builder)
      : layout_(layout), builder_(builder), ids_(layout.columns.ids.size()) {}

  /// Takes in the row's ids and its `rank` in the order, and says whether it begins a run.
  bool begins_run(const Row& row, double rank);
  /// After `begins_run`. The name counts only at the beginning of a run. A point of NaN breaks the
  /// line.
  void add(Point point, std::size_t row, double rank, std::string name);
  /// No line goes on past this.
  void end_lines();
  void finish();
  /// The first row whose time is earlier than that of the vertex before it, or 0.
  [[nodiscard]] std::size_t early_row() const { return early_row_; }

 private:
  struct Vertex {
    Point point;
    std::size_t row = 0;
    std::size_t run = 0;  ///< Shared by neighbouring rows with one id.
    double rank = 0;      ///< From the column of the order, or else of the time; or NaN.
  };

  struct Line {
    std::string name;
    std::vector<Vertex> vertices;
  };

  [[nodiscard]] bool holds_back() const;
  [[nodiscard]] bool sorts_by_time() const;
  void note_run();
  void add_in_order(Line& line);
  void add_vertex(const Vertex& vertex, std::string_view name);
  void end_run();
  void end_polyline();

  const TableLayout& layout_;
  ShapeBuilder& builder_;
  NormalNames normal_;
  std::vector<std::string_view> ids_;
  std::string name_;  ///< Of the current run.
  double last_rank_ = 0;
  std::size_t early_row_ = 0;
  std::size_t last_row_ = 0;  ///< Of the current polyline; 0 between polylines.
  bool is_named_ = false;  ///< If the polyline is not, each of its segments goes by its first row.
  std::size_t first_segment_ = 0;  ///< Of the current polyline.
  std::size_t run_ = 0;
  std::size_t last_read_row_ = 0;  ///< Of the current run; 0 between runs.
  /// Lines that wait until all rows are read.
  std::vector<Line> lines_;
  std::map<std::vector<std::string_view>, std::size_t> line_of_ids_;
  std::unordered_set<std::size_t> hashes_of_runs_;
  bool has_recurred_ = false;
  std::size_t polylines_ = 0;
  std::size_t vertices_ = 0;  ///< Those that have an id.
};

}  // namespace lockstep::detail
