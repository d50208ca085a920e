#include "cover/instance.hpp"

#include "graph/disjoint_sets.hpp"

namespace spancover {

Instance::Instance(const Spanner& given, const Ruler& distances, double target)
    : stretch{target},
      spanner_stretch{given.stretch},
      core{contract_zero_edges(given, distances.usable())},
      clusters{cluster_points(distances.subset(core.members))} {
  renumber();
  ruler = distances.subset(core.members);
}

Instance::Instance(const Spanner& given, const Graph& input, double target)
    : stretch{target},
      spanner_stretch{given.stretch},
      core{contract_zero_edges(given, numbers_below(given.vertex_count))},
      clusters{cluster_graph(core.graph)} {
  renumber();
  input_graph = Elimination{size(), core.map(input.edges)};
}

void Instance::renumber() {
  core.reorder(clusters.order);
  spanner = Adjacency{core.graph};
  DisjointSets sets{size()};
  for (int i = 0; i < count_of(edges()); ++i) {
    if (sets.join(edges()[i].u, edges()[i].v)) lightest_forest.push_back(i);
  }
}

}  // namespace spancover
