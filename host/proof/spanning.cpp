#include "proof/spanning.hpp"

#include "graph/disjoint_sets.hpp"
#include "proof/require.hpp"

namespace spancover {

void make_spanning(const Instance& instance, Forest& forest) {
  DisjointSets pieces{instance.size()};
  const auto joins = [&](int edge) {
    return pieces.join(instance.edges()[edge].u, instance.edges()[edge].v);
  };
  forest.for_each([&](int edge) { require_for_proof(joins(edge), "no tree has a cycle"); });
  // Edges in the order of their weights lie all over the memory, so they are asked for early.
  constexpr int ahead = 16;
  const std::span<const int> lightest = instance.lightest_forest;
  for (int i = 0; i < count_of(lightest); ++i) {
    if (i + 2 * ahead < count_of(lightest)) {
      detail::prefetch(&instance.edges()[lightest[i + 2 * ahead]]);
      pieces.prefetch(instance.edges()[lightest[i + ahead]].u);
    }
    if (joins(lightest[i])) forest.add(lightest[i]);
  }
}

}  // namespace spancover
