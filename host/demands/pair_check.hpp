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

#include "core/range.hpp"
#include "demands/forest.hpp"
#include "demands/instance.hpp"

namespace spancover {

class PairCheck {
 public:
  /// Whether an instance is a graph whose weights span few enough scales for whole numbers.
  static bool can_resolve(const Instance& instance);

  explicit PairCheck(const Instance& instance);

  /// The pairs that no tree serves for certain, each with its distance, or so little less that a
  /// shortest path serves it. Where they are too many to keep, it returns a sample, and checks
  /// those sources again next time. `report` takes the share that is done.
  std::vector<Edge> run(std::span<const Forest> trees, const std::function<void(double)>& report);

  [[nodiscard]] bool is_complete() const { return pending_.empty(); }

 private:
  /// Vertices that answer for their pairs with the later vertices of some blocks.
  struct Task {
    Range sources;
    std::vector<int> blocks;
    double reach;  ///< About how far those are. Only the time depends on it.
  };
  class Run;

  const Instance& instance_;
  std::int64_t kept_per_vertex_;  ///< Doubles with each run, so that the runs end.
  std::vector<Range> blocks_;     ///< Of targets, in order.
  std::vector<Task> pending_;
};

}  // namespace spancover
