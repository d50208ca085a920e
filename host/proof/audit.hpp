// Tries demands against forests. It knows nothing of how those were made.
#pragma once

#include <functional>

#include "proof/audit_region.hpp"
#include "proof/criterion.hpp"
#include "proof/forest.hpp"
#include "proof/instance.hpp"
#include "proof/parent_arcs.hpp"

namespace spancover {

/// Is called now and then, from any thread, and may throw to cancel.
using Poll = std::function<void()>;

/// For each demand, the last forest that serves it by the criterion, or -1. It measures the
/// forests only around the demands, which should lie close together and be of similar lengths.
std::vector<std::vector<int>> find_servers(const Instance& instance, const Criterion& criterion,
                                           std::span<const ParentArcs> forests, DemandRuns lists,
                                           const Poll& poll);

/// Removes the demands, of any lengths, that a finished tree serves. It uses all cores, and
/// returns how many pairs those held.
std::int64_t drop_served(const Instance& instance, const Criterion& criterion, const Forest& tree,
                         std::vector<Demand>& demands);

/// Whether a tree has a path of at most `limit` from `source` to every one of `wanted`. It adds
/// up the edges, so nothing cancels, and takes time for all vertices that are so near.
bool keeps_within(const Instance& instance, const Forest& tree, Vertex source, const Runs& wanted,
                  double limit);

}  // namespace spancover
