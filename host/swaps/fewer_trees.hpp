// The last trees of a cover each serve few pairs, which swaps can serve in the others.
#pragma once

#include "core/task.hpp"
#include "proof/covers.hpp"

namespace spancover {

/// Decides how far swaps go, and runs them.
class FewerTrees {
 public:
  FewerTrees(const Instance& instance, int most_degree, const Options& options,
             const Reporter& report)
      : instance_{instance}, most_degree_{most_degree}, options_{options}, report_{report} {}

  /// Whether swaps are worth starting on so many trees.
  [[nodiscard]] bool pays(int trees) const { return trees > 1 && budget(trees) > 0; }

  /// How many of the last trees swaps should try to do without. See spare_demands().
  [[nodiscard]] int count_spare(int trees, std::span<const std::vector<Demand>> spare) const;

  /// `partial` has the first trees of `complete`. Few pairs are open in the result.
  [[nodiscard]] PartialCover swapped(const PartialCover& partial,
                                     const CompleteCover& complete) const;

 private:
  [[nodiscard]] double usual_steps(int trees) const;
  /// The steps that are left once the trees are ready for swaps; none if that would take most.
  [[nodiscard]] double budget(int trees) const;
  /// How many open pairs swaps can take on at once.
  [[nodiscard]] double swappable_pairs(int trees) const;

  const Instance& instance_;
  int most_degree_;
  const Options& options_;
  const Reporter& report_;
};

}  // namespace spancover
