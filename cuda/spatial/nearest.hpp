#pragma once

#include "ball_tree.hpp"
#include "packs.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// For each point, the nearest of those after it, and of equally near ones the first. At distance 0
/// these links chain the copies of a point. The last point gets an infinite distance.
template <class Metric>
struct NearestLater {
  Metric metric;
  BallTree tree;
  View<double> distances;
  View<int> partners;

  SPANCOVER_HD void operator()(int /*worker*/, Count tile) const {
    const auto start = static_cast<int>(tile * lane_count);
    Pack<Metric> points;
    PerLane<double> best;
    PerLane<double> gap;
    PerLane<int> partner;
    team::each([&](int lane) {
      points.set(metric, lane, lesser(start + lane, tree.size - 1));
      best[lane] = infinity;
      partner[lane] = -1;
    });
    tree.walk(start, [&](int height, int first) {
      if (height > lane_bits) {
        const Ball ball = tree.ball(height, first);
        points.measure(metric, ball.centre, gap);
        return team::ballot([&](int lane) {
                 return greater(0.0, gap[lane] * (1 - 1e-12) - ball.radius) < best[lane];
               }) != 0;
      }
      for (int other = first; other < tree.end(height, first); ++other) {
        points.measure(metric, other, gap);
        team::each([&](int lane) {
          const bool nearer = both(other > start + lane, gap[lane] < best[lane]);
          best[lane] = nearer ? gap[lane] : best[lane];
          partner[lane] = nearer ? other : partner[lane];
        });
      }
      return false;
    });
    team::each([&](int lane) {
      if (start + lane >= tree.size) return;
      distances[start + lane] = best[lane];
      partners[start + lane] = partner[lane];
    });
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
