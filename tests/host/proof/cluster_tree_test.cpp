#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {

// The leaves of a star, and the rim of a wheel, make clusters that are not connected.
TEST_CASE("every vertex of a cluster is within its radius") {
  const std::vector<Named<Input>> inputs{{"plane", cloud(300, 2, 1)},
                                         {"knots", nested_knots(300, 3, 1)},
                                         {"Manhattan", cloud(200, 2, 2, Metric::manhattan)},
                                         {"Earth", globe(200)},
                                         {"roads", geometric_graph(300, 1)},
                                         {"star", exponential_star(300, 1)},
                                         {"wheel", wheel_graph(300, 3)},
                                         {"messy", messy_graph()},
                                         {"uneven", uneven_grid(15, 1)}};
  for (const auto& [name, input] : inputs) {
    CAPTURE(name);
    const auto instance = instance_of(input, 1.25);
    const ClusterTree& tree = instance->clusters;
    const Matrix truth = distances_in(*instance, input);
    int outside = 0;
    for (int cluster = 0; cluster < tree.size(); ++cluster) {
      const Cluster& own = tree[cluster];
      for (Vertex vertex = own.first; own.holds(vertex); ++vertex) {
        const double distance = tree.has_centres()
                                    ? norm(tree.position(vertex) - tree.centres[cluster])
                                    : truth[own.middle][vertex] / (name == "Earth" ? rounding : 1);
        outside += distance <= own.radius && own.holds(own.middle) ? 0 : 1;
      }
    }
    CHECK(outside == 0);
  }
}

}  // namespace spancover::test
