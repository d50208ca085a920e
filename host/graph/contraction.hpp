#pragma once

#include <span>
#include <spancover/graph.hpp>
#include <utility>
#include <vector>

namespace spancover {

/// A graph with its edges of weight 0 contracted, and the way back.
struct Contraction {
  /// At first its edges run from the lightest to the heaviest. Some may be parallel.
  Graph graph;
  std::vector<Vertex> class_of;  ///< For each original vertex; no_vertex if it was left out.
  std::vector<Vertex> members;   ///< One original vertex of each class.
  std::vector<int> origins;      ///< The original place of each edge.
  std::vector<int> zero_forest;  ///< Original edges that span each class.

  /// Moves class order[i] to i.
  void reorder(std::span<const Vertex> order);

  /// Brings the edges into the order of their lower ends, where near ones share the cache, and
  /// returns the new place of each. Parallel edges keep their order.
  std::vector<int> sort_edges_by_vertex();

  /// Another graph on the same original vertices, contracted alike.
  [[nodiscard]] std::vector<Edge> map(std::span<const Edge> edges) const;

  /// The contracted graph made simple, with the place in `graph` of each of its edges.
  [[nodiscard]] std::pair<Graph, std::vector<int>> simple_graph() const;

  /// The original edges for a forest of contracted ones.
  [[nodiscard]] std::vector<int> expand(std::span<const int> forest) const;
};

/// Keeps only `vertices`, which must include both ends of every edge.
Contraction contract_zero_edges(const Graph& graph, std::span<const Vertex> vertices);

}  // namespace spancover
