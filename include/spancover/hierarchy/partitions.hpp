#pragma once

#include <spancover/hierarchy/nets.hpp>

namespace spancover::hierarchy {

/// Connected clusters, numbered as their portals are.
struct Partition {
  std::vector<int> cluster_of;
  std::vector<Vertex> portals;
  double radius = 0;  ///< The longest way from a portal to a vertex, inside their cluster.
};

Partition singletons(Vertex vertex_count);

/// Cluster aggregation: each cluster goes whole to the portal whose region reaches it first. Every
/// component needs a portal, and no cluster may hold two.
Partition aggregate_clusters(const Network& network, const Partition& clusters,
                             std::span<const Vertex> portals);

/// Nested partitions, from single vertices to components. Equal levels are stored once.
class HierarchicalPartition {
 public:
  /// Aggregates level after level, with the subnets as portals.
  HierarchicalPartition(const Network& network, const NetHierarchy& subnets);

  /// Takes a caller's own levels, from single vertices up. They must nest, with each portal in its
  /// cluster and a portal of the level below; that is not checked.
  explicit HierarchicalPartition(std::vector<Partition> levels);

  [[nodiscard]] int top_level() const { return static_cast<int>(stored_at_.size()) - 1; }
  /// Levels below 0 equal level 0, and those above the top equal the top.
  [[nodiscard]] const Partition& level(int level) const;

 private:
  std::vector<Partition> partitions_;
  std::vector<int> stored_at_;
};

/// Theorem 3.4: partitions whose clusters have a strong diameter of at most their level's scale,
/// such that each ball of the scale over the padding lies in a cluster of one of them.
struct PartitionFamily {
  Parameters parameters;  ///< As asked, but with the growth raised until both properties held.
  Scales scales;
  std::vector<HierarchicalPartition> hierarchies;
};

PartitionFamily build_partition_family(const Network& network, Parameters parameters);

}  // namespace spancover::hierarchy
