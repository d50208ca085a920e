#include "repair/repair.hpp"

#include "core/parallel.hpp"
#include "core/promote.hpp"
#include "repair/tuning.hpp"

namespace spancover {

Repair::Repair(const Instance& instance, std::span<const Forest> trees, Random random, Poll poll)
    : state_{instance},
      searches_{[this] { return SwapSearch{state_}; }},
      checks_{[this] { return LossCheck{state_}; }},
      random_{random},
      poll_{std::move(poll)} {
  state_.trees.resize(trees.size());
  side_by_side(size(), [&](int i) {
    poll_(steps_, size());
    state_.trees[i] = {instance, state_.blocks, trees[i]};
  });
  for (const EditableTree& tree : state_.trees)
    state_.most_weight = std::max(state_.most_weight, tuning::most_weight_gain * tree.weight());
}

std::vector<Forest> Repair::trees() const {
  std::vector<Forest> forests(size());
  side_by_side(size(), [&](int i) { forests[i] = state_.trees[i].edges(); });
  return forests;
}

void Repair::add_tree(const Forest& tree) {
  state_.trees.emplace_back(state_.instance, state_.blocks, tree);
  for (Vertex vertex = 0; vertex < state_.instance.size(); ++vertex)
    state_.watched.update(vertex, size() - 1);
  state_.most_weight = std::max(state_.most_weight, state_.trees.back().weight());
}

void Repair::drop_served(std::vector<Edge>& pairs, int first_tree) const {
  constexpr int run_length = 1024;
  std::vector<std::vector<Edge>> kept(pairs.size() / run_length + 1);
  in_runs(count_of(pairs), run_length, [&](int first, int end) {
    std::vector<int> order(size() - first_tree);
    std::iota(order.begin(), order.end(), first_tree);
    for (const Edge& given : std::span{pairs}.subspan(first, end - first)) {
      const Pair pair{given.u, given.v, state_.tight_stretch * given.weight};
      if (!find_and_promote(order, [&](int tree) { return serves(state_.trees[tree], pair); }))
        kept[first / run_length].push_back(given);
    }
  });
  pairs = joined(std::move(kept));
}

void Repair::watch(std::span<const Edge> pairs) {
  for (const auto& [u, v, length] : pairs)
    state_.watched.watch({u, v, state_.tight_stretch * length});
}

std::vector<Edge> Repair::open_pairs() const {
  std::vector<Edge> pairs;
  for (const auto& [u, v, limit] : open()) pairs.push_back({u, v, limit / state_.tight_stretch});
  return pairs;
}

void Repair::drop_last_tree() {
  const std::vector<Vertex> vertices = numbers_below(state_.instance.size());
  std::vector<Turn> runs(vertices.size() / ClusterDistances::bundle_size + 1);
  state_.moving.assign(size(), {});
  in_runs(count_of(vertices), ClusterDistances::bundle_size, [&](int first, int end) {
    poll_(steps_, size());
    Turn& run = runs[first / ClusterDistances::bundle_size];
    LossCheck& check = checks_.local();
    check.of_removal(size() - 1, std::span{vertices}.subspan(first, end - first), run.lost);
    run.steps = check.take_steps();
  });
  state_.trees.pop_back();
  for (const Vertex vertex : vertices) state_.watched.update(vertex, size());
  for (const Turn& run : runs) {
    for (const Pair& pair : run.lost) state_.watched.watch(pair);
    steps_ += run.steps;
  }
}

void Repair::close_pairs(int few, std::int64_t step_limit) {
  std::vector<Turn> turns(tuning::repair_batch);
  int fewest = count_of(open());
  for (int idle = 0; count_of(open()) > few && steps_ < step_limit && idle < tuning::patience;
       ++idle) {
    if (count_of(open()) < fewest) {
      fewest = count_of(open());
      idle = 0;
    }
    poll_(steps_, size());
    const int count = std::min(count_of(open()), count_of(turns));
    const int first = random_.below(count_of(open()));
    for (int i = 0; i < count; ++i) {
      const Pair& pair =
          open()[(first + std::int64_t{i} * count_of(open()) / count) % count_of(open())];
      turns[i].pair = random_.below(2) == 0 ? pair : Pair{pair.v, pair.u, pair.limit};
      turns[i].first_tree = random_.below(size());
    }
    run_batch(std::span{turns}.first(count));
  }
}

void Repair::shed_trees(std::int64_t step_limit) {
  const int few = 8 + static_cast<int>(tuning::few_open * state_.instance.size());
  const std::int64_t hard_limit = step_limit + step_limit / 4;
  close_pairs(few, hard_limit);
  std::int64_t per_tree = 1 + LossCheck::search_steps(state_.instance) * state_.instance.size() /
                                  ClusterDistances::bundle_size;
  for (int count = 0; count_of(open()) <= few;) {
    // The cost of a tree rises ever faster, so the strides shrink towards the end of the budget.
    const std::int64_t affordable = (step_limit - steps_) / per_tree;
    const double most = std::min(3.0 * count, tuning::shed_share * size());
    count = std::max(1, static_cast<int>(std::min(most, static_cast<double>(affordable) / 6)));
    if (affordable < 1 || count >= size()) break;
    const std::int64_t before = steps_;
    for (int i = 0; i < count; ++i) drop_last_tree();
    close_pairs(few, hard_limit);
    per_tree = 1 + (steps_ - before) / count;
  }
  close_pairs(0, hard_limit);
}

void Repair::run_batch(std::span<Turn> turns) {
  ++state_.batch;
  state_.moving.assign(size(), {});
  side_by_side(count_of(turns), [&](int i) {
    Turn& turn = turns[i];
    SwapSearch& search = searches_.local();
    turn.offer = search.find(turn.pair, turn.first_tree);
    turn.steps = size() + search.take_steps();
    if (turn.offer.gain >= 0)
      state_.trees[turn.offer.swap.tree].list_movers(turn.offer.swap, turn.movers);
  });
  std::vector<Turn*> admitted;
  for (Turn& turn : turns) {
    if (turn.offer.gain < 0) {
      state_.watched.raise_weight(turn.pair);
    } else if (admit(turn)) {
      admitted.push_back(&turn);
    }
  }
  side_by_side(count_of(admitted), [&](int i) {
    Turn& turn = *admitted[i];
    LossCheck& check = checks_.local();
    turn.lost.clear();
    check.of_swap(turn.offer.swap, turn.movers,
                  std::max<std::int64_t>(turn.offer.gain, tuning::least_learned), turn.lost);
    turn.steps += check.take_steps();
  });
  for (const Turn* turn : admitted) commit(*turn);
  for (const Turn& turn : turns) steps_ += turn.steps;
}

bool Repair::admit(const Turn& turn) {
  const int tree = turn.offer.swap.tree;
  const auto is_taken = [&](const Mover& mover) {
    return state_.moves[mover.vertex].batch == state_.batch;
  };
  if (!state_.moving[tree].empty() || std::ranges::any_of(turn.movers, is_taken)) return false;
  state_.moving[tree] = turn.movers;
  for (const Mover& mover : turn.movers) state_.moves[mover.vertex] = {tree, state_.batch};
  return true;
}

void Repair::commit(const Turn& turn) {
  const Swap& swap = turn.offer.swap;
  if (count_of(turn.lost) <= turn.offer.gain) {
    state_.trees[swap.tree].apply(swap, turn.movers);
    for (const Mover& mover : turn.movers) state_.watched.update(mover.vertex, swap.tree);
  } else {
    for (const Mover& mover : turn.movers) state_.moves[mover.vertex].tree = -1;
  }
  for (const Pair& pair : turn.lost) state_.watched.watch(pair);
}

}  // namespace spancover
