#include "graph/contraction.hpp"

#include <spancover/detail/scheduler.hpp>
#include <utility>

#include "graph/adjacency.hpp"
#include "graph/disjoint_sets.hpp"

namespace spancover {

Contraction contract_zero_edges(const Graph& graph, std::span<const Vertex> vertices) {
  Contraction result;
  DisjointSets sets{graph.vertex_count};
  for (int i = 0; i < count_of(graph.edges); ++i) {
    const Edge& edge = graph.edges[i];
    if (edge.weight == 0 && sets.join(edge.u, edge.v)) result.zero_forest.push_back(i);
  }
  result.class_of.assign(graph.vertex_count, no_vertex);
  for (const Vertex vertex : vertices) {
    Vertex& shared = result.class_of[sets.find(vertex)];
    if (shared == no_vertex) {
      shared = count_of(result.members);
      result.members.push_back(vertex);
    }
    result.class_of[vertex] = shared;
  }

  std::vector<std::pair<double, int>> by_weight;
  for (int i = 0; i < count_of(graph.edges); ++i) {
    const Edge& edge = graph.edges[i];
    if (result.class_of[edge.u] != result.class_of[edge.v]) by_weight.emplace_back(edge.weight, i);
  }
  parallel::sort(by_weight);
  result.graph.vertex_count = count_of(result.members);
  result.graph.edges.reserve(by_weight.size());
  result.origins.reserve(by_weight.size());
  for (const auto& [weight, place] : by_weight) {
    const Edge& edge = graph.edges[place];
    result.graph.edges.push_back({result.class_of[edge.u], result.class_of[edge.v], weight});
    result.origins.push_back(place);
  }
  return result;
}

void Contraction::reorder(std::span<const Vertex> order) {
  std::vector<Vertex> moved_to(order.size());
  const std::vector<Vertex> old_members = members;
  for (Vertex i = 0; i < count_of(order); ++i) {
    moved_to[order[i]] = i;
    members[i] = old_members[order[i]];
  }
  for (Vertex& own : class_of) own = own == no_vertex ? own : moved_to[own];
  for (Edge& edge : graph.edges) edge = {moved_to[edge.u], moved_to[edge.v], edge.weight};
}

std::vector<int> Contraction::sort_edges_by_vertex() {
  std::vector<int> next(graph.vertex_count + std::size_t{1});
  for (const Edge& edge : graph.edges) ++next[std::min(edge.u, edge.v)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  const std::vector<Edge> old_edges = graph.edges;
  const std::vector<int> old_origins = origins;
  std::vector<int> moved_to(old_edges.size());
  for (int i = 0; i < count_of(old_edges); ++i) {
    const int place = moved_to[i] = next[std::min(old_edges[i].u, old_edges[i].v)]++;
    graph.edges[place] = old_edges[i];
    origins[place] = old_origins[i];
  }
  return moved_to;
}

std::vector<Edge> Contraction::map(std::span<const Edge> edges) const {
  std::vector<Edge> mapped;
  for (const auto& [u, v, weight] : edges) {
    if (class_of[u] != class_of[v]) mapped.push_back({class_of[u], class_of[v], weight});
  }
  return mapped;
}

std::pair<Graph, std::vector<int>> Contraction::simple_graph() const {
  Graph simple = simplify(graph);
  std::vector<int> places(simple.edges.size());
  // Of parallel edges the lightest is written last.
  for (int i = count_of(graph.edges) - 1; i >= 0; --i) {
    places[find_edge(simple.edges, graph.edges[i].u, graph.edges[i].v)] = i;
  }
  return {std::move(simple), std::move(places)};
}

std::vector<int> Contraction::expand(std::span<const int> forest) const {
  std::vector<int> edges = zero_forest;
  edges.reserve(edges.size() + forest.size());
  for (const int edge : forest) edges.push_back(origins[edge]);
  return edges;
}

}  // namespace spancover
