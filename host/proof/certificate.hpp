// Proves that routes through one vertex serve every pair of a demand (A, B).
//
// Let r(x) be the length of the route to x. In any metric, with the middles a and b, it is enough
// that
//
//   max r(A) + max r(B) <= t (|ab| - radius(A) - radius(B)).
//
// That loses the full width of both clusters, twice. In Euclidean space most of it cancels. Let u
// be the unit vector from the centre a of A to the centre b of B. Since |xy| >= <u, y - x>, it is
// enough that
//
//   max over A of (r(x) + t <u, x - a>) + max over B of (r(y) - t <u, y - b>) <= t |ab|.
#pragma once

#include "proof/criterion.hpp"
#include "proof/instance.hpp"

namespace spancover {

/// The instance's stretch, less the margin for rounding.
double certified_stretch(const Instance& instance);

class Certificate final : public Criterion {
 public:
  explicit Certificate(const Instance& instance);

  [[nodiscard]] double separation() const override;
  [[nodiscard]] bool accepts(const Demand& demand, const Routes<float>& routes) const override;
  [[nodiscard]] bool accepts(const Demand& demand, const Routes<double>& routes) const override;

 private:
  template <class Depth>
  [[nodiscard]] bool holds(const Demand& demand, const Routes<Depth>& routes) const;

  /// The greatest r(x) + <pull, x - centre> over a cluster.
  template <class Depth>
  [[nodiscard]] double highest(int cluster, const Depth* depths, const Routes<Depth>& routes,
                               const Vector& pull) const;

  const Instance& instance_;
  const ClusterTree& tree_;
  double stretch_;
  std::array<std::vector<double>, 3> columns_;  ///< The coordinates, by axis.
};

}  // namespace spancover
