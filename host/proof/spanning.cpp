#include "proof/spanning.hpp"

#include "graph/disjoint_sets.hpp"
#include "proof/require.hpp"

namespace spancover {

void make_spanning(const Instance& instance, Forest& forest) {
  DisjointSets pieces{instance.size()};
  const auto joins = [&](int edge) {
    return pieces.join(instance.edges()[edge].u, instance.edges()[edge].v);
  };
  for (const int edge : forest.edges()) require_for_proof(joins(edge), "no tree has a cycle");
  for (const int edge : instance.lightest_forest) {
    if (joins(edge)) forest.add(edge);
  }
}

}  // namespace spancover
