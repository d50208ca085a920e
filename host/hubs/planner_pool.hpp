#pragma once

#include <condition_variable>
#include <mutex>

#include "hubs/hub_planner.hpp"

namespace spancover {

/// Lends planners to threads. A planner grows to the size of its largest hub, so where hubs are
/// large, only as many are planned at once as a budget of memory allows. No result depends on that.
class PlannerPool {
 public:
  /// See HubPlanner.
  PlannerPool(const Instance& instance, const Criterion& criterion, const HubSettings& settings,
              double blob_detour)
      : instance_{instance},
        criterion_{criterion},
        settings_{settings},
        blob_detour_{blob_detour} {}

  /// Gives its planner back when it ends. A thread must not ask for a second one meanwhile.
  class Loan {
   public:
    explicit Loan(PlannerPool& pool);
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

    HubPlanner* operator->() const { return planner_.get(); }

   private:
    PlannerPool& pool_;
    std::unique_ptr<HubPlanner> planner_;
    int size_before_ = 0;
  };

  /// It may wait for another thread.
  Loan borrow() { return Loan{*this}; }

  /// While none is lent.
  void clear();

 private:
  [[nodiscard]] bool can_afford_another() const;

  const Instance& instance_;
  const Criterion& criterion_;
  const HubSettings& settings_;
  double blob_detour_;
  std::mutex mutex_;
  std::condition_variable returned_;
  std::vector<std::unique_ptr<HubPlanner>> idle_;
  int made_ = 0;
  int used_ = 0;           ///< The planners that have come back with a size.
  std::int64_t size_ = 0;  ///< Of all those.
};

}  // namespace spancover
