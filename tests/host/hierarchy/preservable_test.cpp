#include <map>

#include "core/random.hpp"
#include "host/hierarchy/networks.hpp"

namespace spancover::test {
namespace {

using namespace hierarchy;

Path shortest_path(const Graph& graph, Vertex from, Vertex to) {
  const Row distances = distances_from(graph, to);
  Path path{from};
  while (path.back() != to) {
    const Vertex at = path.back();
    for (const auto& [u, v, weight] : graph.edges) {
      if ((u == at || v == at) && distances[u + v - at] + weight == distances[at] &&
          path.back() == at)
        path.push_back(u + v - at);
    }
  }
  return path;
}

/// Whether the graph is a tree on exactly these vertices.
bool is_tree_on(const Graph& graph, const std::set<Vertex>& vertices) {
  const Row distances = distances_from(graph, *vertices.begin());
  return graph.edges.size() + 1 == vertices.size() &&
         std::ranges::all_of(vertices, [&](Vertex v) { return distances[v] < unreachable; });
}

bool touches_each_subcluster_once(const ClusterView& cluster, const PreservableSet& set) {
  std::map<int, std::set<const Path*>> touching;
  for (const Path& path : set.paths) {
    for (const Vertex v : path) touching[cluster.subclusters().cluster_of[v]].insert(&path);
  }
  return std::ranges::all_of(cluster.members, [&](Vertex v) {
    return touching[cluster.subclusters().cluster_of[v]].size() == 1;
  });
}

/// Asserts Lemmas 3.9 and 3.10 for one cluster, highway and pair. `small` bounds a subcluster's
/// diameter.
PreservableSet check_lemmas(const Network& network, const ClusterView& cluster, const Path& highway,
                            VertexPair pair, double scale, double small) {
  const auto [x, y] = pair;
  std::set<Vertex> vertices{cluster.members.begin(), cluster.members.end()};
  vertices.insert(highway.begin(), highway.end());
  const double direct = distances_from(induced(network.graph(), cluster.members), x)[y];

  const PreservableSet set = build_preservable_set(network, cluster, highway, pair);
  const Graph sketch = sketch_graph(network, cluster, set, 10 * small);
  REQUIRE(set.paths.at(0) == highway);
  REQUIRE(touches_each_subcluster_once(cluster, set));
  for (const Edge& edge : set.inter_cluster_edges) {
    REQUIRE(cluster.subclusters().cluster_of[edge.u] != cluster.subclusters().cluster_of[edge.v]);
  }
  REQUIRE(is_tree_on(sketch, vertices));
  REQUIRE(distances_from(sketch, x)[y] <= (direct + 44 * small) * rounding);

  const Graph tree = path_preserving_tree(network, cluster, highway, [&](const ClusterView& own) {
    return own.level == cluster.level ? std::optional{pair} : PairPreservingFamily::pair_of(own, 0);
  });
  REQUIRE(is_tree_on(tree, vertices));
  for (const Path& path : set.paths) REQUIRE(walk_length(tree, path) < unreachable);
  REQUIRE(distances_from(tree, x)[y] <=
          (set.pair_case == PairCase::apart ? direct : direct + 44 * small) * rounding);
  REQUIRE(diameter_among(tree, cluster.members) <= 10 * scale);
  return set;
}

}  // namespace

TEST_CASE("Lemmas 3.9 and 3.10: preservable sets and path-preserving trees") {
  std::map<PairCase, int> seen;
  Random random{1};
  for (const auto& [name, graph] : lemma_graphs(200)) {
    const Network network{graph};
    const PartitionFamily family = build_partition_family(network, {.growth = 5});
    for (int trial = 0; trial < 150; ++trial) {
      const HierarchicalPartition& partitions =
          family.hierarchies[random.below(family.hierarchies.size())];
      const int offset = 1 + random.below(2);
      const int level = 1 + random.below(partitions.top_level());
      const ClusterView cluster =
          cluster_around(partitions, level, offset, random.below(graph.vertex_count));
      const auto member = [&] { return cluster.members[random.below(cluster.members.size())]; };
      const VertexPair pair{member(), member()};
      const Vertex start = member();
      const Vertex end = random.below(graph.vertex_count);
      const std::vector<int>& subcluster_of = cluster.subclusters().cluster_of;
      if (subcluster_of[pair.first] == subcluster_of[pair.second] ||
          distances_from(graph, start)[end] == unreachable)
        continue;
      CAPTURE(name, trial);
      const PreservableSet set = check_lemmas(
          network, cluster, trial % 3 == 0 ? Path{start} : shortest_path(graph, start, end), pair,
          family.scales.at(level), family.scales.at(level - offset));
      if (PairPreservingFamily::subcluster_portals(cluster).size() * 2 < cluster.members.size())
        ++seen[set.pair_case];
    }
  }
  CHECK(seen[PairCase::apart] > 10);
  CHECK(seen[PairCase::rejoins_highway] > 10);
}

// A ladder whose rungs, and for one case more, are the subclusters.
TEST_CASE("each branch of step 1, with subclusters of several vertices") {
  constexpr int rungs = 9;
  Graph ladder{2 * rungs};
  std::vector<Vertex> portals;
  for (Vertex top = 0; top < 2 * rungs; top += 2) {
    portals.push_back(top);
    ladder.edges.push_back({top, top + 1, 0.1});
    if (top > 0)
      ladder.edges.insert(ladder.edges.end(), {{top - 2, top, 1}, {top - 1, top + 1, 1.5}});
  }
  const auto run = [&](const Graph& graph, const Path& highway, VertexPair pair) {
    const Network network{graph};
    const HierarchicalPartition partitions{network, {{}, portals, {0}}};
    return check_lemmas(network, cluster_around(partitions, 2, 1, 0), highway, pair, 12, 2);
  };
  const auto summary = [](const PreservableSet& set) {
    return std::pair{set.pair_case, std::vector(set.paths.begin() + 1, set.paths.begin() + 3)};
  };
  using Expected = std::pair<PairCase, std::vector<Path>>;
  // Apart: with a link between, and with none, so that step 2 comes next.
  CHECK(summary(run(ladder, {17}, {0, 4})) ==
        Expected{PairCase::apart, {{0, 2, 4}, {6, 8, 10, 12, 14}}});
  CHECK(summary(run(ladder, {7}, {0, 4})) == Expected{PairCase::apart, {{0, 2, 4}, {8}}});
  // Through the highway: with both ends, with no prefix, and with no suffix.
  CHECK(summary(run(ladder, {7, 9}, {0, 14})) ==
        Expected{PairCase::rejoins_highway, {{0, 2, 4}, {14, 12, 10}}});
  CHECK(summary(run(ladder, {7, 9}, {6, 14})) ==
        Expected{PairCase::rejoins_highway, {{14, 12, 10}, {0, 2, 4}}});
  CHECK(summary(run(ladder, {7, 9}, {2, 8})) == Expected{PairCase::rejoins_highway, {{2, 4}, {0}}});

  // The path 0 2 4 3 6 leaves the subcluster {2, 3} for the highway's {4, 5}, and comes back.
  const Network hook{Graph{8,
                           {{0, 1, 0.1},
                            {2, 3, 1.9},
                            {4, 5, 0.1},
                            {6, 7, 0.1},
                            {0, 2, 3},
                            {2, 4, 0.9},
                            {3, 4, 0.95},
                            {3, 6, 3}}}};
  const Partition pairs{{0, 0, 1, 1, 2, 2, 3, 3}, {0, 2, 4, 6}};
  const HierarchicalPartition hooked{{singletons(8), pairs, {std::vector(8, 0), {0}}}};
  const PreservableSet set = check_lemmas(hook, cluster_around(hooked, 2, 1, 0), {5}, {0, 6}, 9, 2);
  CHECK(summary(set) == Expected{PairCase::rejoins_prefix, {{0, 2}, {6}}});
}

}  // namespace spancover::test
