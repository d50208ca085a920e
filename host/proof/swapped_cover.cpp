#include "proof/swapped_cover.hpp"

#include "core/parallel.hpp"
#include "core/promote.hpp"
#include "proof/require.hpp"
#include "proof/spanning.hpp"
#include "proof/tuning.hpp"

namespace spancover {

SwappedCover::SwappedCover(const PartialCover& cover, std::span<const Forest> more,
                           double most_open, const Poll& poll)
    : state_{cover.instance()}, checks_{[this] { return LossCheck{state_}; }} {
  state_.trees.resize(cover.trees().size());
  side_by_side(size(), [&](int i) {
    poll();
    state_.trees[i] = {state_.instance, state_.tracked, cover.trees()[i]};
  });
  std::vector<LimitedPair> pairs;
  pairs.reserve(cover.open().size());
  for (const auto& [u, v, distance] : cover.open())
    pairs.push_back({u, v, state_.tight_stretch * distance});
  drop_served(pairs, 0);
  while (count_of(pairs) > most_open && size() < count_of(more)) {
    add_tree(more[size()]);
    drop_served(pairs, size() - 1);
  }
  for (const LimitedPair& pair : pairs) state_.watched.watch(pair);
}

void SwappedCover::add_tree(Forest tree) {
  make_spanning(state_.instance, tree);
  state_.trees.emplace_back(state_.instance, state_.tracked, tree);
  for (Vertex vertex = 0; vertex < state_.instance.size(); ++vertex)
    state_.watched.update(vertex, size() - 1);
}

void SwappedCover::drop_served(std::vector<LimitedPair>& pairs, int first_tree) const {
  constexpr int run_length = 1024;
  std::vector<std::vector<LimitedPair>> kept(pairs.size() / run_length + 1);
  in_runs(count_of(pairs), run_length, [&](int first, int end) {
    std::vector<int> order(size() - first_tree);
    std::iota(order.begin(), order.end(), first_tree);
    for (const LimitedPair& pair : std::span{pairs}.subspan(first, end - first)) {
      if (!find_and_promote(order, [&](int tree) { return serves(state_.trees[tree], pair); }))
        kept[first / run_length].push_back(pair);
    }
  });
  pairs = joined(std::move(kept));
}

PartialCover SwappedCover::snapshot() const {
  std::vector<Forest> trees(size());
  side_by_side(size(), [&](int i) { trees[i] = state_.trees[i].edges(); });
  std::vector<Pair> pairs;
  for (const auto& [u, v, limit] : open()) pairs.push_back({u, v, limit / state_.tight_stretch});
  return {state_.instance, std::move(trees), std::move(pairs)};
}

std::int64_t SwappedCover::try_batch(std::span<const Proposal> proposals) {
  ++state_.batch;
  state_.moving.assign(size(), {});
  trials_.resize(std::max(trials_.size(), proposals.size()));
  int count = 0;
  for (const Proposal& proposal : proposals) {
    trials_[count].proposal = proposal;
    count += admit(trials_[count]) ? 1 : 0;
  }
  side_by_side(count, [&](int i) {
    auto& [proposal, moved, lost, steps] = trials_[i];
    LossCheck& check = checks_.local();
    lost.clear();
    check.of_swap(proposal.swap, moved,
                  std::max<std::int64_t>(proposal.most_lost, tuning::least_learned), lost);
    steps = check.take_steps();
  });
  std::int64_t steps = 0;
  for (const Trial& trial : std::span{trials_}.first(count)) {
    commit(trial);
    steps += trial.steps;
  }
  return steps;
}

bool SwappedCover::admit(Trial& trial) {
  const Swap& swap = trial.proposal.swap;
  if (!state_.moving[swap.tree].empty()) return false;
  require_for_proof(state_.trees[swap.tree].allows(swap), "a swap leaves a tree");
  state_.trees[swap.tree].list_moved(swap, trial.moved);
  const auto is_taken = [&](const MovedVertex& one) {
    return state_.moves[one.vertex].batch == state_.batch;
  };
  if (std::ranges::any_of(trial.moved, is_taken)) return false;
  state_.moving[swap.tree] = trial.moved;
  for (const MovedVertex& one : trial.moved) state_.moves[one.vertex] = {swap.tree, state_.batch};
  return true;
}

void SwappedCover::commit(const Trial& trial) {
  const auto& [swap, most_lost] = trial.proposal;
  if (count_of(trial.lost) <= most_lost) {
    state_.trees[swap.tree].apply(swap, trial.moved);
    for (const MovedVertex& one : trial.moved) state_.watched.update(one.vertex, swap.tree);
  } else {
    for (const MovedVertex& one : trial.moved) state_.moves[one.vertex].tree = -1;
  }
  for (const LimitedPair& pair : trial.lost) state_.watched.watch(pair);
}

std::int64_t SwappedCover::drop_last_tree(const Poll& poll) {
  const std::vector<Vertex> vertices = numbers_below(state_.instance.size());
  std::vector<Trial> runs(vertices.size() / ClusterDistances::bundle_size + 1);
  state_.moving.assign(size(), {});
  in_runs(count_of(vertices), ClusterDistances::bundle_size, [&](int first, int end) {
    poll();
    Trial& run = runs[first / ClusterDistances::bundle_size];
    LossCheck& check = checks_.local();
    check.of_removal(size() - 1, std::span{vertices}.subspan(first, end - first), run.lost);
    run.steps = check.take_steps();
  });
  state_.trees.pop_back();
  for (const Vertex vertex : vertices) state_.watched.update(vertex, size());
  std::int64_t steps = 0;
  for (const Trial& run : runs) {
    for (const LimitedPair& pair : run.lost) state_.watched.watch(pair);
    steps += run.steps;
  }
  return steps;
}

}  // namespace spancover
