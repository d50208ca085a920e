// Checks every pair of a graph against a set of trees.
//
// Without coordinates, the certificate of a demand loses the full width of both clusters, so at a
// low stretch it needs thousands of demands for each vertex. It is cheaper to build trees by an
// Estimate, which promises nothing, and to check them afterwards, with 32 sources at a time.
//
// The check goes down the clusters. Those of a large range of vertices are the sources of one
// search, and settle the targets that are far beside their width. The other targets pass to the
// parts of the range, whose searches can stop sooner, and in the end to single vertices. All
// lengths are whole numbers here, rounded up in the trees and down in the graph.
#pragma once

#include <functional>

#include "proof/covers.hpp"

namespace spancover {

class PairCheck {
 public:
  /// Is told the share of a pass that is done, and the number of trees.
  using Report = std::function<void(double, int)>;

  /// Whether the weights span few enough scales for whole numbers.
  static bool can_resolve(const GraphInstance& instance);

  /// A cluster is one source for the targets from which its width is at most `width_share` of the
  /// slack.
  PairCheck(const GraphInstance& instance, double width_share, Report report);

  /// The candidates, and the pairs that none of them serves for certain. Each has its distance, or
  /// so little less that a shortest path serves it. Where they are too many to keep, `close` gets a
  /// sample, and must add trees until none of those is open; then those sources are checked again.
  PartialCover run(std::vector<Forest> candidates,
                   const std::function<void(GrowingCover&)>& close) &&;

 private:
  /// Vertices that answer for their pairs with the later vertices of some chunks.
  struct Task {
    Range sources;
    std::vector<int> chunks;
    double reach;  ///< About how far those are. Only the time depends on it.
  };
  class Pass;

  std::vector<Pair> run_pass(std::span<const Forest> trees);

  const GraphInstance& instance_;
  double width_share_;
  Report report_;
  std::int64_t settled_pairs_ = 0;  ///< Served or listed, or between components.
  std::int64_t kept_per_vertex_;    ///< Doubles with each pass, so that the passes end.
  std::vector<Range> chunks_;       ///< Of targets, in order.
  std::vector<Task> pending_;
};

}  // namespace spancover
