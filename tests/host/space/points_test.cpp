#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {

TEST_CASE("a view reads the caller's buffer, and a cover outlives it") {
  std::vector<double> buffer{0, 0, 3, 4, 6, 0};
  const Points points = Points::view(buffer, 2);
  CHECK(points.coordinates().data() == buffer.data());
  const TreeCover cover = build_tree_cover(points);
  std::ranges::fill(buffer, 9);
  CHECK(std::get<Points>(cover.input()).row(1)[1] == 4);
}

TEST_CASE("impossible points and tables are refused with the place") {
  const auto table = [](std::vector<double> entries) {
    return Points{std::move(entries), 2, Metric::matrix};
  };
  CHECK_REFUSES(InputError, table({0, 1, 2, 0}), "row 1, column 0");
  CHECK_REFUSES(InputError, table({0, -1, -1, 0}), "negative");
  CHECK_REFUSES(InputError, table({0, unreachable, unreachable, 0}), "not finite");
  CHECK_REFUSES(InputError, table({1, 1, 1, 0}), "diagonal");
  CHECK_REFUSES(InputError, table({0, 1}), "square");
  CHECK_REFUSES(InputError, Points({0, 0, 1e200, 0}, 2), "row 1");
  CHECK_REFUSES(InputError, Points({91, 0}, 2, Metric::great_circle), "latitude");
}

TEST_CASE("great-circle distances cross the date line and the poles") {
  const auto metres = [](std::vector<double> places) {
    return build_spanner(Points{std::move(places), 2, Metric::great_circle}).edges.at(0).weight;
  };
  constexpr double degree = 111'195.08023353291;
  CHECK(std::abs(metres({0, 179.5, 0, -179.5}) - degree) < 1e-6);
  CHECK(std::abs(metres({89, 10, 89, -170}) - 2 * degree) < 1e-6);
  CHECK(std::abs(metres({10, 20, -10, -160}) - 180 * degree) < 1e-6);
  CHECK(metres({90, 0, 90, 77}) < 1e-6);
}

TEST_CASE("the doubling dimension follows the data and not the columns") {
  CHECK(std::abs(estimate_doubling_dimension(sheet(3000, 32)) - 2) < 0.3);
  CHECK(std::abs(estimate_doubling_dimension(cloud(3000, 1, 1)) - 1) < 0.2);
  CHECK(std::abs(estimate_doubling_dimension(grid_graph(50)) - 2) < 0.7);
  CHECK(estimate_doubling_dimension(cloud(3000, 50, 1)) > 10);
}

TEST_CASE("floats with a stride leave out what lies between the points") {
  const std::vector<float> numbers{1, 2, 3, NAN, 4, 5, 0.1F, NAN};
  const std::vector<double> rows{1, 2, 3, 4, 5, 0.1F};
  for (const int size : {7, 8})
    CHECK(std::ranges::equal(
        Points::from_floats(std::span{numbers}.first(size), 3, 4).coordinates(), rows));
  CHECK(Points::from_floats(numbers, 2).size() == 4);
  CHECK(Points::from_floats({}, 3, 4).size() == 0);
  CHECK_REFUSES(InputError, Points::from_floats(std::span{numbers}.first(6), 3, 4),
                "within a point");
  CHECK_REFUSES(InputError, Points::from_floats(numbers, 3, 2), "2 floats apart");
}

TEST_CASE("snapping finds the nearest point") {
  const Metric metric = GENERATE(Metric::euclidean, Metric::manhattan, Metric::great_circle);
  const Points all = cloud(220, 2, 1, metric);
  const Matrix truth = input_distances(all);
  const PointLocator locator{Points::view(all.coordinates().first(400), 2, metric)};
  for (Vertex query = 200; query < 220; ++query) {
    const auto nearest = std::min_element(truth[query].begin(), truth[query].begin() + 200);
    CHECK(locator.nearest(all.row(query)) == nearest - truth[query].begin());
  }
}

}  // namespace spancover::test
