#include <queue>
#include <spancover/error.hpp>
#include <spancover/hierarchy/partitions.hpp>
#include <tuple>

#include "graph/search.hpp"

namespace spancover::hierarchy {
namespace {

/// Claim 5.3: each portal's cluster holds the ball of this radius around it.
bool holds_balls(const Network& network, const Partition& partition, double radius) {
  Search search{network.size()};
  for (int cluster = 0; cluster < count_of(partition.portals); ++cluster) {
    search.start(partition.portals[cluster]);
    search.finish(network.lists(), radius);
    const auto is_inside = [&](Vertex vertex) { return partition.cluster_of[vertex] == cluster; };
    if (!std::ranges::all_of(search.touched(), is_inside)) return false;
  }
  return true;
}

bool keeps_promises(const Network& network, const HierarchicalPartition& hierarchy,
                    const Scales& scales) {
  for (int level = 1; level <= hierarchy.top_level(); ++level) {
    const Partition& partition = hierarchy.level(level);
    if (2 * partition.radius > scales.at(level)) return false;
    if (!holds_balls(network, partition, scales.at(level) / 12)) return false;
  }
  return true;
}

}  // namespace

Partition singletons(Vertex vertex_count) {
  return {numbers_below(vertex_count), numbers_below(vertex_count), 0};
}

// Dijkstra from all portals, with distances measured inside regions. A vertex can be offered by a
// region that then loses its cluster, so offers name their region and none replaces another.
Partition aggregate_clusters(const Network& network, const Partition& clusters,
                             std::span<const Vertex> portals) {
  using Offer = std::tuple<double, Vertex, int>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  std::vector<int> region_of_cluster(clusters.portals.size(), -1);
  Partition result{std::vector<int>(network.size(), -1), {portals.begin(), portals.end()}, 0};
  const auto is_open_to = [&](Vertex vertex, int region) {
    const int owner = region_of_cluster[clusters.cluster_of[vertex]];
    return result.cluster_of[vertex] < 0 && (owner < 0 || owner == region);
  };
  for (int region = 0; region < count_of(portals); ++region) {
    if (!is_open_to(portals[region], region)) throw InputError{"a cluster holds two portals"};
    region_of_cluster[clusters.cluster_of[portals[region]]] = region;
    offers.emplace(0, portals[region], region);
  }
  while (!offers.empty()) {
    const auto [distance, vertex, region] = offers.top();
    offers.pop();
    if (!is_open_to(vertex, region)) continue;
    region_of_cluster[clusters.cluster_of[vertex]] = result.cluster_of[vertex] = region;
    result.radius = std::max(result.radius, distance);
    for (const Arc& arc : network.lists()[vertex]) {
      if (is_open_to(arc.head, region)) offers.emplace(distance + arc.weight, arc.head, region);
    }
  }
  if (std::ranges::count(result.cluster_of, -1) > 0) {
    throw InputError{"a component has no portal, or a cluster is not connected"};
  }
  return result;
}

HierarchicalPartition::HierarchicalPartition(const Network& network, const NetHierarchy& subnets)
    : partitions_{singletons(network.size())}, stored_at_{0} {
  for (int level = 1; level < count_of(subnets); ++level) {
    if (subnets[level].size() < partitions_.back().portals.size()) {
      partitions_.push_back(aggregate_clusters(network, partitions_.back(), subnets[level]));
    }
    stored_at_.push_back(count_of(partitions_) - 1);
  }
}

HierarchicalPartition::HierarchicalPartition(std::vector<Partition> levels)
    : partitions_{std::move(levels)}, stored_at_{numbers_below(count_of(partitions_))} {
  if (partitions_.empty()) throw InputError{"a hierarchy needs at least one level"};
}

const Partition& HierarchicalPartition::level(int level) const {
  return partitions_[stored_at_[std::clamp(level, 0, top_level())]];
}

// The paper cites an aggregation with a proved distortion. This one has none, so the two properties
// that rest on it are checked.
PartitionFamily build_partition_family(const Network& network, Parameters parameters) {
  for (;; parameters.growth *= 1.5) {
    PartitionFamily family{parameters, {network.unit(), parameters.growth}, {}};
    const auto subnets = build_subnets(network, parameters, build_nets(network, parameters));
    const auto add = [&](const NetHierarchy& portals) {
      return keeps_promises(network, family.hierarchies.emplace_back(network, portals),
                            family.scales);
    };
    if (std::ranges::all_of(subnets, add)) return family;
  }
}

}  // namespace spancover::hierarchy
