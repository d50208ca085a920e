// Walks the ball tree beyond a sweep's range, to find the nearest target that is not bridged. See
// cones.hpp for what that means.
#pragma once

#include "horizon.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
class Bridging {
 public:
  SPANCOVER_HD Bridging(const NetView<Metric>& net, Slice cloud, const SweepView<Metric>& seen,
                        Anchors<Metric>& anchors)
      : net_{net},
        cloud_{cloud},
        seen_{seen},
        anchors_{anchors},
        horizon_{net, seen, anchors},
        visits_left_{tuning::spare_visits + seen.slot_count() / tuning::slots_per_visit} {}

  /// See bridged_up_to().
  template <class F>
  SPANCOVER_HD float walk(float least, F is_in_vain) {
    const BallTree& tree = net_.tree;
    PerLane<LaneMask> open_by_height{};
    const auto look_inside = [&](int height, int first, int root) {
      if (is_in_vain()) open_ = 0;
      const Slice targets = cloud_.cut(first, tree.end(height, first));
      if (open_ < least || targets.size() <= 0 || net_.top(height, first) < seen_.lowest)
        return false;
      const Ball ball = tree.ball(height, first);
      LaneMask mask = height == root ? seen_.mask : warp::broadcast(open_by_height, height + 1);
      const Goal goal{seen_, seen_.frame.site(ball.centre), seen_.radius_of(ball)};
      const float gap = goal.nearest();
      mask =
          goal.radius < margin::frame_reach ? visit_ball(goal, gap, mask) : visit_vast(ball, mask);
      if (mask == 0) return false;
      warp::only(height, [&] { open_by_height[height] = mask; });
      const bool is_near = goal.radius > tuning::search_below * gap;
      if (height > tuning::pointwise_height + (is_near ? 1 : 0)) return true;
      visit_clusters(targets.first, targets.end, mask, least);
      return false;
    };
    // Near targets are the likeliest to be open, and one of those ends the walk.
    tree.walk_outward(seen_.around.centre, lane_bits, look_inside);
    return open_ < least ? 0 : open_;
  }

 private:
  struct Target {
    typename Frame<Metric>::Site site;
    float radius;
  };

  /// This and the next return the lanes that must look inside the ball. `gap` is its nearest.
  SPANCOVER_HD LaneMask visit_ball(const Goal<Metric>& goal, float gap, LaneMask mask) {
    seen_.cost += 130;
    mask &= in_question(goal, goal.radius);
    if (mask != 0) mask = horizon_.unhidden(goal, mask);
    if (mask == 0) return 0;
    const bool is_last = goal.radius <= tuning::split_above * gap || visits_left_ <= 0;
    mask = unbridged(goal, gap, mask, is_last);
    if (mask == 0 || !is_last) return mask;
    leave_open(goal, mask);
    return 0;
  }

  /// A ball that floats cannot hold counts if it comes within their reach at all.
  [[nodiscard]] SPANCOVER_HD LaneMask visit_vast(const Ball& ball, LaneMask mask) const {
    const double gap = net_.metric.distance(seen_.around.centre, ball.centre) * margin::down;
    return seen_.frame.scaled(gap - ball.radius) < 2 * margin::frame_reach ? mask : 0;
  }

  SPANCOVER_HD void visit_clusters(int first, int end, LaneMask mask, float least) {
    const LaneMask above = warp::ballot_below(end - first, [&](int i) {
      const NetCluster& cluster = net_.clusters[first + i];
      return both(cluster.is_net, cluster.highest >= seen_.lowest);
    });
    const auto fetch = [&](int i) {
      return Target{seen_.frame.site(first + i), seen_.radius_of(net_.tree.ball(0, first + i))};
    };
    warp::in_turn(above, fetch, [&](int i, const Target& target) {
      if (open_ < least) return;
      const Goal goal{seen_, target.site, target.radius};
      // The task has settled each cluster that comes within its range at all.
      LaneMask open = mask & in_question(goal, -goal.radius * (1 - 2 * margin::single));
      seen_.cost += 50;
      if (open != 0) open = anchors_.unbridged_plainly(goal, open);
      if (open != 0) open = unbridged_by_neighbours(first + i, goal, open);
      if (open != 0) open = unbridged(goal, goal.nearest(), open, true);
      if (open != 0) leave_open(goal, open);
    });
  }

