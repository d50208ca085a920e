#pragma once

#include "proof/cluster_distances.hpp"
#include "proof/watched_pairs.hpp"

namespace spancover {

/// The last swap that moved a vertex.
struct LastMove {
  int tree = -1;
  std::int64_t batch = 0;
};

/// The state of a SwappedCover, which searches and checks read side by side.
struct SwapState {
  explicit SwapState(const Instance& given)
      : instance{given},
        tracked{given.clusters},
        watched{given.size(), trees},
        moves(given.size()) {}

  const Instance& instance;
  TrackedClusters tracked;
  std::vector<EditableTree> trees;
  WatchedPairs watched;
  std::vector<LastMove> moves;
  std::vector<std::span<const MovedVertex>> moving;  ///< In each tree, during a batch.
  std::int64_t batch = 0;
  /// A path within the first of these serves its pair for certain, and none beyond the second does.
  double tight_stretch = instance.stretch * (1 - margin::certificate(instance.size()));
  double loose_stretch = instance.stretch * (1 + margin::certificate(instance.size()));
};

}  // namespace spancover
