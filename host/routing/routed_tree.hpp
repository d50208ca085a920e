#pragma once

#include <span>
#include <vector>

#include "graph/adjacency.hpp"

namespace spancover::routing {

/// One forest of a cover in depth-first order, where lighter edges are taken first.
class RoutedTree {
 public:
  struct Node {
    Vertex vertex = 0;
    int parent = -1;  ///< By timestamp, as is `separator`.
    int size = 1;
    int edge = -1;  ///< The spanner's edge to the parent.
    int known = 0;  ///< Beta: how many children it knows, and how many siblings each of them knows.
    int separator = -1;  ///< Its parent in the centroid decomposition.
  };

  RoutedTree() = default;
  RoutedTree(const Adjacency& spanner, std::span<const Edge> edges, std::span<const Vertex> parents,
             double slack);

  [[nodiscard]] int timestamp(Vertex vertex) const { return timestamps_[vertex]; }
  [[nodiscard]] const Node& operator[](int timestamp) const { return nodes_[timestamp]; }
  /// The first timestamp after a subtree, which is the next sibling's if there is one.
  [[nodiscard]] int end(int timestamp) const { return timestamp + nodes_[timestamp].size; }

 private:
  void number(const Adjacency& spanner, std::span<const Vertex> parents);
  void choose_known(std::span<const Edge> edges, double slack);
  void decompose();

  std::vector<int> timestamps_;
  std::vector<Node> nodes_;
};

}  // namespace spancover::routing
