#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {

TEST_CASE("the reference is the textbook greedy spanner") {
  for (const Points& points : {cloud(120, 2, 1), cloud(90, 3, 2), generate_points("grid", 100),
                               cloud(80, 2, 3, Metric::manhattan)}) {
    CHECK(build_greedy_spanner(points, {.stretch = 1.2}).edges ==
          textbook_greedy(input_distances(points), 1.2).edges);
  }
}

TEST_CASE("a graph's spanner is greedy on its edges") {
  const Matrix truth = input_distances(cloud(70, 2, 4));
  const Graph complete = textbook_greedy(truth, 1);
  CHECK(build_spanner(complete).edges == textbook_greedy(truth, 1.25).edges);
  CHECK(worst_stretch(all_distances(build_spanner(messy_graph())), all_distances(messy_graph())) <=
        1.25);
  CHECK_REFUSES(InputError, build_spanner(Graph{2, {{0, 1, -1}}}), "edge 0");
  CHECK_REFUSES(InputError, build_spanner(Graph{2, {{0, 2, 1}}}), "outside");
}

TEST_CASE("a table that is no metric is reported, and its shortest paths are used") {
  std::vector<double> entries;
  const Points noise = cloud(60, 60, 5);
  Graph complete{60};
  for (Vertex u = 0; u < 60; ++u) {
    for (Vertex v = 0; v < 60; ++v) {
      entries.push_back(u == v ? 0 : noise.row(std::min(u, v))[std::max(u, v)]);
      complete.edges.push_back({u, v, entries.back()});
    }
  }
  std::string warning;
  const Points table{entries, 60, Metric::matrix};
  const Spanner spanner =
      build_spanner(table, {.warn = [&](std::string_view text) { warning = text; }});
  CHECK(contains(warning, "triangle inequality: d("));
  CHECK(std::ranges::all_of(
      spanner.edges, [&](const Edge& edge) { return edge.weight == table.row(edge.u)[edge.v]; }));
  CHECK(worst_stretch(all_distances(spanner), all_distances(complete)) <= 1.25 * rounding);
  CHECK(verify(build_tree_cover(table)).holds);
}

TEST_CASE("a wrong custom metric is refused") {
  const auto squared = [](Vertex u, Vertex v) { return 1.0 * (u - v) * (u - v); };
  const auto lopsided = [](Vertex u, Vertex v) { return u < v ? 1.0 : 2.0; };
  const auto negative = [](Vertex, Vertex) { return -1.0; };
  CHECK_REFUSES(InputError, build_spanner(CustomMetric{50, squared}), "triangle");
  CHECK_REFUSES(InputError, build_spanner(CustomMetric{50, lopsided}), "symmetric");
  CHECK_REFUSES(InputError, build_spanner(CustomMetric{50, negative}), "gives -1");
}

TEST_CASE("high dimension gets a warning, and stops at the limit") {
  std::string warning;
  const Options options{.max_edges = 20'000,
                        .warn = [&](std::string_view text) { warning = text; }};
  CHECK_REFUSES(ResourceError, build_spanner(cloud(2000, 50, 1), options), "`max_edges`");
  CHECK(contains(warning, "doubling dimension is high"));
  CHECK_REFUSES(ResourceError, build_spanner(cloud(2000, 2, 1), {.max_edges = 100}),
                "limit of 100");
}

TEST_CASE("points too close to measure are refused") {
  CHECK_REFUSES(InputError, build_spanner(Points{{0, 0, 1e-170, 0, 1, 1}, 2}), "rows 0 and 1");
}

TEST_CASE("the progress callback can cancel in each phase") {
  const std::string phase = GENERATE("ordering", "spanner", "demands", "trees");
  const Options options{
      .progress = [&](const Progress& progress) { return progress.phase != phase; }};
  CHECK_THROWS_AS(build_tree_cover(cloud(500, 2, 1), options), Cancelled);
}

}  // namespace spancover::test
