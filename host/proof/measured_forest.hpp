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

  static constexpr int batch = 64;
  template <class T>
  using Batch = std::span<const T, batch>;

  /// A bit for each pair whose path may be within its limit, in units: a cheap way to rule out
  /// most. Each loop either only loads, so that many cache misses overlap, or else vectorises.
  [[nodiscard]] std::uint64_t may_be_within(Batch<int> us, Batch<int> vs,
                                            Batch<float> limits) const {
    std::array<std::array<int, batch>, 2> places;
    std::array<std::array<float, batch>, 2> depths;
    std::array<float, batch> shared;
    for (int i = 0; i < batch; ++i) {
      places[0][i] = places_[us[i]];
      places[1][i] = places_[vs[i]];
      depths[0][i] = depths_[us[i]];
      depths[1][i] = depths_[vs[i]];
    }
    ancestors_.shared_at_most(places[0], places[1], shared);
    std::array<std::uint32_t, 2> halves{};
    for (int half = 0; half < 2; ++half) {
      std::uint32_t bits = 0;
#pragma GCC unroll 1
      for (int bit = 0; bit < batch / 2; ++bit) {
        const int i = half * batch / 2 + bit;
        const float u = depths[0][i];
        const float v = depths[1][i];
        const float above = std::min(float{shared[i]}, std::min(u, v));
        bits |= ((u - above) + (v - above) <= limits[i] ? 1U : 0U) << bit;
      }
      halves[half] = bits;
    }
    return std::uint64_t{halves[1]} << (batch / 2) | halves[0];
  }

  /// In units, for two different vertices that are not absent. Infinite between trees.
  [[nodiscard]] float distance(int u, int v) const {
    const float shared =
        ancestors_.shared(std::min(places_[u], places_[v]), std::max(places_[u], places_[v]));
    return (depths_[u] - shared) + (depths_[v] - shared);
  }

  /// Whether the criterion accepts the routes through the common ancestor of both clusters.
  [[nodiscard]] bool serves(const ClusterTree& tree, const Demand& demand,
                            const Criterion& criterion) const {
    const int owner = table_->slot(tree[demand.owner].first);
    const int partner = table_->slot(tree[demand.partner].first);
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

  const PageTable* table_ = nullptr;
  std::vector<int> places_;  ///< In preorder, or -1.
  std::vector<float> depths_;
  AncestorDepths<float> ancestors_;
  double unit_ = 1;
};

}  // namespace spancover
