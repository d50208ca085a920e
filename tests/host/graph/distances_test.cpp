#include <spancover/spanner.hpp>

#include "core/random.hpp"
#include "graph/ancestor_depths.hpp"
#include "graph/bundle.hpp"
#include "graph/elimination.hpp"
#include "graph/flood.hpp"
#include "graph/search.hpp"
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

/// Calls `check(length, truth)` for sources and centres that are neighbours, or lie anywhere.
/// Targets start near the sources, so that the bundle stops and goes on.
template <class Lengths, class F>
void try_bundles(const Graph& graph, Lengths lengths, const F& check) {
  const Elimination eliminated{graph.vertex_count, graph.edges};
  const Matrix truth = all_distances(graph);
  Bundle<Lengths> bundle{eliminated, lengths};
  Random random{1};
  for (int round = 0; round < 30; ++round) {
    const Vertex first = random.below(graph.vertex_count);
    if (round % 3 == 0) bundle.centre_on(first);
    std::vector<Range> sources(1 + random.below(Bundle<Lengths>::width));
    for (Range& source : sources) {
      const int spread = round % 2 == 0 ? 4 : graph.vertex_count;
      source.first = (first + random.below(spread)) % graph.vertex_count;
      source.end = std::min(graph.vertex_count, source.first + 1 + random.below(1 + round % 5));
    }
    bundle.start(sources);
    for (Vertex i = 0; i < graph.vertex_count; ++i) {
      const Vertex target = (first + i) % graph.vertex_count;
      for (int lane = 0; lane < count_of(sources); ++lane) {
        const auto own =
            std::span{truth[target]}.subspan(sources[lane].first, sources[lane].size());
        check(bundle[target][lane], std::ranges::min(own));
      }
    }
  }
}

/// Two large components, of which elimination leaves nearly all.
Graph two_thick_rings(int size) {
  Random random{2};
  Graph graph{2 * size};
  for (Vertex u = 0; u < graph.vertex_count; ++u) {
    for (int step = 1; step <= 7; ++step)
      graph.edges.push_back({u, u / size * size + (u + step) % size, step + 3 * random.unit()});
  }
  return simplify(graph);
}

}  // namespace

TEST_CASE("a bundle finds every distance, wherever its centre is") {
  auto graphs = graphs_of_every_density();
  graphs.push_back({"rings", two_thick_rings(300)});
  for (const auto& [name, graph] : graphs) {
    CAPTURE(name);
    int wrong = 0;
    try_bundles(graph, ExactLengths{},
                [&](double found, double truth) { wrong += is_about(found, truth) ? 0 : 1; });
    const double scale = 4.0 * WholeLengths::longest / total_weight(graph);
    try_bundles(graph, WholeLengths{scale}, [&](double found, double truth) {
      const double scaled = std::min<double>(scale * truth, WholeLengths::longest);
      wrong += found <= scaled * rounding && found >= scaled - graph.vertex_count ? 0 : 1;
    });
    CHECK(wrong == 0);
  }
}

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

