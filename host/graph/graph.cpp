#include <fmt/format.h>

#include <algorithm>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/graph.hpp>

#include "graph/adjacency.hpp"
#include "graph/disjoint_sets.hpp"

namespace spancover {

Graph simplify(Graph graph) {
  const int id_count = count_of(graph.ids.list()) + count_of(graph.ids.names());
  if (graph.vertex_count < 0 || (id_count != 0 && id_count != graph.vertex_count)) {
    throw InputError{
        fmt::format("a graph of {} vertices has {} ids", graph.vertex_count, id_count)};
  }
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    auto& [u, v, weight] = graph.edges[i];
    if (std::min(u, v) < 0 || std::max(u, v) >= graph.vertex_count) {
      throw InputError{fmt::format("edge {}: ({}, {}) ends outside the {} vertices", i, u, v,
                                   graph.vertex_count)};
    }
    if (!(weight >= 0 && weight <= largest_weight)) {
      throw InputError{
          fmt::format("edge {}: the weight {} is not between 0 and {}", i, weight, largest_weight)};
    }
    weight += 0.0;  // Turns -0 into 0.
  }
  std::erase_if(graph.edges, [](const Edge& edge) { return edge.u == edge.v; });
  sort_edges(graph.edges);
  const auto same_ends = [](const Edge& a, const Edge& b) { return a.u == b.u && a.v == b.v; };
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end(), same_ends),
                    graph.edges.end());
  return graph;
}

int max_degree(const Graph& graph) {
  std::vector<int> degrees(graph.vertex_count);
  int most = 0;
  for (const Edge& edge : graph.edges)
    most = std::max({most, ++degrees[edge.u], ++degrees[edge.v]});
  return most;
}

double total_weight(const Graph& graph) {
  double total = 0;
  for (const Edge& edge : graph.edges) total += edge.weight;
  return total;
}

Vertex component_count(const Graph& graph) {
  DisjointSets sets{graph.vertex_count};
  Vertex count = graph.vertex_count;
  for (const Edge& edge : graph.edges) count -= sets.join(edge.u, edge.v) ? 1 : 0;
  return count;
}

Graph minimum_spanning_forest(const Graph& graph) {
  std::vector<Edge> edges = graph.edges;
  parallel::sort(edges, [](const Edge& a, const Edge& b) { return is_lighter(a, b); });
  DisjointSets sets{graph.vertex_count};
  Graph forest{graph.vertex_count, {}, graph.ids};
  for (const Edge& edge : edges) {
    if (sets.join(edge.u, edge.v)) forest.edges.push_back(edge);
  }
  sort_edges(forest.edges);
  return forest;
}

double lightness(const Graph& graph) {
  const double least = total_weight(minimum_spanning_forest(graph));
  const double total = total_weight(graph);
  return total == least ? 1 : total / least;
}

}  // namespace spancover
