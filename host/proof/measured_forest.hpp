#pragma once

#include <cmath>

#include "graph/ancestor_depths.hpp"
#include "proof/audit_region.hpp"
#include "proof/criterion.hpp"
#include "proof/parent_arcs.hpp"

namespace spancover {

/// A forest within a region, as an audit needs it. It knows vertices by their slots. Depths are
/// floats that are rounded up at each edge, which keeps the difference of two above the length
/// between them, however much cancels.
class MeasuredForest {
 public:
  static constexpr float absent = std::numeric_limits<float>::infinity();

  MeasuredForest() = default;

  /// On all cores. It leaves out paths that are too long for any of the region's demands.
  static std::vector<MeasuredForest> measure(std::span<const ParentArcs> forests,
                                             const AuditRegion& region, double stretch);

  /// A power of two near the lengths of the demands, so that a float can hold them.
  static double unit_for(const AuditRegion& region);

  /// In preorder, or -1.
  [[nodiscard]] int place(int slot) const { return places_[slot]; }
  [[nodiscard]] float depth(int slot) const { return depths_[slot]; }
  [[nodiscard]] const AncestorDepths<float>& ancestors() const { return ancestors_; }

  /// In units, for two different vertices that are not absent. Infinite between trees.
  [[nodiscard]] float distance(int u, int v) const {
    const float shared =
        ancestors_.shared(std::min(places_[u], places_[v]), std::max(places_[u], places_[v]));
    return (depths_[u] - shared) + (depths_[v] - shared);
  }

  /// Whether the criterion accepts the routes through the common ancestor of both clusters.
  [[nodiscard]] bool serves(const ClusterTree& tree, const Demand& demand,
                            const Criterion& criterion) const {
    const int owner = region_->slots[tree[demand.owner].first];
    const int partner = region_->slots[tree[demand.partner].first];
    int first = std::numeric_limits<int>::max();
    int last = 0;
    for (const auto places : {std::span{places_}.subspan(owner, tree[demand.owner].size),
                              std::span{places_}.subspan(partner, tree[demand.partner].size)}) {
      for (const int place : places) {
        first = std::min(first, place);
        last = std::max(last, place);
      }
    }
    if (first < 0) return false;
    const float shared = ancestors_.shared(first, last);
    return std::isfinite(shared) &&
           criterion.accepts(demand,
                             Routes<float>{&depths_[owner], &depths_[partner], shared, unit_});
  }

 private:
  class Part;

  MeasuredForest(Part&& part, const AuditRegion& region);

  const AuditRegion* region_ = nullptr;
  std::vector<int> places_;
  std::vector<float> depths_;
  AncestorDepths<float> ancestors_;
  double unit_ = 1;
};

}  // namespace spancover
