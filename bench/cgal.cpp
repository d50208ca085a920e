// CGAL's graphs on points in the plane: bench_cgal (delaunay | theta) POINTS [EDGES]
// Prints the seconds of the construction alone, the median of five for Delaunay.
#include <CGAL/Construct_theta_graph_2.h>
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <boost/graph/adjacency_list.hpp>
#include <iostream>
#include <spancover/spancover.hpp>

#include "timing.hpp"

namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_2;
using Segments = std::vector<std::pair<Point, Point>>;

double run_delaunay(const std::vector<Point>& points, Segments& segments) {
  std::array<double, 5> times{};
  CGAL::Delaunay_triangulation_2<Kernel> mesh;
  for (double& time : times) {
    mesh.clear();
    time = seconds_for([&] { mesh.insert(points.begin(), points.end()); });
  }
  for (const auto& edge : mesh.finite_edges()) {
    segments.emplace_back(mesh.segment(edge).source(), mesh.segment(edge).target());
  }
  std::ranges::sort(times);
  return times[2];
}

double run_theta(const std::vector<Point>& points, Segments& segments) {
  using Graph = boost::adjacency_list<boost::listS, boost::vecS, boost::undirectedS, Point>;
  constexpr int cones = 32;  // Which guarantees a stretch of 1.24.
  Graph graph;
  const double time = seconds_for([&] {
    CGAL::Construct_theta_graph_2<Kernel, Graph>{cones}(points.begin(), points.end(), graph);
  });
  for (const auto& edge : boost::make_iterator_range(boost::edges(graph))) {
    segments.emplace_back(graph[boost::source(edge, graph)], graph[boost::target(edge, graph)]);
  }
  return time;
}

}  // namespace

int main(int count, char** words) try {
  if (count < 3) throw std::invalid_argument{"usage: bench_cgal (delaunay | theta) POINTS [EDGES]"};
  const spancover::Points input = spancover::read_points(words[2]);
  std::vector<Point> points;
  points.reserve(input.size());
  for (spancover::Vertex v = 0; v < input.size(); ++v)
    points.emplace_back(input.row(v)[0], input.row(v)[1]);
  Segments segments;
  const double time =
      (std::string_view{words[1]} == "theta" ? run_theta : run_delaunay)(points, segments);
  std::cout << "{\"seconds\": " << time << "}\n";
  if (count == 3) return 0;

  const spancover::PointLocator locator{input};
  const auto vertex_at = [&](const Point& point) {
    return locator.nearest(std::array{point.x(), point.y()});
  };
  spancover::Graph graph{input.size()};
  for (const auto& [p, q] : segments)
    graph.edges.push_back({vertex_at(p), vertex_at(q), std::sqrt(CGAL::squared_distance(p, q))});
  spancover::write_edges(spancover::simplify(graph), words[3]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
