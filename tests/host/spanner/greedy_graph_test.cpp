#include <numbers>

#include "core/random.hpp"
#include "graph/shape.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

/// A fresh search for each edge.
std::vector<Edge> plain_greedy(Graph graph, double stretch) {
  std::ranges::sort(graph.edges, is_lighter);
  Graph kept{graph.vertex_count};
  for (const Edge& edge : graph.edges) {
    if (distances_from(kept, edge.u)[edge.v] > stretch * edge.weight) kept.edges.push_back(edge);
  }
  return simplify(kept).edges;
}

/// A polygon with many chords. Its weights are whole, so no order of sums can break a tie.
Graph chords_of_a_circle(Vertex count) {
  Random random{7};
  Graph graph{count};
  for (int i = 0; i < 8 * count; ++i) {
    const int step = i < count ? 1 : 1 + random.below(count / 2);
    graph.edges.push_back({i % count, (i + step) % count,
                           std::round(1e4 * std::sin(std::numbers::pi * step / count))});
  }
  return simplify(graph);
}

Graph with_many_scales(Graph graph) {
  Random random{8};
  for (Edge& edge : graph.edges) edge.weight = std::floor(std::pow(1e8, random.unit())) - 1;
  return simplify(graph);
}

Graph grid_with_apex(int side) {
  Graph graph = grid_graph(side);
  for (Vertex vertex = 0; vertex < side * side; vertex += 2)
    graph.edges.push_back({vertex, side * side, 0});
  ++graph.vertex_count;
  Random random{9};
  for (Edge& edge : graph.edges) edge.weight = random.below(1000);
  return simplify(graph);
}

}  // namespace

TEST_CASE("paths that are tried for a crowd leave the spanner greedy") {
  for (const Graph& graph : {chords_of_a_circle(250), with_many_scales(grid_graph(20)),
                             grid_with_apex(18), simplify(grid_graph(12))}) {
    for (const double stretch : {1.03125, 1.25, 3.0})
      CHECK(build_spanner(graph, {.stretch = stretch}).edges == plain_greedy(graph, stretch));
  }
}

TEST_CASE("bypassed edges go, and all distances stay") {
  const Graph graph = with_many_scales(grid_graph(20));
  for (const double stretch : {1.025, 3.0}) {
    const Spanner spanner = build_spanner(graph, {.stretch = stretch});
    const Graph needed = without_bypassed_edges(graph, spanner, Reporter{ProgressCallback{}});
    CHECK(all_distances(needed) == all_distances(graph));
    CHECK(std::ranges::count(find_hanging_vertices(needed), 1) > graph.vertex_count / 4);
    for (const Edge& edge : spanner.edges) CHECK(std::ranges::count(needed.edges, edge) == 1);
  }
}

TEST_CASE("graphs with an apex or many scales keep the stretch in their covers") {
  for (const Graph& graph : {with_many_scales(grid_graph(24)), grid_with_apex(30),
                             with_many_scales(wheel_graph(500, 1))}) {
    const Matrix truth = all_distances(graph);
    for (const double stretch : {1.02, 1.25})
      CHECK(worst_stretch(cover_distances(build_tree_cover(graph, {.stretch = stretch}), truth),
                          truth) <= stretch * rounding);
  }
}

TEST_CASE("a surface graph and a table can be cancelled, and made afterwards") {
  const auto refuse = [](const Progress&) { return false; };
  const Points cloud_alone = cloud(300, 3, 1, Metric::geodesic);
  for (const Points& points : {cloud_alone, cloud_alone.with_faces({{0, 1, 2}, {1, 2, 3}})}) {
    CHECK_THROWS_AS(surface_graph(points, {}, refuse), Cancelled);
    const Graph graph = surface_graph(points);
    const std::vector<Vertex> all = numbers_below(graph.vertex_count);
    CHECK_THROWS_AS(GraphSearch{graph}.distance_block(all, all, {.progress = refuse}), Cancelled);
    CHECK(std::abs(GraphSearch{graph}.distance_block(all, all)[3] - distances_from(graph, 0)[3]) <
          1e-12);
  }
}

}  // namespace spancover::test
