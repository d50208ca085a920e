#include "routing/forwarder.hpp"

#include <fmt/format.h>

#include <cmath>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>

#include "core/options.hpp"

namespace spancover::routing {
namespace {

bool knows_all_children(const RoutedTree& tree, int parent) {
  int child = parent + 1;
  for (int i = 0; i < tree[parent].known; ++i) child = tree.end(child);
  return child == tree.end(parent);
}

}  // namespace

Forwarder::Forwarder(const TreeCover& cover, const SchemeOptions& options)
    : cover_{cover},
      spanner_{cover.spanner()},
      ports_(cover.spanner().edges.size()),
      trees_(cover.size()) {
  if (!std::isfinite(options.slack) || options.slack < 0) {
    throw InputError{
        fmt::format("the slack must be a number of at least 0, not {}", options.slack)};
  }
  for (Vertex vertex = 0; vertex < size(); ++vertex) assign_ports(vertex, options);
  parallel::for_each(cover.size(), [&](int tree) {
    trees_[tree] = RoutedTree{spanner_, cover.spanner().edges, cover.parents(tree), options.slack};
  });
}

void Forwarder::assign_ports(Vertex vertex, const SchemeOptions& options) {
  std::vector<Port> used;
  for (const Arc& arc : spanner_[vertex]) {
    used.push_back(options.port_of ? options.port_of(vertex, arc.head)
                                   : static_cast<Port>(used.size()));
    ports_[arc.edge][vertex < arc.head ? 0 : 1] = used.back();
  }
  std::ranges::sort(used);
  if (const auto twin = std::ranges::adjacent_find(used); twin != used.end()) {
    throw InputError{fmt::format("vertex {} has the port {} twice", vertex, *twin)};
  }
}

Port Forwarder::port(Vertex at, int edge) const {
  return ports_[edge][cover_.spanner().edges[edge].u == at ? 0 : 1];
}

const Arc& Forwarder::follow(Vertex vertex, Port wanted) const {
  require_vertex(vertex, size());
  for (const Arc& arc : spanner_[vertex]) {
    if (port(vertex, arc.edge) == wanted) return arc;
  }
  throw InputError{fmt::format("vertex {} has no port {}", vertex, wanted)};
}

/// As many of a vertex's children, from `child` on, as it knows.
std::vector<TreeTable::Branch> Forwarder::branches(const RoutedTree& tree, int parent,
                                                   int child) const {
  std::vector<TreeTable::Branch> list;
  for (; child < tree.end(parent) && count_of(list) < tree[parent].known; child = tree.end(child)) {
    list.push_back({{child, tree.end(child) - 1}, port(tree[parent].vertex, tree[child].edge)});
  }
  return list;
}

TreeTable Forwarder::table(const RoutedTree& tree, Vertex vertex) const {
  const int own = tree.timestamp(vertex);
  const int parent = tree[own].parent;
  TreeTable result{{own, tree.end(own) - 1}, {}, branches(tree, own, own + 1)};
  if (parent < 0) return result;
  result.parent = {{parent, tree.end(parent) - 1}, port(vertex, tree[own].edge)};
  if (!knows_all_children(tree, parent)) result.siblings = branches(tree, parent, tree.end(own));
  return result;
}

Table Forwarder::table(Vertex vertex) const {
  require_vertex(vertex, size());
  Table result;
  for (const RoutedTree& tree : trees_) result.trees.push_back(table(tree, vertex));
  return result;
}

Route Forwarder::forward(Vertex source, Header header, int goal) const {
  const RoutedTree& tree = trees_[header.tree];
  Route route{0, {source}};
  while (const auto hop = step_towards(table(tree, route.vertices.back()), header, goal)) {
    const Arc& arc = follow(route.vertices.back(), hop->port);
    route.length += arc.weight;
    route.vertices.push_back(arc.head);
    header = hop->header;
  }
  return route;
}

}  // namespace spancover::routing
