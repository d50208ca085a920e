#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"
#include "swaps/swapper.hpp"

namespace spancover::test {

TEST_CASE("at every moment of the swaps, the open pairs are those that no tree serves") {
  const std::vector<Named<Input>> inputs{{"plane", cloud(700, 2, 1)},
                                         {"sphere", generate_points("sphere", 400)},
                                         {"Manhattan", cloud(400, 2, 2, Metric::manhattan)},
                                         {"spiral", spiral(300)},
                                         {"roads", geometric_graph(600, 1)},
                                         {"messy", messy_graph()}};
  for (const auto& [name, input] : inputs) {
    CAPTURE(name);
    const Matrix truth = input_distances(input);
    const auto owned = instance_of(input, 1.25);
    const Instance& instance = *owned;
    SwappedCover cover{cover_by_hubs(instance).without_last(0), {}, 0, [] {}};
    for (int dropped = 0; dropped < 4 && cover.size() > 1; ++dropped) cover.drop_last_tree([] {});
    const std::size_t at_first = cover.open().size();
    Swapper swapper{cover, {no_limit, unreachable}, Random{1}, [](std::int64_t) {}};
    for (const int steps : {100'000, 3'000'000}) {
      swapper.close_pairs(0, swapper.steps() + steps);
      const PartialCover now = cover.snapshot();
      const PairSet open = ends_of(now.open());
      const std::span<const Forest> trees = now.trees();
      CHECK(std::ranges::includes(open, pairs_above(1.25 * rounding, instance, truth, trees)));
      // On the spiral, rounding blurs the pairs far from the root.
      if (name != "spiral")
        CHECK(std::ranges::includes(pairs_above(1.2499, instance, truth, trees), open));
    }
    if (name != "messy") CHECK(cover.open().size() < at_first);
  }
}

TEST_CASE("a high effort needs fewer trees, keeps the stretch, and adds little weight") {
  for (const Input& input : {Input{cloud(400, 2, 1)}, Input{generate_points("sphere", 250)},
                             Input{geometric_graph(400, 1)}}) {
    const TreeCover normal = build_tree_cover(input);
    const TreeCover high = build_tree_cover(input, {.effort = Effort::high});
    const Matrix truth = input_distances(input);
    CHECK(worst_stretch(cover_distances(high, truth), truth) <= 1.25 * rounding);
    CHECK(high.size() <= 0.85 * normal.size());
    CHECK(high.lightness() <= 1.1 * normal.lightness());
  }
}

TEST_CASE("a high effort gives the same bytes for any number of threads") {
  const Points points = cloud(200, 2, 3);
  CHECK((to_bytes(build_tree_cover(points, {.effort = Effort::high})) ==
         to_bytes(build_tree_cover(points, {.threads = 1, .effort = Effort::high}))));
}

}  // namespace spancover::test
