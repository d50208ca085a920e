#pragma once

#include <functional>
#include <optional>
#include <spancover/hierarchy/partitions.hpp>
#include <utility>

namespace spancover::hierarchy {

using Path = std::vector<Vertex>;
using VertexPair = std::pair<Vertex, Vertex>;

/// A cluster of a hierarchical partition. Its subclusters are `offset` levels below.
struct ClusterView {
  const HierarchicalPartition* hierarchy = nullptr;
  int level = 0;
  int offset = 1;
  std::vector<Vertex> members{};

  [[nodiscard]] const Partition& subclusters() const { return hierarchy->level(level - offset); }
  [[nodiscard]] int number() const { return hierarchy->level(level).cluster_of[members[0]]; }
};

/// The cluster that holds `member`.
ClusterView cluster_around(const HierarchicalPartition& hierarchy, int level, int offset,
                           Vertex member);

/// Which way step 1 went.
enum class PairCase : std::uint8_t {
  no_pair,
  apart,            ///< The pair's path and the highway share no subcluster.
  rejoins_highway,  ///< They do, and the path leaves the highway's subclusters last.
  rejoins_prefix,   ///< They do, and the path comes back to a subcluster of its own start.
};

/// Paths such that exactly one touches each subcluster, and the edges that join them into a tree.
struct PreservableSet {
  std::vector<Path> paths;  ///< The first is the highway.
  std::vector<Edge> inter_cluster_edges;
  PairCase pair_case = PairCase::no_pair;
};

/// Lemma 3.9. The highway must touch the cluster. `pair` holds a vertex of each chosen subcluster.
PreservableSet build_preservable_set(const Network& network, const ClusterView& cluster,
                                     const Path& highway, std::optional<VertexPair> pair);

/// Definition 3.8: the paths, the inter-cluster edges, and from each other vertex a fake edge of
/// `fake_weight` to the nearest vertex of its subcluster's path.
Graph sketch_graph(const Network& network, const ClusterView& cluster, const PreservableSet& set,
                   double fake_weight);

using PairChooser = std::function<std::optional<VertexPair>(const ClusterView&)>;

/// PathPreservingTree: a spanning tree of the cluster and the highway that holds the highway. An
/// empty highway stands for the cluster's portal. `choose` is asked for the pair of each cluster on
/// the way down that has more than one subcluster.
Graph path_preserving_tree(const Network& network, const ClusterView& cluster, const Path& highway,
                           const PairChooser& choose);

}  // namespace spancover::hierarchy
