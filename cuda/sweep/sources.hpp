// The sources of one sweep, and the pages that it needs.
#pragma once

#include "../device/tuning.hpp"
#include "../net/clusters.hpp"
#include "../spatial/packs.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Some sources, a lane each.
template <class Metric>
struct Lanes {
  LaneMask mask;  ///< The other lanes stand on a source, so they are never nearer to anything.
  PerLane<int> vertex;
  Pack<Metric> pack;
  PerLane<double> radius;
  PerLane<double> checked;
  PerLane<double> lowest;

  /// Gives each of the `lanes` its `vertex_of(lane)`, and the others `stand_in`.
  template <class F>
  SPANCOVER_HD void load(const NetView<Metric>& net, LaneMask lanes, int stand_in, F vertex_of) {
    mask = lanes;
    warp::each([&](int lane) {
      const int own = has_lane(lanes, lane) ? vertex_of(lane) : stand_in;
      vertex[lane] = own;
      pack.set(net.metric, lane, own);
      radius[lane] = net.tree.radii[own];
      checked[lane] = net.clusters[own].checked;
      lowest[lane] = net.clusters[own].lowest;
    });
  }
};

/// A ball around the clusters of some sources, centred on one of them.
template <class Metric, std::size_t count>
SPANCOVER_HD Ball enclose(const Metric& metric, const std::array<Lanes<Metric>, count>& rows) {
  using Values = std::array<PerLane<double>, count>;
  // The least value as a radius, with its source as the centre.
  const auto least_of = [&](const Values& values) {
    Ball best{infinity, 0};
    for (std::size_t row = 0; row < count; ++row) {
      const double least = warp::least(values[row]);
      if (least >= best.radius) continue;
      const LaneMask there = warp::ballot([&](int lane) { return values[row][lane] == least; });
      best = {least, warp::broadcast(rows[row].vertex, lowest_bit(there))};
    }
    return best;
  };
  // `bound` is how far each source is from the farthest of those that were measured from.
  Values bound{};
  Ball ball{0, warp::broadcast(rows[0].vertex, 0)};
  for (int step = 0; step < 4; ++step) {
    Values ranks;
    for (std::size_t row = 0; row < count; ++row) {
      PerLane<double> gaps;
      rows[row].pack.measure(metric, ball.centre, gaps);
      warp::each([&](int lane) {
        bound[row][lane] = step < 2 ? gaps[lane] : greater(bound[row][lane], gaps[lane]);
        ranks[row][lane] = step == 2 ? bound[row][lane] : -(gaps[lane] + rows[row].radius[lane]);
      });
    }
    const Ball best = least_of(ranks);
    ball = {-best.radius * margin::up, step < 3 ? best.centre : ball.centre};
  }
  return ball;
}

/// The points of a tile that are not yet checked out to some range.
template <class Metric>
struct Sources {
  std::array<Lanes<Metric>, 2> halves;
  double lowest;  ///< Of all their clusters.

  /// There must be at least one. `tile` is its place among the net's members.
  SPANCOVER_HD void load(const NetView<Metric>& net, Slice tile, double range) {
    const auto member = [&](int side, int lane) {
      return net.members[lesser(tile.first + side * lane_count + lane, tile.end - 1)];
    };
    const auto due_in = [&](int side) {
      return warp::ballot([&](int lane) {
        return side * lane_count + lane < tile.size() &&
               net.clusters[member(side, lane)].checked < range;
      });
    };
    const auto load_half = [&](int side, LaneMask own, LaneMask other) {
      const int stand_in =
          own != 0 ? member(side, lowest_bit(own)) : member(1 - side, lowest_bit(other));
      halves[side].load(net, own, stand_in, [&](int lane) { return member(side, lane); });
    };
    const LaneMask first = due_in(0);
    const LaneMask second = due_in(1);
    assert((first | second) != 0);
    load_half(0, first, second);
    load_half(1, second, first);
    lowest = least_of_halves(&Lanes<Metric>::lowest);
  }

  [[nodiscard]] SPANCOVER_HD double least_checked() const {
    return least_of_halves(&Lanes<Metric>::checked);
  }

  /// Whether some point of a cluster may be within `reach` of a point of the ball.
  [[nodiscard]] SPANCOVER_HD bool is_near(const Metric& metric, const Ball& ball,
                                          double reach) const {
    for (const Lanes<Metric>& own : halves) {
      if (own.mask == 0) continue;
      PerLane<double> gaps;
      own.pack.measure(metric, ball.centre, gaps);
      const auto is_close = [&](int lane) {
        return gaps[lane] * margin::down - own.radius[lane] - ball.radius < reach;
      };
      if (warp::ballot(is_close) != 0) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] SPANCOVER_HD double least_of_halves(PerLane<double> Lanes<Metric>::* values) const {
    return warp::least_in(~LaneMask{0}, [&](int lane) {
      return lesser((halves[0].*values)[lane], (halves[1].*values)[lane]);
    });
  }
};

/// Where a sweep goes: to all its targets, and a little farther, since short paths bend.
struct Region {
  Ball around;   ///< The sources' clusters.
  Slice cloud;   ///< The vertices of their cloud.
  double reach;  ///< From the ball.
  double floor;  ///< The least height.

  Region() = default;

  template <class Metric>
  SPANCOVER_HD Region(const NetView<Metric>& net, const Ball& sources, Slice vertices,
                      double lowest, double range, double stretch)
      : around{sources},
        cloud{vertices},
        reach{range * (margin::up + tuning::overshoot * (stretch - 1))},
        floor{-infinity} {
    if (!has_level_heights<Metric>) return;
    const double noise = net.tree.ball(net.tree.top, 0).radius * margin::distance;
    floor = lowest - noise - range * tuning::sidestep * std::sqrt(stretch * stretch - 1);
  }

  /// Calls `visit(page)` for each page that meets the region, and returns the cost.
  template <class Metric, class F>
  SPANCOVER_HD Cost for_pages(const NetView<Metric>& net, const Sources<Metric>& sources,
                              F visit) const {
    constexpr int lowest_walked = lane_bits + 4;  // Below that, each lane takes a page.
    const BallTree& tree = net.tree;
    Cost cost = 0;
    const auto meets_ball = [&](int height, int first) {
      if (!cloud.meets(first, tree.end(height, first))) return false;
      const Ball ball = tree.ball(height, first);
      const double gap = net.metric.distance(around.centre, ball.centre) * margin::down;
      return both(net.top(height, first) >= floor, gap - around.radius - ball.radius < reach);
    };
    // Scattered sources leave much of their ball empty.
    const auto meets_sources = [&](int height, int first) {
      if (around.radius <= reach / 2) return true;
      cost += 60;
      return sources.is_near(net.metric, tree.ball(height, first), reach);
    };
    tree.walk(0, [&](int height, int first) {
      cost += 60;
      if (!meets_ball(height, first) || !meets_sources(height, first)) return false;
      if (height > lowest_walked) return true;
      const int own = lesser(height, int{lane_bits});
      const auto count = static_cast<int>(divide_up(tree.end(height, first) - first, lane_count));
      LaneMask pages =
          warp::ballot_below(count, [&](int i) { return meets_ball(own, first + i * lane_count); });
      for (cost += 60; pages != 0; pages &= pages - 1, cost += 10) {
        const int start = first + lowest_bit(pages) * lane_count;
        if (meets_sources(own, start)) visit(start >> lane_bits);
      }
      return false;
    });
    return cost;
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
