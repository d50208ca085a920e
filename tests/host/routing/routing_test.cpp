#include <map>

#include "core/random.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

using namespace routing;

/// Distinct at each vertex, and in no order.
Port shuffled_port(Vertex from, Vertex to) {
  return static_cast<Port>(to) * 2654435761U + static_cast<Port>(Random(from).next());
}

/// Routes every pair as a network would: with nothing but bytes, and the wires behind the ports.
/// Returns the worst length over the distance.
double worst_route(const TreeCover& cover, double slack) {
  const Scheme scheme{cover, {.slack = slack, .port_of = shuffled_port}};
  const Matrix truth = input_distances(cover.input());
  const DistanceOracle oracle{cover};
  std::vector<Label> labels;
  std::vector<Table> tables;
  std::map<std::pair<Vertex, Port>, std::pair<Vertex, double>> wires;
  for (Vertex v = 0; v < cover.vertex_count(); ++v) {
    REQUIRE((labels.emplace_back(label_from_bytes(to_bytes(scheme.label(v)))) == scheme.label(v)));
    REQUIRE((tables.emplace_back(table_from_bytes(to_bytes(scheme.table(v)))) == scheme.table(v)));
  }
  for (const auto& [u, v, weight] : cover.spanner().edges) {
    wires[{u, shuffled_port(u, v)}] = {v, weight};
    wires[{v, shuffled_port(v, u)}] = {u, weight};
  }
  Matrix lengths(truth.size(), Row(truth.size(), unreachable));
  int wrong = 0;
  for (Vertex u = 0; u < cover.vertex_count(); ++u) {
    for (Vertex v = 0; v < cover.vertex_count(); ++v) {
      const std::optional<Header> first = make_header(labels[u], labels[v]);
      if (!first) continue;
      Route route{0, {u}};
      for (Header header = *first;
           const auto hop = step(tables[route.vertices.back()], header, labels[v]);) {
        const auto [next, weight] = wires.at({route.vertices.back(), hop->port});
        route.vertices.push_back(next);
        route.length += weight;
        header = header_from_bytes(to_bytes(hop->header));
        if (route.vertices.size() > 4 * truth.size()) FAIL("the packet goes in circles");
      }
      lengths[u][v] = route.length;
      wrong += route.vertices.back() == v &&
                       route.length <= (1 + slack) * oracle.distance(u, v) * rounding
                   ? 0
                   : 1;
      if (u == 1) wrong += scheme.route(u, v).vertices == route.vertices ? 0 : 1;
    }
  }
  CHECK(wrong == 0);
  return worst_stretch(lengths, truth);
}

}  // namespace

TEST_CASE("packets arrive within the stretch and the slack") {
  const double slack = GENERATE(0.0, 0.3, 5.0);
  for (const Input& input :
       {Input{cloud(150, 2, 1)}, Input{spiral(150)}, Input{messy_graph()}, Input{grid_graph(11)}}) {
    CHECK(worst_route(build_tree_cover(input), slack) <= 1.25 * (1 + slack) * rounding);
  }
}

TEST_CASE("a star with growing weights gets bounded tables, in both directions between siblings") {
  const auto star = [](Vertex size) { return build_tree_cover(exponential_star(size, 1.5)); };
  const double worst = worst_route(star(120), 0.1);
  CHECK(worst <= 1.1);
  CHECK(worst > 1.01);  // The tour of lighter siblings really happens.
  CHECK(worst_route(star(60), 0) <= rounding);

  const auto known = [&](Vertex size, double slack) {
    const Scheme scheme{star(size), {.slack = slack}};
    std::size_t most = 0;
    for (Vertex v = 0; v < size; ++v) {
      const TreeTable table = scheme.table(v).trees.at(0);
      most = std::max({most, table.children.size(), table.siblings.size()});
    }
    return most;
  };
  // The least beta with 2 (1 + 1/1.5 + ...) / 1.5^beta <= 0.1.
  CHECK(known(100, 0.1) == 11);
  CHECK(known(600, 0.1) == 11);
  CHECK(known(600, 0) >= 598);
}

TEST_CASE("routing refuses what it cannot use") {
  const TreeCover cover = build_tree_cover(grid_graph(5));
  const Scheme scheme{cover};
  const std::string label = to_bytes(scheme.label(3));
  CHECK(scheme.sizes().largest_label_bits >= 8 * label.size());
  CHECK(scheme.neighbour(0, 1) == 5);
  CHECK_REFUSES(InputError, label_from_bytes(label.substr(0, label.size() / 2)), "cut short");
  CHECK_REFUSES(InputError, table_from_bytes(label), "another kind");
  CHECK_REFUSES(InputError, scheme.route(0, 25), "no vertex 25");
  CHECK_REFUSES(InputError, Scheme(cover, {.slack = -1}), "slack");
  CHECK_REFUSES(InputError, Scheme(cover, {.port_of = [](Vertex, Vertex) { return 7U; }}),
                "port 7 twice");
}

TEST_CASE("packed forms of version 1 stay readable") {
  using namespace std::string_view_literals;
  CHECK((label_from_bytes(
             "\x11\x96\x0E\x00\x00\x00\x00\x00\x00\xFC\x27\x00\x00\x00\x00\x00\x00\x00\x00"sv) ==
         Label{{{2, {{1, 0.5}, {2, 0}}}}}));
  CHECK((table_from_bytes("\x21\x84\x29\x8B\xA6\x46\xAA\x01"sv) ==
         Table{{{{1, 3}, {{{0, 5}, 9}}, {{{2, 3}, 4}}, {{{4, 5}, 6}}}}}));
  CHECK((header_from_bytes("\x31\x24\x4B"sv) == Header{3, 9}));
  CHECK((hierarchy::family_label_from_bytes("\x41\x96\x45\x94\x34"sv) ==
         hierarchy::FamilyLabel{2, 1, {{{3, 1, 0, {true, false, true}}}, {}}}));
}

}  // namespace spancover::test
