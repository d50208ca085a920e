#pragma once

#include <set>

#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {

/// The graphs on which each lemma is asserted, with about `size` vertices.
inline std::vector<Named<Graph>> lemma_graphs(Vertex size) {
  return {{"grid", grid_graph(static_cast<int>(std::sqrt(size)))},
          {"geometric", geometric_graph(size, 1)},
          {"cycle", cycle_graph(size)},
          {"path", path_graph(size)},
          {"star", exponential_star(std::min(size, 40), 1.7)},
          {"spanner", build_spanner(generate_points("clusters", size))}};
}

/// The edges with both ends among `members`.
inline Graph induced(Graph graph, const std::vector<Vertex>& members) {
  const std::set<Vertex> inside{members.begin(), members.end()};
  std::erase_if(graph.edges, [&](const Edge& edge) {
    return !inside.contains(edge.u) || !inside.contains(edge.v);
  });
  return graph;
}

inline double diameter_among(const Graph& graph, const std::vector<Vertex>& members) {
  const Matrix distances = all_distances(graph);
  double diameter = 0;
  for (const Vertex u : members) {
    for (const Vertex v : members) diameter = std::max(diameter, distances[u][v]);
  }
  return diameter;
}

}  // namespace spancover::test
