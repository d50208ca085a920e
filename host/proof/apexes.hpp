// Graphs like a wheel. No clusters lie apart around an apex, so each pair would be a demand, and
// every search that meets it would take in the whole graph. But one tree of shortest paths from it
// serves nearly all pairs.
#pragma once

#include <optional>

#include "proof/covers.hpp"

namespace spancover {

class ApexTrees {
 public:
  /// The instance's spanner must keep its stretch for every pair. Any vertices will do as apexes.
  ApexTrees(const GraphInstance& instance, std::span<const Vertex> apexes);

  /// One for each apex.
  [[nodiscard]] const std::vector<Forest>& trees() const { return trees_; }

  /// Those trees, and the pairs that they may not serve. None if those are too many to keep.
  [[nodiscard]] std::optional<PartialCover> cover() const;

 private:
  void list_pairs(Vertex source, Search& search, std::vector<Pair>& pairs) const;

  const GraphInstance& instance_;
  std::vector<Forest> trees_;
  std::vector<std::vector<double>> depths_;  ///< By apex and vertex.
};

}  // namespace spancover
