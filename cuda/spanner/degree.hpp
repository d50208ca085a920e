// In a doubling metric the greedy spanner has few edges of each length at a vertex, but it can have
// edges of every length there. So a crowded vertex hands a long edge on to a much nearer point.
#pragma once

#include "../spatial/ball_tree.hpp"
#include "sweep.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The vertex itself, or if it is crowded the nearest point within `radius` that has at most half
/// its degree.
template <class Metric>
SPANCOVER_HD int relay_for(const Metric& metric, const BallTree& tree, const Sweep& sweep,
                           int vertex, double radius) {
  const int degree = sweep.degree(vertex);
  if (degree < tuning::crowded_degree) return vertex;
  // The first arc is about the shortest, so it tells whether any point is that near.
  const ArcList list = sweep.graph().lists[vertex];
  if (list.size > 0 && sweep.graph().arcs[list.first].length() > radius) return vertex;
  int relay = vertex;
  tree.walk(0, [&](int height, int first) {
    const Ball ball = tree.ball(height, first);
    const double gap = metric.distance(vertex, ball.centre);
    if (gap < radius && 2 * sweep.degree(ball.centre) <= degree) {
      relay = ball.centre;
      radius = gap;
    }
    return gap - ball.radius < radius;
  });
  return relay;
}

}  // namespace spancover::SPANCOVER_BACKEND
