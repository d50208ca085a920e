#pragma once

#include <compare>
#include <spancover/hierarchy/preservable.hpp>

namespace spancover::hierarchy {

/// A tree of the full family.
struct TreeIndex {
  int hierarchy = 0;
  int residue = 0;  ///< The tree uses the levels that leave this remainder over the offset.
  /// The copy of the hierarchy: each cluster takes its subcluster pair of this number.
  std::uint64_t pair = 0;

  friend auto operator<=>(const TreeIndex&, const TreeIndex&) = default;
};

/// Lemma 3.6: every hierarchy, copied once for each subcluster pair. The copies are never stored.
class PairPreservingFamily {
 public:
  PairPreservingFamily(const Network& network, const Parameters& parameters);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const PartitionFamily& partitions() const { return partitions_; }
  [[nodiscard]] int offset() const { return partitions_.parameters.offset; }

  /// The level, at or above the top, from which the trees of this residue start.
  [[nodiscard]] int start_level(int residue) const;

  /// The most pairs that any cluster on these levels has, and at least 1.
  [[nodiscard]] std::uint64_t copy_count(int hierarchy, int residue) const;

  /// The portals of a cluster's subclusters, in the order that numbers its pairs.
  static std::vector<Vertex> subcluster_portals(const ClusterView& cluster);
  /// The number of the pair of the cluster's a-th and b-th subclusters.
  static std::uint64_t pair_number(int a, int b);
  /// The portals of the pair of this number, if the cluster has that many.
  static std::optional<VertexPair> pair_of(const ClusterView& cluster, std::uint64_t number);

  /// The copy that preserves two distinct vertices. Throws InputError if they are not connected.
  [[nodiscard]] TreeIndex preserving(Vertex u, Vertex v) const;

 private:
  Network network_;
  PartitionFamily partitions_;
  std::vector<std::uint64_t> copy_counts_;
};

/// SpanTreeCover, left implicit: the family is far too large to store. With
/// Parameters::for_proof(t), tree(index_for(u, v)) has stretch at most t for u and v. Other
/// parameters promise no stretch.
class TreeFamily {
 public:
  /// Takes any graph. Edges of weight 0 are contracted, and components get a tree each.
  explicit TreeFamily(const Graph& graph, const Parameters& parameters = {});

  [[nodiscard]] Vertex vertex_count() const;
  [[nodiscard]] std::uint64_t size() const;
  /// The index of tree number `rank`, below size().
  [[nodiscard]] TreeIndex index_at(std::uint64_t rank) const;
  [[nodiscard]] TreeIndex index_for(Vertex u, Vertex v) const;
  [[nodiscard]] Graph tree(const TreeIndex& index) const;

  /// The family of the contracted graph, and a vertex's number there.
  [[nodiscard]] const PairPreservingFamily& contracted() const;
  [[nodiscard]] Vertex contracted_vertex(Vertex vertex) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// SpanTreeCover, written out. Throws ResourceError if that takes more than `max_trees`.
std::vector<Graph> span_tree_cover(const Graph& graph, const Parameters& parameters,
                                   std::uint64_t max_trees = 100'000);

}  // namespace spancover::hierarchy
