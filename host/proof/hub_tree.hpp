// A hub as the proof gets it. Nothing in it is taken on trust.
#pragma once

#include "proof/criterion.hpp"
#include "proof/instance.hpp"

namespace spancover {

/// A crowd of vertices so small beside a hub's demands that the hub only runs a path to its entry,
/// and leaves the inside to smaller hubs. This is the paper's recursion into subclusters. The hub's
/// demands are served only if the finished tree keeps the whole blob within `limit` of the hub's
/// site.
struct Blob {
  Runs members;
  Vertex entry;
  double limit = infinity;
};

/// Paths from one vertex, the hub's site, and the demands that they are meant to serve.
struct HubTree {
  /// In place of an edge, for a vertex that hangs from the entry of its blob.
  static constexpr int through_blob = -2;

  struct Node {
    Vertex vertex;
    int parent;  ///< A node, or -1 at the root.
    int edge;
  };
  /// A demand by its number among the open ones, and the nodes of its two clusters.
  struct Service {
    int demand;
    std::array<Range, 2> ends;
  };

  std::vector<Node> nodes;    ///< In the order of their vertices.
  std::vector<int> preorder;  ///< Of the nodes that count.
  std::vector<Service> services;
  std::vector<Blob> blobs;

  [[nodiscard]] Vertex site() const { return nodes[preorder[0]].vertex; }
};

/// The lengths of a hub's paths, added up anew from the spanner's edges.
class HubDepths {
 public:
  /// Throws unless the hub is a tree of such edges, in preorder.
  HubDepths(const Instance& instance, const HubTree& hub);

  /// Whether the criterion accepts the paths, with each member of a blob at the blob's limit.
  [[nodiscard]] bool serves(const Criterion& criterion, const Demand& demand,
                            const std::array<Range, 2>& ends) const;

 private:
  void check_and_add_up(const Instance& instance);

  const ClusterTree& tree_;
  const HubTree& hub_;
  std::vector<double> depths_;  ///< By node; infinite without a path.
};

}  // namespace spancover
