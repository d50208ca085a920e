#include "proof/spare_trees.hpp"

#include "proof/tuning.hpp"

namespace spancover {

void SpareTrees::make_room_for(int forests) {
  while (count_of(lists_) < forests) lists_.emplace_back();
  for (int forest = 0; forest < first_spare_; ++forest)
    lists_[forest].demands = std::vector<Demand>{};
}

void SpareTrees::record_for_spare(int forest, const Demand& demand) {
  List& list = lists_[forest];
  const std::scoped_lock lock{list.mutex};
  list.demands.push_back(demand);
  list.pairs += count_pairs(tree_, demand);
  if (list.pairs <= tuning::most_spare_pairs &&
      count_of(list.demands) <= tuning::most_spare_demands)
    return;
  int first = first_spare_;
  while (first <= forest && !first_spare_.compare_exchange_weak(first, forest + 1)) {
  }
}

std::vector<std::vector<Demand>> SpareTrees::lists() && {
  std::vector<std::vector<Demand>> lists;
  for (int forest = first_spare_; forest < count_of(lists_); ++forest)
    sort_by_clusters(lists.emplace_back(std::move(lists_[forest].demands)));
  return lists;
}

}  // namespace spancover
