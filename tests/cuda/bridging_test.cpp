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
  const Points square = cloud(count, 2, 1);
  std::mt19937_64 random(dimension);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 12; ++trial) {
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
    CAPTURE(dimension, trial);
    const Points points{rows, dimension};
    CHECK(worst_stretch(build_spanner(points), input_distances(points)) <= 1.25 * rounding);
  }
}

}  // namespace spancover::test
