// The proof against callers that guess wrongly, or do not do their work.
#include "hubs/hub_trees.hpp"
#include "proof/swapped_cover.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

template <class Cover>
concept CanFinish = requires(Cover cover) { std::move(cover).finish(); };
template <class Demands>
concept CanClose = requires(Demands open) { open.close(0); };

static_assert(CanFinish<CertifiedCover> && !CanFinish<GrowingCover> && !CanClose<OpenDemands>);
static_assert(!std::is_constructible_v<PartialCover, const Instance&, std::vector<Forest>,
                                       std::vector<Pair>>);
static_assert(!std::is_constructible_v<CompleteCover, const Instance&, std::vector<Forest>,
                                       std::vector<std::vector<Demand>>>);
static_assert(!std::is_constructible_v<CertifiedCover, GrowingCover>);

/// A cycle of five vertices, whose lightest tree lacks the edge from 4 to 0. At this stretch each
/// pair is a demand.
class Ring {
 public:
  Graph graph{5, {{0, 1, 1}, {0, 4, 1.5}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}}};
  GraphInstance instance{graph, graph, 1.1, 1};
  CertifiedCover cover{instance};

  [[nodiscard]] Vertex own(Vertex vertex) const { return instance.contracted.class_of[vertex]; }

  /// A hub along a path, with a node for every vertex.
  [[nodiscard]] HubTree along(const std::vector<Vertex>& path) const {
    HubTree hub;
    for (Vertex vertex = 0; vertex < 5; ++vertex) hub.nodes.push_back({vertex, -1, -1});
    for (const Vertex vertex : path) {
      const Vertex at = own(vertex);
      if (!hub.preorder.empty())
        hub.nodes[at] = {at, hub.preorder.back(), edge_between(instance, at, hub.preorder.back())};
      hub.preorder.push_back(at);
    }
    return hub;
  }

  /// Plants the hubs in one forest at every scale, each with a claim to serve every open demand.
  /// Returns the pairs that have been closed.
  PairSet plant(std::vector<HubTree> hubs, int shift = 0) {
    PairSet closed;
    const auto at_each_scale = [&](Ledger& ledger) {
      ledger.grow_to(1);
      for (int scale = 0; scale < 4; ++scale) {
        const OpenDemands& open = ledger.begin_scale(no_limit, [] {});
        const Range all = open.owned_from(0, 5);
        for (HubTree& hub : hubs) {
          hub.services.clear();
          for (int i = 0; i < all.end; ++i) {
            const Range ends = instance.clusters[open[i].partner].vertices();
            hub.services.push_back({i,
                                    {instance.clusters[open[i].owner].vertices(),
                                     {ends.first - shift, ends.end - shift}}});
          }
          if (all.end > 0) ledger.plant(hub, 0);
        }
        for (int i = 0; i < all.end; ++i) {
          if (!open.is_open(i)) closed.merge(given_ends({&open[i], 1}));
        }
        ledger.end_scale(0);
      }
    };
    cover.grow(at_each_scale, [] {});
    return closed;
  }

  [[nodiscard]] PairSet given_ends(std::span<const Demand> demands) const {
    PairSet ends;
    for (const Demand& demand : demands) {
      for_each_pair(instance.clusters, demand, [&](Vertex u, Vertex v) {
        ends.insert(std::minmax(instance.contracted.members[u], instance.contracted.members[v]));
      });
    }
    return ends;
  }
};

}  // namespace

TEST_CASE("a hub closes only the demands that its own paths serve") {
  Ring ring;
  CHECK(ring.plant({ring.along({0, 1, 2, 3})}) == PairSet{{0, 2}});
  CHECK_REFUSES(Error, std::move(ring.cover).finish(), "all pairs are closed");
}

TEST_CASE("a hub that is no tree of the spanner is refused") {
  Ring ring;
  HubTree hub = ring.along({0, 1, 2});
  SECTION("a wrong edge") {
    hub.nodes[ring.own(2)].edge = hub.nodes[ring.own(1)].edge;
    CHECK_REFUSES(Error, ring.plant({hub}), "the spanner's edges");
  }
  SECTION("a child before its parent") {
    std::swap(hub.preorder[1], hub.preorder[2]);
    CHECK_REFUSES(Error, ring.plant({hub}), "preorder");
  }
  SECTION("no root") {
    hub.preorder.erase(hub.preorder.begin());
    CHECK_REFUSES(Error, ring.plant({hub}), "root");
  }
  SECTION("a vertex twice") {
    hub.nodes.push_back(hub.nodes.back());
    CHECK_REFUSES(Error, ring.plant({hub}), "in order");
  }
  SECTION("the nodes of another cluster") {
    CHECK_REFUSES(Error, ring.plant({hub}, 1), "vertices of its demands");
  }
  SECTION("a cycle with another hub") {
    CHECK_REFUSES(Error, ring.plant({hub, ring.along({2, 3, 4, 0})}), "no tree has a cycle");
  }
}

