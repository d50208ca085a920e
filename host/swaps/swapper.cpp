#include "swaps/swapper.hpp"

#include "core/parallel.hpp"
#include "swaps/tuning.hpp"

namespace spancover {

Swapper::Swapper(SwappedCover& cover, SwapLimits limits, Random random,
                 std::function<void(std::int64_t)> report)
    : cover_{cover},
      searches_{[&cover, limits] { return SwapSearch{cover.state(), limits}; }},
      random_{random},
      report_{std::move(report)} {}

void Swapper::close_pairs(int few, std::int64_t step_limit) {
  std::vector<Turn> turns(tuning::swap_batch);
  int fewest = open_count();
  for (int idle = 0; open_count() > few && steps_ < step_limit && idle < tuning::patience; ++idle) {
    if (open_count() < fewest) {
      fewest = open_count();
      idle = 0;
    }
    report_(steps_);
    const int count = std::min(open_count(), count_of(turns));
    const int first = random_.below(open_count());
    for (int i = 0; i < count; ++i) {
      const LimitedPair& pair =
          cover_.open()[(first + std::int64_t{i} * open_count() / count) % open_count()];
      turns[i].pair = random_.below(2) == 0 ? pair : LimitedPair{pair.v, pair.u, pair.limit};
      turns[i].first_tree = random_.below(cover_.size());
    }
    run_batch(std::span{turns}.first(count));
  }
}

void Swapper::shed_trees(std::int64_t step_limit) {
  const Instance& instance = cover_.state().instance;
  const int few = 8 + static_cast<int>(tuning::few_open * instance.size());
  const std::int64_t hard_limit = step_limit + step_limit / 4;
  close_pairs(few, hard_limit);
  std::int64_t per_tree =
      1 + instance.search_steps() * instance.size() / ClusterDistances::bundle_size;
  for (int count = 0; open_count() <= few;) {
    // The cost of a tree rises ever faster, so the strides shrink towards the end of the budget.
    const std::int64_t affordable = (step_limit - steps_) / per_tree;
    const double most = std::min(3.0 * count, tuning::shed_share * cover_.size());
    count = std::max(1, static_cast<int>(std::min(most, static_cast<double>(affordable) / 6)));
    if (affordable < 1 || count >= cover_.size()) break;
    const std::int64_t before = steps_;
    for (int i = 0; i < count; ++i) steps_ += cover_.drop_last_tree([&] { report_(steps_); });
    close_pairs(few, hard_limit);
    per_tree = 1 + (steps_ - before) / count;
  }
  close_pairs(0, hard_limit);
}

void Swapper::run_batch(std::span<Turn> turns) {
  side_by_side(count_of(turns), [&](int i) {
    Turn& turn = turns[i];
    SwapSearch& search = searches_.local();
    turn.best = search.find(turn.pair, turn.first_tree);
    turn.steps = cover_.size() + search.take_steps();
  });
  std::vector<SwappedCover::Proposal> proposals;
  for (const Turn& turn : turns) {
    steps_ += turn.steps;
    if (turn.best.gain < 0) {
      cover_.raise_weight(turn.pair);
    } else {
      proposals.push_back({turn.best.swap, turn.best.gain});
    }
  }
  steps_ += cover_.try_batch(proposals);
}

}  // namespace spancover
