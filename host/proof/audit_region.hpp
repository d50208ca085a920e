#pragma once

#include "proof/demand.hpp"

namespace spancover {

/// Runs of demands, which different threads may take.
using DemandRuns = std::span<const std::span<const Demand>>;

/// The part of an instance that an audit of some demands reads: the vertices of their clusters.
/// Each has a slot, in order, so those of a cluster are consecutive.
struct AuditRegion {
  /// The slot of all other vertices.
  static constexpr int outside = 0;

  AuditRegion(const ClusterTree& tree, DemandRuns runs);

  [[nodiscard]] int slot_count() const { return count_of(vertices); }

  std::vector<int> slots;                   ///< By vertex.
  std::vector<Vertex> vertices{no_vertex};  ///< By slot.
  double longest = 0;                       ///< Of the demands.
};

}  // namespace spancover
