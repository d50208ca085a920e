#pragma once

#include "core/pages.hpp"
#include "proof/demand.hpp"

namespace spancover {

/// Runs of demands, which different threads may take.
using DemandRuns = std::span<const std::span<const Demand>>;

/// The part of an instance that an audit of some demands reads.
struct AuditRegion {
  AuditRegion(const ClusterTree& tree, DemandRuns runs);

  /// The pages of the demands' clusters, in order. So a cluster's slots are consecutive.
  PageTable table;
  double longest = 0;  ///< Of the demands.
};

}  // namespace spancover
