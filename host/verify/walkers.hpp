// Path lengths in a result, by plain sums of edges.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <spancover/tree_cover.hpp>

#include "graph/search.hpp"

namespace spancover {

/// The most sources that from() takes at once.
inline constexpr int source_group = 8;

using DistanceRows = std::vector<std::vector<double>>;

class GraphWalker {
 public:
  explicit GraphWalker(const Graph& graph) : lists_{graph}, searches_{graph.vertex_count} {}

  [[nodiscard]] const Adjacency& lists() const { return lists_; }
  [[nodiscard]] DistanceRows from(std::span<const Vertex> sources) const;
  [[nodiscard]] double between(Vertex u, Vertex v, double expected) const;

 private:
  Adjacency lists_;
  mutable tbb::enumerable_thread_specific<Search> searches_;
};

class CoverWalker {
 public:
  explicit CoverWalker(const TreeCover& cover);

  /// The least over all trees.
  [[nodiscard]] DistanceRows from(std::span<const Vertex> sources) const;
  /// The same for one pair. It is quicker if the answer is at most `expected`.
  [[nodiscard]] double between(Vertex u, Vertex v, double expected) const;

 private:
  /// Vertices in breadth-first order, so a parent always comes before its children.
  struct Tree {
    std::vector<int> rank_of;
    std::vector<int> parents;  ///< By rank, as ranks; a root is its own parent.
    std::vector<double> weights;
  };

  static Tree flatten(const Adjacency& spanner, std::span<const Vertex> parents);

  Vertex size_;
  std::vector<Tree> trees_;
};

}  // namespace spancover
