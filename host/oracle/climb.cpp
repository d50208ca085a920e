#include <spancover/oracle.hpp>

#include "core/options.hpp"
#include "graph/adjacency.hpp"

namespace spancover {
namespace {

std::vector<Vertex> way_to_root(std::span<const Vertex> parents, Vertex vertex) {
  std::vector<Vertex> way;
  for (; vertex != no_vertex; vertex = parents[vertex]) way.push_back(vertex);
  return way;
}

}  // namespace

TreePath find_path(const TreeCover& cover, Vertex u, Vertex v) {
  require_vertex(u, cover.vertex_count());
  require_vertex(v, cover.vertex_count());
  const std::vector<Edge>& edges = cover.spanner().edges;
  TreePath best;
  for (int tree = 0; tree < cover.size(); ++tree) {
    std::vector<Vertex> path = way_to_root(cover.parents(tree), u);
    const std::vector<Vertex> back = way_to_root(cover.parents(tree), v);
    if (path.back() != back.back()) break;  // All the trees have the same components.
    const auto [own, other] = std::mismatch(path.rbegin(), path.rend(), back.rbegin(), back.rend());
    path.erase(own.base() + 1, path.end());
    path.insert(path.end(), other, back.rend());
    double distance = 0;
    for (int i = 1; i < count_of(path) && distance < best.distance; ++i) {
      distance += edges[find_edge(edges, path[i - 1], path[i])].weight;
    }
    if (distance < best.distance) best = {distance, tree, std::move(path)};
  }
  return best;
}

}  // namespace spancover
