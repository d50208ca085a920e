#pragma once

#include <vector>

#include "core/vector.hpp"
#include "graph/adjacency.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// The vertices from `first` to just before first + size.
struct Cluster {
  Vertex first = 0;
  Vertex size = 0;
  int parent = -1;
  Vertex centre = 0;
  /// Around the box's centre if there is a box, and otherwise around `centre`. Infinite for a union
  /// of components.
  double radius = 0;
};

struct Box {
  Vector centre{};
  Vector half{};
};

/// A binary hierarchy over renumbered vertices, with the clusters in preorder.
struct ClusterTree {
  std::vector<Cluster> clusters;
  std::vector<Box> boxes;     ///< One for each cluster in the plane and in space; otherwise none.
  std::vector<int> leaves;    ///< The cluster of each vertex.
  std::vector<Vertex> order;  ///< The old number of each vertex.
  std::vector<int> roots;     ///< The cluster of each connected component.

  [[nodiscard]] const Cluster& operator[](int cluster) const { return clusters[cluster]; }
  [[nodiscard]] int size() const { return count_of(clusters); }
  [[nodiscard]] bool is_leaf(int cluster) const { return clusters[cluster].size == 1; }
  [[nodiscard]] static int left(int cluster) { return cluster + 1; }
  [[nodiscard]] int right(int cluster) const { return cluster + 2 * clusters[cluster + 1].size; }
};

/// A fair-split tree for Euclidean points of up to three dimensions. Otherwise each cluster is
/// split between two points far apart. The points must be distinct, and at least one.
ClusterTree cluster_points(const Ruler& ruler);

/// The same by a graph's distances, with radii measured inside each cluster. No weight may be 0.
ClusterTree cluster_graph(const Graph& graph);

}  // namespace spancover
