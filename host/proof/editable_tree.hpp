// A spanning forest that measures distances in constant time while small subtrees are moved.
//
// The trunk is the set of vertices whose subtrees are large. It never moves, and has an index of
// common ancestors. The rest are twigs, and each of their vertices knows its base: the trunk
// vertex from which it hangs.
#pragma once

#include "graph/ancestor_depths.hpp"
#include "proof/forest.hpp"
#include "proof/instance.hpp"

namespace spancover {

/// Takes the subtree of `cut` off its parent, and hangs it on again by another edge.
struct Swap {
  int tree = -1;
  Vertex cut = no_vertex;
  Vertex inner = no_vertex;  ///< The new edge's end in the subtree.
  Arc arc{};                 ///< From there.
};

/// A vertex of a swap's subtree, which the swap hangs from `parent` by `edge`.
struct MovedVertex {
  Vertex vertex;
  Vertex parent;
  int edge;
  double way_out;  ///< Its distance in the new tree to the new edge's outer end.
};

/// A number for each cluster that is large, or the child of a large one. The others have -1.
struct TrackedClusters {
  explicit TrackedClusters(const ClusterTree& tree);

  std::vector<int> numbers;
  std::vector<int> clusters;  ///< By number, in preorder.
};

class EditableTree {
 public:
  /// What bounds the distances to a cluster's vertices.
  struct Extent {
    double shallowest;
    double deepest;
    int first_base;
    int last_base;

    friend bool operator==(const Extent&, const Extent&) = default;
  };

  EditableTree() = default;
  EditableTree(const Instance& instance, const TrackedClusters& tracked, const Forest& edges);

  [[nodiscard]] Forest edges() const;
  [[nodiscard]] double weight() const { return weight_; }
  [[nodiscard]] double depth(Vertex vertex) const { return nodes_[vertex].depth; }
  [[nodiscard]] int parent_edge(Vertex vertex) const { return nodes_[vertex].edge; }
  /// Of its subtree, or more than any twig's for a vertex of the trunk.
  [[nodiscard]] int size(Vertex vertex) const { return sizes_[vertex]; }
  [[nodiscard]] const Extent& extent(int cluster) const {
    return extents_[tracked_->numbers[cluster]];
  }

  /// Not for a root.
  [[nodiscard]] Vertex parent(Vertex vertex) const {
    const Edge& edge = instance_->edges()[nodes_[vertex].edge];
    return edge.u ^ edge.v ^ vertex;
  }

  [[nodiscard]] bool has_arc(Vertex tail, const Arc& arc) const {
    return nodes_[tail].edge == arc.edge || nodes_[arc.head].edge == arc.edge;
  }

  [[nodiscard]] bool has_degree_below(Vertex vertex, int bound) const {
    const auto arcs = instance_->spanner[vertex];
    return count_of(arcs) < bound ||
           std::ranges::count_if(
               arcs, [&](const Arc& arc) { return has_arc(vertex, arc); }) < bound;
  }

  /// The depth of the lowest common ancestor.
  [[nodiscard]] double shared_depth(Vertex u, Vertex v) const {
    if (nodes_[u].base != nodes_[v].base) return trunk_depth(nodes_[u].base, nodes_[v].base);
    while (u != v) {
      if (sizes_[u] > sizes_[v]) std::swap(u, v);
      u = parent(u);
    }
    return depth(u);
  }

  /// An upper bound of the same, for all the vertices of a cluster.
  [[nodiscard]] double most_shared_depth(Vertex u, const Extent& others) const;

  /// Rounding makes the true distance smaller by at most twice blur() of the two depths.
  [[nodiscard]] double distance_at_most(Vertex u, Vertex v) const {
    const double both = depth(u) + depth(v);
    return both - 2 * shared_depth(u, v) + blur(both);
  }
  [[nodiscard]] double distance_at_most(Vertex u, const Extent& others) const;
  [[nodiscard]] double blur(double length) const { return margin_ * length; }

  /// Whether a swap moves a small subtree, and leaves a tree of the spanner's edges.
  [[nodiscard]] bool allows(const Swap& swap) const;
  /// Each after its new parent.
  void list_moved(const Swap& swap, std::vector<MovedVertex>& moved) const;
  void apply(const Swap& swap, std::span<const MovedVertex> moved);

 private:
  static constexpr std::uint16_t trunk_size = 0xFFFF;

  struct Node {
    double depth = 0;
    int base = 0;   ///< Its place in the trunk's preorder.
    int edge = -1;  ///< To the parent.
  };

  /// Of the lowest common ancestor of two different places.
  [[nodiscard]] double trunk_depth(int first, int last) const {
    return trunk_.shared(std::min(first, last), std::max(first, last));
  }

  /// Returns the new size of the twig.
  int resize_twig(Vertex from, int change);
  /// Returns whether it changed.
  bool measure_extent(int cluster);

  const Instance* instance_ = nullptr;
  const TrackedClusters* tracked_ = nullptr;
  double margin_ = 0;
  std::vector<Node> nodes_;
  std::vector<std::uint16_t> sizes_;
  AncestorDepths<double> trunk_;
  std::vector<Extent> extents_;
  double weight_ = 0;
  int swaps_ = 0;
};

}  // namespace spancover
