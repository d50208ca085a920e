#include "proof/pair_check.hpp"

#include "core/random.hpp"
#include "hubs/hub_trees.hpp"
#include "proof/apexes.hpp"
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

std::vector<Vertex> last_vertex(const Instance& instance, const Graph& graph) {
  return {instance.contracted.class_of[graph.vertex_count - 1]};
}

/// Whether what the pairs give is from this share of their distances up to those.
bool are_about_distances(std::span<const Pair> pairs, double share, const Instance& instance,
                         const Matrix& truth) {
  const std::vector<Vertex>& given = instance.contracted.members;
  return std::ranges::all_of(pairs, [&](const Pair& pair) {
    const double distance = truth[given[pair.u]][given[pair.v]];
    return pair.distance <= distance * rounding && pair.distance >= share * distance;
  });
}

/// For trees that fail so few pairs that one pass keeps them all.
std::vector<Pair> check_once(const GraphInstance& instance, std::span<const Forest> trees) {
  const PartialCover checked = PairCheck{instance, 0.25, [](double, int) {}}.run(
      {trees.begin(), trees.end()}, [](GrowingCover&) { FAIL("there is a second pass"); });
  return {checked.open().begin(), checked.open().end()};
}

}  // namespace

TEST_CASE("a check of all pairs finds just those that no tree serves") {
  for (const Graph& graph : {geometric_graph(500, 1), grid_graph(15), messy_graph()}) {
    const Matrix truth = input_distances(graph);
    const GraphInstance instance = graph_instance(graph, 1.1);
    const CompleteCover cover = cover_by_hubs(instance);
    const auto trees = cover.trees().first(cover.size() / 2);
    const std::vector<Pair> found = check_once(instance, trees);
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
  const GraphInstance instance = graph_instance(graph, 2);
  const CompleteCover cover = cover_by_hubs(instance);
  const auto trees = cover.trees().first(1);
  const std::vector<Pair> found = check_once(instance, trees);
  CHECK(ends_of(found).size() == found.size());
  CHECK(std::ranges::includes(ends_of(found), pairs_above(2 * rounding, instance, truth, trees)));
  CHECK(std::ranges::includes(pairs_above(2 / 1.25, instance, truth, trees), ends_of(found)));
  CHECK(are_about_distances(found, 1 / 1.25, instance, truth));
  CHECK(!are_about_distances(found, 0.95, instance, truth));
}

// Whole numbers have 30 bits for the tree's height, and the stem takes most of them.
TEST_CASE("a check finds a pair that is a hair over the stretch") {
  Random random{1};
  for (int trial = 0; trial < 200; ++trial) {
    const double first = 1 + random.unit();
    const double second = 1 + random.unit();
    const double across = (first + second) / (1.25 * (1 + 1e-14));
    const Graph kite{4, {{0, 1, 1e4}, {1, 2, first}, {1, 3, second}, {2, 3, across}}};
    const GraphInstance instance{kite, kite, 1.25, 1};
    const std::vector<Vertex>& own = instance.contracted.class_of;
    Forest star;
    for (const Vertex leaf : {0, 2, 3}) star.add(edge_between(instance, own[1], own[leaf]));
    CAPTURE(trial);
    CHECK(ends_of(check_once(instance, {&star, 1})) == PairSet{std::minmax(own[2], own[3])});
  }
}

TEST_CASE("the pairs that an apex does not serve are found without a search through it") {
  for (const double rim : {1.0, 0.1}) {
    const Graph graph = wheel_graph(300, rim);
    const Matrix truth = input_distances(graph);
    const GraphInstance instance = graph_instance(graph, 1.25);
    const std::optional<PartialCover> cover =
        ApexTrees{instance, last_vertex(instance, graph)}.cover();
    REQUIRE(cover);
    const PairSet unserved = pairs_above(1.25 * rounding, instance, truth, cover->trees());
    CHECK(!unserved.empty());
    CHECK(std::ranges::includes(ends_of(cover->open()), unserved));
    CHECK(cover->open().size() < 2 * unserved.size());
    CHECK(are_about_distances(cover->open(), 0.9, instance, truth));
  }
  const Graph fine = wheel_graph(1200, 1e-4);
  const GraphInstance instance = graph_instance(fine, 1.25);
  CHECK(!ApexTrees{instance, last_vertex(instance, fine)}.cover());
}

// By the spanner, the way through the apex is 2 over 1.8. By the input, it is 2 over 1.55.
TEST_CASE("an apex is held to the input's distances, and not to the spanner's") {
  const Graph spanner{4, {{0, 1, 0.9}, {0, 3, 1}, {1, 2, 0.9}, {1, 3, 1}, {2, 3, 1}}};
  Graph input = spanner;
  input.edges.push_back({0, 2, 1.55});
  const GraphInstance instance{spanner, simplify(input), 1.25, 1.2};
  const std::vector<Vertex>& own = instance.contracted.class_of;
  const PartialCover cover = ApexTrees{instance, last_vertex(instance, input)}.cover().value();
  CHECK(ends_of(cover.open()).contains(std::minmax(own[0], own[2])));
  CHECK(are_about_distances(cover.open(), 0.8, instance, input_distances(input)));
}

TEST_CASE("a check that finds too many pairs has a sample served, and goes on") {
  const Graph graph = geometric_graph(1200, 2);
  const GraphInstance instance = graph_instance(graph, 1.05);
  const auto check = [&](const std::function<void(GrowingCover&)>& close) {
    return PairCheck{instance, 0.25, [](double, int) {}}.run({lightest_tree(instance)}, close);
  };
  int samples = 0;
  const PartialCover cover = check([&](GrowingCover& sample) {
    ++samples;
    add_hub_trees(sample, plain_hubs(), {}, Reporter{{}});
  });
  CHECK(samples == 1);
  const PairSet unserved =
      pairs_above(1.05 * rounding, instance, input_distances(graph), cover.trees());
  CHECK(!unserved.empty());
  CHECK(std::ranges::includes(ends_of(cover.open()), unserved));
  CHECK_REFUSES(Error, check([](GrowingCover&) {}), "all pairs are closed");
}

}  // namespace spancover::test
