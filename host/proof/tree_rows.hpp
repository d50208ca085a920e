#pragma once

#include "graph/contraction.hpp"
#include "proof/forest.hpp"

namespace spancover {

/// Turns trees of a contracted spanner into the rows of a TreeCover. It holds far less than an
/// instance does, and can outlive it, so that the rows can have its memory.
class TreeRows {
 public:
  /// The parent of each of the spanner's vertices, tree after tree.
  [[nodiscard]] std::vector<Vertex> parents() &&;

 private:
  friend class CompleteCover;

  /// An edge by the ranks of its ends.
  using Ends = std::pair<int, int>;

  TreeRows(const Contraction& contracted, const Graph& spanner, std::vector<Forest> trees);
  void write(const Forest& tree, std::span<Vertex> row) const;

  /// The spanner's vertices in the order of their classes, where neighbours share the cache.
  std::vector<Vertex> by_rank_;
  std::vector<Ends> edges_;
  std::vector<Ends> zero_forest_;
  int root_ = 0;
  std::vector<Forest> trees_;
};

}  // namespace spancover
