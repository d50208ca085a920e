#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "proof/demand.hpp"

namespace spancover {

/// Remembers which demands the last forests close, for as long as those hold few pairs. Such a
/// forest is spare: swaps in the others may be able to serve those pairs.
class SpareTrees {
 public:
  explicit SpareTrees(const ClusterTree& tree) : tree_{tree} {}

  /// While no thread records.
  void make_room_for(int forests);

  /// From any thread.
  void record(int forest, const Demand& demand) {
    if (forest >= first_spare_.load(std::memory_order_relaxed)) record_for_spare(forest, demand);
  }

  /// Of the spare forests, which are the last. It does not depend on the order of the records.
  [[nodiscard]] std::vector<std::vector<Demand>> lists() &&;

 private:
  struct List {
    std::mutex mutex;
    std::int64_t pairs = 0;
    std::vector<Demand> demands;
  };

  void record_for_spare(int forest, const Demand& demand);

  const ClusterTree& tree_;
  std::deque<List> lists_;
  std::atomic<int> first_spare_{0};
};

}  // namespace spancover
