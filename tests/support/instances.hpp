// A cover's inner objects, with the truth in their numbering.
#pragma once

#include <algorithm>
#include <set>

#include "cover/recipes.hpp"
#include "support/brute_force.hpp"

namespace spancover::test {

using PairSet = std::set<std::pair<Vertex, Vertex>>;

inline constexpr Vertex no_limit = std::numeric_limits<int>::max();

inline Spanner tight_spanner(const Input& input, double stretch) {
  return build_spanner(input, {.stretch = 1 + (stretch - 1) / 4});
}

inline GraphInstance graph_instance(const Graph& graph, double stretch) {
  const Spanner spanner = tight_spanner(graph, stretch);
  return {spanner, simplify(graph), stretch, spanner.stretch};
}

inline std::unique_ptr<const Instance> instance_of(const Input& input, double stretch) {
  const Spanner spanner = tight_spanner(input, stretch);
  if (const auto* graph = std::get_if<Graph>(&input))
    return std::make_unique<GraphInstance>(spanner, simplify(*graph), stretch, spanner.stretch);
  return std::make_unique<PointInstance>(spanner, Ruler{input, {}}, stretch, spanner.stretch);
}

/// Settings that suit any instance.
inline HubSettings plain_hubs() { return {.tried_sites = 4, .reach = 1.3, .put_off_share = 0.25}; }

inline CompleteCover cover_by_hubs(const Instance& instance) {
  const Options options{.stretch = instance.stretch};
  return CoverSteps{instance, plain_hubs(), options}.by_hubs();
}

inline Forest lightest_tree(const Instance& instance) {
  Forest tree;
  tree.add(instance.lightest_forest);
  return tree;
}

/// By Dijkstra.
inline Matrix distances_along(const Instance& instance, const Forest& forest) {
  Graph tree{instance.size()};
  for (const int edge : forest.edges()) tree.edges.push_back(instance.edges()[edge]);
  return all_distances(tree);
}

/// The number of the edge between two of the instance's vertices.
inline int edge_between(const Instance& instance, Vertex u, Vertex v) {
  return std::ranges::find(instance.spanner[u], v, &Arc::head)->edge;
}

/// The input's distances, between the instance's vertices.
inline Matrix distances_in(const Instance& instance, const Input& input) {
  const Matrix truth = input_distances(input);
  const std::vector<Vertex>& given = instance.contracted.members;
  Matrix distances(given.size());
  for (Vertex u = 0; u < instance.size(); ++u) {
    for (const Vertex v : given) distances[u].push_back(truth[given[u]][v]);
  }
  return distances;
}

/// Calls `visit(u, v)`.
template <class F>
void for_each_pair(const ClusterTree& tree, const Demand& demand, const F& visit) {
  for (Vertex u = tree[demand.owner].first; tree[demand.owner].holds(u); ++u) {
    for (Vertex v = tree[demand.partner].first; tree[demand.partner].holds(v); ++v) visit(u, v);
  }
}

inline std::vector<Demand> all_demands(const Instance& instance, double separation) {
  return Frontier{instance, separation, all_pairs(instance.clusters)}.release(
      0, no_limit, [](auto /*batch*/) {}, [] {});
}

inline PairSet ends_of(std::span<const Pair> pairs) {
  PairSet ends;
  for (const Pair& pair : pairs) ends.insert(std::minmax(pair.u, pair.v));
  return ends;
}

/// The pairs whose best tree has a stretch above `stretch`, by Dijkstra in each.
inline PairSet pairs_above(double stretch, const Instance& instance, const Matrix& truth,
                           std::span<const Forest> trees) {
  Matrix best(instance.size(), Row(instance.size(), unreachable));
  for (const Forest& forest : trees) {
    const Matrix own = distances_along(instance, forest);
    for (Vertex u = 0; u < instance.size(); ++u)
      std::ranges::transform(best[u], own[u], best[u].begin(), std::ranges::min);
  }
  PairSet pairs;
  const std::vector<Vertex>& given = instance.contracted.members;
  for (Vertex u = 0; u < instance.size(); ++u) {
    for (Vertex v = u + 1; v < instance.size(); ++v) {
      if (best[u][v] > stretch * truth[given[u]][given[v]]) pairs.emplace(u, v);
    }
  }
  return pairs;
}

}  // namespace spancover::test
