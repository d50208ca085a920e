#pragma once

#include "proof/swap_state.hpp"

namespace spancover {

/// A swap, and the weight of the watched pairs that it closes less that of those that it opens.
struct ScoredSwap {
  Swap swap;
  std::int64_t gain = -1;
};

/// What no swap may take a tree beyond.
struct SwapLimits {
  int most_degree;
  double most_weight;
};

/// One thread's scratch for finding the best swap that serves an open pair.
class SwapSearch {
 public:
  SwapSearch(const SwapState& state, SwapLimits limits);

  /// It is content with one that gains the pair's whole weight. The gain is negative if every such
  /// swap does more harm than good.
  ScoredSwap find(const LimitedPair& pair, int first_tree);

  /// The work since the last call, in tree distances.
  std::int64_t take_steps() { return std::exchange(steps_, 0) + distances_.take_steps(); }

 private:
  /// A vertex near the pair's end in the tree.
  struct Start {
    Vertex vertex;
    Vertex top;  ///< Their lowest common ancestor.
    int edge;    ///< By which it was reached.
    double way;  ///< From the end.
  };

  void look_from(Vertex end, int tree);
  void try_cuts(Vertex end, int tree, const Start& start, const Arc& arc);
  [[nodiscard]] std::int64_t gain_of(const Swap& swap);
  /// The arcs from a vertex that could lie on a short path to the far end.
  std::span<const Arc> forward_arcs(Vertex vertex);
  double to_far_end(Vertex vertex);

  /// What is known of a vertex while the search number is the current one.
  struct Known {
    std::int64_t search = -1;
    double rest = 0;
    int first_arc = -1;
    int arc_count = 0;
  };

  const SwapState* state_;
  SwapLimits limits_;
  ClusterDistances distances_;
  LimitedPair pair_{};  ///< From the end in hand to the far one.
  ScoredSwap best_;
  std::vector<Start> starts_;
  std::vector<MovedVertex> moved_;
  std::vector<Known> known_;
  std::vector<Arc> arcs_;
  std::vector<std::int64_t> moving_in_;  ///< The last trial that moved each vertex.
  std::int64_t search_ = 0;
  std::int64_t trial_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace spancover