// The finished tree joins 4 on by way of 3, and not by the edge of 1.5 that the blob counts on.
TEST_CASE(
    "a demand that counts on a loose blob is open again, and in doubt without the last tree") {
  Ring ring;
  HubTree hub = ring.along({0, 1});
  const auto hang = [&](Vertex member, Vertex entry, double limit) {
    hub.nodes[ring.own(member)] = {ring.own(member), ring.own(entry), HubTree::through_blob};
    hub.preorder.push_back(ring.own(member));
    hub.blobs.push_back({Runs{{ring.own(member), ring.own(member) + 1}}, ring.own(entry), limit});
  };
  hang(2, 1, 2.1);
  hang(4, 0, 1.6);
  const PairSet closed = ring.plant({hub});
  CHECK((closed.contains({0, 2}) && closed.contains({0, 4})));
  const PairSet open = ring.given_ends(ring.cover.open());
  CHECK((open.contains({0, 4}) && !open.contains({0, 2})));
  CHECK(std::ranges::includes(ring.given_ends(ring.cover.spare_demands().back()), open));
}

TEST_CASE("a member of a blob counts as far as the blob's limit") {
  for (const double limit : {2.19, 2.21}) {
    Ring ring;
    HubTree hub = ring.along({0, 1});
    const Vertex member = ring.own(2);
    hub.nodes[member] = {member, ring.own(1), HubTree::through_blob};
    hub.preorder.push_back(member);
    hub.blobs.push_back({Runs{{member, member + 1}}, ring.own(1), limit});
    CHECK(ring.plant({hub}).contains({0, 2}) == (limit < 2.2));
  }
}

TEST_CASE("a cover is not finished if its ledger was left early") {
  const auto instance = instance_of(cloud(200, 2, 1), 1.25);
  CertifiedCover cover{*instance};
  cover.grow([](Ledger&) {}, [] {});
  CHECK(cover.open().empty());
  CHECK_REFUSES(Error, std::move(cover).finish(), "all pairs are closed");
}

// A stretch that leaves no room beyond the spanner's makes the separation 0. The frontier then
// compares with 0 / 0, and finds that no pair is a demand.
TEST_CASE("a separation of 0 gives an error, and no cover") {
  const Graph graph = grid_graph(5);
  const GraphInstance instance{graph, graph, 1.25, 1.25};
  CHECK_REFUSES(Error, cover_by_hubs(instance), "internal error");
}

TEST_CASE("without its last trees, a cover lists every pair that the others do not serve") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const Input input = seed == 0 ? cloud(300, 2, 1) : nested_knots(250, 2, seed);
    const double stretch = seed == 0 ? 1.25 : 1.02;
    const auto instance = instance_of(input, stretch);
    CertifiedCover growing{*instance};
    add_hub_trees(growing, plain_hubs(), {}, Reporter{{}});
    const CompleteCover cover = std::move(growing).finish();
    const int spare = std::min(count_of(cover.spare_demands()), cover.size() / 2);
    REQUIRE(spare > 1);
    for (const int count : {1, spare}) {
      const PartialCover partial = cover.without_last(count);
      const PairSet unserved =
          pairs_above(stretch * rounding, *instance, input_distances(input), partial.trees());
      CHECK(std::ranges::includes(ends_of(partial.open()), unserved));
    }
    CHECK_REFUSES(Error, cover.without_last(count_of(cover.spare_demands()) + 1), "spare");
  }
}

TEST_CASE("a spanner is its own cover only as a forest with a promise") {
  const auto is_own = [](const Graph& graph, double promise) {
    return parents_if_own_cover({graph, promise}, 1.25).has_value();
  };
  CHECK(is_own(path_graph(5), 1.25));
  CHECK(!is_own(path_graph(5), 1.26));
  CHECK(!is_own(cycle_graph(5), 1));
}

}  // namespace spancover::test
