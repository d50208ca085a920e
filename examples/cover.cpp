// Points to a spanner, a cover, a distance, a path and a route.
#include <iostream>
#include <spancover/spancover.hpp>

int main(int count, char** words) try {
  const spancover::Points points =
      count > 1 ? spancover::read_points(words[1]) : spancover::generate_points("uniform", 2000);
  const auto graph = spancover::build_spanner(points, {.stretch = 1.1});
  const auto cover = spancover::build_tree_cover(points, {.stretch = 1.25});
  const spancover::DistanceOracle oracle{cover};
  const spancover::routing::Scheme scheme{cover};

  std::cout << graph.edges.size() << " edges, " << cover.size() << " trees\n"
            << "from 3 to 7: " << oracle.distance(3, 7) << " over " << oracle.path(3, 7).size()
            << " vertices; routed: " << scheme.route(3, 7).length << '\n';
  return spancover::verify(cover).holds ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
