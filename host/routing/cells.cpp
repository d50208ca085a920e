#include "routing/cells.hpp"

#include <spancover/detail/margins.hpp>
#include <spancover/error.hpp>

#include "core/parallel.hpp"

namespace spancover::routing {
namespace {

/// Margins are lost on lengths near the smallest doubles.
constexpr double least_trusted = 1e-290;

std::unique_ptr<Instance> make_instance(const TreeCover& cover) {
  if (const Graph* graph = graph_of(cover.input()))
    return std::make_unique<GraphInstance>(cover.spanner(), *graph, cover.stretch(),
                                           cover.stretch());
  if (const auto* custom = std::get_if<CustomMetric>(&cover.input());
      custom != nullptr && !custom->distance) {
    throw InputError{
        "short labels need the input's distances, which the file of a custom metric does not hold"};
  }
  return std::make_unique<PointInstance>(cover.spanner(), Ruler{cover.input(), {}}, cover.stretch(),
                                         cover.stretch());
}

}  // namespace

CellFinder::CellFinder(const TreeCover& cover)
    : cover_{cover},
      owned_{make_instance(cover)},
      forests_(cover.size()),
      extents_(instance_.clusters.clusters.size() * forests_.size()),
      distances_{[this] { return ClusterDistances{instance_}; }} {
  const Adjacency spanner{cover.spanner()};
  side_by_side(cover.size(), [&](int tree) { index_tree(spanner, tree); });
}

void CellFinder::index_tree(const Adjacency& spanner, int tree) {
  const PlacedForest forest{spanner, cover_.parents(tree)};
  forests_[tree] = ForestIndex{forest};
  const ClusterTree& clusters = instance_.clusters;
  for (int cluster = clusters.size() - 1; cluster >= 0; --cluster) {
    Extent& own = extents_[static_cast<std::size_t>(cluster) * forests_.size() + tree];
    if (clusters.is_leaf(cluster)) {
      const int place = forest.places[instance_.contracted.members[clusters[cluster].first]];
      own = {place, place, forest.depths[place]};
      continue;
    }
    const Extent& left = extent(ClusterTree::left(cluster), tree);
    const Extent& right = extent(clusters.right(cluster), tree);
    own = {std::min(left.first, right.first), std::max(left.last, right.last),
           std::max(left.deepest, right.deepest)};
  }
}

int CellFinder::rank(Vertex vertex) const {
  const Vertex own = instance_.contracted.class_of[vertex];
  return own == no_vertex ? instance_.size() + vertex : own;
}

double CellFinder::farthest(int tree, int leaf, int cluster) const {
  const Extent& from = extent(leaf, tree);
  const Extent& to = extent(cluster, tree);
  const ForestIndex& forest = forests_[tree];
  const int top = forest.ancestor(std::min(from.first, to.first), std::max(from.last, to.last));
  const double shared = forest.depth(top) - forest.error(top);
  return (from.deepest + to.deepest) * margin::up - 2 * shared;
}

std::vector<ShortTable::Cell> CellFinder::cells(Vertex source) const {
  const ClusterTree& clusters = instance_.clusters;
  const int own = rank(source);
  if (own >= instance_.size()) return {{own, -1}, {own + 1, 0}};
  const auto first_of = [&](int cluster) { return clusters[cluster].first; };
  const int root = *(std::ranges::upper_bound(clusters.roots, own, {}, first_of) - 1);
  std::vector<ShortTable::Cell> cells;
  if (first_of(root) > 0) cells.push_back({first_of(root), -1});
  cover_component(source, root, cells);
  return cells;
}

void CellFinder::cover_component(Vertex source, int root,
                                 std::vector<ShortTable::Cell>& cells) const {
  const ClusterTree& clusters = instance_.clusters;
  if (cover_.size() == 1) return cells.push_back({clusters[root].first + clusters[root].size, 0});
  const int leaf = clusters.leaves[rank(source)];
  ClusterDistances& distances = distances_.local();
  const std::vector<int> all = numbers_below(cover_.size());
  std::vector<int> trees = all;  // Those that serve the last cell so far.
  std::vector<int> serving;
  cells.emplace_back();
  for (int cluster = root, end = clusters.end(root); cluster < end;) {
    const Cluster& target = clusters[cluster];
    const double allowed =
        cover_.stretch() *
        (distances(leaf, cluster) * (1 - margin::certificate(cover_.vertex_count())) -
         target.radius);
    const auto try_trees = [&](const std::vector<int>& candidates) {
      serving.clear();
      std::ranges::copy_if(candidates, std::back_inserter(serving), [&](int tree) {
        return cluster == leaf ||
               (allowed > least_trusted && farthest(tree, leaf, cluster) <= allowed);
      });
      return !serving.empty();
    };
    if (!try_trees(trees)) {
      if (!clusters.is_leaf(cluster)) {
        ++cluster;
        continue;
      }
      if (!try_trees(all))
        serving = {find_path(cover_, source, instance_.contracted.members[target.first]).tree};
      if (cells.back().tree >= 0) cells.emplace_back();
    }
    std::swap(trees, serving);
    cells.back() = {target.first + target.size, trees[0]};
    cluster += 2 * target.size - 1;
  }
}

}  // namespace spancover::routing
