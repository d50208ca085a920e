// Exact distances from many sources, by bundles of neighbouring ones.
#pragma once

#include "core/task.hpp"
#include "graph/elimination.hpp"

namespace spancover {

class TableIndex {
 public:
  explicit TableIndex(const Adjacency& graph);

  /// A row for each source, and a column for each target. `Real` is float or double.
  template <class Real>
  void fill(std::span<const Vertex> sources, std::span<const Vertex> targets, std::span<Real> table,
            const Reporter& report) const;

 private:
  std::vector<Vertex> ranks_;  ///< Near vertices have near ranks, and the bundles go by those.
  Elimination graph_;
};

}  // namespace spancover
