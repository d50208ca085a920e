#include "host/hierarchy/networks.hpp"

namespace spancover::test {
namespace {

using namespace hierarchy;

/// The worst stretch of the tree that `index_of` picks for each connected pair.
template <class F>
double worst_chosen(const Graph& graph, const TreeFamily& family, F index_of) {
  const Matrix truth = all_distances(graph);
  Matrix found = truth;
  const std::size_t forest_size = graph.vertex_count - component_count(graph);
  for (Vertex u = 0; u < graph.vertex_count; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (truth[u][v] == unreachable) continue;
      const Graph tree = family.tree(index_of(u, v));
      REQUIRE(tree.edges.size() == forest_size);
      found[u][v] = distances_from(tree, u)[v];
    }
  }
  return worst_stretch(found, truth);
}

/// Knots that are tiny beside the edges between them, so that even the proof's subclusters are not
/// single vertices.
Graph knotted_graph() {
  Graph graph = simplify(random_graph(12, 30, 2));
  graph.vertex_count = 36;
  for (Edge& edge : graph.edges)
    edge = {3 * edge.u + edge.v % 3, 3 * edge.v + edge.u % 3, edge.weight * 1e9};
  for (Vertex v = 0; v < 36; ++v) graph.edges.push_back({v, v / 3 * 3 + (v + 1) % 3, 1.0 + v});
  return graph;
}

std::vector<Named<Graph>> family_graphs() {
  auto graphs = lemma_graphs(50);
  graphs.insert(graphs.end(), {{"messy", messy_graph()}, {"knotted", knotted_graph()}});
  return graphs;
}

}  // namespace

TEST_CASE("Theorem 3.13: with the proof's parameters, each pair's tree keeps the stretch") {
  for (const auto& [name, graph] : family_graphs()) {
    CAPTURE(name);
    const TreeFamily family{graph, Parameters::for_proof(1.05)};
    CHECK(worst_chosen(graph, family, [&](Vertex u, Vertex v) { return family.index_for(u, v); }) <=
          1.05);
  }
}

TEST_CASE("Lemma 6.2: two labels alone choose a tree that keeps the stretch") {
  for (const auto& [name, graph] : family_graphs()) {
    CAPTURE(name);
    const TreeFamily family{graph, Parameters::for_proof(1.05)};
    std::vector<FamilyLabel> labels = label_vertices(family);
    for (FamilyLabel& label : labels) label = family_label_from_bytes(to_bytes(label));
    const auto choose = [&](Vertex u, Vertex v) {
      return choose_tree(labels[u], labels[v]).value_or(TreeIndex{-1});
    };
    CHECK(worst_chosen(graph, family, choose) <= 1.05);
    for (const auto& part : labels.back().parts)
      CHECK(std::ssize(part) <= std::ilogb(graph.vertex_count));
  }
  const auto apart = label_vertices(TreeFamily{Graph{2}});
  CHECK_FALSE(choose_tree(apart[0], apart[1]));
}

TEST_CASE(
    "Lemma 3.6: some copy gives a pair's subclusters to a cluster that holds their shortest path") {
  for (const Graph& graph : {grid_graph(7), simplify(knotted_graph())}) {
    const PairPreservingFamily family{Network{graph}, Parameters::for_proof(1.25)};
    const Row from_first = distances_from(graph, 0);
    for (Vertex v = 1; v < graph.vertex_count; ++v) {
      const TreeIndex index = family.preserving(0, v);
      const HierarchicalPartition& partitions = family.partitions().hierarchies[index.hierarchy];
      int level = family.start_level(index.residue);
      const auto subcluster = [&](Vertex of) {
        return partitions.level(level - family.offset()).cluster_of[of];
      };
      while (subcluster(0) == subcluster(v)) level -= family.offset();
      const ClusterView cluster = cluster_around(partitions, level, family.offset(), 0);
      const auto [x, y] = PairPreservingFamily::pair_of(cluster, index.pair).value_or(VertexPair{});
      CHECK(std::set{subcluster(x), subcluster(y)} == std::set{subcluster(0), subcluster(v)});
      CHECK(distances_from(induced(graph, cluster.members), 0)[v] == from_first[v]);
      CHECK(from_first[v] >
            family.partitions().scales.at(level) / family.partitions().parameters.separation());
    }
  }
}

TEST_CASE("SpanTreeCover writes out the whole family") {
  const Graph graph = cycle_graph(7);
  const Parameters parameters = Parameters::for_proof(1.1);
  const TreeFamily family{graph, parameters};
  const std::vector<Graph> trees = span_tree_cover(graph, parameters);
  REQUIRE(trees.size() == family.size());
  CHECK(family.index_at(0) < family.index_at(family.size() - 1));
  Matrix best(7, Row(7, unreachable));
  for (const Graph& tree : trees) {
    for (Vertex u = 0; u < 7; ++u)
      std::ranges::transform(best[u], distances_from(tree, u), best[u].begin(), std::ranges::min);
  }
  CHECK(worst_stretch(best, all_distances(graph)) <= 1.1);
  CHECK_REFUSES(ResourceError, span_tree_cover(graph, parameters, 5), "over the limit");
  CHECK_REFUSES(InputError, family.index_at(family.size()), "no tree");
  CHECK_REFUSES(InputError, TreeFamily(graph, {.growth = 1}), "growth");
}

}  // namespace spancover::test
