#pragma once

#include <cmath>

#include "hubs/tuning.hpp"
#include "proof/criterion.hpp"
#include "proof/instance.hpp"

namespace spancover {

/// Guesses that a demand is served, and promises nothing: a PairCheck must follow. It counts on the
/// deepest vertices of a cluster being also the farthest from its partner, as they mostly are, and
/// so can do with far coarser demands than a Certificate.
class Estimate final : public Criterion {
 public:
  /// It leaves the share `reserve` of the slack unused for the longest demands, and less for
  /// shorter ones.
  Estimate(const Instance& instance, double reserve)
      : instance_{instance},
        coarseness_{std::sqrt(std::min(1.0, 10 * (instance.stretch - 1)))},
        reserve_{reserve * std::min(instance.stretch - 1, tuning::most_reserved_slack)} {
    for (const int root : instance.clusters.roots)
      radius_ = std::max(radius_, instance.clusters[root].radius);
  }

  [[nodiscard]] double separation() const override {
    return std::max(instance_.sure_separation(), tuning::estimate_separation * coarseness_);
  }

  [[nodiscard]] bool accepts(const Demand& demand, const Routes<float>& routes) const override {
    return seems_served(demand, routes);
  }
  [[nodiscard]] bool accepts(const Demand& demand, const Routes<double>& routes) const override {
    return seems_served(demand, routes);
  }

 private:
  template <class Depth>
  [[nodiscard]] bool seems_served(const Demand& demand, const Routes<Depth>& routes) const {
    const Cluster& from = instance_.clusters[demand.owner];
    const Cluster& to = instance_.clusters[demand.partner];
    const double widths = (1 - tuning::estimate_caution * coarseness_) * (from.radius + to.radius);
    const double length = demand.length();
    const double unused = reserve_ * (length < radius_ ? length / radius_ : 1) * length;
    return longest_routes(from, to, routes) <= instance_.stretch * (length + widths) - unused;
  }

  const Instance& instance_;
  double coarseness_;  ///< 1 from stretch 1.1 on, and less below.
  double reserve_;     ///< The stretch that is left unused from `radius_` on.
  double radius_ = 0;  ///< Of the widest component.
};

}  // namespace spancover
