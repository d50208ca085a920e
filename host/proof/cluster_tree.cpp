#include "proof/cluster_tree.hpp"

#include <algorithm>
#include <cmath>
#include <spancover/detail/margins.hpp>

#include "core/parallel.hpp"
#include "core/per_thread.hpp"
#include "graph/disjoint_sets.hpp"
#include "graph/search.hpp"

namespace spancover {
namespace {

using Members = std::span<Vertex>;

ClusterTree start_tree(std::vector<Vertex> order) {
  ClusterTree tree;
  const Vertex size = count_of(order);
  tree.order = std::move(order);
  tree.clusters.resize(2 * static_cast<std::size_t>(size) - 1);
  tree.clusters[0].size = size;
  tree.leaves.resize(size);
  return tree;
}

void add_children(ClusterTree& tree, int cluster, Vertex left_size) {
  const Cluster& own = tree[cluster];
  tree.clusters[ClusterTree::left(cluster)] = {own.first, left_size, cluster};
  tree.clusters[tree.right(cluster)] = {own.first + left_size, own.size - left_size, cluster};
}

/// Splits the roots down to single vertices. `split(cluster, members)` sets the cluster's middle
/// (by its old number) and radius, rearranges the members, and returns how many go left.
template <class F>
void split_all(ClusterTree& tree, F split) {
  constexpr Vertex task_size = 256;
  // The tree can be as deep as it has vertices, so this does not recurse.
  for (std::vector<int> tops = tree.roots; !tops.empty();) {
    std::vector<std::vector<int>> large(tops.size());
    side_by_side(count_of(tops), [&](int i) {
      for (std::vector<int> stack{tops[i]}; !stack.empty();) {
        const int cluster = stack.back();
        stack.pop_back();
        const Cluster& own = tree[cluster];
        const Vertex left_size = split(cluster, Members{tree.order}.subspan(own.first, own.size));
        if (own.size == 1) {
          tree.leaves[own.first] = cluster;
          continue;
        }
        add_children(tree, cluster, left_size);
        for (const int child : {ClusterTree::left(cluster), tree.right(cluster)})
          (tree[child].size >= task_size ? large[i] : stack).push_back(child);
      }
    });
    tops = joined(std::move(large));
  }
  std::vector<Vertex> new_number(tree.order.size());
  for_each_item(count_of(tree.order), [&](Vertex i) { new_number[tree.order[i]] = i; });
  for_each_item(tree.size(), [&](int i) { tree.clusters[i].middle = new_number[tree[i].middle]; });
}

/// Halves the widest side of the members' box, whose centre becomes the cluster's.
Vertex split_box(const Ruler& ruler, Members members, Cluster& cluster, Vector& centre) {
  const auto position = [&](Vertex vertex) {
    return padded({ruler.row(vertex), static_cast<std::size_t>(ruler.dimension())});
  };
  Vector low = position(members[0]);
  Vector high = low;
  for (const Vertex member : members) {
    for (int axis = 0; axis < ruler.dimension(); ++axis) {
      low[axis] = std::min(low[axis], ruler.row(member)[axis]);
      high[axis] = std::max(high[axis], ruler.row(member)[axis]);
    }
  }
  Vector half{};
  for (int axis = 0; axis < ruler.dimension(); ++axis) {
    centre[axis] = low[axis] + (high[axis] - low[axis]) / 2;
    half[axis] = std::max(high[axis] - centre[axis], centre[axis] - low[axis]) * margin::up;
  }
  double nearest = infinity;
  for (const Vertex member : members) {
    const double distance = detail::norm_distance(detail::Norm::euclidean, ruler.row(member),
                                                  centre.data(), ruler.dimension());
    cluster.radius = std::max(cluster.radius, distance * margin::up);
    if (distance < nearest) cluster.middle = member;
    nearest = std::min(nearest, distance);
  }
  const auto widest = std::ranges::max_element(half) - half.begin();
  const double cut = centre[widest] < high[widest] ? centre[widest] : low[widest];
  const auto goes_left = [&](Vertex vertex) { return ruler.row(vertex)[widest] <= cut; };
  return static_cast<Vertex>(std::partition(members.begin(), members.end(), goes_left) -
                             members.begin());
}

/// `distances_from(vertex)` lists its distance to each member.
template <class F>
Vertex split_between_poles(Members members, Cluster& cluster, F distances_from) {
  cluster.middle = members[0];
  if (members.size() == 1) return 1;
  const auto farthest = [](const std::vector<double>& distances) {
    return std::ranges::max_element(distances) - distances.begin();
  };
  const auto north = farthest(distances_from(members[0]));
  const std::vector<double> from_north = distances_from(members[north]);
  auto south = farthest(from_north);
  if (south == north) south = (north + 1) % count_of(members);
  const std::vector<double> from_south = distances_from(members[south]);

  // The middle is first sought between the poles, and then also near the member farthest from it.
  std::vector<double> reach(members.size());
  std::ranges::transform(from_north, from_south, reach.begin(), std::ranges::max);
  cluster.radius = infinity;
  for (int attempt = 0; attempt < 2; ++attempt) {
    const Vertex middle = members[std::ranges::min_element(reach) - reach.begin()];
    const std::vector<double> from_middle = distances_from(middle);
    const auto rim = farthest(from_middle);
    if (from_middle[rim] < cluster.radius) {
      cluster.middle = middle;
      cluster.radius = from_middle[rim] * margin::up;
    }
    if (attempt > 0 || rim == north || rim == south) break;
    std::ranges::transform(reach, distances_from(members[rim]), reach.begin(), std::ranges::max);
  }

  std::vector<Vertex> southern;
  Vertex left_size = 0;
  for (int i = 0; i < count_of(members); ++i) {
    if (i == south || (i != north && from_south[i] < from_north[i])) {
      southern.push_back(members[i]);
    } else {
      members[left_size++] = members[i];
    }
  }
  std::ranges::copy(southern, members.begin() + left_size);
  return left_size;
}

/// Whether split after split has taken next to nothing from a cluster, as on a star, where all
/// vertices are about as far from each other. Poles would then peel them off one at a time.
bool is_crowd(const ClusterTree& tree, int cluster) {
  constexpr int patience = 32;
  int above = cluster;
  for (int i = 0; i < patience && above >= 0; ++i) above = tree[above].parent;
  return above >= 0 && tree[above].size - tree[cluster].size < tree[above].size / 8 &&
         tree[cluster].radius > tree[above].radius / 2;
}

/// Makes the top of the tree: halves of the list of components, which start at `starts`.
void separate_components(ClusterTree& tree, int cluster, std::span<const Vertex> starts) {
  if (starts.size() == 1) return tree.roots.push_back(cluster);
  const std::size_t half = starts.size() / 2;
  tree.clusters[cluster].radius = infinity;
  tree.clusters[cluster].middle = tree.order[starts[0]];
  add_children(tree, cluster, starts[half] - starts[0]);
  separate_components(tree, ClusterTree::left(cluster), starts.first(half));
  separate_components(tree, tree.right(cluster), starts.subspan(half));
}

ClusterTree start_tree_by_component(const Graph& graph) {
  DisjointSets sets{graph.vertex_count};
  for (const Edge& edge : graph.edges) sets.join(edge.u, edge.v);
  std::vector<Vertex> order = numbers_below(graph.vertex_count);
  std::ranges::stable_sort(order, {}, [&](Vertex vertex) { return sets.find(vertex); });
  std::vector<Vertex> starts;
  for (Vertex i = 0; i < graph.vertex_count; ++i) {
    if (i == 0 || sets.find(order[i]) != sets.find(order[i - 1])) starts.push_back(i);
  }
  ClusterTree tree = start_tree(std::move(order));
  separate_components(tree, 0, starts);
  return tree;
}

}  // namespace

ClusterTree cluster_points(const Ruler& ruler) {
  ClusterTree tree = start_tree(numbers_below(ruler.size()));
  tree.roots = {0};
  if (ruler.kind() == Ruler::Kind::norm && ruler.norm() == detail::Norm::euclidean &&
      ruler.dimension() <= 3) {
    tree.centres.resize(tree.clusters.size());
    split_all(tree, [&](int cluster, Members members) {
      return split_box(ruler, members, tree.clusters[cluster], tree.centres[cluster]);
    });
    return tree;
  }
  split_all(tree, [&](int cluster, Members members) {
    return split_between_poles(members, tree.clusters[cluster], [&](Vertex source) {
      std::vector<double> distances;
      for (const Vertex member : members) distances.push_back(ruler(source, member));
      return distances;
    });
  });
  return tree;
}

ClusterTree cluster_graph(const Graph& graph) {
  ClusterTree tree = start_tree_by_component(graph);
  const Adjacency lists{graph};
  struct Scratch {
    Search search;
    std::vector<int> inside;
  };
  PerThread<Scratch> scratches{[&] {
    return Scratch{Search{graph.vertex_count}, std::vector<int>(graph.vertex_count, -1)};
  }};
  split_all(tree, [&](int cluster, Members members) {
    Scratch& own = scratches.local();
    for (const Vertex member : members) own.inside[member] = cluster;
    const Vertex left_size =
        split_between_poles(members, tree.clusters[cluster], [&](Vertex source) {
          own.search.start(source);
          own.search.finish(lists, infinity,
                            [&](Vertex vertex) { return own.inside[vertex] == cluster; });
          std::vector<double> distances;
          for (const Vertex member : members) distances.push_back(own.search.distance(member));
          return distances;
        });
    // Halves of a crowd need not be connected, but they lie within their parent.
    const bool is_scattered = tree[cluster].radius == infinity;
    if (is_scattered) tree.clusters[cluster].radius = 2 * tree[tree[cluster].parent].radius;
    return is_scattered || is_crowd(tree, cluster) ? count_of(members) / 2 : left_size;
  });
  return tree;
}

}  // namespace spancover
