// Finds, among all pairs, those that a change to one tree would leave without a server. This is
// what keeps the stretch during swaps.
//
// A change touches only pairs with one end among a few vertices. For the other end, the check goes
// through the clusters from near to far. It passes over a cluster if the tree served none of it,
// if no path into it grows longer, or if any tree will serve all of it.
#pragma once

#include "proof/swap_state.hpp"

namespace spancover {

/// One thread's scratch. Its results leave out the pairs that are watched.
class LossCheck {
 public:
  explicit LossCheck(const SwapState& state) : state_{&state}, distances_{state.instance} {}

  /// Appends the pairs that a swap would open, and stops early if there are more than `enough`.
  /// It trusts no tree with a vertex that another swap of this batch will move there.
  void of_swap(const Swap& swap, std::span<const MovedVertex> moved, std::int64_t enough,
               std::vector<LimitedPair>& lost);

  /// Appends the pairs of `vertices` with later ones that only this tree serves.
  void of_removal(int tree, std::span<const Vertex> vertices, std::vector<LimitedPair>& lost);

  /// The work since the last call, in tree distances.
  std::int64_t take_steps() { return std::exchange(steps_, 0) + distances_.take_steps(); }

 private:
  /// The near end of some pairs. Their paths went through `old_parent_`, and go through
  /// `new_parent_`.
  struct Source {
    Vertex vertex;
    double before;     ///< To the old parent, at least.
    double after;      ///< To the new parent, at most.
    double aside = 0;  ///< The stretch times its distance from the first source.
  };

  void take_tree(int number);
  void expect_sources();
  void check(std::vector<LimitedPair>& lost);
  [[nodiscard]] bool may_lose(int cluster);
  void check_vertex(Vertex target, std::vector<LimitedPair>& lost);
  [[nodiscard]] bool has_other_server(const LimitedPair& pair);
  [[nodiscard]] bool has_other_server(Vertex source, int cluster, double limit);
  /// Whether the batch moves none of these vertices in that tree.
  [[nodiscard]] bool stays_put(int tree, Vertex source, Vertex first, int count) const;

  const SwapState* state_;
  ClusterDistances distances_;
  const EditableTree* tree_ = nullptr;
  Vertex old_parent_ = no_vertex;
  Vertex new_parent_ = no_vertex;  ///< None if the tree goes.
  std::int64_t enough_ = 0;
  std::span<const MovedVertex> moved_;
  std::vector<Source> sources_;
  /// The first source stands for all, with the least `before` and the most `after` that any could
  /// have from there.
  Source proxy_{};
  double rise_ = 0;        ///< The most by which a source grows deeper.
  double fork_depth_ = 0;  ///< Of the two parents' common ancestor.
  std::vector<int> stack_;
  std::vector<int> recent_servers_;
  std::int64_t steps_ = 0;
};

}  // namespace spancover
