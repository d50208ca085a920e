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

#include "sweep_view.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A ball of targets, as the sources see it.
template <class Metric>
struct Goal {
  typename Frame<Metric>::Site centre;
  float radius;         ///< Rounded up.
  PerLane<float> gaps;  ///< From each source to the centre.

  SPANCOVER_HD Goal(const SweepView<Metric>& seen, typename Frame<Metric>::Site site,
                    float ball_radius)
      : centre{site}, radius{ball_radius} {
    seen.frame.measure(seen.sites, centre, gaps);
  }

  [[nodiscard]] SPANCOVER_HD float nearest() const {
    return warp::least([&](int lane) { return gaps[lane]; });
  }
};

/// The way from each of 32 anchors to a goal.
struct Approach {
  PerLane<float> rest;
  PerLane<float> turn;
};

/// The inequality's terms in ranges, each rounded to the safe side.
template <class Metric>
class Cones {
 public:
  SPANCOVER_HD explicit Cones(const SweepView<Metric>& seen)
      : seen_{seen}, per_stretch_{(1 + margin::formula) / seen.stretch} {}

  /// Infinite if there is no path.
  [[nodiscard]] SPANCOVER_HD float cost(float path, float toll) const {
    const float cost = (path + toll) * per_stretch_ + margin::formula;
    return path < seen_.limit() ? cost : float_infinity;
  }

  [[nodiscard]] SPANCOVER_HD float width(float span, float cost) const {
    const float most = seen_.at_most(span);
    return std::sqrt(greater(0.0F, most * most - cost * cost));
  }

  /// The right side. Its margin also covers the length on the left, which is no longer.
  [[nodiscard]] SPANCOVER_HD float room(float gap) const { return seen_.at_least(gap); }

  /// `nearest` is the goal's.
  SPANCOVER_HD void approach(const typename Frame<Metric>::Sites& anchors, const Goal<Metric>& goal,
                             float nearest, Approach& out) const {
    seen_.frame.measure(anchors, goal.centre, out.rest);
    const float radius = goal.radius;
    if (radius == 0) return warp::each([&](int lane) { out.turn[lane] = 0; });

    warp::each([&](int lane) {
      // A source is no farther from the goal than its anchor is, plus the limit.
      const float far = seen_.at_most(out.rest[lane] + radius + seen_.limit());
      const float source = seen_.frame.spread(seen_.at_least(nearest) - radius, far);
      const float anchor = seen_.frame.spread(seen_.at_least(out.rest[lane]) - radius, far);
      const bool has_cone = both(source > radius, anchor > radius);
      const float turn = radius * (1 + margin::formula) / std::sqrt(source * anchor);
      out.turn[lane] = has_cone ? turn : 0;
      out.rest[lane] += has_cone ? 0 : 2 * radius;
    });
  }

 private:
  const SweepView<Metric>& seen_;
  float per_stretch_;
};

}  // namespace spancover::SPANCOVER_BACKEND
