// The sources of one sweep, and the pages that it needs.
#pragma once

#include "../device/tuning.hpp"
#include "../net/clusters.hpp"
#include "../spatial/packs.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The sources in one half of a tile, a lane each.
template <class Metric>
struct Lanes {
  LaneMask mask = 0;  ///< The other lanes stand on a source, so they are never nearer to anything.
  Pack<Metric> pack;
  PerLane<int> vertex;
  PerLane<double> radius;
  PerLane<double> checked;
  PerLane<double> lowest;
};

/// The points of a tile that are not yet checked out to some range.
template <class Metric>
struct Sources {
  std::array<Lanes<Metric>, 2> halves;
  double lowest;  ///< Of all their clusters.

  /// There must be at least one.
  SPANCOVER_HD Sources(const NetView<Metric>& net, Count tile, double range) {
    const auto member = [&](int side, int lane) {
      return net.members[lesser<Count>(tile * tile_size + side * lane_count + lane, net.size - 1)];
    };
    for (int half = 0; half < 2; ++half) {
      halves[half].mask = team::ballot([&](int lane) {
        return tile * tile_size + half * lane_count + lane < net.size &&
               net.clusters[member(half, lane)].checked < range;
      });
    }
    for (int half = 0; half < 2; ++half) {
      Lanes<Metric>& own = halves[half];
      const int busy = own.mask != 0 ? half : 1 - half;
      const int stand_in = member(busy, lowest_bit(halves[busy].mask));
      team::each([&](int lane) {
        const int vertex = has_lane(own.mask, lane) ? member(half, lane) : stand_in;
        own.vertex[lane] = vertex;
        own.pack.set(net.metric, lane, vertex);
        own.radius[lane] = net.tree.radii[vertex];
        own.checked[lane] = net.clusters[vertex].checked;
        own.lowest[lane] = net.clusters[vertex].lowest;
      });
    }
    lowest = lesser(team::least(halves[0].lowest), team::least(halves[1].lowest));
  }

  [[nodiscard]] SPANCOVER_HD double least_checked() const {
    return lesser(team::least(halves[0].checked), team::least(halves[1].checked));
  }

  /// A ball around the clusters of the halves from `first` to `last`, centred on one of them.
  [[nodiscard]] SPANCOVER_HD Ball enclose(const Metric& metric, int first = 0, int last = 1) const {
    // `bound` is how far each source is from the farthest of those that were measured from.
    std::array<PerLane<double>, 2> bound;
    std::array<PerLane<double>, 2> closeness;
    Ball ball{0, team::broadcast(halves[first].vertex, 0)};
    for (int step = 0; step < 4; ++step) {
      for (int half = first; half <= last; ++half) {
        PerLane<double> gaps;
        halves[half].pack.measure(metric, ball.centre, gaps);
        team::each([&](int lane) {
          bound[half][lane] = step < 2 ? gaps[lane] : greater(bound[half][lane], gaps[lane]);
          closeness[half][lane] = -(gaps[lane] + halves[half].radius[lane]);
        });
      }
      const Ball best = least_of(step == 2 ? bound : closeness, first, last);
      step < 3 ? ball.centre = best.centre : ball.radius = -best.radius * margin::up;
    }
    return ball;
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
      if (team::ballot(is_close) != 0) return true;
    }
    return false;
  }

 private:
  /// The least value as a radius, with its source as the centre.
  [[nodiscard]] SPANCOVER_HD Ball least_of(const std::array<PerLane<double>, 2>& values, int first,
                                           int last) const {
    Ball best{infinity, 0};
    for (int half = first; half <= last; ++half) {
      const double least = team::least(values[half]);
      if (least >= best.radius) continue;
      const int lane =
          lowest_bit(team::ballot([&](int each) { return values[half][each] == least; }));
      best = {least, team::broadcast(halves[half].vertex, lane)};
    }
    return best;
  }
};

/// Where a sweep goes: to all its targets, and a little farther, since short paths bend.
struct Region {
  Ball around;   ///< The sources' clusters.
  double reach;  ///< From them.
  double floor;  ///< The least height.

  template <class Metric>
  SPANCOVER_HD Region(const NetView<Metric>& net, const Ball& sources, double lowest, double range,
                      double stretch)
      : around{sources},
        reach{range * (margin::up + tuning::overshoot * (stretch - 1))},
        floor{-infinity} {
    if (!has_level_heights(net.metric)) return;
    const double noise = net.tree.ball(net.tree.top, 0).radius * margin::distance;
    floor = lowest - noise - range * tuning::sidestep * std::sqrt(stretch * stretch - 1);
  }

  /// Calls `visit(page)` for each page that meets the region, and returns the cost.
  template <class Metric, class F>
  SPANCOVER_HD Cost for_pages(const NetView<Metric>& net, const Sources<Metric>& sources,
                              F visit) const {
    const bool is_scattered = around.radius > reach / 2;
    Cost cost = 0;
    net.tree.walk(0, [&](int height, int first) {
      const Ball ball = net.tree.ball(height, first);
      const double gap = net.metric.distance(around.centre, ball.centre) * margin::down;
      cost += 70;
      if (net.top(height, first) < floor || gap - around.radius - ball.radius >= reach)
        return false;
      if (is_scattered) {
        cost += 80;
        if (!sources.is_near(net.metric, ball, reach)) return false;
      }
      if (height <= lane_bits) visit(first >> lane_bits);
      return height > lane_bits;
    });
    return cost;
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
