#include "demands/pair_check.hpp"

#include "core/random.hpp"
#include "cover/stages.hpp"
#include "demands/apexes.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

/// So long that clusters of every size lie far apart.
Graph uneven_loop(Vertex count) {
  Random random{3};
  Graph graph{count};
  for (Vertex u = 0; u < count; ++u) {
    graph.edges.push_back({u, (u + 1) % count, 1 + random.unit()});
    graph.edges.push_back({u, (u + 2) % count, 2 + 2 * random.unit()});
  }
  return graph;
}

Graph wheel(Vertex spokes, double rim) {
  Random random{4};
  Graph graph{spokes + 1};
  for (Vertex u = 0; u < spokes; ++u) {
    graph.edges.push_back({u, spokes, 1 + rim * random.unit()});
    graph.edges.push_back({u, (u + 1) % spokes, rim * (1 + random.unit())});
  }
  return graph;
}

Instance with_apex(const Graph& graph) {
  Instance instance = instance_of(graph, 1.25);
  instance.apexes = {instance.core.class_of[graph.vertex_count - 1]};
  return instance;
}

/// Whether the pairs' weights are from this share of their distances up to those.
bool are_about_distances(std::span<const Edge> pairs, double share, const Instance& instance,
                         const Matrix& truth) {
  return std::ranges::all_of(pairs, [&](const Edge& pair) {
    const double distance = truth[instance.core.members[pair.u]][instance.core.members[pair.v]];
    return pair.weight <= distance * rounding && pair.weight >= share * distance;
  });
}

}  // namespace

TEST_CASE("a check of all pairs finds just those that no tree serves") {
  for (const Graph& graph : {geometric_graph(500, 1), grid_graph(15), messy_graph()}) {
    const Matrix truth = input_distances(graph);
    Instance instance = instance_of(graph, 1.1);
    std::vector<Forest> trees = choose_trees(instance, {.stretch = 1.1}, Reporter{{}});
    trees.resize(trees.size() / 2);
    PairCheck check{instance};
    const std::vector<Edge> found = check.run(trees, [](double) {});
    CHECK(check.is_complete());
    REQUIRE(!found.empty());
    CHECK(
        std::ranges::includes(ends_of(found), pairs_above(1.1 * rounding, instance, truth, trees)));
    CHECK(std::ranges::includes(pairs_above(1.0999, instance, truth, trees), ends_of(found)));
    CHECK(are_about_distances(found, 0.99, instance, truth));
  }
}

TEST_CASE("a check that takes far clusters as one source misses no pair") {
  const Graph graph = uneven_loop(1400);
  const Matrix truth = input_distances(graph);
  Instance instance = instance_of(graph, 2);
  std::vector<Forest> trees = choose_trees(instance, {.stretch = 2}, Reporter{{}});
  trees.resize(1);
  PairCheck check{instance};
  const std::vector<Edge> found = check.run(trees, [](double) {});
  CHECK(check.is_complete());
  CHECK(ends_of(found).size() == found.size());
  CHECK(std::ranges::includes(ends_of(found), pairs_above(2 * rounding, instance, truth, trees)));
  CHECK(std::ranges::includes(pairs_above(2 / 1.25, instance, truth, trees), ends_of(found)));
  CHECK(are_about_distances(found, 1 / 1.25, instance, truth));
  CHECK(!are_about_distances(found, 0.95, instance, truth));
}

TEST_CASE("the pairs that an apex does not serve are found without a search through it") {
  for (const double rim : {1.0, 0.1}) {
    const Graph graph = wheel(300, rim);
    const Matrix truth = input_distances(graph);
    const Instance instance = with_apex(graph);
    const ApexTrees apexes{instance};
    const std::vector<Edge> found = apexes.doubtful_pairs().value_or(std::vector<Edge>{});
    const PairSet unserved = pairs_above(1.25 * rounding, instance, truth, apexes.trees());
    CHECK(!unserved.empty());
    CHECK(std::ranges::includes(ends_of(found), unserved));
    CHECK(found.size() < 2 * unserved.size());
    CHECK(are_about_distances(found, 0.9, instance, truth));
  }
  const Instance fine = with_apex(wheel(1200, 1e-4));
  CHECK(!ApexTrees{fine}.doubtful_pairs());
}

TEST_CASE("a check that finds too many pairs keeps more of them each time") {
  const Graph graph = geometric_graph(1200, 2);
  const Instance instance = instance_of(graph, 1.05);
  std::vector<Forest> trees(1);
  trees[0].add(instance.lightest_forest);
  PairCheck check{instance};
  PairSet found = ends_of(check.run(trees, [](double) {}));
  CHECK(!check.is_complete());
  found.merge(ends_of(check.run(trees, [](double) {})));
  CHECK(check.is_complete());
  CHECK(std::ranges::includes(
      found, pairs_above(1.05 * rounding, instance, input_distances(graph), trees)));
}

}  // namespace spancover::test
