#include "graph/shape.hpp"

#include <spancover/detail/margins.hpp>

#include "core/parallel.hpp"
#include "core/random.hpp"
#include "graph/two_sided_search.hpp"

namespace spancover {

std::vector<int> degrees_of(const Graph& graph) {
  std::vector<int> degrees(graph.vertex_count);
  for (const Edge& edge : graph.edges) {
    ++degrees[edge.u];
    ++degrees[edge.v];
  }
  return degrees;
}

std::vector<char> find_hanging_vertices(const Graph& graph) {
  std::vector<int> degrees = degrees_of(graph);
  std::vector<Vertex> neighbours(graph.vertex_count);  // The exclusive or of those that are left.
  for (const Edge& edge : graph.edges) {
    neighbours[edge.u] ^= edge.v;
    neighbours[edge.v] ^= edge.u;
  }
  std::vector<char> is_hanging(graph.vertex_count);
  for (Vertex start = 0; start < graph.vertex_count; ++start) {
    for (Vertex leaf = start; degrees[leaf] == 1; leaf = neighbours[leaf]) {
      is_hanging[leaf] = 1;
      degrees[leaf] = 0;
      --degrees[neighbours[leaf]];
      neighbours[neighbours[leaf]] ^= leaf;
    }
  }
  return is_hanging;
}

Graph without_bypassed_edges(Graph graph, const Graph& spanner, const Reporter& report) {
  const std::vector<char> is_hanging = find_hanging_vertices(spanner);
  if (spanner.edges.size() == graph.edges.size() || std::ranges::count(is_hanging, 1) == 0)
    return graph;
  std::vector<Edge> by_weight = spanner.edges;
  std::ranges::sort(by_weight, is_lighter);
  ArcLists lists{graph.vertex_count};
  for (const Edge& edge : by_weight) lists.add(edge);
  TwoSidedSearch search{graph.vertex_count};
  const double shorter = 1 - margin::certificate(graph.vertex_count);
  int searches = 0;
  std::erase_if(graph.edges, [&](const Edge& edge) {
    if (is_hanging[edge.u] == 0 && is_hanging[edge.v] == 0) return false;
    if (++searches % 64 == 0) report("spanner", 1);
    return search.run(lists, edge, std::nextafter(shorter * edge.weight, -infinity));
  });
  return graph;
}

Graph with_hanging_trees_shrunk(Graph graph, std::span<const char> is_hanging) {
  for (Edge& edge : graph.edges) {
    if (is_hanging[edge.u] != 0 || is_hanging[edge.v] != 0) edge.weight = 0;
  }
  return graph;
}

bool is_far_from_doubling(const Graph& graph) {
  constexpr int centre_count = 7;
  constexpr int largest_ball = 8192;
  constexpr double most_growth = 20;  // In space it is 8.
  if (graph.edges.empty()) return false;
  const Adjacency lists{graph};
  std::array<double, centre_count> growths{};
  side_by_side(centre_count, [&](int i) {
    Search search{graph.vertex_count};
    search.start(Random(0, i).below(graph.vertex_count));
    std::vector<double> distances;
    while (count_of(distances) < std::min(largest_ball, graph.vertex_count / 2 + 1)) {
      const Vertex at = search.step(lists);
      if (at == no_vertex) break;
      distances.push_back(search.distance(at));
    }
    const auto inner =
        std::ranges::upper_bound(distances, distances.back() / 2) - distances.begin();
    growths[i] = count_of(distances) / static_cast<double>(inner);
  });
  std::ranges::sort(growths);
  return growths[centre_count / 2] > most_growth;
}

std::vector<Vertex> find_apexes(const Graph& graph) {
  constexpr int most_apexes = 16;
  const std::vector<int> degrees = degrees_of(graph);
  const double mean = 2.0 * count_of(graph.edges) / graph.vertex_count;
  const double least = std::max(4 * mean, 0.5 * graph.vertex_count / most_apexes);
  std::vector<Vertex> apexes = numbers_below(graph.vertex_count);
  std::erase_if(apexes, [&](Vertex vertex) { return degrees[vertex] <= least; });
  if (count_of(apexes) > most_apexes) apexes.clear();
  return apexes;
}

}  // namespace spancover
