// A cover whose trees change by swaps. At all times every pair is either served by a tree or listed
// as open: before a swap is made, a LossCheck finds all that it would open.
#pragma once

#include "core/per_thread.hpp"
#include "proof/covers.hpp"
#include "proof/loss_check.hpp"

namespace spancover {

class SwappedCover {
 public:
  /// While more than `most_open` pairs are open, it adds the next tree of `more`, which is a longer
  /// list than the cover's.
  SwappedCover(const PartialCover& cover, std::span<const Forest> more, double most_open,
               const Poll& poll);

  [[nodiscard]] const SwapState& state() const { return state_; }
  [[nodiscard]] int size() const { return count_of(state_.trees); }
  [[nodiscard]] std::span<const LimitedPair> open() const { return state_.watched.open(); }
  [[nodiscard]] PartialCover snapshot() const;

  void add_tree(Forest tree);

  /// Weights are for the caller, and have no part in the proof.
  void raise_weight(const LimitedPair& pair) { state_.watched.raise_weight(pair); }

  /// A swap is made if it opens at most `most_lost` pairs that are not watched yet, and no earlier
  /// one of its batch has its tree or moves one of its vertices.
  struct Proposal {
    Swap swap;
    std::int64_t most_lost;
  };

  /// This and the next return their work, in tree distances. It does not depend on the number of
  /// threads.
  std::int64_t try_batch(std::span<const Proposal> proposals);

  /// Opens the pairs that only the last tree served.
  std::int64_t drop_last_tree(const Poll& poll);

 private:
  struct Trial {
    Proposal proposal{};
    std::vector<MovedVertex> moved;
    std::vector<LimitedPair> lost;
    std::int64_t steps = 0;
  };

  /// Leaves the pairs that no tree from `first_tree` on serves.
  void drop_served(std::vector<LimitedPair>& pairs, int first_tree) const;
  /// Marks the trial's vertices as moving, unless it collides with an earlier one.
  bool admit(Trial& trial);
  void commit(const Trial& trial);

  SwapState state_;
  PerThread<LossCheck> checks_;
  std::vector<Trial> trials_;
};

}  // namespace spancover
