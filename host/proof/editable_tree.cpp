#include "proof/editable_tree.hpp"

#include "graph/rooted_forest.hpp"
#include "proof/require.hpp"
#include "proof/tuning.hpp"

namespace spancover {

TrackedClusters::TrackedClusters(const ClusterTree& tree) : numbers(tree.size(), -1) {
  for (int cluster = 0; cluster < tree.size(); ++cluster) {
    const int parent = tree[cluster].parent;
    if (parent >= 0 && tree[parent].size <= tuning::most_checked_singly &&
        tree[parent].radius < infinity)
      continue;
    numbers[cluster] = count_of(clusters);
    clusters.push_back(cluster);
  }
}

EditableTree::EditableTree(const Instance& instance, const TrackedClusters& tracked,
                           const Forest& edges)
    : instance_{&instance},
      tracked_{&tracked},
      margin_{margin::certificate(instance.size())},
      nodes_(instance.size()),
      sizes_(instance.size()),
      extents_(tracked.clusters.size()) {
  const RootedForest forest =
      root_forest(instance.size(), instance.edges(), edges.edges(), instance.root);
  const Preorder order = number_in_preorder(forest.parents, forest.leaves_first);
  std::vector<double> parent_depths;
  for (const Vertex vertex : order.vertices()) {
    const Vertex above = forest.parents[vertex];
    if (above != no_vertex) {
      const int edge = forest.parent_edges[vertex];
      const double length = instance.edges()[edge].weight;
      nodes_[vertex] = {depth(above) + length, nodes_[above].base, edge};
      weight_ += length;
    }
    const bool is_trunk = above == no_vertex || order.sizes[vertex] > tuning::most_moved;
    static_assert(tuning::most_moved < trunk_size);
    sizes_[vertex] = is_trunk ? trunk_size : static_cast<std::uint16_t>(order.sizes[vertex]);
    if (!is_trunk) continue;
    nodes_[vertex].base = count_of(parent_depths);
    parent_depths.push_back(above == no_vertex ? -infinity : depth(above));
  }
  trunk_ = AncestorDepths{std::move(parent_depths)};
  for (int i = count_of(tracked.clusters) - 1; i >= 0; --i) measure_extent(tracked.clusters[i]);
}

Forest EditableTree::edges() const {
  Forest forest;
  for (const Node& node : nodes_) {
    if (node.edge >= 0) forest.add(node.edge);
  }
  return forest;
}

double EditableTree::distance_at_most(Vertex u, const Extent& others) const {
  const int first = std::min(nodes_[u].base, others.first_base);
  const int last = std::max(nodes_[u].base, others.last_base);
  const double shared =
      first == last ? std::max(0.0, trunk_.of_parent(first)) : trunk_depth(first, last);
  const double both = depth(u) + others.deepest;
  return both - 2 * shared + blur(both);
}

double EditableTree::most_shared_depth(Vertex u, const Extent& others) const {
  const int own = nodes_[u].base;
  const int nearest = std::clamp(own, others.first_base, others.last_base);
  return nearest == own ? depth(u) : trunk_depth(own, nearest);
}

bool EditableTree::allows(const Swap& swap) const {
  // Subtrees grow towards the root, and the trunk's count as larger than any twig.
  const auto is_cut_off = [&](Vertex vertex) {
    while (size(vertex) < size(swap.cut)) vertex = parent(vertex);
    return vertex == swap.cut;
  };
  const Edge& edge = instance_->edges()[swap.arc.edge];
  return size(swap.cut) <= tuning::most_moved && is_cut_off(swap.inner) &&
         !is_cut_off(swap.arc.head) && edge.weight == swap.arc.weight &&
         std::minmax(edge.u, edge.v) == std::minmax(swap.inner, swap.arc.head);
}

void EditableTree::list_moved(const Swap& swap, std::vector<MovedVertex>& moved) const {
  moved.assign(1, {swap.inner, swap.arc.head, swap.arc.edge, swap.arc.weight});
  for (int next = 0; count_of(moved) < size(swap.cut); ++next) {
    const MovedVertex from = moved[next];
    for (const Arc& arc : instance_->spanner[from.vertex]) {
      if (has_arc(from.vertex, arc) && arc.edge != from.edge && arc.edge != parent_edge(swap.cut))
        moved.push_back({arc.head, from.vertex, arc.edge, from.way_out + arc.weight});
    }
  }
}

void EditableTree::apply(const Swap& swap, std::span<const MovedVertex> moved) {
  const auto edges = instance_->edges();
  weight_ += swap.arc.weight - edges[parent_edge(swap.cut)].weight;
  resize_twig(parent(swap.cut), -count_of(moved));
  for (const MovedVertex& one : moved) {
    const Node& above = nodes_[one.parent];
    nodes_[one.vertex] = {above.depth + edges[one.edge].weight, above.base, one.edge};
    sizes_[one.vertex] = 1;
  }
  for (int i = count_of(moved) - 1; i > 0; --i) sizes_[moved[i].parent] += sizes_[moved[i].vertex];
  const int twig = resize_twig(swap.arc.head, count_of(moved));

  // In time the trunk holds subtrees that could move, and twigs grow too long to climb.
  if (++swaps_ > 16 + instance_->size() / 32 || twig > 16 * tuning::most_moved) {
    *this = EditableTree{*instance_, *tracked_, this->edges()};
    return;
  }
  const ClusterTree& tree = instance_->clusters;
  for (const MovedVertex& one : moved) {
    int cluster = tree.leaves[one.vertex];
    while (cluster >= 0 && (tracked_->numbers[cluster] < 0 || measure_extent(cluster)))
      cluster = tree[cluster].parent;
  }
}

int EditableTree::resize_twig(Vertex from, int change) {
  int twig = 0;
  for (Vertex vertex = from; sizes_[vertex] != trunk_size; vertex = parent(vertex)) {
    twig = sizes_[vertex] + change;
    require_for_proof(twig < trunk_size, "a twig's size fits 16 bits");
    sizes_[vertex] = static_cast<std::uint16_t>(twig);
  }
  return twig;
}

bool EditableTree::measure_extent(int cluster) {
  const ClusterTree& tree = instance_->clusters;
  Extent whole{infinity, 0, std::numeric_limits<int>::max(), 0};
  const auto include = [&](const Extent& part) {
    whole = {std::min(whole.shallowest, part.shallowest), std::max(whole.deepest, part.deepest),
             std::min(whole.first_base, part.first_base),
             std::max(whole.last_base, part.last_base)};
  };
  if (!tree.is_leaf(cluster) && tracked_->numbers[ClusterTree::left(cluster)] >= 0) {
    include(extent(ClusterTree::left(cluster)));
    include(extent(tree.right(cluster)));
  } else {
    for (const Node& node : std::span{nodes_}.subspan(tree[cluster].first, tree[cluster].size))
      include({node.depth, node.depth, node.base, node.base});
  }
  return std::exchange(extents_[tracked_->numbers[cluster]], whole) != whole;
}

}  // namespace spancover
