#include "proof/whole_tree.hpp"

#include "graph/rooted_forest.hpp"

namespace spancover {
namespace {

RootedForest rooted_in(const Instance& instance, const Forest& forest) {
  return root_forest(instance.size(), instance.edges(), forest.edges(), instance.root);
}

}  // namespace

WholeTree::WholeTree(const Instance& instance, const Forest& forest, double scale,
                     std::span<const Range> chunks)
    : nodes_(instance.size()) {
  const RootedForest rooted = rooted_in(instance, forest);
  std::vector<std::int32_t> parent_depths;
  parent_depths.reserve(instance.size());
  for (const Vertex vertex : number_in_preorder(rooted.parents, rooted.leaves_first).vertices()) {
    const Vertex parent = rooted.parents[vertex];
    Node& node = nodes_[vertex] = {count_of(parent_depths), 0};
    parent_depths.push_back(parent == no_vertex ? 0 : depth(parent));
    if (parent == no_vertex) continue;
    const double weight = instance.edges()[rooted.parent_edges[vertex]].weight;
    node.depth = depth(parent) + static_cast<std::int32_t>(weight * scale) + 1;
  }
  ancestors_ = AncestorDepths{std::move(parent_depths)};
  chunk_tops_.reserve(chunks.size());
  for (const Range& chunk : chunks) chunk_tops_.push_back(extent(chunk).top);
}

WholeTree::Extent WholeTree::extent(Range vertices) const {
  int low = place(vertices.first);
  int high = low;
  std::int32_t deepest = 0;
  for (const Node& node : std::span{nodes_}.subspan(vertices.first, vertices.size())) {
    low = std::min(low, node.place);
    high = std::max(high, node.place);
    deepest = std::max(deepest, node.depth);
  }
  return {deepest, shared_depth(low, high)};
}

double WholeTree::height(const Instance& instance, const Forest& forest) {
  const RootedForest rooted = rooted_in(instance, forest);
  std::vector<double> depths(instance.size());
  for (int i = instance.size() - 1; i >= 0; --i) {
    const Vertex vertex = rooted.leaves_first[i];
    if (rooted.parents[vertex] == no_vertex) continue;
    depths[vertex] =
        depths[rooted.parents[vertex]] + instance.edges()[rooted.parent_edges[vertex]].weight;
  }
  return std::ranges::max(depths);
}

SourcesInTree::SourcesInTree(const WholeTree& tree, std::span<const Range> sources) : tree_{&tree} {
  const auto source = [&](int lane) { return sources[std::min(lane, count_of(sources) - 1)]; };
  std::array<int, lanes> order{};
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int lane) { return tree.place(source(lane).first); });
  for (int i = 0; i < lanes; ++i) {
    places_[i] = tree.place(source(order[i]).first);
    shared_[i][order[i]] = tree.depth(source(order[i]).first);
    if (i == 0) continue;
    const std::int32_t with_previous = tree.shared_depth(places_[i - 1], places_[i]);
    for (int j = 0; j < i; ++j) {
      shared_[j][order[i]] = shared_[i][order[j]] =
          std::min(with_previous, shared_[i - 1][order[j]]);
    }
  }
  Row tops;
  for (int lane = 0; lane < lanes; ++lane) {
    const WholeTree::Extent extent = tree.extent(source(lane));
    depths_[lane] = extent.deepest;
    tops[lane] = extent.top;
  }
  for (Row& row : shared_) std::ranges::transform(row, tops, row.begin(), std::ranges::min);
}

}  // namespace spancover
