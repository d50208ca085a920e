#include "swaps/swap_search.hpp"

#include "proof/tuning.hpp"
#include "swaps/tuning.hpp"

namespace spancover {

SwapSearch::SwapSearch(const SwapState& state, SwapLimits limits)
    : state_{&state},
      limits_{limits},
      distances_{state.instance},
      known_(state.instance.size()),
      moving_in_(state.instance.size(), -1) {}

ScoredSwap SwapSearch::find(const LimitedPair& pair, int first_tree) {
  const int trees = count_of(state_->trees);
  best_ = {};
  const std::int64_t weight = state_->watched.find(pair.u, pair.v)->weight;
  const auto searched = std::min<std::int64_t>(trees, tuning::searched_trees * weight);
  for (const LimitedPair& directed : {pair, LimitedPair{pair.v, pair.u, pair.limit}}) {
    pair_ = directed;
    ++search_;
    arcs_.clear();
    for (int i = 0; i < searched && best_.gain < weight; ++i)
      look_from(pair_.u, (first_tree + i) % trees);
  }
  return best_;
}

void SwapSearch::look_from(Vertex end, int number) {
  const EditableTree& tree = state_->trees[number];
  starts_.clear();
  if (tree.size(end) <= tuning::most_moved) starts_.push_back({end, end, -1, 0});
  for (int next = 0; next < count_of(starts_); ++next) {
    const Start start = starts_[next];
    const int count = count_of(forward_arcs(start.vertex));
    for (int i = 0; i < count; ++i) {
      const Arc arc = arcs_[known_[start.vertex].first_arc + i];
      const double way = start.way + arc.weight;
      if (arc.edge == start.edge || way + known_[arc.head].rest > pair_.limit) continue;
      ++steps_;
      if (!tree.has_arc(start.vertex, arc)) {
        if (way + tree.distance_at_most(arc.head, pair_.v) <= pair_.limit)
          try_cuts(end, number, start, arc);
      } else if (count_of(starts_) < tuning::most_starts &&
                 tree.size(arc.head) <= tuning::most_moved) {
        const bool is_up = tree.parent_edge(start.vertex) == arc.edge;
        starts_.push_back({arc.head, is_up ? arc.head : start.top, arc.edge, way});
      }
    }
  }
}

void SwapSearch::try_cuts(Vertex end, int number, const Start& start, const Arc& arc) {
  const EditableTree& tree = state_->trees[number];
  if (!tree.has_degree_below(arc.head, limits_.most_degree)) return;
  // The subtree may hold neither the new edge's outer end nor the pair's far end.
  const double above = std::max(tree.shared_depth(end, arc.head), tree.shared_depth(end, pair_.v));
  for (Vertex cut = start.top; tree.size(cut) <= tuning::most_moved && tree.depth(cut) > above;
       cut = tree.parent(cut)) {
    const LastMove& last = state_->moves[cut];
    const double added = arc.weight - state_->instance.edges()[tree.parent_edge(cut)].weight;
    if (last.tree == number && state_->batch < last.batch + tuning::resting_batches) continue;
    if (tree.weight() + added > limits_.most_weight) continue;
    const Swap swap{number, cut, start.vertex, arc};
    if (const std::int64_t gain = gain_of(swap); gain > best_.gain) best_ = {swap, gain};
  }
}

/// Exact only if it is above the best so far.
std::int64_t SwapSearch::gain_of(const Swap& swap) {
  const EditableTree& tree = state_->trees[swap.tree];
  tree.list_moved(swap, moved_);
  ++trial_;
  for (const MovedVertex& one : moved_) moving_in_[one.vertex] = trial_;
  const auto is_served_after = [&](const MovedVertex& one, const WatchedPairs::Entry& entry) {
    ++steps_;
    return one.way_out + tree.distance_at_most(swap.arc.head, entry.other) <= entry.limit;
  };
  std::int64_t gain = 0;
  for (const MovedVertex& one : moved_) {
    for (const WatchedPairs::Entry& entry : state_->watched.at(one.vertex)) {
      if (entry.is_open() && moving_in_[entry.other] != trial_ && is_served_after(one, entry))
        gain += entry.weight;
    }
    steps_ += 1 + count_of(state_->watched.at(one.vertex)) / 8;
  }
  for (const MovedVertex& one : moved_) {
    for (const WatchedPairs::Entry& entry : state_->watched.at(one.vertex)) {
      if (!entry.depends_on(swap.tree) || moving_in_[entry.other] == trial_) continue;
      if (!is_served_after(one, entry)) gain -= entry.weight;
      if (gain <= best_.gain) return gain;
    }
  }
  return gain;
}

std::span<const Arc> SwapSearch::forward_arcs(Vertex vertex) {
  to_far_end(vertex);
  Known& known = known_[vertex];
  if (known.first_arc < 0) {
    known.first_arc = count_of(arcs_);
    for (const Arc& arc : state_->instance.spanner[vertex]) {
      if (arc.weight + to_far_end(arc.head) <= pair_.limit) arcs_.push_back(arc);
    }
    known.arc_count = count_of(arcs_) - known.first_arc;
  }
  return std::span{arcs_}.subspan(known.first_arc, known.arc_count);
}

double SwapSearch::to_far_end(Vertex vertex) {
  const std::vector<int>& leaves = state_->instance.clusters.leaves;
  Known& known = known_[vertex];
  if (known.search != search_) known = {search_, distances_(leaves[pair_.v], leaves[vertex])};
  return known.rest;
}

}  // namespace spancover
