#include "proof/loss_check.hpp"

#include "core/promote.hpp"
#include "proof/tuning.hpp"

namespace spancover {

void LossCheck::of_swap(const Swap& swap, std::span<const MovedVertex> moved, std::int64_t enough,
                        std::vector<LimitedPair>& lost) {
  take_tree(swap.tree);
  old_parent_ = tree_->parent(swap.cut);
  new_parent_ = swap.arc.head;
  fork_depth_ = tree_->shared_depth(old_parent_, new_parent_);
  enough_ = enough;
  moved_ = moved;
  for (int first = 0; first < count_of(moved); first += ClusterDistances::bundle_size) {
    sources_.clear();
    for (int i = first; i < std::min(count_of(moved), first + ClusterDistances::bundle_size); ++i) {
      const double depth = tree_->depth(moved[i].vertex);
      sources_.push_back({moved[i].vertex,
                          depth - tree_->depth(old_parent_) - tree_->blur(2 * depth),
                          moved[i].way_out * margin::up});
    }
    expect_sources();
    check(lost);
  }
}

void LossCheck::of_removal(int tree, std::span<const Vertex> vertices,
                           std::vector<LimitedPair>& lost) {
  take_tree(tree);
  new_parent_ = no_vertex;
  enough_ = std::numeric_limits<int>::max();
  moved_ = {};
  sources_.clear();
  for (const Vertex vertex : vertices) sources_.push_back({vertex, 0, infinity});
  expect_sources();
  for (const Vertex vertex : vertices) {
    old_parent_ = vertex;
    sources_.assign(1, {vertex, 0, infinity});
    check(lost);
  }
}

void LossCheck::expect_sources() {
  stack_.clear();
  for (const Source& source : sources_)
    stack_.push_back(state_->instance.clusters.leaves[source.vertex]);
  distances_.centre_on(stack_[stack_.size() / 2]);
  distances_.expect(stack_);
  steps_ += state_->instance.search_steps();
}

void LossCheck::check(std::vector<LimitedPair>& lost) {
  const ClusterTree& clusters = state_->instance.clusters;
  const int leaf = clusters.leaves[sources_[0].vertex];
  proxy_ = sources_[0];
  rise_ = -infinity;
  for (Source& source : sources_) {
    const double apart = source.aside =
        state_->loose_stretch * distances_(leaf, clusters.leaves[source.vertex]);
    proxy_.before = std::min(proxy_.before, source.before - apart);
    proxy_.after = std::max(proxy_.after, source.after + apart);
    rise_ = std::max(rise_, source.after - source.before);
  }

  const auto check_cluster = [&](int top) {
    for (stack_.assign(1, top); !stack_.empty() && count_of(lost) <= enough_;) {
      const int cluster = stack_.back();
      stack_.pop_back();
      if (!may_lose(cluster)) continue;
      const Cluster& own = clusters[cluster];
      if (own.size > tuning::most_checked_singly) {
        stack_.push_back(ClusterTree::left(cluster));
        stack_.push_back(clusters.right(cluster));
      } else {
        for (Vertex i = 0; i < own.size; ++i) check_vertex(own.first + i, lost);
      }
    }
  };
  const int component = *(std::ranges::upper_bound(clusters.roots, leaf) - 1);
  int cluster = leaf;
  while (cluster != component &&
         clusters[clusters[cluster].parent].size <= tuning::most_checked_singly)
    cluster = clusters[cluster].parent;
  check_cluster(cluster);
  for (; cluster != component; cluster = clusters[cluster].parent) {
    const int parent = clusters[cluster].parent;
    check_cluster(ClusterTree::left(parent) + clusters.right(parent) - cluster);
  }
}

bool LossCheck::may_lose(int cluster) {
  const ClusterTree& clusters = state_->instance.clusters;
  const Cluster& own = clusters[cluster];
  const bool is_removal = new_parent_ == no_vertex;
  if (is_removal && own.first + own.size <= old_parent_) return false;
  steps_ += 2;
  const EditableTree::Extent& extent = tree_->extent(cluster);
  const double old_depth = tree_->depth(old_parent_);
  const double new_depth = is_removal ? 0 : tree_->depth(new_parent_);
  const double blur = tree_->blur(4 * (old_depth + new_depth + extent.deepest));
  const double shared = tree_->most_shared_depth(old_parent_, extent);
  // A new path branches off no higher than the old one did, or than the two parents' common
  // ancestor.
  if (rise_ + new_depth - old_depth + 2 * std::max(0.0, shared - fork_depth_) + blur <= 0)
    return false;

  const double apart = distances_(clusters.leaves[proxy_.vertex], cluster);
  const double nearest =
      std::max(old_depth - shared, 0.0) + std::max(extent.shallowest - shared, 0.0);
  if (proxy_.before + nearest - blur > state_->loose_stretch * (apart + own.radius)) return false;
  const double least_limit = state_->tight_stretch * apart - state_->loose_stretch * own.radius;
  if (!is_removal && proxy_.after + tree_->distance_at_most(new_parent_, extent) <= least_limit)
    return false;
  return own.radius > tuning::served_whole_below * (state_->tight_stretch - 1) * apart ||
         !std::ranges::all_of(sources_, [&](const Source& source) {
           return has_other_server(source.vertex, cluster, least_limit - source.aside);
         });
}

void LossCheck::check_vertex(Vertex target, std::vector<LimitedPair>& lost) {
  const std::vector<int>& leaves = state_->instance.clusters.leaves;
  const bool is_removal = new_parent_ == no_vertex;
  if (is_removal && target <= old_parent_) return;
  ++steps_;
  const double apart = distances_(leaves[proxy_.vertex], leaves[target]);
  const double old_way = tree_->distance_at_most(old_parent_, target) -
                         2 * tree_->blur(tree_->depth(old_parent_) + tree_->depth(target));
  if (proxy_.before + old_way > state_->loose_stretch * apart) return;
  const double new_way = is_removal ? infinity : tree_->distance_at_most(new_parent_, target);
  if (proxy_.after + new_way <= state_->tight_stretch * apart || rise_ + new_way <= old_way) return;
  if (std::ranges::count(moved_, target, &MovedVertex::vertex) > 0) return;
  for (const Source& source : sources_) {
    const double length = distances_(leaves[source.vertex], leaves[target]);
    const LimitedPair pair{source.vertex, target, state_->tight_stretch * length};
    if (source.before + old_way <= state_->loose_stretch * length &&
        source.after + new_way > pair.limit && !has_other_server(pair) &&
        state_->watched.find(pair.u, pair.v) == nullptr) {
      lost.push_back(pair);
    }
  }
  steps_ += count_of(sources_);
}

bool LossCheck::has_other_server(const LimitedPair& pair) {
  return find_and_promote(recent_servers_, [&](int tree) {
    ++steps_;
    return serves(state_->trees[tree], pair) && stays_put(tree, pair.u, pair.v, 1);
  });
}

bool LossCheck::has_other_server(Vertex source, int cluster, double limit) {
  const Cluster& own = state_->instance.clusters[cluster];
  const auto tried = std::min(count_of(recent_servers_), own.size / 2);
  return find_and_promote(std::span{recent_servers_}.first(tried), [&](int number) {
    ++steps_;
    const EditableTree& tree = state_->trees[number];
    return tree.distance_at_most(source, tree.extent(cluster)) <= limit &&
           stays_put(number, source, own.first, own.size);
  });
}

bool LossCheck::stays_put(int tree, Vertex source, Vertex first, int count) const {
  return std::ranges::none_of(state_->moving[tree], [&](const MovedVertex& one) {
    return one.vertex == source || (one.vertex >= first && one.vertex < first + count);
  });
}

void LossCheck::take_tree(int number) {
  tree_ = &state_->trees[number];
  recent_servers_ = numbers_below(count_of(state_->trees));
  std::erase(recent_servers_, number);
}

}  // namespace spancover
