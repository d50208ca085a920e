#include "hubs/bookings.hpp"
#include "hubs/graft.hpp"
#include "support/catch.hpp"

namespace spancover::test {
namespace {

/// From vertex 10 there are three arms: 11 and 12, 13 and 14, and 15. The edge to a vertex has its
/// number. Demands 0, 1 and 2 join 11 and 13, 12 and 14, and 11 and 15.
Hub three_arms() {
  Hub hub;
  hub.nodes = {{10, -1, -1}, {11, 0, 11}, {12, 1, 12}, {13, 0, 13}, {14, 3, 14}, {15, 0, 15}};
  hub.preorder = {0, 1, 2, 3, 4, 5};
  const auto between = [](int demand, int one, int other) {
    return Hub::Service{demand, {Range{one, one + 1}, Range{other, other + 1}}};
  };
  hub.services = {between(0, 1, 3), between(1, 2, 4), between(2, 1, 5)};
  return hub;
}

std::vector<int> demands_of(std::span<const Hub::Service> services) {
  std::vector<int> demands;
  for (const Hub::Service& service : services) demands.push_back(service.demand);
  return demands;
}

Footprint footprint_of(Vertex first, Vertex end) {
  Hub hub;
  for (Vertex vertex = first; vertex < end; ++vertex) hub.nodes.push_back({vertex, -1, -1});
  return Footprint{hub};
}

}  // namespace

TEST_CASE("a hub fits a forest in which its first demand and many others are free") {
  Claims claims{20};
  claims.make_room_for(70);
  for (int forest = 0; forest < 66; ++forest) claims.claim(forest % 2 == 0 ? 10 : 13, forest);
  for (const Vertex vertex : {14, 15}) claims.claim(vertex, 66);
  claims.claim(12, 67);
  claims.claim(19, 68);
  Hub hub = three_arms();
  const ForestSet roomy = claims.forests_with_room(hub);
  CHECK(next_in(roomy, 0) == 67);
  CHECK(next_in(roomy, 68) == 68);
  CHECK(next_in(roomy, 500) == 500);

  claims.fit(hub, 68);
  CHECK(demands_of(hub.services) == std::vector{0, 1, 2});
  claims.fit(hub, 67);
  CHECK(demands_of(hub.services) == std::vector{0, 2});
  CHECK(hub.preorder == std::vector{0, 1, 3, 5});
}

TEST_CASE("hubs that are booked into one forest share no vertex") {
  Bookings bookings{300};
  const ForestSet all_but_1{~std::uint64_t{2}};
  CHECK(bookings.book(footprint_of(50, 150), all_but_1) == 0);
  CHECK(bookings.book(footprint_of(150, 200), all_but_1) == 0);
  CHECK(bookings.book(footprint_of(60, 140), all_but_1) == 2);
  CHECK(bookings.book(footprint_of(60, 140), {}) == 1);
  CHECK(bookings.book(footprint_of(199, 300), all_but_1) == std::nullopt);
  bookings.clear();
  CHECK(bookings.book(footprint_of(60, 140), all_but_1) == 0);
}

TEST_CASE("a graft shares vertices and edges, and closes no cycle") {
  const Hub hub = three_arms();
  const auto kept = [&](const std::vector<std::pair<Vertex, Vertex>>& joined,
                        const std::vector<int>& edges) {
    DisjointSets pieces{20};
    for (const auto& [u, v] : joined) pieces.join(u, v);
    Forest forest;
    forest.add(edges);
    const std::vector<char> for_first = hub.needed_by(std::span{hub.services}.first(1));
    return demands_of(services_if_grafted(hub, for_first, forest, pieces));
  };
  CHECK(kept({{11, 1}, {14, 2}}, {}) == std::vector{0, 1, 2});
  CHECK(kept({{10, 11}, {11, 12}}, {11, 12}) == std::vector{0, 1, 2});
  CHECK(kept({{12, 14}}, {}) == std::vector{0, 2});
  CHECK(kept({{15, 1}, {1, 13}}, {}) == std::vector{0, 1});
  CHECK(kept({{11, 13}}, {}).empty());
  CHECK(kept({{10, 1}, {1, 11}}, {}).empty());
}

}  // namespace spancover::test
