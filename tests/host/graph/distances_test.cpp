#include "graph/elimination.hpp"
#include "graph/flood.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

std::vector<Named<Graph>> graphs_of_every_density() {
  return {{"grid", grid_graph(16)},           {"path", path_graph(300)},
          {"cycle", cycle_graph(101)},        {"star", exponential_star(120, 3)},
          {"roads", geometric_graph(400, 1)}, {"dense", random_graph(90, 1500, 2)},
          {"messy", simplify(messy_graph())}};
}

bool is_about(double found, double truth) {
  return found <= truth * rounding && truth <= found * rounding;
}

}  // namespace

TEST_CASE("elimination keeps every distance") {
  for (const auto& [name, graph] : graphs_of_every_density()) {
    CAPTURE(name);
    const Elimination eliminated{graph.vertex_count, graph.edges};
    GraphDistances distance{eliminated};
    const Matrix truth = all_distances(graph);
    int wrong = 0;
    for (Vertex u = 0; u < graph.vertex_count; ++u) {
      // Starting in the middle stops and resumes the search.
      for (Vertex i = 0; i < graph.vertex_count; ++i) {
        const Vertex v = (u + i) % graph.vertex_count;
        wrong += is_about(distance(u, v), truth[u][v]) ? 0 : 1;
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("a flood finds the shortest paths within its bound, whatever its step") {
  const double step = GENERATE(1e-9, 0.05, 1e99);
  const auto admits = [](Vertex vertex) { return vertex % 11 != 7; };
  for (const auto& [name, graph] : graphs_of_every_density()) {
    Graph admitted = graph;
    std::erase_if(admitted.edges,
                  [&](const Edge& edge) { return !admits(edge.u) || !admits(edge.v); });
    const Adjacency lists{graph};
    Flood flood{lists, step};
    for (const Vertex source : {0, 3, 1}) {
      CAPTURE(name, step, source);
      const Row truth = distances_from(admitted, source);
      Row sorted = truth;
      std::erase(sorted, unreachable);
      std::ranges::sort(sorted);
      const double bound = sorted[sorted.size() * 2 / 3] * 1.0001 + 1e-30;
      flood.run(source, bound, admits);
      std::vector<Vertex> expected = numbers_below(graph.vertex_count);
      std::erase_if(expected, [&](Vertex vertex) { return truth[vertex] >= bound; });
      REQUIRE(std::ranges::equal(flood.reached(), expected));
      CHECK(std::ranges::all_of(expected, [&](Vertex vertex) {
        if (vertex == source) return flood.parent(vertex) == no_vertex;
        const double step_back = graph.edges[flood.parent_edge(vertex)].weight;
        return flood.distance(vertex) == truth[vertex] &&
               flood.distance(flood.parent(vertex)) + step_back == truth[vertex];
      }));
    }
  }
}

TEST_CASE("a flood that may fork only so many ways keeps the longest arcs and the shortest") {
  constexpr int spokes = 30;
  Graph wheel{spokes + 1};
  for (Vertex rim = 1; rim <= spokes; ++rim) {
    wheel.edges.push_back({0, rim, 100.0 + rim});
    if (rim > 1) wheel.edges.push_back({rim - 1, rim, 50});
  }
  const Adjacency lists{wheel};
  Flood flood{lists, 1};
  flood.run(0, unreachable, [](Vertex /*any*/) { return true; }, 10);
  std::vector<Vertex> children = numbers_below(spokes + 1);
  std::erase_if(children, [&](Vertex vertex) { return flood.parent(vertex) != 0; });
  CHECK(children == std::vector<Vertex>{1, 7, 13, 19, 25, 26, 27, 28, 29, 30});
  CHECK(flood.reached().size() == spokes + 1);
  CHECK(flood.distance(9) == 107 + 2 * 50);
}

}  // namespace spancover::test
