// Walks the ball tree beyond a sweep's range, to find the nearest target that is not bridged. See
// cones.hpp for what that means.
#pragma once

#include "horizon.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
class Bridging {
 public:
  SPANCOVER_HD Bridging(const Metric& metric, const BallTree& tree, const Lanes<Metric>& lanes,
                        const Ball& tile, const Sweep& sweep, View<Row> rows, double stretch)
      : metric_{metric},
        tree_{tree},
        lanes_{lanes},
        sweep_{sweep},
        anchors_{metric, tree, lanes, sweep, rows, stretch},
        horizon_{metric, lanes, anchors_, tile, 1 / sweep.scale()},
        stretch_{stretch},
        visits_left_{tuning::spare_visits + sweep.slot_count() / tuning::slots_per_visit} {}

  /// How far from the sources every point from `start` on is either within `range` or bridged.
  SPANCOVER_HD double closed_up_to(int start, double range) {
    range_ = range;
    std::array<LaneMask, 33> open_in_parent{};
    for (LaneMask& mask : open_in_parent) mask = lanes_.mask;
    tree_.walk(start, [&](int height, int first) {
      if (open_ <= range) return false;
      const Ball ball = tree_.ball(height, first);
      const LaneMask mask = visit(ball, open_in_parent[height + 1]);
      open_in_parent[height] = mask;
      if (mask == 0) return false;
      const bool is_near = ball.radius > tuning::search_below * goal_.nearest;
      if (height > tuning::pointwise_height + (is_near ? 1 : 0)) return true;
      for (int point = first; point < tree_.end(height, first) && open_ > range; ++point) {
        const LaneMask open = anchors_.unbridged(point, mask);
        if (open != 0) visit({0, point}, open);
      }
      return false;
    });
    return open_;
  }

 private:
  /// Returns the lanes that must look inside the ball.
  SPANCOVER_HD LaneMask visit(const Ball& ball, LaneMask mask) {
    goal_.aim(metric_, lanes_, Pack<Metric>::site(metric_, ball.centre), ball.radius);
    mask &= team::ballot([&](int lane) {
      return both(goal_.gaps[lane] * (1 + 1e-12) + ball.radius >= range_,
                  goal_.gaps[lane] * (1 - 1e-12) - ball.radius < open_);
    });
    if (mask == 0 || (ball.radius > 0 && horizon_.hides(ball))) return 0;
    const double gap = goal_.nearest;
    const bool is_last = ball.radius <= tuning::split_above * gap || visits_left_ <= 0;
    if (ball.radius <= tuning::try_below * gap && --visits_left_ > 0) {
      mask = ball.radius > 0 ? anchors_.unbridged(goal_, mask)
                             : unbridged_by_neighbours(ball.centre, mask);
      if (ball.radius <= tuning::search_below * gap) mask = anchors_.search(goal_, mask, is_last);
    }
    if (mask == 0 || !is_last) return mask;
    PerLane<double> gaps;
    team::each([&](int lane) { gaps[lane] = has_lane(mask, lane) ? goal_.gaps[lane] : infinity; });
    open_ = lesser(open_, greater(range_, (team::least(gaps) - ball.radius) * tuning::retreat));
    return 0;
  }

  /// Just past the range, the sweep has often reached the target or one of its neighbours.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged_by_neighbours(int target, LaneMask mask) const {
    const float limit = sweep_.limit();
    const double scale = sweep_.scale();
    const auto try_through = [&](int vertex, double rest) {
      const int slot = sweep_.find_slot(vertex);
      if (slot < 0) return;
      const Row& paths = sweep_.paths(slot);
      mask &= ~team::ballot([&](int lane) {
        const double room = stretch_ * goal_.gaps[lane] * (1 - 1e-5) - rest - lanes_.toll[lane];
        return both(paths[lane] < limit, paths[lane] < static_cast<float>(room * scale));
      });
    };
    try_through(target, 0);
    const AdjacencyView& graph = sweep_.graph();
    const ArcList list = graph.lists[target];
    for (Count i = list.first; i < list.first + list.size && mask != 0; ++i) {
      try_through(graph.arcs[i].head(), graph.arcs[i].length());
    }
    return mask;
  }

  const Metric& metric_;
  const BallTree& tree_;
  const Lanes<Metric>& lanes_;
  const Sweep& sweep_;
  Anchors<Metric> anchors_;
  Horizon<Metric> horizon_;
  double stretch_;
  Count visits_left_;
  double range_ = 0;
  double open_ = infinity;  ///< The nearest target yet that could not be bridged.
  Goal<Metric> goal_;
};

}  // namespace spancover::SPANCOVER_BACKEND
