// Graphs like a wheel. No clusters lie apart around an apex, so each pair would be a demand, and
// every search that meets it would take in the whole graph. But one tree of shortest paths from it
// serves nearly all pairs.
#pragma once

#include <optional>

#include "demands/forest.hpp"
#include "demands/instance.hpp"

namespace spancover {

class ApexTrees {
 public:
  /// For a graph, whose spanner keeps its stretch for every pair.
  explicit ApexTrees(const Instance& instance);

  /// One for each apex, on its component alone.
  [[nodiscard]] const std::vector<Forest>& trees() const { return trees_; }

  /// They include all pairs that those do not serve, each with its distance or a little less. None
  /// if they are too many to keep.
  [[nodiscard]] std::optional<std::vector<Edge>> doubtful_pairs() const;

 private:
  void list_pairs(Vertex source, Search& search, std::vector<Edge>& pairs) const;

  const Instance& instance_;
  std::vector<Forest> trees_;
  std::vector<std::vector<double>> depths_;  ///< By apex and vertex.
};

}  // namespace spancover
