#pragma once

#include <cmath>

#include "graph/ancestor_depths.hpp"
#include "proof/criterion.hpp"

namespace spancover {

/// A forest on some of the vertices, as an audit needs it. Every forest of a cover is held at once,
/// so depths are floats. They are rounded up at each edge, which keeps the difference of two above
/// the length between them, however much cancels.
class MeasuredForest {
 public:
  static constexpr float absent = std::numeric_limits<float>::infinity();

  MeasuredForest() = default;
  /// `unit` is a power of two near enough to the lengths of the demands for a float to hold them.
  MeasuredForest(Vertex vertex_count, double unit);

  /// Each tree's vertices must come together and in preorder. A vertex that comes again leaves its
  /// earlier tree, whose other paths stay as they were. Audits must wait for index().
  void add_root(Vertex vertex);
  void add_child(Vertex vertex, Vertex parent, double length);
  void index() { ancestors_.index(); }

  /// To a smaller one. Vertices that are then too deep for a float count as absent.
  void change_unit(double unit);

  [[nodiscard]] double unit() const { return unit_; }

  static constexpr int batch = 64;
  template <class T>
  using Batch = std::span<const T, batch>;

  /// A bit for each pair whose path may be within its limit, in units: a cheap way to rule out
  /// most. Each loop either only loads, so that many cache misses overlap, or else vectorises.
  [[nodiscard]] std::uint64_t may_be_within(Batch<Vertex> us, Batch<Vertex> vs,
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
  [[nodiscard]] float distance(Vertex u, Vertex v) const {
    const float shared =
        ancestors_.shared(std::min(places_[u], places_[v]), std::max(places_[u], places_[v]));
    return (depths_[u] - shared) + (depths_[v] - shared);
  }

  /// Whether the criterion accepts the routes through the common ancestor of both clusters.
  [[nodiscard]] bool serves(const ClusterTree& tree, const Demand& demand,
                            const Criterion& criterion) const {
    int first = std::numeric_limits<int>::max();
    int last = 0;
    for (const Cluster* cluster : {&tree[demand.owner], &tree[demand.partner]}) {
      for (const int place : std::span{places_}.subspan(cluster->first, cluster->size)) {
        first = std::min(first, place);
        last = std::max(last, place);
      }
    }
    if (first < 0) return false;
    const float shared = ancestors_.shared(first, last);
    return std::isfinite(shared) &&
           criterion.accepts(demand,
                             Routes<float>{&depths_[tree[demand.owner].first],
                                           &depths_[tree[demand.partner].first], shared, unit_});
  }

 private:
  std::vector<int> places_;  ///< In preorder, or -1.
  std::vector<float> depths_;
  AncestorDepths<float> ancestors_;
  double unit_ = 1;
};

/// The largest power of 2^32 that is not above a length, so that units seldom change.
double unit_for(double length);

}  // namespace spancover
