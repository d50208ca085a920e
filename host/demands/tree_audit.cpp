#include "demands/tree_audit.hpp"

namespace spancover {

TreeAudit::TreeAudit(const Instance& instance)
    : instance_{instance},
      certificate_{instance},
      depths_(instance.size()),
      parent_depths_(((static_cast<std::size_t>(instance.size()) >> block_bits) + 1) << block_bits,
                     infinity),
      summaries_(instance.clusters.size()) {
  constexpr Vertex piece_size = 512;
  const ClusterTree& tree = instance.clusters;
  for (int cluster = 0; cluster < tree.size();) {
    const bool is_piece = tree[cluster].size <= piece_size;
    (is_piece ? pieces_ : top_).push_back(cluster);
    cluster += is_piece ? 2 * tree[cluster].size - 1 : 1;
  }
}

void TreeAudit::load(std::span<const int> edges, std::vector<Vertex> hubs) {
  const RootedForest& forest = forest_ =
      root_forest(instance_.size(), instance_.edges(), edges, instance_.root);
  hubs_ = std::move(hubs);
  both_at_once([&] { places_ = number_in_preorder(forest.parents, forest.leaves_first).places; },
               [&] {
                 for (int i = instance_.size() - 1; i >= 0; --i) {
                   const Vertex vertex = forest.leaves_first[i];
                   const Vertex parent = forest.parents[vertex];
                   const bool is_root = parent == no_vertex;
                   depths_[vertex] =
                       is_root
                           ? 0
                           : add_rounding_up(depths_[parent],
                                             instance_.edges()[forest.parent_edges[vertex]].weight);
                   if (hubs_[vertex] == no_vertex) hubs_[vertex] = is_root ? vertex : hubs_[parent];
                 }
               });
  for_each_item(instance_.size(), [&](Vertex vertex) {
    const Vertex parent = forest.parents[vertex];
    // A range that holds a root spans two trees, and then no bound may hold.
    parent_depths_[places_[vertex]] = parent == no_vertex ? -infinity : depths_[parent];
  });
  minima_ = BlockMinima<double, block_bits>{std::span<const double>{parent_depths_}};

  const ClusterTree& tree = instance_.clusters;
  side_by_side(count_of(pieces_), [&](int i) {
    const int piece = pieces_[i];
    for (int cluster = piece + 2 * tree[piece].size - 2; cluster >= piece; --cluster)
      summarise(cluster);
  });
  std::for_each(top_.rbegin(), top_.rend(), [&](int cluster) { summarise(cluster); });
}

void TreeAudit::summarise(int cluster) {
  const ClusterTree& tree = instance_.clusters;
  Summary& own = summaries_[cluster];
  if (tree.is_leaf(cluster)) {
    const Vertex vertex = tree[cluster].first;
    const int place = places_[vertex];
    const int start = place >> block_bits << block_bits;
    own = {{depths_[vertex], {}}, place, place, infinity, infinity};
    for (int i = start; i < start + (1 << block_bits); ++i) {
      own.after_first = std::min(own.after_first, i > place ? parent_depths_[i] : infinity);
      own.up_to_last = std::min(own.up_to_last, i > place ? infinity : parent_depths_[i]);
    }
    return;
  }
  const Summary& left = summaries_[ClusterTree::left(cluster)];
  const Summary& right = summaries_[tree.right(cluster)];
  const Summary& low = left.first < right.first ? left : right;
  const Summary& high = left.last > right.last ? left : right;
  own = {certificate_.merge(cluster, left.bound, right.bound, hubs_[tree[cluster].centre]),
         low.first, high.last, low.after_first, high.up_to_last};
}

bool TreeAudit::serves_by_sum(int owner, const Demand& demand) const {
  const ClusterTree& tree = instance_.clusters;
  if (!tree.is_leaf(owner) || !tree.is_leaf(demand.partner)) return false;
  double length = 0;
  for (Vertex u = tree[owner].first, v = tree[demand.partner].first; u != v;
       u = forest_.parents[u]) {
    // The later of two in preorder is not an ancestor of the other.
    if (places_[u] < places_[v]) std::swap(u, v);
    if (forest_.parents[u] == no_vertex) return false;
    length += instance_.edges()[forest_.parent_edges[u]].weight;
    if (!certificate_.may_serve(demand, length)) return false;
  }
  return true;
}

double TreeAudit::farthest(Vertex vertex, int cluster) const {
  const ClusterTree& tree = instance_.clusters;
  const Summary& from = summaries_[tree.leaves[vertex]];
  double most = 0;
  for (Vertex other = tree[cluster].first; other < tree[cluster].first + tree[cluster].size;
       ++other) {
    if (other == vertex) continue;
    const Summary& to = summaries_[tree.leaves[other]];
    most = std::max(most, Certificate::route(from.bound, to.bound, shared_depth(from, to)));
  }
  return most;
}

}  // namespace spancover
