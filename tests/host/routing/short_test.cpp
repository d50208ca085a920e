#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

/// Routes every pair with nothing but the bytes of tables and labels.
Matrix short_routes(const TreeCover& cover) {
  using namespace routing;
  const ShortScheme scheme{cover};
  std::vector<ShortLabel> labels;
  std::vector<ShortTable> tables;
  for (Vertex v = 0; v < cover.vertex_count(); ++v) {
    REQUIRE((labels.emplace_back(short_label_from_bytes(to_bytes(scheme.label(v)))) ==
             scheme.label(v)));
    REQUIRE((tables.emplace_back(short_table_from_bytes(to_bytes(scheme.table(v)))) ==
             scheme.table(v)));
  }
  Matrix weights(labels.size(), Row(labels.size(), unreachable));
  for (const auto& [u, v, weight] : cover.spanner().edges) weights[u][v] = weights[v][u] = weight;
  Matrix lengths(labels.size(), Row(labels.size(), unreachable));
  for (Vertex u = 0; u < cover.vertex_count(); ++u) {
    for (Vertex v = 0; v < cover.vertex_count(); ++v) {
      const std::optional<Header> first = make_header(tables[u], labels[v]);
      if (!first) continue;
      Vertex at = u;
      double length = 0;
      for (auto hop = step(tables[at], *first, labels[v]); hop;
           hop = step(tables[at], hop->header, labels[v])) {
        const Vertex next = scheme.neighbour(at, hop->port);
        length += weights[std::exchange(at, next)][next];
      }
      if (at == v) lengths[u][v] = length;
    }
  }
  return lengths;
}

}  // namespace

TEST_CASE("short labels route every pair within the stretch") {
  const Points holed{{0, 0, 1, 1, NAN, 0, 1, 1, 3, 0, 0, 2}, 2};
  for (const Input& input : std::vector<Input>{cloud(300, 2, 1), cloud(150, 3, 2), globe(150),
                                               cloud(150, 2, 3, Metric::manhattan), holed,
                                               geometric_graph(250, 1), messy_graph(), Graph{1}}) {
    CAPTURE(vertex_count(input));
    const Matrix truth = input_distances(input);
    CHECK(worst_stretch(short_routes(build_tree_cover(input)), truth) <= 1.25 * rounding);
  }
}

TEST_CASE("short labels are short, and damaged ones are refused") {
  const TreeCover cover = build_tree_cover(cloud(500, 2, 1));
  const routing::ShortScheme scheme{cover};
  const std::string label = to_bytes(scheme.label(7));
  CHECK(std::ssize(label) <= 9 * cover.size() / 8 + 8);
  CHECK(scheme.table(7).cells.size() < 100);
  CHECK_REFUSES(InputError, routing::short_label_from_bytes(label.substr(0, 9)), "cut short");
  CHECK_REFUSES(InputError, routing::short_table_from_bytes(label), "another kind");
  CHECK_REFUSES(InputError, make_header(scheme.table(7), routing::ShortLabel{}),
                "not of one cover");
}

TEST_CASE("a climb, a block and a row all give the oracle's distances") {
  for (const Input& input : std::vector<Input>{cloud(400, 2, 1), messy_graph()}) {
    const TreeCover cover = build_tree_cover(input);
    const DistanceOracle oracle{cover};
    const Row row = oracle.distances_from(3);
    for (Vertex v = 0; v < cover.vertex_count(); ++v) {
      const TreePath path = find_path(cover, 3, v);
      CHECK(row[v] == oracle.distance(3, v));
      CHECK(oracle.distance_block(std::array{0, 3}, std::array{v})[1] == row[v]);
      CHECK((path.distance <= row[v] * rounding && row[v] <= path.distance * rounding));
      if (path.tree >= 0) CHECK(path.vertices == oracle.path_in(path.tree, 3, v));
    }
  }
}

}  // namespace spancover::test
