#include "proof/growing_cover.hpp"

#include "proof/audit.hpp"
#include "proof/tuning.hpp"

namespace spancover {

GrowingCover::GrowingCover(const Instance& instance, std::unique_ptr<const Criterion> criterion)
    : GrowingCover{instance, std::move(criterion), {}, all_pairs(instance.clusters)} {}

GrowingCover::GrowingCover(const Instance& instance, std::unique_ptr<const Criterion> criterion,
                           std::vector<Forest> trees, std::vector<Demand> open)
    : instance_{instance},
      trees_{std::move(trees)},
      open_{std::move(open)},
      unclosed_pairs_{count_pairs(instance.clusters, open_)},
      criterion_{std::move(criterion)} {}

void GrowingCover::grow(const std::function<void(Ledger&)>& plant, const Poll& poll) {
  const bool has_grown = first_spare_ <= trees_.size();
  if (has_grown) sort_by_clusters(open_);
  Ledger ledger{instance_, *criterion_, std::exchange(open_, {})};
  plant(ledger);
  Ledger::Outcome outcome = std::move(ledger).finish(poll);
  std::ranges::move(outcome.trees, std::back_inserter(trees_));
  open_ = outcome.loose;
  sort_by_clusters(open_);
  unclosed_pairs_ -= outcome.closed_pairs - count_pairs(instance_.clusters, open_);
  if (has_grown) return;
  first_spare_ = trees_.size() - outcome.spare.size();
  spare_ = std::move(outcome.spare);
  loose_ = std::move(outcome.loose);
}

void GrowingCover::audit(const Poll& poll) {
  for (auto tree = trees_.rbegin(); tree != trees_.rend() && !open_.empty(); ++tree) {
    poll();
    close_served(*tree);
  }
}

bool GrowingCover::close_served(const Forest& tree) {
  const std::int64_t closed = drop_served(instance_, *criterion_, tree, open_);
  unclosed_pairs_ -= closed;
  return closed > 0;
}

std::vector<std::vector<Demand>> GrowingCover::spare_demands() const {
  if (first_spare_ >= trees_.size() ||
      count_pairs(instance_.clusters, loose_) > tuning::most_spare_pairs)
    return {};
  // All later trees are for the loose demands. Any tree may have served those in the end, so they
  // are in doubt as soon as the last one is.
  std::vector<std::vector<Demand>> lists = spare_;
  lists.resize(trees_.size() - first_spare_);
  lists.back().insert(lists.back().end(), loose_.begin(), loose_.end());
  return lists;
}

}  // namespace spancover
