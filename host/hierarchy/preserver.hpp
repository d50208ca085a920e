#pragma once

#include <spancover/hierarchy/preservable.hpp>

#include "graph/search.hpp"

namespace spancover::hierarchy {

/// Builds preservable sets, cluster after cluster, with one set of scratch arrays.
class Preserver {
 public:
  explicit Preserver(const Network& network);

  /// Marks a path as a highway of the clusters that it touches.
  void lay(const Path& path);

  /// The paths to add to the cluster's highway, which are laid too. The highway itself is left out.
  PreservableSet preserve(const ClusterView& cluster, std::optional<VertexPair> pair);

  /// Adds to `edges` those of PathPreservingTree that are not on the cluster's highway.
  void span(ClusterView cluster, const PairChooser& choose, std::vector<Edge>& edges);

  /// Adds the edges along a path to `edges`. Throws InputError if the network lacks one.
  void add_edges(const Path& path, std::vector<Edge>& edges) const;

 private:
  PairCase preserve_pair(VertexPair pair);
  void keep_apart(const Path& between);
  PairCase keep_ends(const Path& between);
  void glue_level(int level);
  void glue(const Path& path);

  /// A shortest path, inside the cluster at `level`, to the first vertex that `is_goal` accepts.
  template <class F>
  Path path_to(Vertex source, int level, F is_goal);
  template <class F>
  Vertex search_on(Vertex source, int level, F is_goal);

  void add_path(Path::const_iterator first, Path::const_iterator end);
  void connect(Vertex u, Vertex v);
  [[nodiscard]] Edge edge_between(Vertex u, Vertex v) const;
  [[nodiscard]] int& touch_of(Vertex vertex) {
    return touched_by_[subclusters_->cluster_of[vertex]];
  }
  [[nodiscard]] bool is_touched(Vertex vertex) { return touch_of(vertex) >= 0; }
  [[nodiscard]] bool is_on_highway(Vertex vertex) {
    return is_on_path_[vertex] != 0 && touch_of(vertex) == 0;
  }

  Network network_;
  Search search_;
  std::vector<char> is_on_path_;
  /// By subcluster of the cluster in hand: 0 for the highway, 1 up for added paths, or -1.
  std::vector<int> touched_by_;
  const ClusterView* cluster_ = nullptr;
  const Partition* subclusters_ = nullptr;
  PreservableSet set_;
};

/// A spanning forest: PathPreservingTree for each cluster at `level`, with its portal as highway.
std::vector<Edge> span_components(const Network& network, const HierarchicalPartition& hierarchy,
                                  int level, int offset, const PairChooser& choose);

/// The members of each cluster of `partition` that are among `vertices`, by cluster number.
std::vector<std::vector<Vertex>> group_by_cluster(std::vector<Vertex> vertices,
                                                  const Partition& partition);

}  // namespace spancover::hierarchy
