#pragma once

#include <cmath>

#include "demands/criterion.hpp"
#include "demands/instance.hpp"
#include "demands/tuning.hpp"

namespace spancover {

/// Guesses that a demand is served, and promises nothing: a PairCheck must follow. It counts on the
/// deepest vertices of a cluster being also the farthest from its partner, as they mostly are, and
/// so can do with far coarser demands than a Certificate.
class Estimate final : public Criterion {
 public:
  explicit Estimate(const Instance& instance)
      : instance_{instance}, boldness_{std::sqrt(std::min(1.0, 10 * (instance.stretch - 1)))} {
    if (!instance.is_surface) return;
    thrift_ = tuning::surface_thrift * std::min(instance.stretch - 1, tuning::most_thrifty_slack);
    for (const int root : instance.clusters.roots)
      radius_ = std::max(radius_, instance.clusters[root].radius);
  }

  [[nodiscard]] double separation() const override {
    return std::max(instance_.sure_separation(), tuning::estimate_separation * boldness_);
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
    const double widths = (1 - tuning::estimate_caution * boldness_) * (from.radius + to.radius);
    const double length = demand.length();
    const double unused = thrift_ * (length < radius_ ? length / radius_ : 1) * length;
    return longest_route(from, routes) + longest_route(to, routes) <=
           instance_.stretch * (length + widths) - unused;
  }

  const Instance& instance_;
  double boldness_;    ///< 1 from stretch 1.1 on, and less below.
  double thrift_ = 0;  ///< The stretch that is left unused from `radius_` on.
  double radius_ = 0;  ///< Of the widest component.
};

}  // namespace spancover
