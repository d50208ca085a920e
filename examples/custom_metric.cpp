// A metric of your own as a host callable: times of day, on a clock that wraps around.
#include <cmath>
#include <iostream>
#include <spancover/spancover.hpp>

int main() try {
  const spancover::Points days = spancover::generate_points("uniform", 1000, {.dimension = 1});
  const auto hours_apart = [&](spancover::Vertex u, spancover::Vertex v) {
    return 24 * std::abs(std::remainder(days.row(u)[0] - days.row(v)[0], 1.0));
  };
  const auto cover = spancover::build_tree_cover(spancover::CustomMetric{days.size(), hours_apart});
  const spancover::Verdict verdict = spancover::verify(cover);
  std::cout << cover.size() << " trees, worst stretch " << verdict.worst_stretch << '\n';
  return verdict.holds ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
