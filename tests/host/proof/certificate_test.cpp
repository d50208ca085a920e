#include "proof/certificate.hpp"

#include "core/random.hpp"
#include "proof/audit.hpp"
#include "proof/measured_forest.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

Points moved_along_x(const Points& points, double shift) {
  std::vector<double> rows{points.coordinates().begin(), points.coordinates().end()};
  for (std::size_t i = 0; i < rows.size(); i += points.dimension()) rows[i] += shift;
  return {rows, points.dimension()};
}

std::vector<Named<Input>> inputs_to_certify() {
  return {{"plane", cloud(300, 2, 1)},
          {"space", cloud(200, 3, 1)},
          {"far from the origin", moved_along_x(cloud(200, 2, 3), 1e9)},
          {"spiral", spiral(200)},
          {"Manhattan", cloud(200, 2, 2, Metric::manhattan)},
          {"roads", geometric_graph(300, 1)}};
}

/// The greatest number below `high` that `holds`, to its last bit.
template <class F>
double last_that_holds(double low, double high, const F& holds) {
  for (double middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2)
    (holds(middle) ? low : high) = middle;
  return low;
}

}  // namespace

TEST_CASE("the longest routes that a certificate accepts keep the stretch for every pair") {
  for (const auto& [name, input] : inputs_to_certify()) {
    CAPTURE(name);
    const auto owned = instance_of(input, 1.25);
    const Instance& instance = *owned;
    const Certificate certificate{instance};
    const Matrix truth = distances_in(instance, input);
    Random random{1};
    long double worst = 0;
    for (const Demand& demand : all_demands(instance, 2 * certificate.separation())) {
      // Straight routes through any vertex, lengthened until the certificate only just holds.
      Row depths = truth[random.below(instance.size())];
      depths.resize(depths.size() + 3);
      const double most = std::ranges::max(depths) + 2 * demand.length();
      const double detour = last_that_holds(-2 * most, most, [&](double extra) {
        return certificate.accepts(
            demand, Routes<double>{&depths[instance.clusters[demand.owner].first],
                                   &depths[instance.clusters[demand.partner].first], -extra});
      });
      if (detour < 0) continue;
      for_each_pair(instance.clusters, demand, [&](Vertex u, Vertex v) {
        worst = std::max(worst, (2.0L * detour + depths[u] + depths[v]) / truth[u][v]);
      });
    }
    CHECK(worst <= 1.25L * (1 - 1e-13L));
    CHECK(worst > 1.2499L);
  }
}

TEST_CASE("an audit closes only demands whose every pair the tree serves") {
  for (const auto& [name, input] : inputs_to_certify()) {
    CAPTURE(name);
    const auto owned = instance_of(input, 1.5);
    const Instance& instance = *owned;
    const Certificate certificate{instance};
    const Matrix truth = distances_in(instance, input);
    const Forest tree = lightest_tree(instance);
    Matrix claimed = distances_along(instance, tree);
    std::vector<Demand> demands = all_demands(instance, certificate.separation());
    const std::size_t before = demands.size();
    drop_served(instance, certificate, tree, demands);
    CHECK(demands.size() < 0.97 * before);
    for (const Demand& open : demands) {
      for_each_pair(instance.clusters, open,
                    [&](Vertex u, Vertex v) { claimed[u][v] = claimed[v][u] = truth[u][v]; });
    }
    CHECK(worst_stretch(claimed, truth) <= 1.5);
  }
}

TEST_CASE("a walk through a tree tells whether all of a set is within a limit") {
  const Graph graph = geometric_graph(200, 3);
  const GraphInstance instance = graph_instance(graph, 1.25);
  Forest tree = lightest_tree(instance);
  const Matrix along = distances_along(instance, tree);
  Random random{1};
  for (int trial = 0; trial < 300; ++trial) {
    const Vertex source = random.below(instance.size());
    Runs wanted;
    double farthest = 0;
    for (Vertex vertex = random.below(50); vertex < instance.size();
         vertex += 1 + random.below(90)) {
      wanted.add(vertex);
      farthest = std::max(farthest, along[source][vertex]);
    }
    if (farthest == 0) continue;
    CHECK(keeps_within(instance, tree, source, wanted, farthest * rounding));
    CHECK(!keeps_within(instance, tree, source, wanted, farthest));
  }
  CHECK(!keeps_within(instance, Forest{}, 0, Runs{{0, 2}}, unreachable));
}

// Far from the root, a float depth has no digit left for a short edge.
TEST_CASE("an audit keeps a pair that is a hair over the stretch, at any depth") {
  Random random{1};
  for (double stem = 1; stem < 1e12; stem *= 3) {
    for (int trial = 0; trial < 20; ++trial) {
      const double first = 1 + random.unit();
      const double second = 1 + random.unit();
      const auto is_dropped = [&](double stretch) {
        const Graph kite{
            4, {{0, 1, stem}, {1, 2, first}, {1, 3, second}, {2, 3, (first + second) / stretch}}};
        const GraphInstance instance{kite, kite, 1.25, 1};
        const std::vector<Vertex>& own = instance.contracted.class_of;
        ParentArcs forest{instance.spanner};
        forest.set_root(own[0]);
        for (const auto [parent, child] : {std::array{0, 1}, {1, 2}, {1, 3}})
          forest.set_parent_edge(own[child], edge_between(instance, own[parent], own[child]));
        // The longer pair keeps the stem in the part of the forest that is measured.
        const std::array<Pair, 2> pairs{
            {{own[2], own[3], kite.edges[3].weight}, {own[0], own[2], stem + first}}};
        const auto near = single_demands(instance.clusters, std::span{pairs}.first(1));
        const auto far = single_demands(instance.clusters, std::span{pairs}.last(1));
        const std::array<std::span<const Demand>, 2> lists{near, far};
        const AuditRegion region{instance.clusters, lists};
        return MeasuredForest::measure({&forest, 1}, region, 1.25)[0].serves(
            instance.clusters, near[0], Certificate{instance});
      };
      CAPTURE(stem, trial);
      CHECK(!is_dropped(1.25 * (1 + 1e-14)));
      if (stem < 1000) CHECK(is_dropped(1.249));
    }
  }
}

}  // namespace spancover::test
