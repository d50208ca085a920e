#include "hubs/planner_pool.hpp"

#include "hubs/tuning.hpp"

namespace spancover {

PlannerPool::Loan::Loan(PlannerPool& pool) : pool_{pool} {
  std::unique_lock lock{pool.mutex_};
  pool.returned_.wait(lock, [&] { return !pool.idle_.empty() || pool.can_afford_another(); });
  if (pool.idle_.empty()) {
    pool.idle_.reserve(pool.made_ + 1);  // So that giving it back cannot fail.
    planner_ = std::make_unique<HubPlanner>(pool.instance_, pool.criterion_, pool.settings_,
                                            pool.blob_detour_);
    ++pool.made_;
  } else {
    planner_ = std::move(pool.idle_.back());
    pool.idle_.pop_back();
  }
  size_before_ = planner_->most_reached();
  // A planner that came back may have shown that there is room for many more.
  if (pool.can_afford_another()) pool.returned_.notify_one();
}

PlannerPool::Loan::~Loan() {
  const std::scoped_lock lock{pool_.mutex_};
  pool_.used_ += size_before_ == 0 && planner_->most_reached() > 0 ? 1 : 0;
  pool_.size_ += planner_->most_reached() - size_before_;
  pool_.idle_.push_back(std::move(planner_));
  pool_.returned_.notify_one();
}

bool PlannerPool::can_afford_another() const {
  const std::int64_t mean = used_ > 0 ? size_ / used_ : instance_.size();
  return made_ * mean < std::int64_t{tuning::whole_floods} * instance_.size() + tuning::free_floods;
}

void PlannerPool::clear() {
  idle_.clear();
  made_ = used_ = 0;
  size_ = 0;
}

}  // namespace spancover
