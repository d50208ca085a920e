#pragma once

#include <spancover/short_routing.hpp>

#include "core/per_thread.hpp"
#include "oracle/forest_index.hpp"
#include "proof/cluster_distances.hpp"

namespace spancover::routing {

/// Divides all targets of a source into runs of ranks, each with a tree that serves it.
///
/// It walks down the clusters, and stops at one whose greatest depth in a tree shows that the tree
/// serves all of it. A single vertex can always take its best tree, since the cover is certified.
class CellFinder {
 public:
  explicit CellFinder(const TreeCover& cover);

  /// Copies of a point share a rank. A row that is not finite has one that no other can reach.
  [[nodiscard]] int rank(Vertex vertex) const;
  [[nodiscard]] std::vector<ShortTable::Cell> cells(Vertex source) const;

 private:
  /// A cluster in one tree: its first and last place in preorder, and its greatest depth.
  struct Extent {
    int first;
    int last;
    double deepest;
  };

  void index_tree(const Adjacency& spanner, int tree);
  [[nodiscard]] const Extent& extent(int cluster, int tree) const {
    return extents_[static_cast<std::size_t>(cluster) * forests_.size() + tree];
  }
  /// At least the tree distance from a leaf to the farthest vertex of a cluster.
  [[nodiscard]] double farthest(int tree, int leaf, int cluster) const;
  void cover_component(Vertex source, int root, std::vector<ShortTable::Cell>& cells) const;

  TreeCover cover_;
  std::unique_ptr<const Instance> owned_;
  const Instance& instance_ = *owned_;
  std::vector<ForestIndex> forests_;
  std::vector<Extent> extents_;  ///< By cluster and then tree.
  mutable PerThread<ClusterDistances> distances_;
};

}  // namespace spancover::routing
