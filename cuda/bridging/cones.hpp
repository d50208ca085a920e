// The inequality behind bridging, which settles far pairs without a search.
//
// If source a has a path of length d to an anchor q, then y is bridged when d + t|qy| <= t|ay|: the
// pair (q, y) is shorter than (a, y), so by induction it ends up with a t-path. With cost = d / t,
// that is cost + |qy| <= |ay|.
//
// Over a ball of targets, |ay| - |qy| changes by at most twice the radius, in any metric. Euclidean
// space and the sphere allow better. Write |ay| - |qy| = |aq| cos(angle). Over the ball the angle
// turns by at most the radius over the geometric mean of the two spreads, so the ball is bridged if
// at its centre
//
//   cost + turn * width + |qy| <= |ay|,  where  width = sqrt(|aq|^2 - cost^2).
//
// The turn does not grow as a ball recedes and swells, so a near anchor closes an endless cone.
#pragma once

#include "half_sweep.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A ball of targets, as a tile's lanes see it.
template <class Metric>
struct Goal {
  typename Pack<Metric>::Site centre;
  double radius;
  double nearest;        ///< The least of `gaps`.
  PerLane<double> gaps;  ///< From each source to the centre.

  SPANCOVER_HD void aim(const Metric& metric, const Lanes<Metric>& lanes,
                        typename Pack<Metric>::Site site, double ball_radius) {
    centre = site;
    radius = ball_radius;
    lanes.pack.measure(metric, centre, gaps);
    nearest = team::least(gaps);
  }
};

/// The way from each of 32 anchors to a goal, in the sweep's units.
struct Approach {
  PerLane<float> rest;  ///< Less the goal's `nearest`, so that floats serve however far it is.
  PerLane<float> turn;
};

/// The inequality's terms in a sweep's units, each rounded to the safe side.
template <class Metric>
class Cones {
 public:
  SPANCOVER_HD Cones(const Metric& metric, const HalfSweep<Metric>& seen)
      : metric_{metric},
        scale_{seen.scale},
        limit_{seen.limit()},
        per_stretch_{static_cast<float>((1 + margin::formula) / seen.stretch)} {}

  /// Infinite if there is no path.
  [[nodiscard]] SPANCOVER_HD float cost(float path, double toll) const {
    const float cost = (path + static_cast<float>(toll * scale_)) * per_stretch_ + margin::formula;
    return path < limit_ ? cost : float_infinity;
  }

  [[nodiscard]] SPANCOVER_HD float width(double span, float cost) const {
    const auto scaled = static_cast<float>(span * (scale_ * (1 + margin::single)));
    return std::sqrt(greater(0.0F, scaled * scaled - cost * cost));
  }

  /// The right side, to compare with an approach. Rounding in two distances can outweigh their
  /// difference when the goal is very far.
  [[nodiscard]] SPANCOVER_HD float room(const Goal<Metric>& goal, int lane) const {
    return static_cast<float>((goal.gaps[lane] * margin::down - goal.nearest) *
                              (scale_ * (1 - margin::single)));
  }

  SPANCOVER_HD void approach(const Pack<Metric>& anchors, const Goal<Metric>& goal,
                             Approach& out) const {
    PerLane<double> rest;
    anchors.measure(metric_, goal.centre, rest);
    const double radius = goal.radius;
    const double nearest = goal.nearest;
    const double scale = scale_;
    team::each([&](int lane) {
      out.rest[lane] = static_cast<float>((rest[lane] - nearest) * scale);
      out.turn[lane] = 0;
    });
    if (radius == 0) return;

    // A source is no farther from the goal than its anchor is, plus the limit.
    const double beyond = radius + limit_ / scale;
    const double per_radius = 1 / radius;
    const auto slide = static_cast<float>(2 * radius * scale * (1 + margin::single));
    const Metric metric = metric_;
    team::each([&](int lane) {
      const auto spread_from = [&](double gap) {
        return static_cast<float>(metric.spread(gap - radius, rest[lane] + beyond) * per_radius);
      };
      const float source = spread_from(nearest);
      const float anchor = spread_from(rest[lane]);
      const bool has_cone = both(source > 1, anchor > 1);
      const float turn = (1 + margin::formula) / std::sqrt(source * anchor);
      out.turn[lane] = has_cone ? turn : 0;
      out.rest[lane] += has_cone ? 0 : slide;
    });
  }

 private:
  const Metric& metric_;
  double scale_;
  float limit_;
  float per_stretch_;
};

}  // namespace spancover::SPANCOVER_BACKEND
