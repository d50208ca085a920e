#include <random>

#include "cuda/spatial/metrics.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {

TEST_CASE("a pack's arcs agree with the scalar ones, out to the antipode") {
  for (const double angle : {0.0, 1e-9, 0.1, 0.7, 1.5, 2.4, 2.6, 3.1, 3.14159265}) {
    const double x = std::cos(angle);
    const double y = std::sin(angle);
    const double expected = detail::earth_radius * angle;
    CHECK(std::abs(cpu::long_arc(std::hypot(x - 1, y), std::hypot(x + 1, y)) - expected) <=
          4e-15 * expected);
  }
}

// An island near the edge of the anchors' cones is open or bridged by a hair, at any distance. It
// lies above the square in some trials and below it in others, so either can own the pairs.
TEST_CASE("bridging never passes the pairs of a far island") {
  constexpr int count = 800;
  const int dimension = GENERATE(2, 3);
  const Metric metric = GENERATE(Metric::euclidean, Metric::manhattan, Metric::chebyshev);
  const Points square = cloud(count, 2, 1);
  std::mt19937_64 random(dimension);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < (metric == Metric::euclidean ? 12 : 5); ++trial) {
    std::vector<double> rows;
    const auto add = [&](std::array<double, 3> place) {
      rows.insert(rows.end(), place.begin(), place.begin() + dimension);
    };
    for (Vertex i = 0; i < count; ++i) add({square.row(i)[0], square.row(i)[1], 0});
    const double distance = 2 * std::pow(10, 6 * unit(random) * unit(random));
    const double bearing = 6.283 * unit(random);
    const double rise = 0.3 + 0.3 * unit(random);
    for (int i = 0; i < 16; ++i) {
      const double turned = bearing + 0.03 * unit(random);
      add({0.5 + distance * std::cos(turned), 0.5 + distance * std::sin(turned),
           distance * rise * (1 + 0.05 * unit(random))});
    }
    CAPTURE(dimension, metric, trial);
    const Points points{rows, dimension, metric};
    CHECK(worst_stretch(build_spanner(points), input_distances(points)) <= 1.25 * rounding);
  }
}

// Rows along the axes and the diagonals give every point its walls at once, and the gaps between
// them leave pairs that only an edge can serve.
TEST_CASE("walls never hide a pair that needs an edge") {
  const Metric metric = GENERATE(Metric::manhattan, Metric::chebyshev);
  const int dimension = GENERATE(2, 3);
  const double stretch = GENERATE(1.1, 1.5);
  std::mt19937_64 random(dimension);
  std::uniform_real_distribution<double> unit;
  std::vector<double> rows;
  for (int row = 0; row < 12; ++row) {
    const std::array start{unit(random), unit(random), unit(random)};
    const std::array way{row % 3 - 1.0, row / 3 % 3 - 1.0, row % 4 == 0 ? 1.0 : 0.0};
    for (int i = 0; i < 80; ++i) {
      for (int axis = 0; axis < dimension; ++axis)
        rows.push_back(start[axis] + 0.004 * i * way[axis] + 0.0003 * unit(random));
    }
  }
  CAPTURE(metric, dimension, stretch);
  const Points points{rows, dimension, metric};
  CHECK(worst_stretch(build_spanner(points, {.stretch = stretch}), input_distances(points)) <=
        stretch * rounding);
}

}  // namespace spancover::test
