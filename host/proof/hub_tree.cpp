#include "proof/hub_tree.hpp"

#include "proof/require.hpp"

namespace spancover {

HubDepths::HubDepths(const Instance& instance, const HubTree& hub)
    : tree_{instance.clusters}, hub_{hub}, depths_(hub.nodes.size() + routes_padding, infinity) {
  const auto out_of_order =
      std::ranges::adjacent_find(hub.nodes, std::greater_equal{}, &HubTree::Node::vertex);
  require_for_proof(out_of_order == hub.nodes.end(), "a hub's vertices are in order");
  check_and_add_up(instance);
  for (const Blob& blob : hub.blobs) {
    for (int i = 0; i < count_of(hub.nodes); ++i) {
      if (blob.members.holds(hub.nodes[i].vertex)) depths_[i] = blob.limit;
    }
  }
}

void HubDepths::check_and_add_up(const Instance& instance) {
  require_for_proof(!hub_.preorder.empty() && hub_.nodes[hub_.preorder[0]].parent < 0,
                    "a hub starts at its root");
  std::vector<int> path{hub_.preorder[0]};
  depths_[path[0]] = 0;
  for (const int i : std::span{hub_.preorder}.subspan(1)) {
    const auto [vertex, parent, number] = hub_.nodes[i];
    if (number == HubTree::through_blob) continue;
    while (!path.empty() && path.back() != parent) path.pop_back();
    require_for_proof(!path.empty(), "a hub's nodes are in preorder");
    const Edge& edge = instance.edges()[number];
    require_for_proof(std::minmax(edge.u, edge.v) == std::minmax(vertex, hub_.nodes[parent].vertex),
                      "a hub follows the spanner's edges");
    depths_[i] = add_rounding_up(depths_[parent], edge.weight);
    path.push_back(i);
  }
}

bool HubDepths::serves(const Criterion& criterion, const Demand& demand,
                       const std::array<Range, 2>& ends) const {
  // The vertices rise, so a run of nodes that has a cluster's first and last has all of it.
  const auto depths_of = [&](const Cluster& cluster, int first) {
    const int last = first + cluster.size - 1;
    require_for_proof(first >= 0 && last < count_of(hub_.nodes) &&
                          hub_.nodes[first].vertex == cluster.first &&
                          hub_.nodes[last].vertex == cluster.first + cluster.size - 1,
                      "a hub has the vertices of its demands");
    return &depths_[first];
  };
  return criterion.accepts(demand, Routes<double>{depths_of(tree_[demand.owner], ends[0].first),
                                                  depths_of(tree_[demand.partner], ends[1].first)});
}

}  // namespace spancover
