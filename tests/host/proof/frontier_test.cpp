#include "core/random.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

std::vector<Named<Input>> inputs_to_unfold() {
  return {{"plane", cloud(700, 2, 1)},
          {"sphere", generate_points("sphere", 400)},
          {"spiral", spiral(300)},
          {"Manhattan", cloud(300, 2, 2, Metric::manhattan)},
          {"roads", geometric_graph(700, 1)},
          {"dense", random_graph(90, 1500, 2)},
          {"star", exponential_star(120, 3)},
          {"messy", messy_graph()}};
}

/// Releases all pairs scale by scale, and puts off a third of the demands each time.
std::vector<Demand> unfold_with_delays(const Instance& instance) {
  Frontier frontier{instance, 0.2, all_pairs(instance.clusters)};
  Random random{1};
  std::vector<Demand> kept;
  for (double scale = unreachable; !frontier.is_empty();) {
    scale = frontier.next_scale(scale);
    std::vector<Demand> later;
    for (const Demand& demand : frontier.release(scale, 1'000'000, [](auto /*batch*/) {}, [] {}))
      (random.below(3) == 0 ? later : kept).push_back(demand);
    frontier.put_off(std::move(later), 1 + random.below(2));
  }
  return kept;
}

}  // namespace

TEST_CASE("the demands hold each connected pair once, however they are put off") {
  for (const auto& [name, input] : inputs_to_unfold()) {
    CAPTURE(name);
    const auto owned = instance_of(input, 1.25);
    const Instance& instance = *owned;
    const Matrix truth = distances_in(instance, input);
    Matrix counts(truth.size(), Row(truth.size()));
    for (const Demand& demand : unfold_with_delays(instance))
      for_each_pair(instance.clusters, demand, [&](Vertex u, Vertex v) { ++counts[u][v]; });
    int wrong = 0;
    for (Vertex u = 0; u < instance.size(); ++u) {
      for (Vertex v = 0; v < instance.size(); ++v)
        wrong += counts[u][v] == (u < v && truth[u][v] < unreachable ? 1 : 0) ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("a demand's length is that between its middles, or a hair less") {
  for (const auto& [name, input] : inputs_to_unfold()) {
    CAPTURE(name);
    const auto owned = instance_of(input, 1.25);
    const Instance& instance = *owned;
    const ClusterTree& tree = instance.clusters;
    const Matrix truth = distances_in(instance, input);
    CHECK(std::ranges::all_of(unfold_with_delays(instance), [&](const Demand& demand) {
      const double length = truth[tree[demand.owner].middle][tree[demand.partner].middle];
      return demand.length() <= length * (1 + 1e-13) && demand.length() >= length * (1 - 1e-6);
    }));
  }
}

}  // namespace spancover::test
