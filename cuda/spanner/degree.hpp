// In a doubling metric the greedy spanner has few edges of each length at a point, but it can have
// edges of every length there. So a crowded point hands a long edge on to a much nearer one.
#pragma once

#include "../net/clusters.hpp"
#include "../sweep/scratch.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
struct Relays {
  const PointsView<Metric>& points;
  const OwnEdge* own_edges;  ///< Those of the task, which `points.degrees` does not count yet.
  int own_count;

  [[nodiscard]] SPANCOVER_HD int degree(int point) const {
    int count = points.degrees[point];
    for (int first = 0; first < own_count; first += lane_count) {
      const OwnEdge* edges = own_edges + first;
      const int left = own_count - first;
      count += bit_count(warp::ballot([&](int lane) {
        return both(lane < left, (edges[lane].from == point) | (edges[lane].to == point));
      }));
    }
    return count;
  }

  /// The point itself, or if it is crowded the nearest one within `radius` that has at most half
  /// its degree.
  [[nodiscard]] SPANCOVER_HD int find(int point, double radius, Cost& cost) const {
    if (points.nearest[point] >= radius) return point;
    const int crowd = degree(point);
    if (crowd < tuning::crowded_degree) return point;
    const Slice cloud = points.batch.cloud_of(point);
    int relay = point;
    int visits = 0;
    const auto visit = [&](int height, int first) {
      if (!cloud.meets(first, points.tree.end(height, first)) ||
          ++visits > tuning::most_relay_visits)
        return false;
      const Ball ball = points.tree.ball(height, first);
      const double gap = points.metric.distance(point, ball.centre);
      if (gap < radius && cloud.holds(ball.centre) && 2 * points.degrees[ball.centre] <= crowd &&
          2 * degree(ball.centre) <= crowd) {
        relay = ball.centre;
        radius = gap;
      }
      return gap - ball.radius < radius;
    };
    // Its own page comes first, and mostly leaves little else to look at.
    const int start = point & -lane_count;
    for (int other = start; other < points.tree.end(lane_bits, start); ++other) visit(0, other);
    if (relay == point) points.tree.walk(0, visit);
    cost += 60 * visits;
    return relay;
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
