#include "proof/audit.hpp"

#include <set>

#include "graph/flood.hpp"
#include "proof/certificate.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

/// Shortest paths from one vertex, both ways of holding them.
std::pair<ParentArcs, Forest> paths_from(const Instance& instance, Vertex root, double bound) {
  Flood flood{instance.spanner};
  flood.run(root, bound);
  std::pair<ParentArcs, Forest> paths{ParentArcs{instance.spanner}, Forest{}};
  for (const Vertex vertex : flood.reached()) {
    if (vertex == root) {
      paths.first.set_root(root);
      continue;
    }
    paths.first.set_parent_edge(vertex, flood.parent_edge(vertex));
    paths.second.add(flood.parent_edge(vertex));
  }
  return paths;
}

}  // namespace

TEST_CASE("an audit of a few pairs finds their last server, though their paths leave the region") {
  const Points points = cloud(900, 2, 1);
  const auto instance = instance_of(points, 1.25);
  const Matrix truth = distances_in(*instance, points);
  std::vector<ParentArcs> forests;
  std::vector<Matrix> along;
  for (Vertex root = 0; root < 900; root += 75) {
    auto [arcs, edges] = paths_from(*instance, root, root % 2 == 0 ? 10 : 0.5);
    forests.push_back(std::move(arcs));
    along.push_back(distances_along(*instance, edges));
  }
  const Certificate certificate{*instance};
  int served = 0;
  for (Vertex v = 10; v < 900; v += 7) {
    const Vertex u = v * v % 10;
    const Pair pair{u, v, truth[u][v]};
    const std::vector<Demand> demands = single_demands(instance->clusters, {&pair, 1});
    const std::span<const Demand> list{demands};
    int last = count_of(along) - 1;
    while (last >= 0 && along[last][u][v] > 1.25 * truth[u][v]) --last;
    CAPTURE(u, v);
    CHECK(find_servers(*instance, certificate, forests, {&list, 1}, [] {})[0][0] == last);
    served += last >= 0 ? 1 : 0;
  }
  CHECK(served > 60);
}

TEST_CASE("an audit of many pairs finds the last server of each, among several groups of forests") {
  constexpr int size = 1200;
  const Points points = cloud(size, 2, 2);
  const auto instance = instance_of(points, 1.25);
  const Matrix truth = distances_in(*instance, points);
  std::vector<Pair> pairs;
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = u + 1 + u % 300; v < size; v += 300) pairs.push_back({u, v, truth[u][v]});
  }
  const std::vector<Demand> demands = single_demands(instance->clusters, pairs);
  std::vector<ParentArcs> forests;
  std::vector<int> expected(demands.size(), -1);
  for (Vertex root = 0; root < size; root += 65) {
    auto [arcs, edges] = paths_from(*instance, root, root % 2 == 0 ? 10 : 0.5);
    const Matrix along = distances_along(*instance, edges);
    for (int i = 0; i < count_of(demands); ++i) {
      for_each_pair(instance->clusters, demands[i], [&](Vertex u, Vertex v) {
        if (along[u][v] <= 1.25 * truth[u][v]) expected[i] = count_of(forests);
      });
    }
    forests.push_back(std::move(arcs));
  }
  const std::span<const Demand> list{demands};
  CHECK(find_servers(*instance, Certificate{*instance}, forests, {&list, 1}, [] {})[0] == expected);
  CHECK(std::set(expected.begin(), expected.end()).size() == forests.size() + 1);
}

TEST_CASE("a vertex of many arcs can hang from any of them") {
  const GrowingAdjacency star{exponential_star(600, 1.001)};
  REQUIRE(star[0].size() > 500);
  ParentArcs forest{star};
  CHECK(!forest.holds(0));
  CHECK(std::ranges::all_of(star[0], [&](const Arc& arc) {
    forest.set_parent_edge(0, arc.edge);
    return forest.to_parent(0) == &arc;
  }));
  forest.set_root(0);
  CHECK((forest.holds(0) && forest.to_parent(0) == nullptr));
}

TEST_CASE("a large release comes to the filter in batches, each from a part of space") {
  const auto instance = instance_of(cloud(25'000, 2, 1), 1.25);
  Frontier frontier{*instance, 0.2, all_pairs(instance->clusters)};
  std::int64_t pairs = 0;
  std::vector<Range> owners;
  const auto keep_none = [&](Frontier::Batch batch) {
    Range own{no_limit, 0};
    for (std::vector<Demand>* list : batch) {
      pairs += count_pairs(instance->clusters, *list);
      for (const Demand& demand : std::exchange(*list, {}))
        own = {std::min(own.first, demand.owner), std::max(own.end, demand.owner + 1)};
    }
    owners.push_back(own);
  };
  // The first leaves a long list waiting, whose memory the second gives back as it goes.
  for (const double shortest : {0.1, 0.0}) {
    owners.clear();
    CHECK(frontier.release(shortest, 1, keep_none, [] {}).empty());
  }
  CHECK(pairs == 25'000 * 24'999 / 2);
  REQUIRE(owners.size() > 1);
  for (std::size_t i = 1; i < owners.size(); ++i) CHECK(owners[i - 1].end <= owners[i].first);
}

}  // namespace spancover::test
