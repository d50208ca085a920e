// Serves open pairs by swapping edges in the trees that there are, in place of a new tree.
//
// A swap is proposed if the open pairs that it closes weigh at least as much as those that it is
// known to open. A pair for which there is no such swap gains weight, until there is one.
#pragma once

#include "core/per_thread.hpp"
#include "core/random.hpp"
#include "proof/swapped_cover.hpp"
#include "swaps/swap_search.hpp"

namespace spancover {

class Swapper {
 public:
  /// `report` is told steps() now and then, and may throw.
  Swapper(SwappedCover& cover, SwapLimits limits, Random random,
          std::function<void(std::int64_t)> report);

  /// Swaps edges until few pairs are open, or steps() reaches the limit, or it makes no headway.
  void close_pairs(int few, std::int64_t step_limit);

  /// Drops the last trees and closes their pairs, for about as long as the limit allows. A few
  /// pairs may stay open.
  void shed_trees(std::int64_t step_limit);

  /// The work so far, in tree distances. It does not depend on the number of threads.
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  /// One open pair's turn in a batch.
  struct Turn {
    LimitedPair pair{};
    int first_tree = 0;
    ScoredSwap best;
    std::int64_t steps = 0;
  };

  [[nodiscard]] int open_count() const { return count_of(cover_.open()); }
  void run_batch(std::span<Turn> turns);

  SwappedCover& cover_;
  PerThread<SwapSearch> searches_;
  Random random_;
  std::function<void(std::int64_t)> report_;
  std::int64_t steps_ = 0;
};

}  // namespace spancover
