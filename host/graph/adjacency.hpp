#pragma once

#include <span>
#include <spancover/graph.hpp>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

struct Arc {
  Vertex head;
  int edge;  ///< Its place in the list that the adjacency was made from.
  double weight;
};

/// Flat adjacency lists. Arcs keep the order of the edges, so a simple graph's are sorted by head.
class Adjacency {
 public:
  Adjacency() = default;
  Adjacency(Vertex vertex_count, std::span<const Edge> edges);
  explicit Adjacency(const Graph& graph) : Adjacency{graph.vertex_count, graph.edges} {}

  [[nodiscard]] Vertex size() const { return count_of(starts_) - 1; }

  [[nodiscard]] std::span<const Arc> operator[](Vertex vertex) const {
    return {arcs_.data() + starts_[vertex], arcs_.data() + starts_[vertex + 1]};
  }

  /// The arc from u to v in a simple graph, or null.
  [[nodiscard]] const Arc* find(Vertex u, Vertex v) const {
    const Arc* arc = arcs_.data() + starts_[u];
    std::size_t count = starts_[u + 1] - starts_[u];
    // The number of steps does not depend on v, so that the processor can foresee it.
    for (; count > 1; count -= count / 2) arc += arc[count / 2].head <= v ? count / 2 : 0;
    return count > 0 && arc->head == v ? arc : nullptr;
  }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<Arc> arcs_;
};

/// Orders by weight, and equal weights by their ends.
bool is_lighter(const Edge& a, const Edge& b);

/// Whether simplify() would leave the edges as they are. Throws where it would.
bool is_simple(const Graph& graph);

/// The place of an edge in a simple graph's list, or -1.
int find_edge(std::span<const Edge> edges, Vertex u, Vertex v);

/// Makes u < v in every edge, and sorts by u, v and weight.
void sort_edges(std::vector<Edge>& edges);

}  // namespace spancover
