// Path lengths in a result, by plain sums of edges.
#pragma once

#include <functional>
#include <spancover/tree_cover.hpp>

#include "core/per_thread.hpp"
#include "graph/search.hpp"

namespace spancover {

/// The most sources that from() takes at once.
inline constexpr int source_group = 8;

using DistanceRows = std::vector<std::vector<double>>;

/// Two vertices that lie close together, and the shortest path that is known between them.
struct NearPair {
  Vertex u;
  Vertex v;
  double distance;
  double found = infinity;
};

inline double stretch_of(double found, double distance) {
  return found <= distance ? 1 : found / distance;
}

/// What a walker is to find out about near pairs.
struct NearPairs {
  std::vector<std::vector<NearPair>> runs;
  double expected;  ///< The work is quicker if no stretch is above this.
  double ignored;   ///< A pair may be removed once its stretch is known to be below this.
  std::function<void()> poll;
};

class GraphWalker {
 public:
  explicit GraphWalker(const Graph& graph)
      : lists_{graph}, searches_{[this] { return Search{lists_.size()}; }} {}

  [[nodiscard]] const Adjacency& lists() const { return lists_; }
  [[nodiscard]] DistanceRows from(std::span<const Vertex> sources) const;
  void measure(NearPairs& near) const;

 private:
  Adjacency lists_;
  mutable PerThread<Search> searches_;
};

class CoverWalker {
 public:
  /// It holds flat copies of as many trees as fit `bytes`, and for a while as many again.
  explicit CoverWalker(const TreeCover& cover, std::int64_t bytes = std::int64_t{1} << 30U);

  /// The least over all trees.
  [[nodiscard]] DistanceRows from(std::span<const Vertex> sources) const;
  void measure(NearPairs& near) const;

 private:
  /// Vertices in an order in which a parent always comes before its children.
  struct Tree {
    std::vector<int> rank_of;
    std::vector<int> parents;  ///< By rank, as ranks; a root is its own parent.
    std::vector<double> weights;

    /// Lowers what is found, if the tree has a path of at most `limit`.
    void try_on(NearPair& pair, double limit) const;
  };

  [[nodiscard]] Tree flatten(std::span<const Vertex> parents) const;
  /// As many as there is room for.
  [[nodiscard]] std::vector<Tree> flatten_from(int first) const;
  void for_each_tree(const std::function<void(const Tree&)>& visit) const;

  const TreeCover& cover_;
  Vertex size_;
  Adjacency spanner_;
  std::vector<int> places_;  ///< In an order that keeps neighbours close, for the cache's sake.
  int room_;                 ///< How many trees may be held at once.
  std::vector<Tree> first_;  ///< Any others are flattened each time that they are needed.
};

}  // namespace spancover
