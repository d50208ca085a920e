#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

TreeCover checked_cover(const Input& input, const Options& options = {}) {
  const TreeCover cover = build_tree_cover(input, options);
  const Matrix truth = input_distances(input);
  CHECK(worst_stretch(cover_distances(cover, truth), truth) <= options.stretch * rounding);
  return cover;
}

std::vector<Named<Graph>> cover_graphs() {
  return {{"grid", grid_graph(20)},
          {"cycle", cycle_graph(300)},
          {"path", path_graph(200)},
          {"star", exponential_star(300, 1.5)},
          {"messy", messy_graph()},
          {"geometric", geometric_graph(600, 1)},
          {"no edges", Graph{5}},
          {"expander", random_graph(150, 600, 1)},
          {"zeros", Graph{3, {{0, 1, 0}, {1, 2, 0}, {0, 2, 5}}}}};
}

}  // namespace

TEST_CASE("a cover serves every pair of every shape") {
  for (const auto& [name, points] : awkward_points()) {
    CAPTURE(name);
    const TreeCover cover = checked_cover(points);
    CHECK(cover.size() <= (points.dimension() <= 2 ? 40 : 80));
    if (name == "500 copies") CHECK(cover.max_degree() <= 16);
  }
}

TEST_CASE("a cover serves every pair at other stretches and seeds") {
  for (const double stretch : {1.02, 1.1, 2.0, 50.0}) {
    for (const std::uint64_t seed : {1, 2})
      checked_cover(cloud(400, 2, seed), {.stretch = stretch, .seed = seed});
  }
  CHECK_REFUSES(InputError, build_tree_cover(cloud(9, 2, 1), {.stretch = 1 + 1e-9}), "at least");
}

TEST_CASE("a cover serves every pair in every metric") {
  for (const auto& [name, input] : other_metrics()) {
    CAPTURE(name);
    checked_cover(input);
  }
}

TEST_CASE("each tree has bounded degree where greedy builds a star") {
  const int degree = checked_cover(star_metric(600)).max_degree();
  CHECK(degree <= 24);
  CHECK(degree <= build_tree_cover(star_metric(200)).max_degree());
}

TEST_CASE("the trees share out the edges of a sphere's centre") {
  const Points sphere = generate_points("sphere", 1500);
  std::vector<double> rows{sphere.coordinates().begin(), sphere.coordinates().end()};
  rows.insert(rows.end(), {0, 0, 0});
  const TreeCover cover = checked_cover(Points{rows, 3});
  CHECK(max_degree(cover.spanner()) > 100);
  CHECK(cover.max_degree() <= 64);
  CHECK(cover.size() <= 90);
}

TEST_CASE("the spiral's trees do not grow with its scales") {
  const int trees = checked_cover(spiral(4000)).size();
  CHECK(trees <= 60);
  CHECK(trees <= 1.5 * checked_cover(spiral(400)).size());
}

// Each knot is a blob to the long demands, and among so many one is always loose.
TEST_CASE("many blobs do not waste trees") {
  const Points centres = cloud(60, 2, GENERATE(1, 3, 4));
  const Points offsets = cloud(3000, 2, 2);
  const auto knotted = [&](double width) {
    std::vector<double> rows;
    rows.reserve(6000);
    for (int i = 0; i < 6000; ++i)
      rows.push_back(centres.row(i / 100)[i % 2] + width * offsets.coordinates()[i]);
    return Points{rows, 2};
  };
  for (const double width : {1e-3, 1e-6}) CHECK(checked_cover(knotted(width)).size() <= 40);
}

TEST_CASE("a cover serves every pair of nested knots") {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const double stretch = std::array{1.02, 1.02, 1.1, 1.5}[seed % 4];
    CAPTURE(seed);
    checked_cover(nested_knots(300, 2 + seed % 3 / 2, seed), {.stretch = stretch, .seed = seed});
  }
}

TEST_CASE("a cover serves every pair of grids with tiny and zero weights") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const double stretch = std::array{1.02, 1.1, 1.25, 3.5}[seed % 4];
    CAPTURE(seed);
    checked_cover(uneven_grid(18, seed), {.stretch = stretch, .seed = seed});
  }
}

// On the finer rim, the apex leaves more pairs in doubt than can be kept.
TEST_CASE("a cover serves every pair of a wheel") {
  for (const double rim : {0.1, 1e-4}) checked_cover(wheel_graph(1200, rim));
}

TEST_CASE("a graph's cover serves every pair with the graph's own edges") {
  const Method method = GENERATE(Method::automatic, Method::hierarchy);
  for (const auto& [name, graph] : cover_graphs()) {
    CAPTURE(name);
    const TreeCover cover = checked_cover(
        graph, {.stretch = method == Method::hierarchy ? 1.5 : 1.25, .method = method});
    const std::vector<Edge> allowed = simplify(graph).edges;
    CHECK(std::ranges::all_of(cover.spanner().edges, [&](const Edge& edge) {
      return std::ranges::count(allowed, edge) == 1;
    }));
  }
}

TEST_CASE("the hierarchy method serves every pair of points") {
  for (const Points& points :
       {cloud(400, 2, 1), spiral(150), generate_points("sphere", 200), globe(150)}) {
    checked_cover(points, {.stretch = 1.5, .method = Method::hierarchy});
  }
}

// Tree after tree goes to coarse demands whose pairs are served, unless those are split early.
TEST_CASE("the hierarchy method does not waste trees") {
  CHECK(build_tree_cover(cloud(1000, 2, 1), {.method = Method::hierarchy}).size() <= 100);
}

TEST_CASE("a graph far from doubling stops at the limits, and says why") {
  CHECK_REFUSES(ResourceError, build_tree_cover(random_graph(300, 3000, 1), {.max_trees = 10}),
                "far from doubling");
  CHECK_REFUSES(ResourceError, build_tree_cover(random_graph(300, 3000, 1), {.max_demands = 1000}),
                "`max_demands`");
}

TEST_CASE("a cover has the same bytes for any number of threads") {
  for (const Input& input : {Input{cloud(6000, 2, 1)}, Input{geometric_graph(1500, 2)}}) {
    const std::string expected = to_bytes(build_tree_cover(input, {.threads = 1}));
    CHECK((to_bytes(build_tree_cover(input)) == expected));
    CHECK((to_bytes(build_tree_cover(input, {.seed = 1})) != expected));
  }
}

TEST_CASE("a cover refuses rows that are not spanning trees of its spanner") {
  const Graph square = cycle_graph(4);
  const auto make = [&](std::vector<Vertex> parents) {
    return TreeCover{square, {square}, 9, std::move(parents)};
  };
  CHECK(make({-1, 0, 1, 2}).lightness() == 1.5);
  CHECK_REFUSES(InputError, make({3, 0, 1, 2}), "cycle");
  CHECK_REFUSES(InputError, make({-1, 0, 0, 2}), "not an edge");
  CHECK_REFUSES(InputError, make({-1, 0, -1, 2}), "does not span");
}

}  // namespace spancover::test
