#pragma once

#include <optional>

#include "demands/cluster_tree.hpp"
#include "graph/contraction.hpp"
#include "graph/elimination.hpp"
#include "graph/growing_adjacency.hpp"

namespace spancover {

/// What a cover is built on: the spanner without copies, renumbered so that clusters are ranges.
struct Instance {
  /// `distances` are those of all the spanner's vertices.
  Instance(const Graph& given, const Ruler& distances, double target, double usual);
  Instance(const Graph& given, const Graph& input, double target, double usual);

  /// Gives the spanner an edge for each pair, unless one of the others nearly serves it.
  void add_edges(std::span<const std::pair<Vertex, Vertex>> pairs);

  [[nodiscard]] Vertex size() const { return core.graph.vertex_count; }
  [[nodiscard]] std::span<const Edge> edges() const { return core.graph.edges; }

  /// The radii of two clusters, over their distance, at which any hub on their path serves them.
  [[nodiscard]] double sure_separation() const {
    return (stretch - spanner_stretch) / (stretch + spanner_stretch);
  }

  /// The degree that hubs and swaps keep to. There is a limit only in the plane and in space.
  [[nodiscard]] int most_degree() const;

  double stretch;
  double spanner_stretch;   ///< What most pairs have, and in a graph all.
  bool may_grow = false;    ///< The spanner is a draft, which may lack a path.
  bool is_surface = false;  ///< A surface graph, where the mean error counts too.
  /// Of a graph like a wheel, where nearly every shortest path passes one of these.
  std::vector<Vertex> apexes;
  /// The edges that it has gained, on the given vertices. They come after the given ones.
  std::vector<std::pair<Vertex, Vertex>> added;
  Contraction core;
  ClusterTree clusters;
  GrowingAdjacency spanner;
  std::vector<int> lightest_forest;  ///< The minimum spanning forest, lightest edge first.
  Vertex root = 0;                   ///< Of every tree. See finest_vertex().
  std::optional<Ruler> ruler;        ///< The input's distances, unless it is a graph.
  Elimination input_graph;           ///< Empty unless it is one.

 private:
  void renumber();

  int given_edge_count_;
};

}  // namespace spancover
