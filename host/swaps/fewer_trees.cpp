#include "swaps/fewer_trees.hpp"

#include <cmath>

#include "swaps/swapper.hpp"
#include "swaps/tuning.hpp"

namespace spancover {

int FewerTrees::count_spare(int trees, std::span<const std::vector<Demand>> spare) const {
  if (budget(trees) <= 0) return 0;
  const int most = std::min(count_of(spare), static_cast<int>(tuning::spare_share * trees));
  int count = 0;
  for (std::int64_t pairs = 0; count < most; ++count) {
    pairs += count_pairs(instance_.clusters, spare[spare.size() - 1 - count]);
    if (pairs > tuning::most_doubtful_pairs) break;
  }
  return count;
}

PartialCover FewerTrees::swapped(const PartialCover& partial, const CompleteCover& complete) const {
  const double steps = budget(complete.size());
  const auto poll = [&] { report_("swaps", 0, count_of(partial.trees())); };
  SwappedCover cover{partial, complete.trees(), swappable_pairs(complete.size()), poll};
  SwapLimits limits{most_degree_, 0};
  for (int i = 0; i < cover.size(); ++i) {
    const double gain = i < count_of(partial.trees()) ? tuning::most_weight_gain : 1;
    limits.most_weight = std::max(limits.most_weight, gain * cover.state().trees[i].weight());
  }
  Swapper swapper{cover, limits, Random{options_.seed}, [&](std::int64_t done) {
                    report_("swaps", static_cast<double>(done) / steps, cover.size());
                  }};
  if (options_.effort == Effort::high) {
    swapper.shed_trees(static_cast<std::int64_t>(steps));
  } else {
    swapper.close_pairs(0, static_cast<std::int64_t>(steps));
  }
  return cover.snapshot();
}

double FewerTrees::usual_steps(int trees) const {
  const double per_tree = tuning::steps_per_vertex * instance_.size() +
                          tuning::steps_per_edge * count_of(instance_.edges()) +
                          tuning::searches_per_tree * static_cast<double>(instance_.search_steps());
  return std::clamp(per_tree * trees, tuning::least_swap_steps, tuning::most_swap_steps);
}

double FewerTrees::budget(int trees) const {
  if (options_.effort == Effort::low) return 0;
  const double all = options_.effort == Effort::high
                         ? tuning::diligent_swap_steps * std::sqrt(instance_.size())
                         : usual_steps(trees);
  const double left = all - tuning::steps_to_edit * instance_.size() * trees;
  return left > all / 2 ? left : 0;
}

double FewerTrees::swappable_pairs(int trees) const {
  const double steps = tuning::steps_to_swap * std::sqrt(instance_.size()) +
                       static_cast<double>(instance_.search_steps()) / 4;
  return std::min(2.0 * instance_.size(), usual_steps(trees) / steps);
}

}  // namespace spancover
