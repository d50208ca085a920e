// What only large inputs do, made to happen on inputs whose every pair can be checked.
#include "cover/build.hpp"
#include "spanner/build.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

Spanner build_as_if_large(const Input& input, const Options& options) {
  return build_metric_spanner(input, Ruler{input, {}}, options, {.acts_large = true});
}

}  // namespace

TEST_CASE("the coarsest nets keep the stretch for every pair of every shape and metric") {
  for (const double stretch : {1.1, 1.25, 3.0}) {
    for (const auto& [name, points] : awkward_points()) {
      CAPTURE(name, stretch);
      CHECK(worst_stretch(build_as_if_large(points, {.stretch = stretch}),
                          input_distances(points)) <= stretch * rounding);
    }
    for (const auto& [name, input] : other_metrics()) {
      CAPTURE(name, stretch);
      CHECK(worst_stretch(build_as_if_large(input, {.stretch = stretch}), input_distances(input)) <=
            stretch * rounding);
    }
  }
}

TEST_CASE("thinned nets and contracted graphs keep the stretch for every pair") {
  const auto [kind, dimension, stretch] =
      GENERATE(table<std::string, int, double>({{"sphere", 3, 1.25},
                                                {"sphere", 3, 2.0},
                                                {"sphere", 2, 1.1},
                                                {"clusters", 2, 1.25},
                                                {"clusters", 3, 1.5},
                                                {"spiral", 2, 1.25}}));
  CAPTURE(kind, dimension, stretch);
  const Points points = generate_points(kind, 3500, {.dimension = dimension});
  const Spanner spanner = build_as_if_large(points, {.stretch = stretch});
  CHECK(worst_stretch(spanner, input_distances(points)) <= stretch * rounding);
  CHECK(spanner.edges != build_spanner(points, {.stretch = stretch}).edges);
  CHECK(spanner.edges ==
        build_as_if_large(points, {.stretch = stretch, .threads = 1, .memory = 1}).edges);
}

TEST_CASE("a graph too large for a check of all pairs keeps the stretch by its demands") {
  for (const Graph& graph : {geometric_graph(600, 1), grid_graph(20), messy_graph()}) {
    const Matrix truth = input_distances(graph);
    CHECK(worst_stretch(cover_distances(build_cover_as_if_large(graph, {}), truth), truth) <=
          1.25 * rounding);
  }
}

TEST_CASE("a hasty cover keeps the stretch for every pair, on any number of threads") {
  for (const Points& points : {cloud(900, 2, 1), generate_points("sphere", 600),
                               generate_points("clusters", 800), globe(500)}) {
    const TreeCover cover = build_cover_as_if_large(points, {});
    const Matrix truth = input_distances(points);
    CHECK(worst_stretch(cover_distances(cover, truth), truth) <= 1.25 * rounding);
    CHECK(worst_stretch(cover.spanner(), truth) <= cover.spanner().stretch * rounding);
    CHECK(to_bytes(cover) == to_bytes(build_cover_as_if_large(points, {.threads = 1})));
  }
}

}  // namespace spancover::test
