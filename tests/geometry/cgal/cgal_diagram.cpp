#include "cgal_diagram.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <unordered_map>

#include <CGAL/Segment_Delaunay_graph_filtered_traits_2.h>
#include <CGAL/Segment_Delaunay_graph_hierarchy_2.h>
#include <CGAL/Simple_cartesian.h>

namespace lockstep::detail {
namespace {

using Kernel = CGAL::Simple_cartesian<double>;
using Traits = CGAL::Segment_Delaunay_graph_filtered_traits_without_intersections_2<
    Kernel, CGAL::Field_with_sqrt_tag, CGAL::Simple_cartesian<CGAL::Gmpq>,
    CGAL::Integral_domain_without_division_tag>;
using Graph = CGAL::Segment_Delaunay_graph_hierarchy_2<Traits>;

// Scaling by a power of two is exact, and keeps CGAL's filters of high degree from overflowing.
Kernel::Point_2 to_cgal(Point point) { return {point.x / grid_limit, point.y / grid_limit}; }
Point from_cgal(const Kernel::Point_2& point) {
  return {point.x() * grid_limit, point.y() * grid_limit};
}

/// Random order into the hierarchy avoids CGAL's quadratic cases, such as long parallel segments.
void insert_sites(Graph& graph, std::span<const Segment> segments) {
  std::vector<Segment> order(segments.begin(), segments.end());
  std::shuffle(order.begin(), order.end(), std::mt19937_64(1));
  for (Index i = 0; i < frame_size; ++i) graph.insert(to_cgal(outer_points[i]));
  for (const Segment& site : order) {
    if (site.is_point()) {
      graph.insert(to_cgal(site.from));
    } else {
      graph.insert(to_cgal(site.from), to_cgal(site.to));
    }
  }
}

Segment from_cgal(const Traits::Site_2& site) {
  if (site.is_point()) return {from_cgal(site.point()), from_cgal(site.point())};
  return Segment{from_cgal(site.source()), from_cgal(site.target())}.ascending();
}

}  // namespace

HostDiagram cgal_diagram(std::span<const Segment> segments, std::span<const Segment> sites) {
  Graph graph;
  HostDiagram diagram;
  insert_sites(graph, segments);

  std::map<Segment, Index> site_numbers;
  for (Index i = 0; i < sites.size(); ++i) site_numbers.emplace(sites[i], i);
  std::unordered_map<const void*, Index> numbers;
  for (auto site = graph.finite_vertices_begin(); site != graph.finite_vertices_end(); ++site) {
    numbers[&*site] = site_numbers.at(from_cgal(site->site()));
  }
  for (auto face = graph.finite_faces_begin(); face != graph.finite_faces_end(); ++face) {
    numbers[&*face] = static_cast<Index>(diagram.vertices.size());
    diagram.vertices.push_back({numbers.at(&*face->vertex(0)), numbers.at(&*face->vertex(1)),
                                numbers.at(&*face->vertex(2))});
  }
  for (auto edge = graph.finite_edges_begin(); edge != graph.finite_edges_end(); ++edge) {
    const auto [face, corner] = *edge;
    const Index left = numbers.at(&*face->vertex(Graph::cw(corner)));
    const Index right = numbers.at(&*face->vertex(Graph::ccw(corner)));
    if (left < frame_size && right < frame_size) continue;
    diagram.edges.push_back(
        {numbers.at(&*face), numbers.at(&*face->neighbor(corner)), left, right});
  }
  return diagram;
}

}  // namespace lockstep::detail
