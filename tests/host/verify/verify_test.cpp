#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"
#include "verify/walkers.hpp"

namespace spancover::test {

TEST_CASE("verify names the worst pair that brute force finds") {
  const Points points = cloud(300, 2, 1);
  const Matrix truth = input_distances(points);
  const TreeCover cover = build_tree_cover(points);
  const Matrix found = cover_distances(cover, truth);
  const Verdict verdict = verify(cover);
  CHECK(verdict.holds);
  CHECK(verdict.tried_every_pair);
  CHECK(verdict.pairs == 300 * 299 / 2);
  CHECK(std::abs(verdict.worst_stretch - worst_stretch(found, truth)) < 1e-12);
  CHECK(std::abs(found[verdict.worst_u][verdict.worst_v] / truth[verdict.worst_u][verdict.worst_v] -
                 verdict.worst_stretch) < 1e-12);
}

TEST_CASE("verify fails when any edge of a greedy spanner is taken away") {
  const Points points = cloud(60, 2, 2);
  const Spanner spanner = build_greedy_spanner(points);
  CHECK(verify(points, spanner, 1.25).holds);
  for (std::ptrdiff_t i = 0; i < std::ssize(spanner.edges); ++i) {
    Graph lacking = spanner;
    lacking.edges.erase(lacking.edges.begin() + i);
    CHECK_FALSE(verify(points, lacking, 1.25).holds);
  }
}

TEST_CASE("verify fails when a needed tree is taken away") {
  const TreeCover cover = build_tree_cover(geometric_graph(300, 3));
  const TreeCover half{cover.input(),
                       cover.spanner(),
                       1.25,
                       {cover.parents().begin(), cover.parents(cover.size() / 2).begin()}};
  CHECK_FALSE(verify(half).holds);
  CHECK_FALSE(verify(half, {.every_pair_up_to = 0, .sampled_pairs = 3000}).holds);
}

TEST_CASE("a sampled check says so, and still tries near pairs") {
  const Points points = cloud(3000, 2, 4);
  Spanner spanner = build_spanner(points);
  const VerifyOptions sampled{.every_pair_up_to = 100, .sampled_pairs = 1};
  CHECK(verify(points, spanner, 1.25, sampled).holds);
  CHECK_FALSE(verify(points, spanner, 1.25, sampled).tried_every_pair);
  const auto shortest = std::ranges::min_element(spanner.edges, {}, &Edge::weight);
  const Edge missing = *shortest;
  spanner.edges.erase(shortest);
  const Verdict verdict = verify(points, spanner, 1.25, sampled);
  CHECK_FALSE(verdict.holds);
  CHECK(std::pair{verdict.worst_u, verdict.worst_v} == std::pair{missing.u, missing.v});
}

TEST_CASE("verify does not trust stated weights or foreign edges") {
  const Graph path = path_graph(3);
  CHECK_FALSE(verify(Points{{0, 0, 1, 5, 2, 0}, 2}, Graph{3, {{0, 1, 0}, {1, 2, 0}}}, 1.25).holds);
  CHECK_REFUSES(InputError, verify(path, Graph{3, {{0, 2, 1}}}, 2), "(0, 2)");
  const TreeCover lying{path, {{3, {{0, 1, 0.1}, {1, 2, 0.1}}}}, 2, {-1, 0, 1}};
  CHECK_REFUSES(InputError, verify(lying), "the input gives");
}

TEST_CASE("a walker with room for only two trees measures what Dijkstra does in all") {
  const Points points = cloud(150, 2, 1);
  const TreeCover cover = build_tree_cover(points, {.stretch = 1.25});
  REQUIRE(cover.size() > 4);
  const std::array<Vertex, 1> source{7};
  Row best(150, unreachable);
  for (int tree = 0; tree < cover.size(); ++tree)
    std::ranges::transform(best, distances_from(cover.tree(tree), 7), best.begin(),
                           std::ranges::min);
  const CoverWalker walker{cover, std::int64_t{16} * 200};
  const auto agree = [](double a, double b) { return a <= b * rounding && b <= a * rounding; };
  CHECK(std::ranges::equal(walker.from(source)[0], best, agree));

  // The stretch that it expects is wrong for many, and costs only time.
  NearPairs near{{{}}, 1.05, 1.02, [] {}};
  const Row truth = input_distances(points)[7];
  std::vector<Vertex> kept;
  for (Vertex v = 8; v < 150; ++v) {
    near.runs[0].push_back({7, v, truth[v]});
    if (best[v] >= 1.02 * truth[v]) kept.push_back(v);
  }
  walker.measure(near);
  CHECK(std::ranges::equal(near.runs[0], kept, [&](const NearPair& pair, Vertex v) {
    return pair.v == v && agree(pair.found, best[v]);
  }));
}

}  // namespace spancover::test
