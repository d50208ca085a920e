#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <array>
#include <cmath>
#include <spancover/routing.hpp>

#include "core/options.hpp"
#include "core/task.hpp"
#include "routing/routed_tree.hpp"

namespace spancover::routing {

struct Scheme::Data {
  Data(const TreeCover& cover, const SchemeOptions& options)
      : oracle{cover},
        spanner{cover.spanner()},
        edges{cover.spanner().edges},
        ports(edges.size()),
        trees(cover.size()),
        threads{options.threads} {
    for (Vertex vertex = 0; vertex < spanner.size(); ++vertex) assign_ports(vertex, options);
    tbb::parallel_for(0, cover.size(), [&](int tree) {
      trees[tree] = RoutedTree{spanner, edges, cover.parents(tree), options.slack};
    });
  }

  void assign_ports(Vertex vertex, const SchemeOptions& options) {
    std::vector<Port> used;
    for (const Arc& arc : spanner[vertex]) {
      used.push_back(options.port_of ? options.port_of(vertex, arc.head)
                                     : static_cast<Port>(used.size()));
      ports[arc.edge][vertex < arc.head ? 0 : 1] = used.back();
    }
    std::ranges::sort(used);
    if (const auto twin = std::ranges::adjacent_find(used); twin != used.end()) {
      throw InputError{fmt::format("vertex {} has the port {} twice", vertex, *twin)};
    }
  }

  [[nodiscard]] Port port(Vertex at, int edge) const {
    return ports[edge][edges[edge].u == at ? 0 : 1];
  }

  [[nodiscard]] const Arc& follow(Vertex vertex, Port wanted) const {
    for (const Arc& arc : spanner[vertex]) {
      if (port(vertex, arc.edge) == wanted) return arc;
    }
    throw InputError{fmt::format("vertex {} has no port {}", vertex, wanted)};
  }

  /// As many of a vertex's children, from `child` on, as it knows.
  [[nodiscard]] std::vector<TreeTable::Branch> branches(const RoutedTree& tree, int parent,
                                                        int child) const {
    std::vector<TreeTable::Branch> list;
    for (; child < tree.end(parent) && count_of(list) < tree[parent].known;
         child = tree.end(child)) {
      list.push_back({{child, tree.end(child) - 1}, port(tree[parent].vertex, tree[child].edge)});
    }
    return list;
  }

  static bool knows_all_children(const RoutedTree& tree, int parent) {
    int child = parent + 1;
    for (int i = 0; i < tree[parent].known; ++i) child = tree.end(child);
    return child == tree.end(parent);
  }

  [[nodiscard]] TreeTable table(const RoutedTree& tree, Vertex vertex) const {
    const int own = tree.timestamp(vertex);
    const int parent = tree[own].parent;
    TreeTable result{{own, tree.end(own) - 1}, {}, branches(tree, own, own + 1)};
    if (parent < 0) return result;
    result.parent = {{parent, tree.end(parent) - 1}, port(vertex, tree[own].edge)};
    if (!knows_all_children(tree, parent)) result.siblings = branches(tree, parent, tree.end(own));
    return result;
  }

  DistanceOracle oracle;
  Adjacency spanner;
  std::span<const Edge> edges;
  std::vector<std::array<Port, 2>> ports;  ///< At each edge's lower and higher end.
  std::vector<RoutedTree> trees;
  int threads;
};

Scheme::Scheme(const TreeCover& cover, const SchemeOptions& options) {
  if (!std::isfinite(options.slack) || options.slack < 0) {
    throw InputError{
        fmt::format("the slack must be a number of at least 0, not {}", options.slack)};
  }
  data_ =
      with_threads(options.threads, [&] { return std::make_shared<const Data>(cover, options); });
}

Label Scheme::label(Vertex vertex) const {
  require_vertex(vertex, data_->spanner.size());
  Label label;
  for (int i = 0; i < count_of(data_->trees); ++i) {
    const RoutedTree& tree = data_->trees[i];
    Label::Part& part = label.trees.emplace_back(Label::Part{tree.timestamp(vertex)});
    part.separators.reserve(std::bit_width(static_cast<unsigned>(data_->spanner.size())));
    for (int centroid = part.timestamp; centroid >= 0; centroid = tree[centroid].separator) {
      part.separators.push_back(
          {centroid, data_->oracle.distance_in(i, vertex, tree[centroid].vertex)});
    }
    std::ranges::reverse(part.separators);
  }
  return label;
}

Table Scheme::table(Vertex vertex) const {
  require_vertex(vertex, data_->spanner.size());
  Table table;
  for (const RoutedTree& tree : data_->trees) table.trees.push_back(data_->table(tree, vertex));
  return table;
}

Vertex Scheme::neighbour(Vertex vertex, Port port) const {
  require_vertex(vertex, data_->spanner.size());
  return data_->follow(vertex, port).head;
}

Route Scheme::route(Vertex source, Vertex target) const {
  const Label address = label(target);
  const std::optional<Header> first = make_header(label(source), address);
  if (!first) return {};
  const RoutedTree& tree = data_->trees[first->tree];
  Route route{0, {source}};
  for (Header header = *first;
       const auto hop = step(data_->table(tree, route.vertices.back()), header, address);) {
    const Arc& arc = data_->follow(route.vertices.back(), hop->port);
    route.length += arc.weight;
    route.vertices.push_back(arc.head);
    header = hop->header;
  }
  return route;
}

Sizes Scheme::sizes() const {
  const Vertex count = data_->spanner.size();
  std::vector<std::array<std::size_t, 2>> bits(count);
  with_threads(data_->threads, [&] {
    tbb::parallel_for(0, count, [&](Vertex v) {
      bits[v] = {8 * to_bytes(label(v)).size(), 8 * to_bytes(table(v)).size()};
    });
  });
  Sizes sizes;
  for (const auto& [label_bits, table_bits] : bits) {
    sizes.largest_label_bits = std::max(sizes.largest_label_bits, label_bits);
    sizes.largest_table_bits = std::max(sizes.largest_table_bits, table_bits);
    sizes.mean_label_bits += static_cast<double>(label_bits) / count;
    sizes.mean_table_bits += static_cast<double>(table_bits) / count;
  }
  return sizes;
}

}  // namespace spancover::routing
