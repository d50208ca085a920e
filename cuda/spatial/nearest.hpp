#pragma once

#include "ball_tree.hpp"
#include "packs.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// For each point, the distance to the nearest other one of its cloud, and the first of its later
/// copies or -1.
template <class Metric>
struct Nearest {
  Metric metric;
  BallTree tree;
  BatchView batch;
  View<double> distances;
  View<int> copies;

  SPANCOVER_HD Cost operator()(int /*worker*/, Count number) const {
    const CloudPiece own = batch.piece(number, lane_count);
    if (own.size() <= 0) return 50;
    const Slice cloud = batch[own.cloud];
    const int start = own.first & -lane_count;
    Pack<Metric> points;
    PerLane<double> best;
    PerLane<double> gap;
    PerLane<int> partner;
    warp::each([&](int lane) {
      points.set(metric, lane, own.clamp(start + lane));
      best[lane] = infinity;
      partner[lane] = -1;
    });
    Cost cost = 0;
    // Later points come first, so that a copy among them is found before an earlier one hides it.
    for (int is_earlier = 0; is_earlier < 2; ++is_earlier) {
      tree.walk(is_earlier != 0 ? 0 : start, [&](int height, int first) {
        if (is_earlier != 0 && first >= start + lane_count) return false;
        const Slice others = cloud.cut(first, tree.end(height, first));
        if (others.size() <= 0) return false;
        if (height > 3) {
          const Ball ball = tree.ball(height, first);
          points.measure(metric, ball.centre, gap);
          cost += 60;
          return warp::ballot([&](int lane) {
                   return greater(0.0, gap[lane] * margin::down - ball.radius) < best[lane];
                 }) != 0;
        }
        for (int other = others.first; other < others.end; ++other) {
          points.measure(metric, other, gap);
          cost += 30;
          warp::each([&](int lane) {
            const bool is_asked = is_earlier != 0 ? other != start + lane : other > start + lane;
            const bool is_nearer = both(is_asked, gap[lane] < best[lane]);
            best[lane] = is_nearer ? gap[lane] : best[lane];
            partner[lane] = is_nearer ? other : partner[lane];
          });
        }
        return false;
      });
    }
    warp::each([&](int lane) {
      if (!own.holds(start + lane)) return;
      distances[start + lane] = best[lane];
      copies[start + lane] = best[lane] == 0 && partner[lane] > start + lane ? partner[lane] : -1;
    });
    return cost;
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
