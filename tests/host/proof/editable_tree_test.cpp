#include "proof/editable_tree.hpp"

#include "core/random.hpp"
#include "proof/swapped_cover.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

/// Any vertex to cut at, and any arc near it.
Swap random_swap(const Instance& instance, Random& random) {
  const auto arc_from = [&](Vertex tail) {
    return instance.spanner[tail][random.below(instance.spanner[tail].size())];
  };
  const Vertex cut = random.below(instance.size());
  const Vertex inner = random.below(2) == 0 ? cut : arc_from(cut).head;
  return {0, cut, inner, arc_from(inner)};
}

}  // namespace

TEST_CASE("an editable tree allows only swaps that leave a tree, and bounds its distances") {
  const auto owned = instance_of(cloud(250, 2, 1), 1.5);
  const Instance& instance = *owned;
  const TrackedClusters tracked{instance.clusters};
  EditableTree tree{instance, tracked, lightest_tree(instance)};
  Random random{1};
  std::vector<MovedVertex> moved;
  for (int made = 0; made < 60;) {
    const Swap swap = random_swap(instance, random);
    if (!tree.allows(swap)) continue;
    tree.list_moved(swap, moved);
    tree.apply(swap, moved);
    ++made;

    const Matrix along = distances_along(instance, tree.edges());
    REQUIRE(count_of(tree.edges().edges()) == instance.size() - 1);
    int wrong = 0;
    for (const MovedVertex& one : moved)
      wrong += std::abs(one.way_out / along[one.vertex][swap.arc.head] - 1) < 1e-12 ? 0 : 1;
    for (Vertex u = 0; u < instance.size(); ++u) {
      for (Vertex v = 0; v < instance.size(); ++v) {
        const double bound = tree.distance_at_most(u, v);
        wrong += along[u][v] <= bound && bound < along[u][v] + 1e-8 ? 0 : 1;
      }
      for (const int cluster : tracked.clusters) {
        const EditableTree::Extent& extent = tree.extent(cluster);
        for (Vertex v = instance.clusters[cluster].first; instance.clusters[cluster].holds(v);
             ++v) {
          wrong += along[u][v] <= tree.distance_at_most(u, extent) ? 0 : 1;
          wrong += tree.shared_depth(u, v) <= tree.most_shared_depth(u, extent) ? 0 : 1;
          wrong += extent.shallowest <= tree.depth(v) ? 0 : 1;
        }
      }
    }
    REQUIRE(wrong == 0);
  }
}

TEST_CASE("whatever swaps are proposed, a cover lists the pairs that they open") {
  for (const Input& input : {Input{cloud(150, 2, 1)}, Input{geometric_graph(150, 1)}}) {
    const auto owned = instance_of(input, 1.25);
    const Instance& instance = *owned;
    SwappedCover cover{cover_by_hubs(instance).without_last(0), {}, 0, [] {}};
    Random random{2};
    for (int batch = 0; batch < 40; ++batch) {
      // Near one another, so that they collide, and each could count on another's tree.
      std::vector<SwappedCover::Proposal> proposals;
      for (const Vertex near = random.below(instance.size()); proposals.size() < 12;) {
        Swap swap = random_swap(instance, random);
        swap.tree = random.below(cover.size());
        if (std::abs(swap.cut - near) < 20 && cover.state().trees[swap.tree].allows(swap))
          proposals.push_back({swap, batch % 2 == 0 ? no_limit : 1});
      }
      cover.try_batch(proposals);
      if (batch % 4 != 0) continue;
      const PartialCover now = cover.snapshot();
      const PairSet unserved =
          pairs_above(1.25 * rounding, instance, input_distances(input), now.trees());
      REQUIRE(std::ranges::includes(ends_of(now.open()), unserved));
    }
    CHECK(!cover.open().empty());
    const SwappedCover::Proposal at_root{
        {0, instance.root, instance.root, instance.spanner[instance.root][0]}, 0};
    CHECK_REFUSES(Error, cover.try_batch({&at_root, 1}), "leaves a tree");
  }
}

TEST_CASE("an editable tree's margin grows with the number of edges on a path") {
  constexpr Vertex count = 1'200'000;
  std::vector<double> line(count);
  std::iota(line.begin(), line.end(), 0);
  const Points points{std::move(line), 1};
  const PointInstance instance{path_graph(count), Ruler{points, {}}, 1.25, 1};
  const TrackedClusters tracked{instance.clusters};
  const EditableTree tree{instance, tracked, lightest_tree(instance)};
  CHECK(tree.blur(1) >= count * 0x1p-53);
}

}  // namespace spancover::test