  /// The lanes for which the goal may be the nearest that is open, and may pass the range when its
  /// centre is taken to be farther by `beyond`.
  [[nodiscard]] SPANCOVER_HD LaneMask in_question(const Goal<Metric>& goal, float beyond) const {
    return warp::ballot([&](int lane) {
      return both(seen_.at_most(goal.gaps[lane]) + beyond >= 1,
                  seen_.at_least(goal.gaps[lane]) - goal.radius < open_);
    });
  }

  /// Tries the anchors in hand and seeks new ones, if the goal is small enough for each.
  SPANCOVER_HD LaneMask unbridged(const Goal<Metric>& goal, float gap, LaneMask mask,
                                  bool is_last) {
    if (goal.radius > tuning::try_below * gap || --visits_left_ <= 0) return mask;
    if (goal.radius > 0) mask = anchors_.unbridged(goal, mask);
    return goal.radius <= tuning::search_below * gap ? anchors_.search(goal, mask, is_last) : mask;
  }

  SPANCOVER_HD void leave_open(const Goal<Metric>& goal, LaneMask mask) {
    const float nearest = warp::least([&](int lane) {
      const float gap = goal.gaps[lane];
      return has_lane(mask, lane) ? gap : float_infinity;
    });
    const float closed = (seen_.at_least(nearest) - goal.radius) * tuning::retreat;
    open_ = lesser(open_, greater(1.0F, closed));
  }

  /// Just past the range, the sweep has often reached the target or one of its neighbours.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged_by_neighbours(int target, const Goal<Metric>& goal,
                                                              LaneMask mask) const {
    PerLane<float> room;
    warp::each([&](int lane) {
      const float length = seen_.at_least(goal.gaps[lane]) * (1 - margin::formula);
      room[lane] = seen_.stretch * (length - 2 * goal.radius) - seen_.tolls[lane];
    });
    const auto try_through = [&](int /*arc*/, SweptArc arc) {
      if (mask == 0 || arc.head < 0 || arc.step == unreached) return;
      seen_.cost += 30;
      const float step = static_cast<float>(arc.step) * seen_.quantum;
      mask &= ~warp::ballot([&](int lane) {
        const float path = seen_.path(arc.head, lane);
        return both(path < seen_.limit(), path + step < room[lane]);
      });
    };
    try_through(0, {seen_.sweep.slot_of(target), 0});
    const ArcList list = seen_.sweep.graph().lists[target];
    for (int first = 0; first < list.size && mask != 0; first += lane_count)
      warp::in_turn(lanes_below(list.size - first), seen_.sweep.swept_arcs(list, first),
                    try_through);
    return mask;
  }

  const NetView<Metric>& net_;
  Slice cloud_;
  const SweepView<Metric>& seen_;
  Anchors<Metric>& anchors_;
  Horizon<Metric> horizon_;
  int visits_left_;
  float open_ = margin::frame_reach;  ///< The nearest target yet that could not be bridged.
};

/// How many ranges from the sources' centres every point of their cloud above them is within the
/// range or bridged. Gives up, with 0, if that is less than `least` or if `is_in_vain()`. `rows` is
/// room for Anchors.
template <class Metric, class F>
SPANCOVER_HD float bridged_up_to(const NetView<Metric>& net, Slice cloud,
                                 const SweepView<Metric>& seen, Row<float>* rows, float least,
                                 F is_in_vain) {
  typename AnchorSearch<Metric>::Samples samples;
  const AnchorSearch<Metric> search{net.tree, seen, samples};
  Anchors<Metric> anchors{seen, search, rows};
  return Bridging<Metric>{net, cloud, seen, anchors}.walk(least, is_in_vain);
}

}  // namespace spancover::SPANCOVER_BACKEND
