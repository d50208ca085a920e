#include "hierarchy/preserver.hpp"

#include <fmt/format.h>

#include <spancover/error.hpp>

#include "core/options.hpp"

namespace spancover::hierarchy {

Preserver::Preserver(const Network& network)
    : network_{network},
      search_{network.size()},
      is_on_path_(network.size()),
      touched_by_(network.size(), -1) {}

// Section 4.1.
PreservableSet Preserver::preserve(const ClusterView& cluster, std::optional<VertexPair> pair) {
  cluster_ = &cluster;
  subclusters_ = &cluster.subclusters();
  set_ = {};
  for (const Vertex member : cluster.members) touch_of(member) = -1;
  for (const Vertex member : cluster.members) {
    if (is_on_path_[member] != 0) touch_of(member) = 0;
  }

  // Step 1.
  if (pair) set_.pair_case = preserve_pair(*pair);

  // Step 2.
  const Vertex portal = cluster.hierarchy->level(cluster.level).portals[cluster.number()];
  glue(path_to(portal, cluster.level, [&](Vertex vertex) { return is_on_highway(vertex); }));
  for (int level = cluster.level - 1; level >= std::max(0, cluster.level - cluster.offset);
       --level) {
    glue_level(level);
  }
  return std::move(set_);
}

PairCase Preserver::preserve_pair(VertexPair pair) {
  const Path between =
      path_to(pair.first, cluster_->level, [&](Vertex vertex) { return vertex == pair.second; });
  if (std::ranges::any_of(between, [&](Vertex vertex) { return is_touched(vertex); })) {
    return keep_ends(between);
  }
  keep_apart(between);
  return PairCase::apart;
}

/// Keeps the whole path, and links it to the highway with the part of a shortest path that lies
/// between their subclusters. If that part is empty, its two connectors are one edge.
void Preserver::keep_apart(const Path& between) {
  const Path link = path_to(between.front(), cluster_->level,
                            [&](Vertex vertex) { return is_on_highway(vertex); });
  const auto arrival =
      std::ranges::find_if(link, [&](Vertex vertex) { return is_touched(vertex); });
  add_path(between.begin(), between.end());
  auto departure = arrival - 1;
  while (!is_touched(*departure)) --departure;
  add_path(departure + 1, arrival);
  connect(*departure, *(departure + 1));
  if (departure + 1 != arrival) connect(*(arrival - 1), *arrival);
}

/// Keeps the path up to the highway's first subcluster, and after the last that is then touched.
/// Either part may be empty.
PairCase Preserver::keep_ends(const Path& between) {
  glue(between);
  const auto last = std::find_if(between.rbegin(), between.rend(),
                                 [&](Vertex vertex) { return is_touched(vertex); });
  const PairCase way = touch_of(*last) == 0 ? PairCase::rejoins_highway : PairCase::rejoins_prefix;
  glue({between.rbegin(), between.rend()});
  return way;
}

/// Glues a path from the portal of each cluster at `level` to the portal of its parent.
void Preserver::glue_level(int level) {
  const Partition& children = cluster_->hierarchy->level(level);
  const Partition& parents = cluster_->hierarchy->level(level + 1);
  if (&children == &parents) return;
  std::vector<Vertex> portals = cluster_->members;
  std::erase_if(portals, [&](Vertex v) { return children.portals[children.cluster_of[v]] != v; });
  for (const std::vector<Vertex>& siblings : group_by_cluster(std::move(portals), parents)) {
    const Vertex parent = parents.portals[parents.cluster_of[siblings[0]]];
    search_.start(parent);
    for (const Vertex portal : siblings) {
      if (is_touched(portal)) continue;
      if (!search_.is_settled(portal)) {
        search_on(parent, level + 1, [&](Vertex vertex) { return vertex == portal; });
      }
      Path path{portal};
      while (!is_touched(path.back())) path.push_back(search_.parent(path.back()));
      glue(path);
    }
  }
}

/// Adds the path up to its first touched subcluster. One that starts in such a subcluster adds
/// nothing.
void Preserver::glue(const Path& path) {
  const auto arrival =
      std::ranges::find_if(path, [&](Vertex vertex) { return is_touched(vertex); });
  if (arrival == path.begin()) return;
  add_path(path.begin(), arrival);
  connect(*(arrival - 1), *arrival);
}

template <class F>
Vertex Preserver::search_on(Vertex source, int level, F is_goal) {
  const std::vector<int>& cluster_of = cluster_->hierarchy->level(level).cluster_of;
  const auto is_inside = [&](Vertex vertex) { return cluster_of[vertex] == cluster_of[source]; };
  while (true) {
    const Vertex at = search_.step(network_.lists(), infinity, is_inside);
    if (at == no_vertex) throw InputError{"the highway and the pair must touch the cluster"};
    if (is_goal(at)) return at;
  }
}

template <class F>
Path Preserver::path_to(Vertex source, int level, F is_goal) {
  search_.start(source);
  Path path = search_.path_from(search_on(source, level, is_goal));
  std::ranges::reverse(path);
  return path;
}

void Preserver::lay(const Path& path) {
  for (const Vertex vertex : path) {
    require_vertex(vertex, network_.size());
    is_on_path_[vertex] = 1;
  }
}

void Preserver::add_path(Path::const_iterator first, Path::const_iterator end) {
  if (first == end) return;
  lay(set_.paths.emplace_back(first, end));
  for (; first != end; ++first) touch_of(*first) = count_of(set_.paths);
}

void Preserver::connect(Vertex u, Vertex v) {
  set_.inter_cluster_edges.push_back(edge_between(u, v));
}

Edge Preserver::edge_between(Vertex u, Vertex v) const {
  const Arc* arc = network_.lists().find(u, v);
  if (arc == nullptr) throw InputError{fmt::format("the network has no edge ({}, {})", u, v)};
  return network_.graph().edges[arc->edge];
}

void Preserver::add_edges(const Path& path, std::vector<Edge>& edges) const {
  for (std::size_t i = 1; i < path.size(); ++i) edges.push_back(edge_between(path[i - 1], path[i]));
}

// PathPreservingTree of section 3.3, with a stack in place of the recursion. Each subcluster finds
// its highway among the paths that have been laid.
void Preserver::span(ClusterView cluster, const PairChooser& choose, std::vector<Edge>& edges) {
  std::vector<ClusterView> stack;
  for (stack.push_back(std::move(cluster)); !stack.empty();) {
    const ClusterView own = std::move(stack.back());
    stack.pop_back();
    auto subclusters = group_by_cluster(own.members, own.subclusters());
    if (subclusters.size() > 1) {
      const PreservableSet set = preserve(own, choose ? choose(own) : std::nullopt);
      for (const Path& path : set.paths) add_edges(path, edges);
      edges.insert(edges.end(), set.inter_cluster_edges.begin(), set.inter_cluster_edges.end());
    }
    for (std::vector<Vertex>& members : subclusters) {
      if (members.size() == 1) continue;
      stack.push_back({own.hierarchy, own.level - own.offset, own.offset, std::move(members)});
    }
  }
}

std::vector<Edge> span_components(const Network& network, const HierarchicalPartition& hierarchy,
                                  int level, int offset, const PairChooser& choose) {
  Preserver preserver{network};
  const Partition& components = hierarchy.level(level);
  preserver.lay(components.portals);
  std::vector<Edge> edges;
  for (auto& members : group_by_cluster(numbers_below(network.size()), components)) {
    preserver.span({&hierarchy, level, offset, std::move(members)}, choose, edges);
  }
  return edges;
}

std::vector<std::vector<Vertex>> group_by_cluster(std::vector<Vertex> vertices,
                                                  const Partition& partition) {
  const auto cluster_of = [&](Vertex vertex) { return partition.cluster_of[vertex]; };
  std::ranges::stable_sort(vertices, {}, cluster_of);
  std::vector<std::vector<Vertex>> groups;
  for (const Vertex vertex : vertices) {
    if (groups.empty() || cluster_of(groups.back()[0]) != cluster_of(vertex)) groups.emplace_back();
    groups.back().push_back(vertex);
  }
  return groups;
}

}  // namespace spancover::hierarchy
