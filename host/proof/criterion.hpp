#pragma once

#include "proof/demand.hpp"

namespace spancover {

/// How many places after a cluster's last depth must be readable, for vector instructions.
inline constexpr int routes_padding = 3;

/// Paths in a tree, from one vertex to each vertex of a demand's two clusters. None is longer than
/// (its depth - shared) * unit. A depth is infinite where there is no path.
template <class Depth>
struct Routes {
  const Depth* owner;
  const Depth* partner;
  double shared = 0;  ///< Finite.
  double unit = 1;
};

/// Decides whether a demand may be closed. Only the Certificate proves that it is served.
class Criterion {
 public:
  Criterion() = default;
  Criterion(const Criterion&) = delete;
  Criterion& operator=(const Criterion&) = delete;
  virtual ~Criterion() = default;

  /// The radii of two clusters, over their distance, at which it can accept their demand.
  [[nodiscard]] virtual double separation() const = 0;

  [[nodiscard]] virtual bool accepts(const Demand& demand, const Routes<float>& routes) const = 0;
  [[nodiscard]] virtual bool accepts(const Demand& demand, const Routes<double>& routes) const = 0;
};

/// The longest route to each of the two clusters, added up.
template <class Depth>
double longest_routes(const Cluster& owner, const Cluster& partner, const Routes<Depth>& routes) {
  const auto longest = [&](const Depth* depths, int count) {
    Depth deepest = 0;
    for (int i = 0; i < count; ++i) deepest = std::max(deepest, depths[i]);
    return (deepest - routes.shared) * routes.unit;
  };
  return longest(routes.owner, owner.size) + longest(routes.partner, partner.size);
}

}  // namespace spancover
