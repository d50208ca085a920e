#include <cstdio>

#include "cuda/device/job.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

void check_every_pair_on(Backend backend) {
  for (const auto& [name, points] : awkward_points()) {
    const Matrix truth = input_distances(points);
    for (const double stretch : {1.05, 1.25, 3.0}) {
      CAPTURE(name, stretch);
      const Spanner spanner = build_spanner(points, {.stretch = stretch, .backend = backend});
      CHECK(spanner.backend == backend);
      CHECK(simplify(spanner).edges == spanner.edges);
      CHECK(worst_stretch(spanner, truth) <= stretch * rounding);
      if (points.dimension() <= 2 && stretch == 1.25)
        CHECK(max_degree(spanner) <= (name == "circle and its centre" ? 26 : 16));
    }
  }
  for (const auto& [name, input] : other_metrics()) {
    CAPTURE(name);
    const Spanner spanner = build_spanner(input, {.backend = backend});
    CHECK(worst_stretch(spanner, input_distances(input)) <= 1.25 * rounding);
    CHECK(total_weight(spanner) <= 1.2 * total_weight(build_greedy_spanner(input)));
  }
  CHECK(worst_stretch(build_spanner(spiral(4000), {.backend = backend}),
                      input_distances(spiral(4000))) <= 1.25 * rounding);
}

std::vector<std::pair<int, int>> pipeline_edges(const Points& points, const device::Job& job) {
  std::vector<std::pair<int, int>> edges;
  const device::Result result =
      cpu::build_spanner({points.coordinates().data(), points.size(), points.dimension()}, job);
  edges.reserve(result.edges.size());
  for (const auto& [u, v] : result.edges) edges.emplace_back(u, v);
  return edges;
}

}  // namespace

TEST_CASE("CPU back end: every pair of every shape and metric") {
  check_every_pair_on(Backend::cpu);
}

TEST_CASE("CUDA back end: every pair of every shape and metric, and the CPU's edges") {
  if (!cuda_is_usable()) {
    CHECK_REFUSES(ResourceError, build_spanner(cloud(9, 2, 0), {.backend = Backend::cuda}),
                  "`backend=cpu`");
    std::puts("SKIPPED: there is no usable GPU");
    return;
  }
  check_every_pair_on(Backend::cuda);
  for (const Points& points : {cloud(20'000, 2, 1), generate_points("sphere", 5000)}) {
    CHECK(build_spanner(points, {.backend = Backend::cuda}).edges ==
          build_spanner(points, {.backend = Backend::cpu}).edges);
  }
}

TEST_CASE("the edges do not depend on the order in which functors run") {
  for (const Points& points :
       {cloud(5000, 2, 1), generate_points("sphere", 3000), generate_points("grid", 2500)}) {
    const auto expected = pipeline_edges(points, {});
    CHECK(pipeline_edges(points, {.shuffle = 1}) == expected);
    CHECK(pipeline_edges(points, {.shuffle = 2}) == expected);
  }
}

TEST_CASE("the edges do not depend on threads or on a tiny memory budget") {
  const Points points = generate_points("sphere", 4000);
  const Spanner expected = build_spanner(points);
  CHECK(build_spanner(points, {.threads = 1}).edges == expected.edges);
  CHECK(build_spanner(points, {.memory = 1}).edges == expected.edges);
}

// These are large enough that sources hand over to coarser ones and horizons close.
TEST_CASE("larger clouds keep the stretch for every pair") {
  const auto [kind, dimension, count, stretch] =
      GENERATE(table<std::string, int, int, double>({{"uniform", 2, 5000, 1.25},
                                                     {"uniform", 3, 4000, 2.0},
                                                     {"sphere", 2, 5000, 1.25},
                                                     {"sphere", 3, 5000, 1.5},
                                                     {"clusters", 2, 5000, 1.1}}));
  CAPTURE(kind, dimension);
  const Points points = generate_points(kind, count, {.dimension = dimension});
  CHECK(worst_stretch(build_spanner(points, {.stretch = stretch}), input_distances(points)) <=
        stretch * rounding);
}

TEST_CASE("the spanner is close to greedy") {
  for (const Points& points : {cloud(2000, 2, 2), generate_points("sphere", 1500)}) {
    const Spanner ours = build_spanner(points);
    const Spanner greedy = build_greedy_spanner(points);
    CHECK(static_cast<double>(ours.edges.size()) <= 1.1 * static_cast<double>(greedy.edges.size()));
    CHECK(total_weight(ours) <= (points.dimension() == 2 ? 1.15 : 1.3) * total_weight(greedy));
    CHECK(max_degree(ours) <= 1.5 * max_degree(greedy));
  }
}

TEST_CASE("extreme stretches work") {
  const Points points = cloud(150, 2, 3);
  for (const double stretch : {1 + 1e-12, 1.0001, 1e300}) {
    CHECK(worst_stretch(build_spanner(points, {.stretch = stretch}), input_distances(points)) <=
          stretch * rounding);
  }
  for (const double stretch : {1.0, 0.5, unreachable, std::nan("")}) {
    CHECK_REFUSES(InputError, build_spanner(points, {.stretch = stretch}), "above 1");
  }
}

TEST_CASE("a sheet in many dimensions gets about the plane's spanner") {
  CHECK(total_weight(build_spanner(sheet(3000, 32))) <=
        1.02 * total_weight(build_spanner(cloud(3000, 2, 1))));
}

TEST_CASE("the degree is bounded where greedy builds a star") {
  CHECK(max_degree(build_greedy_spanner(star_metric(200))) == 199);
  const Spanner spanner = build_spanner(star_metric(600));
  CHECK(worst_stretch(spanner, input_distances(star_metric(600))) <= 1.25 * rounding);
  CHECK(max_degree(spanner) <= 24);
  CHECK(max_degree(spanner) <= max_degree(build_spanner(star_metric(200))));
  CHECK(lightness(spanner) <= 1.5);
}

}  // namespace spancover::test
