#include "graph/adjacency.hpp"

#include <algorithm>
#include <numeric>
#include <spancover/detail/huge_pages.hpp>
#include <spancover/error.hpp>
#include <tuple>

namespace spancover {

Adjacency::Adjacency(Vertex vertex_count, std::span<const Edge> edges)
    : starts_(static_cast<std::size_t>(vertex_count) + 1) {
  if (edges.size() > std::numeric_limits<int>::max()) {
    throw ResourceError{"a graph can have at most 2,147,483,647 edges"};
  }
  for (const Edge& edge : edges) {
    ++starts_[edge.u];
    ++starts_[edge.v];
  }
  std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
  detail::reserve_in_huge_pages(arcs_, 2 * edges.size());
  arcs_.resize(2 * edges.size());
  for (int i = count_of(edges) - 1; i >= 0; --i) {
    arcs_[--starts_[edges[i].u]] = {edges[i].v, i, edges[i].weight};
    arcs_[--starts_[edges[i].v]] = {edges[i].u, i, edges[i].weight};
  }
}

bool is_lighter(const Edge& a, const Edge& b) {
  return std::tie(a.weight, a.u, a.v) < std::tie(b.weight, b.u, b.v);
}

bool is_simple(const Graph& graph) {
  const int id_count = count_of(graph.ids.list()) + count_of(graph.ids.names());
  const auto is_valid = [&](const Edge& edge) {
    return edge.u >= 0 && edge.u < edge.v && edge.v < graph.vertex_count && edge.weight >= 0 &&
           edge.weight <= largest_weight;
  };
  const auto is_out_of_order = [](const Edge& a, const Edge& b) {
    return std::tie(a.u, a.v) >= std::tie(b.u, b.v);
  };
  const bool is_plain =
      graph.vertex_count >= 0 && (id_count == 0 || id_count == graph.vertex_count) &&
      std::ranges::all_of(graph.edges, is_valid) &&
      std::ranges::adjacent_find(graph.edges, is_out_of_order) == graph.edges.end();
  return is_plain || simplify(graph).edges == graph.edges;
}

int find_edge(std::span<const Edge> edges, Vertex u, Vertex v) {
  const auto ends = [](const Edge& edge) { return std::pair{edge.u, edge.v}; };
  const std::pair wanted{std::min(u, v), std::max(u, v)};
  const auto found = std::ranges::lower_bound(edges, wanted, {}, ends);
  return found != edges.end() && ends(*found) == wanted ? static_cast<int>(found - edges.begin())
                                                        : -1;
}

void sort_edges(std::vector<Edge>& edges) {
  const auto is_before = [](const Edge& a, const Edge& b) {
    return std::tie(a.u, a.v, a.weight) < std::tie(b.u, b.v, b.weight);
  };
  Vertex last = 0;
  for (Edge& edge : edges) {
    if (edge.u > edge.v) std::swap(edge.u, edge.v);
    last = std::max(last, edge.u);
  }
  if (std::ranges::is_sorted(edges, is_before)) return;
  // By counting, and then within each vertex.
  std::vector<std::size_t> places(last + std::size_t{2});
  for (const Edge& edge : edges) ++places[edge.u];
  std::inclusive_scan(places.begin(), places.end(), places.begin());
  std::vector<Edge> sorted;
  detail::reserve_in_huge_pages(sorted, edges.size());
  sorted.resize(edges.size());
  for (const Edge& edge : edges) sorted[--places[edge.u]] = edge;
  for (Vertex u = 0; u <= last; ++u)
    std::sort(sorted.data() + places[u], sorted.data() + places[u + 1], is_before);
  edges = std::move(sorted);
}

}  // namespace spancover
