#pragma once

#include "demands/cluster_tree.hpp"

namespace spancover {

/// The vertices that the tree in hand has given to hubs.
class Claims {
 public:
  explicit Claims(const ClusterTree& tree)
      : tree_{&tree}, hubs_(tree.leaves.size(), no_vertex), is_touched_(tree.clusters.size()) {}

  [[nodiscard]] bool is_free(Vertex vertex) const { return hubs_[vertex] == no_vertex; }
  /// The same for all the vertices of one hub, and for no other.
  [[nodiscard]] Vertex piece_of(Vertex vertex) const {
    return is_free(vertex) ? vertex : hubs_[vertex];
  }
  [[nodiscard]] bool is_cluster_free(int cluster) const { return is_touched_[cluster] == 0; }

  void claim(Vertex vertex, Vertex hub) {
    hubs_[vertex] = hub;
    for (int cluster = tree_->leaves[vertex]; cluster >= 0 && is_touched_[cluster] == 0;
         cluster = (*tree_)[cluster].parent) {
      is_touched_[cluster] = 1;
    }
  }

  [[nodiscard]] std::vector<Vertex> hubs() && { return std::move(hubs_); }

 private:
  const ClusterTree* tree_;
  std::vector<Vertex> hubs_;
  std::vector<char> is_touched_;
};

}  // namespace spancover
