// Checks every pair of a graph against a set of trees.
//
// Without coordinates, the certificate of a demand loses the full width of both clusters, so at a
// low stretch it needs thousands of demands for each vertex. It is then cheaper to build trees by
// an Estimate, which promises nothing, and to try all n² pairs, 32 at a time. All lengths are whole
// numbers here, rounded up in the trees and down in the graph.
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

  /// The pairs that no tree serves for certain, each with its distance or a little less. Where
  /// they are too many to keep, it returns a sample, and checks those sources again next time.
  /// `report` takes the share that is done.
  std::vector<Edge> run(std::span<const Forest> trees, const std::function<void(double)>& report);

  [[nodiscard]] bool is_complete() const { return pending_.empty(); }

  /// Neighbouring sources, which answer for their pairs with later vertices up to `end`.
  struct Sources {
    Range vertices;
    Vertex end;
  };
  /// A cluster's sources, whose bundles share a centre.
  struct Task {
    Vertex centre;
    std::vector<Sources> sources;
  };

 private:
  const Instance& instance_;
  std::int64_t kept_per_vertex_;  ///< Doubles with each run, so that the runs end.
  std::vector<Range> blocks_;     ///< Of targets, in order.
  std::vector<Task> pending_;
};

}  // namespace spancover
