#include "host/hierarchy/networks.hpp"

namespace spancover::test {
namespace {

using namespace hierarchy;

double farthest_from(const std::vector<Vertex>& net, const std::vector<Vertex>& covered,
                     const Matrix& distances) {
  double farthest = 0;
  for (const Vertex v : covered) {
    double nearest = unreachable;
    for (const Vertex point : net) nearest = std::min(nearest, distances[v][point]);
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

bool is_net_of(const std::vector<Vertex>& net, const std::vector<Vertex>& below, double radius,
               const Matrix& distances) {
  for (const Vertex u : net) {
    const auto is_near = [&](Vertex v) { return distances[u][v] * rounding < radius; };
    if (std::ranges::count(below, u) != 1 || std::ranges::count_if(net, is_near) != 1) return false;
  }
  return farthest_from(net, below, distances) <= radius * rounding;
}

bool is_nested(const Partition& fine, const Partition& coarse) {
  for (std::size_t v = 0; v < fine.cluster_of.size(); ++v) {
    if (coarse.cluster_of[v] != coarse.cluster_of[fine.portals[fine.cluster_of[v]]]) return false;
  }
  return true;
}

double strong_diameter(Graph graph, const Partition& partition) {
  std::erase_if(graph.edges, [&](const Edge& edge) {
    return partition.cluster_of[edge.u] != partition.cluster_of[edge.v];
  });
  const Matrix inside = all_distances(graph);
  double diameter = 0;
  for (Vertex u = 0; u < graph.vertex_count; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (partition.cluster_of[u] == partition.cluster_of[v])
        diameter = std::max(diameter, inside[u][v]);
    }
  }
  return diameter;
}

bool is_padded(const PartitionFamily& family, int level, Vertex centre, const Row& distances) {
  return std::ranges::any_of(family.hierarchies, [&](const HierarchicalPartition& partitions) {
    const std::vector<int>& cluster_of = partitions.level(level).cluster_of;
    for (std::size_t v = 0; v < distances.size(); ++v) {
      if (distances[v] <= family.scales.at(level) / family.parameters.padding &&
          cluster_of[v] != cluster_of[centre])
        return false;
    }
    return true;
  });
}

}  // namespace

TEST_CASE("Lemma 5.1: nets, and subnets that cover, nest and pad") {
  const Parameters parameters = GENERATE(Parameters{}, Parameters::for_proof(1.25));
  for (const auto& [name, graph] : lemma_graphs(200)) {
    const Network network{graph};
    const Scales scales{network.unit(), parameters.growth};
    const Matrix distances = all_distances(graph);
    const NetHierarchy nets = build_nets(network, parameters);
    const std::vector<NetHierarchy> family = build_subnets(network, parameters, nets);
    CHECK(std::ssize(nets.back()) == component_count(graph));
    for (int level = 1; level < std::ssize(nets); ++level) {
      CAPTURE(name, level);
      const double scale = scales.at(level);
      CHECK(is_net_of(nets[level], nets[level - 1], net_radius(network, parameters, level),
                      distances));
      std::set<Vertex> in_some;
      for (const NetHierarchy& subnets : family) {
        REQUIRE(is_net_of(subnets[level], subnets[level - 1], scale / 3, distances));
        REQUIRE(farthest_from(subnets[level], nets[0], distances) <= scale * 5 / 12);
        in_some.insert(subnets[level].begin(), subnets[level].end());
      }
      CHECK(
          std::ranges::all_of(nets[level], [&](Vertex point) { return in_some.contains(point); }));
      CHECK(farthest_from({in_some.begin(), in_some.end()}, nets[0], distances) +
                scale / parameters.padding <=
            scale / 12);
    }
  }
}

TEST_CASE("cluster aggregation moves clusters whole, and measures inside regions") {
  const Network network{Graph{6, {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 2}}}};
  const Partition clusters{{0, 1, 1, 1, 1, 2}, {0, 1, 5}};
  const Partition merged = aggregate_clusters(network, clusters, std::vector<Vertex>{0, 5});
  CHECK(merged.cluster_of == std::vector{0, 0, 0, 0, 0, 1});
  CHECK(merged.radius == 4);
  CHECK_REFUSES(InputError, aggregate_clusters(network, clusters, std::vector<Vertex>{1, 2}),
                "two portals");
  CHECK_REFUSES(InputError, Network(Graph{2, {{0, 1, 0}}}), "weight 0");
}

TEST_CASE("Theorem 3.4: partitions nest, have strong diameter, and pad every ball") {
  const double growth = GENERATE(2.0, 8.0);
  for (const auto& [name, graph] : lemma_graphs(120)) {
    const PartitionFamily family = build_partition_family(Network{graph}, {.growth = growth});
    const Matrix distances = all_distances(graph);
    const int top = family.hierarchies[0].top_level();
    CHECK(family.parameters.growth >= growth);
    for (int level = 1; level <= top; ++level) {
      CAPTURE(name, level);
      for (const HierarchicalPartition& partitions : family.hierarchies) {
        REQUIRE(is_nested(partitions.level(level - 1), partitions.level(level)));
        REQUIRE(strong_diameter(graph, partitions.level(level)) <= family.scales.at(level));
        REQUIRE(std::ssize(partitions.level(top).portals) == component_count(graph));
      }
      for (Vertex v = 0; v < graph.vertex_count; ++v)
        REQUIRE(is_padded(family, level, v, distances[v]));
    }
  }
}

}  // namespace spancover::test
