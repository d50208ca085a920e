#include "verify/weights.hpp"

#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <spancover/error.hpp>

#include "graph/adjacency.hpp"
#include "space/ruler.hpp"

namespace spancover {
namespace {

/// Not finite if the input has no such edge.
std::function<double(Vertex, Vertex)> weights_of(const Input& input) {
  if (const auto* graph = graph_of(input)) {
    return [edges = simplify(*graph).edges](Vertex u, Vertex v) {
      const int place = find_edge(edges, u, v);
      return place < 0 ? infinity : edges[place].weight;
    };
  }
  const auto* points = std::get_if<Points>(&input);
  if (points == nullptr) return Ruler{input, {}};
  if (points->metric() == Metric::matrix) {
    return [points](Vertex u, Vertex v) { return points->row(u)[v]; };
  }
  return [points, ruler = Ruler{input, {}}](Vertex u, Vertex v) {
    return points->is_finite(u) && points->is_finite(v) ? ruler(u, v) : infinity;
  };
}

}  // namespace

Graph weigh_by_input(const Input& input, Graph graph) {
  if (graph.vertex_count != vertex_count(input)) {
    throw InputError{fmt::format("the edges are on {} vertices and the input has {}",
                                 graph.vertex_count, vertex_count(input))};
  }
  graph = simplify(std::move(graph));
  const auto weight_of = weights_of(input);
  const VertexIds ids = ids_of(input);
  for (Edge& edge : graph.edges) {
    edge.weight = weight_of(edge.u, edge.v);
    if (std::isfinite(edge.weight)) continue;
    throw InputError{fmt::format("the edge ({}, {}) is not one that the input allows",
                                 ids.of(edge.u), ids.of(edge.v))};
  }
  return graph;
}

void require_consistent(const Input& input, const Graph& spanner) {
  Vertex components = std::min(1, spanner.vertex_count);
  if (const auto* graph = graph_of(input)) components = component_count(*graph);
  const auto* points = std::get_if<Points>(&input);
  if (points != nullptr && points->metric() != Metric::geodesic) {
    Vertex unused = 0;
    for (Vertex v = 0; v < points->size(); ++v) unused += points->is_finite(v) ? 0 : 1;
    components = std::min(points->size(), unused + 1);
  }
  if (component_count(spanner) != components) {
    throw InputError{"the spanner does not join all that the input joins"};
  }
  const auto* custom = std::get_if<CustomMetric>(&input);
  if (custom != nullptr && !custom->distance) return;

  // Files of version 1 may have weights from sines of only 16 digits: nanometres on the Earth.
  const double noise = points != nullptr && points->metric() == Metric::great_circle ? 1e-8 : 0;
  const Graph weighed = weigh_by_input(input, spanner);
  for (std::size_t i = 0; i < weighed.edges.size(); ++i) {
    const auto [u, v, weight] = weighed.edges[i];
    if (std::abs(spanner.edges[i].weight - weight) <= 1e-10 * weight + noise) continue;
    throw InputError{fmt::format("the spanner's edge ({}, {}) weighs {} but the input gives {}", u,
                                 v, spanner.edges[i].weight, weight)};
  }
}

}  // namespace spancover
