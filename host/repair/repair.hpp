// Serves open pairs by swapping edges in the trees that there are, in place of a new tree.
//
// At all times every pair is either served by a tree or listed as open. A swap is made if the open
// pairs that it closes weigh at least as much as those that it opens. A pair for which there is no
// such swap gains weight, until there is one.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <functional>

#include "core/random.hpp"
#include "repair/loss_check.hpp"
#include "repair/swap_search.hpp"

namespace spancover {

class Repair {
 public:
  /// Is told steps() and size() now and then, and may throw.
  using Poll = std::function<void(std::int64_t, int)>;

  Repair(const Instance& instance, std::span<const Forest> trees, Random random, Poll poll);

  [[nodiscard]] int size() const { return count_of(state_.trees); }
  [[nodiscard]] std::vector<Forest> trees() const;
  void add_tree(const Forest& tree);

  /// Removes the pairs that a tree serves. Here and below, pairs have their distances as weights.
  /// The trees before `first_tree` are not tried.
  void drop_served(std::vector<Edge>& pairs, int first_tree = 0) const;

  /// Takes on pairs. Before the first swap, they must be all that no tree serves.
  void watch(std::span<const Edge> pairs);

  [[nodiscard]] std::vector<Edge> open_pairs() const;

  /// Opens the pairs that only the last tree served.
  void drop_last_tree();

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
    Pair pair{};
    int first_tree = 0;
    Offer offer;
    std::vector<Mover> movers;
    std::vector<Pair> lost;
    std::int64_t steps = 0;
  };

  [[nodiscard]] std::span<const Pair> open() const { return state_.watched.open(); }
  void run_batch(std::span<Turn> turns);
  /// Marks the turn's vertices as moving, unless it collides with an earlier one.
  bool admit(const Turn& turn);
  void commit(const Turn& turn);

  RepairState state_;
  tbb::enumerable_thread_specific<SwapSearch> searches_;
  tbb::enumerable_thread_specific<LossCheck> checks_;
  Random random_;
  Poll poll_;
  std::int64_t steps_ = 0;
};

}  // namespace spancover
