#pragma once

#include <spancover/detail/prefetch.hpp>
#include <vector>

#include "core/range.hpp"
#include "core/vector.hpp"
#include "graph/adjacency.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// The vertices from `first` to just before first + size.
struct Cluster {
  Vertex first = 0;
  Vertex size = 0;
  int parent = -1;
  Vertex middle = 0;
  /// Around its centre if clusters have centres, and otherwise around its middle. Infinite for a
  /// union of components.
  double radius = 0;

  [[nodiscard]] bool holds(Vertex vertex) const { return vertex >= first && vertex < first + size; }
  [[nodiscard]] Range vertices() const { return {first, first + size}; }
};

/// A binary hierarchy over renumbered vertices, with the clusters in preorder. Short routing labels
/// store the new numbers, so an input must get the same ones in every release.
struct ClusterTree {
  std::vector<Cluster> clusters;
  std::vector<Vector> centres;  ///< One for each cluster in the plane and in space; otherwise none.
  std::vector<int> leaves;      ///< The cluster of each vertex.
  std::vector<Vertex> order;    ///< The old number of each vertex.
  std::vector<int> roots;       ///< The cluster of each connected component.

  [[nodiscard]] const Cluster& operator[](int cluster) const { return clusters[cluster]; }
  [[nodiscard]] int size() const { return count_of(clusters); }
  [[nodiscard]] bool is_leaf(int cluster) const { return clusters[cluster].size == 1; }
  [[nodiscard]] static int left(int cluster) { return cluster + 1; }
  [[nodiscard]] int right(int cluster) const { return cluster + 2 * clusters[cluster + 1].size; }
  /// Just after its last descendant.
  [[nodiscard]] int end(int cluster) const { return cluster + 2 * clusters[cluster].size - 1; }
  [[nodiscard]] bool has_centres() const { return !centres.empty(); }
  /// Where there are centres.
  [[nodiscard]] const Vector& position(Vertex vertex) const { return centres[leaves[vertex]]; }

  void prefetch(int cluster) const {
    detail::prefetch(&clusters[cluster]);
    if (has_centres()) detail::prefetch(&centres[cluster]);
  }
};

/// A fair-split tree for Euclidean points of up to three dimensions. Otherwise each cluster is
/// split between two points far apart. The points must be distinct, and at least one.
ClusterTree cluster_points(const Ruler& ruler);

/// The same by a graph's distances, with radii measured inside each cluster if it is connected. No
/// weight may be 0.
ClusterTree cluster_graph(const Graph& graph);

}  // namespace spancover
