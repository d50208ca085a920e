#include <thread>

#include "core/random.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

bool agrees(double found, double expected) {
  return found == expected ||
         (std::isfinite(expected) && std::abs(found - expected) <= 1e-9 * expected);
}

int wrong_distances(const TreeCover& cover, int step) {
  const DistanceOracle oracle{cover};
  const Matrix expected = cover_distances(cover, input_distances(cover.input()));
  int wrong = 0;
  for (Vertex u = 0; u < cover.vertex_count(); u += step) {
    for (Vertex v = 0; v < cover.vertex_count(); ++v)
      wrong += agrees(oracle.distance(u, v), expected[u][v]) ? 0 : 1;
  }
  return wrong;
}

}  // namespace

TEST_CASE("the oracle gives the least distance over the trees") {
  for (const auto& [name, points] : awkward_points()) {
    CAPTURE(name);
    CHECK(wrong_distances(build_tree_cover(points), 7) == 0);
  }
  CHECK(wrong_distances(build_tree_cover(messy_graph()), 1) == 0);
  const TreeCover many = build_tree_cover(cloud(500, 3, 1), {.stretch = 1.05});
  CHECK(many.size() > 64);
  CHECK(wrong_distances(many, 1) == 0);
}

TEST_CASE("the oracle is right on the spiral, where depths cancel") {
  CHECK(wrong_distances(build_tree_cover(spiral(4000)), 13) == 0);
  // Rooted at its heavy end, this path loses every digit of its light end.
  Graph path{300};
  std::vector<Vertex> parents{no_vertex};
  for (Vertex v = 1; v < 300; ++v) {
    path.edges.push_back({v - 1, v, std::pow(0.4, v)});
    parents.push_back(v - 1);
  }
  CHECK(wrong_distances({path, {path}, 2, parents}, 1) == 0);
}

TEST_CASE("whole weights give exact distances, with an index and without") {
  Graph graph = geometric_graph(700, 1);
  for (Edge& edge : graph.edges) edge.weight = std::ceil(1e5 * edge.weight);
  const TreeCover cover = build_tree_cover(graph);
  const Matrix expected = cover_distances(cover, input_distances(graph));
  CHECK(DistanceOracle{cover}.distances_from(5) == expected[5]);
  for (Vertex v = 0; v < 700; v += 9) CHECK(find_path(cover, 5, v).distance == expected[5][v]);
}

TEST_CASE("the oracle's path lies in the tree that it names") {
  const TreeCover cover = build_tree_cover(messy_graph());
  const DistanceOracle oracle{cover};
  int apart = 0;
  for (Vertex u = 0; u < cover.vertex_count(); u += 3) {
    for (Vertex v = 0; v < cover.vertex_count(); ++v) {
      const auto [distance, tree] = oracle.query(u, v);
      const std::vector<Vertex> path = oracle.path(u, v);
      apart += path.empty() ? 1 : 0;
      REQUIRE(path.empty() == (distance == unreachable));
      if (path.empty()) continue;
      REQUIRE(std::pair{path.front(), path.back()} == std::pair{u, v});
      REQUIRE(agrees(walk_length(cover.tree(tree), path), distance));
    }
  }
  CHECK(apart > 0);
  CHECK_REFUSES(InputError, oracle.distance(0, 120), "no vertex 120");
  CHECK_REFUSES(InputError, oracle.path(-1, 0), "no vertex -1");
}

TEST_CASE("batches and threads agree with single queries, in 14 bytes for each vertex and tree") {
  const TreeCover cover = build_tree_cover(cloud(3000, 2, 1));
  const DistanceOracle oracle{cover};
  CHECK(oracle.bytes() <= 14 * cover.parents().size());
  Random random{1};
  std::vector<Vertex> us;
  std::vector<Vertex> vs;
  Row expected;
  for (int i = 0; i < 5000; ++i) {
    expected.push_back(
        oracle.distance(us.emplace_back(random.below(3000)), vs.emplace_back(random.below(3000))));
  }
  Matrix found(4);
  {
    std::vector<std::jthread> threads;
    for (Row& row : found) threads.emplace_back([&] { row = oracle.distances(us, vs); });
  }
  CHECK((found == Matrix(4, expected)));
}

}  // namespace spancover::test
