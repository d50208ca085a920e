#include <spancover/error.hpp>

#include "core/options.hpp"
#include "hierarchy/preserver.hpp"

namespace spancover::hierarchy {

ClusterView cluster_around(const HierarchicalPartition& hierarchy, int level, int offset,
                           Vertex member) {
  const std::vector<int>& cluster_of = hierarchy.level(level).cluster_of;
  require_vertex(member, count_of(cluster_of));
  if (offset < 1) throw InputError{"the offset must be at least 1"};
  ClusterView cluster{&hierarchy, level, offset, numbers_below(count_of(cluster_of))};
  std::erase_if(cluster.members, [&](Vertex v) { return cluster_of[v] != cluster_of[member]; });
  return cluster;
}

PreservableSet build_preservable_set(const Network& network, const ClusterView& cluster,
                                     const Path& highway, std::optional<VertexPair> pair) {
  Preserver preserver{network};
  preserver.lay(highway);
  if (pair && std::ranges::count(cluster.members, pair->first) == 0) {
    throw InputError{"the pair must lie in the cluster"};
  }
  PreservableSet set = preserver.preserve(cluster, pair);
  set.paths.insert(set.paths.begin(), highway);
  return set;
}

Graph sketch_graph(const Network& network, const ClusterView& cluster, const PreservableSet& set,
                   double fake_weight) {
  Graph sketch{network.size(), set.inter_cluster_edges, network.graph().ids};
  const Preserver preserver{network};
  const std::vector<int>& subcluster_of = cluster.subclusters().cluster_of;
  Search search{network.size()};
  std::vector<Vertex> nearest(network.size(), no_vertex);
  for (const Path& path : set.paths) {
    preserver.add_edges(path, sketch.edges);
    for (const Vertex vertex : path) search.offer(vertex, 0, no_vertex, -1);
  }
  for (Vertex at = search.pop(); at != no_vertex; at = search.pop()) {
    nearest[at] = search.parent(at) == no_vertex ? at : nearest[search.parent(at)];
    for (const Arc& arc : network.lists()[at]) {
      if (subcluster_of[arc.head] != subcluster_of[at]) continue;
      search.offer(arc.head, search.distance(at) + arc.weight, at, arc.edge);
    }
  }
  for (const Vertex member : cluster.members) {
    if (nearest[member] == no_vertex) throw InputError{"no path touches one of the subclusters"};
    if (nearest[member] != member) sketch.edges.push_back({member, nearest[member], fake_weight});
  }
  sort_edges(sketch.edges);
  return sketch;
}

Graph path_preserving_tree(const Network& network, const ClusterView& cluster, const Path& highway,
                           const PairChooser& choose) {
  Preserver preserver{network};
  const Vertex portal = cluster.hierarchy->level(cluster.level).portals[cluster.number()];
  preserver.lay(highway.empty() ? Path{portal} : highway);
  Graph tree{network.size(), {}, network.graph().ids};
  preserver.add_edges(highway, tree.edges);
  preserver.span(cluster, choose, tree.edges);
  sort_edges(tree.edges);
  return tree;
}

}  // namespace spancover::hierarchy