TEST_CASE("an index of ancestors gives the shallowest parent between two places") {
  Random random{1};
  std::vector<int> depths;
  int wrong = 0;
  for (const int size : {2, 16, 17, 50, 700}) {
    while (count_of(depths) < size) depths.push_back(random.below(300));
    const AncestorDepths index{depths};
    for (int first = 0; first < size; ++first) {
      for (int last = first + 1, least = 300; last < size; ++last) {
        least = std::min(least, depths[last]);
        constexpr int bits = AncestorDepths<int>::block_bits;
        const int bound = index.minima().between(first >> bits, last >> bits);
        wrong += index.shared(first, last) == least && bound >= least ? 0 : 1;
      }
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("a flood finds the shortest paths within its bound, and rounds them up") {
  for (const auto& [name, graph] : graphs_of_every_density()) {
    const GrowingAdjacency lists{graph};
    Flood flood{lists};
    for (const Vertex source : {0, 3, 1}) {
      CAPTURE(name, source);
      const Row truth = distances_from(graph, source);
      Row sorted = truth;
      std::erase(sorted, unreachable);
      std::ranges::sort(sorted);
      const double bound = sorted[sorted.size() * 2 / 3] * 1.0001 + 1e-30;
      flood.run(source, bound);
      std::vector<Vertex> expected = numbers_below(graph.vertex_count);
      std::erase_if(expected, [&](Vertex vertex) { return truth[vertex] >= bound; });
      REQUIRE(std::ranges::equal(flood.reached(), expected));
      CHECK(std::ranges::all_of(expected, [&](Vertex vertex) {
        if (vertex == source) return flood.parent(vertex) == no_vertex;
        const long double step_back = graph.edges[flood.parent_edge(vertex)].weight;
        return flood.distance(vertex) <= truth[vertex] * rounding + 1e-300 &&
               flood.distance(flood.parent(vertex)) + step_back <= flood.distance(vertex);
      }));
    }
  }
}

TEST_CASE("a flood that weighs depth less is lighter, and its paths are longer by that at most") {
  const Spanner spanner = build_spanner(cloud(2000, 2, 1), {.stretch = 1.1});
  const GrowingAdjacency lists{spanner};
  const Row truth = distances_from(spanner, 7);
  Flood flood{lists};
  double heavier = unreachable;
  for (const double depth_weight : {1.0, 0.93, 0.5}) {
    CAPTURE(depth_weight);
    flood.run(7, 100, {.depth_weight = depth_weight});
    REQUIRE(flood.reached().size() == 2000);
    double weight = 0;
    CHECK(std::ranges::all_of(flood.reached(), [&](Vertex vertex) {
      if (vertex == 7) return true;
      const double step_back = spanner.edges[flood.parent_edge(vertex)].weight;
      weight += step_back;
      return flood.distance(vertex) * depth_weight <= truth[vertex] * rounding &&
             flood.distance(flood.parent(vertex)) + step_back <= flood.distance(vertex) &&
             flood.distances()[flood.place(vertex)] == flood.distance(vertex);
    }));
    CHECK(weight < 0.97 * std::exchange(heavier, weight));
  }
}

TEST_CASE("a search in pages finds what one in a vector does, run after run") {
  const Graph grid = grid_graph(40);
  const Adjacency lists{grid};
  LocalSearch search{grid.vertex_count};
  for (const Vertex source : {0, 1599, 820, 0}) {
    search.start(source);
    search.finish(lists, 9);
    const Row truth = distances_from(grid, source);
    CHECK(std::ranges::all_of(numbers_below(grid.vertex_count), [&](Vertex vertex) {
      return search.distance(vertex) == (truth[vertex] <= 9 ? truth[vertex] : unreachable);
    }));
  }
}

TEST_CASE("a flood that may fork only so many ways keeps the longest arcs and the shortest") {
  constexpr int spokes = 30;
  Graph wheel{spokes + 1};
  for (Vertex rim = 1; rim <= spokes; ++rim) {
    wheel.edges.push_back({0, rim, std::pow(1.2, rim)});
    if (rim > 1) wheel.edges.push_back({rim - 1, rim, 500});
  }
  const GrowingAdjacency lists{wheel};
  Flood flood{lists};
  flood.run(0, 1e4, {.most_children = 10});
  std::vector<Vertex> children = numbers_below(spokes + 1);
  std::erase_if(children, [&](Vertex vertex) { return flood.parent(vertex) != 0; });
  CHECK(children == std::vector<Vertex>{1, 7, 13, 19, 25, 26, 27, 28, 29, 30});
  CHECK(flood.reached().size() == spokes + 1);
  CHECK(is_about(flood.distance(9), std::pow(1.2, 7) + 2 * 500));
}

}  // namespace spancover::test
