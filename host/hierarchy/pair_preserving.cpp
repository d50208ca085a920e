#include <fmt/format.h>

#include <cmath>
#include <spancover/error.hpp>
#include <spancover/hierarchy/family.hpp>

#include "core/options.hpp"
#include "graph/search.hpp"

namespace spancover::hierarchy {
namespace {

std::uint64_t pairs_among(std::uint64_t count) { return count * (count - 1) / 2; }

std::uint64_t most_pairs(const Partition& clusters, const Partition& subclusters) {
  std::vector<std::uint64_t> counts(clusters.portals.size());
  std::uint64_t most = 2;
  for (const Vertex portal : subclusters.portals) {
    most = std::max(most, ++counts[clusters.cluster_of[portal]]);
  }
  return pairs_among(most);
}

}  // namespace

PairPreservingFamily::PairPreservingFamily(const Network& network, const Parameters& parameters)
    : network_{network}, partitions_{build_partition_family(network, parameters)} {
  for (const HierarchicalPartition& hierarchy : partitions_.hierarchies) {
    for (int residue = 0; residue < offset(); ++residue) {
      std::uint64_t copies = 1;
      for (int level = start_level(residue); level > 0; level -= offset()) {
        copies =
            std::max(copies, most_pairs(hierarchy.level(level), hierarchy.level(level - offset())));
      }
      copy_counts_.push_back(copies);
    }
  }
}

int PairPreservingFamily::start_level(int residue) const {
  const int top = partitions_.hierarchies[0].top_level();
  return top + ((residue - top) % offset() + offset()) % offset();
}

std::uint64_t PairPreservingFamily::copy_count(int hierarchy, int residue) const {
  if (hierarchy < 0 || hierarchy >= count_of(partitions_.hierarchies) || residue < 0 ||
      residue >= offset()) {
    throw InputError{
        fmt::format("the family has no hierarchy {} with residue {}", hierarchy, residue)};
  }
  return copy_counts_[hierarchy * offset() + residue];
}

std::vector<Vertex> PairPreservingFamily::subcluster_portals(const ClusterView& cluster) {
  const Partition& subclusters = cluster.subclusters();
  const auto subcluster_of = [&](Vertex vertex) { return subclusters.cluster_of[vertex]; };
  std::vector<Vertex> portals = cluster.members;
  std::erase_if(portals, [&](Vertex v) { return subclusters.portals[subcluster_of(v)] != v; });
  std::ranges::sort(portals, {}, subcluster_of);
  return portals;
}

std::uint64_t PairPreservingFamily::pair_number(int a, int b) {
  return pairs_among(std::max(a, b)) + std::min(a, b);
}

std::optional<VertexPair> PairPreservingFamily::pair_of(const ClusterView& cluster,
                                                        std::uint64_t number) {
  const std::vector<Vertex> portals = subcluster_portals(cluster);
  if (number >= pairs_among(portals.size())) return std::nullopt;
  std::uint64_t later = 1;
  while (pairs_among(later + 1) <= number) ++later;
  return VertexPair{portals[number - pairs_among(later)], portals[later]};
}

// As in the proof of Lemma 3.6.
TreeIndex PairPreservingFamily::preserving(Vertex u, Vertex v) const {
  require_vertex(u, network_.size());
  require_vertex(v, network_.size());
  Search search{network_.size()};
  search.start(u);
  const double distance = search.reach(network_.lists(), v);
  if (u == v || distance == infinity) {
    throw InputError{"only two distinct, connected vertices have a tree of their own"};
  }
  const auto padding_at = [&](int level) {
    return partitions_.scales.at(level) / partitions_.parameters.padding;
  };
  int level = 1;
  while (distance > padding_at(level) / 2) ++level;
  search.start(u);
  search.finish(network_.lists(), padding_at(level));
  const auto padded = std::ranges::find_if(partitions_.hierarchies, [&](const auto& hierarchy) {
    const std::vector<int>& cluster_of = hierarchy.level(level).cluster_of;
    return std::ranges::all_of(search.touched(),
                               [&](Vertex near) { return cluster_of[near] == cluster_of[u]; });
  });
  if (padded == partitions_.hierarchies.end()) throw Error{"no hierarchy pads the vertex"};

  // With a smaller offset than the proof's, the two can share a subcluster.
  const auto subcluster_of = [&](Vertex vertex) {
    return padded->level(level - offset()).cluster_of[vertex];
  };
  while (subcluster_of(u) == subcluster_of(v)) level -= offset();
  const std::vector<Vertex> portals =
      subcluster_portals(cluster_around(*padded, level, offset(), u));
  const auto place_of = [&](Vertex vertex) {
    return static_cast<int>(std::ranges::find(portals, subcluster_of(vertex), subcluster_of) -
                            portals.begin());
  };
  return {static_cast<int>(padded - partitions_.hierarchies.begin()), level % offset(),
          pair_number(place_of(u), place_of(v))};
}

}  // namespace spancover::hierarchy
