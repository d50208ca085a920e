// Bridging settles far pairs without a search.
//
// If source a has a path of length d to an anchor q, then y is bridged when d + t|qy| <= t|ay|: the
// pair (q, y) is shorter than (a, y), so by induction it ends up with a t-path. For a whole ball of
// targets, write |ay| - |qy| = |aq| cos(angle). In any metric the left side changes by at most
// twice the ball's radius. In Euclidean space and on the sphere the angle also turns by at most the
// radius over the geometric mean of the two spreads, so a near anchor closes an endless cone.
#pragma once

#include "horizon.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Targets within this many ranges are tried first.
inline constexpr double near_share = 2;

template <class Metric>
class Bridging {
 public:
  SPANCOVER_HD Bridging(const Metric& metric, const BallTree& tree, const Lanes<Metric>& lanes,
                        const Ball& tile, const Sweep& sweep, View<Row> rows, double stretch)
      : metric_{metric},
        tree_{tree},
        lanes_{lanes},
        sweep_{sweep},
        anchors_{metric, tree.size, tile.centre, lanes, sweep, rows, stretch},
        horizon_{metric, lanes, anchors_, tile.radius * sweep.scale()},
        stretch_{stretch},
        scale_{sweep.scale()},
        limit_{sweep.limit()},
        visits_left_{4096 + 4 * Count{sweep.slot_count()}} {}

  /// How far from the sources every point from `first` on is either within `range` or bridged.
  SPANCOVER_HD double closed_up_to(int first, double range) {
    // Most attempts fail close by, so look there before walking the whole tree.
    const double middle = near_share * range;
    const double near = nearest_open(first, range, middle);
    return near < middle ? near : nearest_open(first, middle, infinity);
  }

 private:
  SPANCOVER_HD double nearest_open(int start, double from, double open) {
    std::array<LaneMask, 33> open_in_parent{};
    for (LaneMask& mask : open_in_parent) mask = lanes_.mask;
    tree_.walk(start, [&](int height, int first) {
      if (open <= from) return false;
      const Ball ball = tree_.ball(height, first);
      lanes_.pack.measure(metric_, ball.centre, gaps_);
      LaneMask mask = open_in_parent[height + 1] & team::ballot([&](int lane) {
                        return both(gaps_[lane] * (1 + 1e-12) + ball.radius >= from,
                                    gaps_[lane] * (1 - 1e-12) - ball.radius < open);
                      });
      if (mask == 0 || horizon_.hides(ball)) return false;
      const double gap = nearest_gap(mask);
      const bool is_small = ball.radius <= tuning::split_above * gap;
      if (height == 0) mask = unbridged_by_neighbours(first, mask);
      if (mask != 0 && --visits_left_ > 0 && ball.radius < tuning::try_below * gap) {
        mask = unbridged(ball, gap, mask);
      }
      if (mask == 0) return false;
      if (is_small || visits_left_ <= 0) {
        open = lesser(open, greater(from, gap - ball.radius));
        return false;
      }
      open_in_parent[height] = mask;
      return true;
    });
    return open;
  }

  /// A lower bound of the distance from the ball's centre to the lanes in `mask`.
  [[nodiscard]] SPANCOVER_HD double nearest_gap(LaneMask mask) const {
    const double unit = team::broadcast(gaps_, lowest_bit(mask));
    if (unit == 0) return 0;
    const double per_unit = 1 / unit;
    const float share = team::least([&](int lane) {
      const auto own = static_cast<float>(gaps_[lane] * per_unit);
      return has_lane(mask, lane) ? own : float_infinity;
    });
    return share < 1e-30F ? 0 : unit * share * (1 - 1e-6);
  }

  /// Just past the range, the sampled anchors are too few. There the target's own neighbours serve.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged_by_neighbours(int target, LaneMask mask) const {
    const auto try_anchor = [&](int vertex, double rest) {
      const int slot = sweep_.find_slot(vertex);
      if (slot < 0) return;
      const Row& paths = sweep_.paths(slot);
      mask &= ~team::ballot([&](int lane) {
        const double room = stretch_ * (gaps_[lane] * (1 - 1e-5) - rest) - lanes_.toll[lane];
        return both(paths[lane] < limit_, paths[lane] < static_cast<float>(room * scale_));
      });
    };
    try_anchor(target, 0);
    const AdjacencyView& graph = sweep_.graph();
    const ArcList list = graph.lists[target];
    for (Count i = list.first; i < list.first + list.size && mask != 0; ++i) {
      try_anchor(graph.heads[i], graph.lengths[i]);
    }
    return mask;
  }

  SPANCOVER_HD LaneMask unbridged(const Ball& ball, double gap, LaneMask mask) {
    if (anchors_.empty()) return mask;
    anchors_.aim_at(anchors_.chart().locate(ball.centre));
    return anchors_.close(mask, ball.radius < tuning::refine_below * gap,
                          [&](const auto& anchor) { return bridged(ball, gap, anchor); });
  }

  /// The lanes for which an anchor bridges the whole ball. Holds only for lanes that are at least
  /// `gap` from its centre.
  template <class Floats>
  [[nodiscard]] SPANCOVER_HD LaneMask bridged(const Ball& ball, double gap,
                                              const Anchor<Floats>& anchor) const {
    const double rest = metric_.distance(anchor.vertex, ball.centre);
    const double radius = ball.radius;
    const double longest = rest + radius + limit_ / scale_;
    const double source_spread = metric_.spread(gap - radius, longest);
    const double anchor_spread = metric_.spread(rest - radius, longest);
    const bool has_cone = source_spread > radius && anchor_spread > radius;
    const auto turn = static_cast<float>(
        has_cone ? std::sqrt((radius / source_spread) * (radius / anchor_spread)) * (1 + 1e-6) : 0);
    const auto slide = static_cast<float>(2 * radius * scale_ * (1 + 1e-6));
    const float no_cone = has_cone ? 0 : float_infinity;
    const double scale = scale_;
    return team::ballot([&](int lane) {
      // Rounding in the two distances can outweigh their difference when the ball is very far.
      const auto gain = static_cast<float>((gaps_[lane] * (1 - 1e-13) - rest) * scale);
      const float in_cone = gain_after_turn(gain, anchor.spans[lane], turn) - no_cone;
      return greater(gain - slide, in_cone) >= anchor.costs[lane];
    });
  }

  const Metric& metric_;
  const BallTree& tree_;
  const Lanes<Metric>& lanes_;
  const Sweep& sweep_;
  Anchors<Metric> anchors_;
  Horizon<Metric> horizon_;
  double stretch_;
  double scale_;
  float limit_;
  Count visits_left_;
  PerLane<double> gaps_;  ///< From each source to the centre of the ball in hand.
};

}  // namespace spancover::SPANCOVER_BACKEND
