#pragma once

#include "../spatial/frame.hpp"
#include "../sweep/sources.hpp"
#include "../sweep/sweep.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A finished sweep as bridging sees it: from some sources of one half of the tile, with lengths as
/// floats in units of the sweep's range.
template <class Metric>
class SweepView {
 public:
  /// Takes the first source that is `left` of the half, and those that lie near it.
  SPANCOVER_HD SweepView(const NetView<Metric>& net, const Lanes<Metric>& all, LaneMask left,
                         int side, const Sweep& finished, double promised, double unit)
      : SweepView{net, near_first(net, all, left, unit), side, finished, promised, unit} {}

  const Sweep& sweep;
  int half;
  LaneMask mask;
  double range;
  double lowest;  ///< Of the sources' clusters.
  Ball around;    ///< The same.
  Frame<Metric> frame;
  typename Frame<Metric>::Sites sites;
  PerLane<int> vertices;
  PerLane<float> tolls;  ///< What a path from a centre must leave for the rest of its cluster.
  float stretch;
  float quantum;  ///< Rounded up.
  mutable Cost cost = 500;

  /// Longer paths count as not reached.
  [[nodiscard]] SPANCOVER_HD float limit() const { return stretch; }
  [[nodiscard]] SPANCOVER_HD int slot_count() const { return sweep.page_count() * lane_count; }

  [[nodiscard]] SPANCOVER_HD float path(int slot, int lane) const {
    return static_cast<float>(sweep.paths(slot).at(half, lane)) * quantum;
  }

  [[nodiscard]] SPANCOVER_HD float radius_of(const Ball& ball) const {
    return frame.scaled(ball.radius) * (1 + margin::single);
  }

  /// Bounds of a length that the frame has measured from a source, or from a vertex it has reached.
  [[nodiscard]] SPANCOVER_HD float at_least(float length) const {
    return length * (1 - margin::frame) - blur_;
  }
  [[nodiscard]] SPANCOVER_HD float at_most(float length) const {
    return length * (1 + margin::frame) + blur_;
  }

 private:
  using Group = std::array<Lanes<Metric>, 1>;

  SPANCOVER_HD SweepView(const NetView<Metric>& net, const Group& group, int side,
                         const Sweep& finished, double promised, double unit)
      : sweep{finished},
        half{side},
        mask{group[0].mask},
        range{unit},
        lowest{warp::least(group[0].lowest)},
        around{enclose(net.metric, group)},
        frame{net.metric, around.centre, 1 / unit},
        vertices{group[0].vertex},
        stretch{static_cast<float>(promised)},
        quantum{frame.scaled(1 / sweep.scale()) * (1 + margin::single)},
        blur_{margin::frame * (radius_of(around) + limit())} {
    warp::each([&](int lane) {
      frame.set(sites, lane, vertices[lane]);
      tolls[lane] = frame.scaled(2 * promised * group[0].radius[lane]);
    });
  }

  SPANCOVER_HD static Group near_first(const NetView<Metric>& net, const Lanes<Metric>& all,
                                       LaneMask left, double unit) {
    const int first = warp::broadcast(all.vertex, lowest_bit(left));
    PerLane<float> gaps;
    estimate(all.pack, net.metric, first, 1 / unit, gaps);
    const LaneMask near =
        warp::ballot([&](int lane) { return !(gaps[lane] > tuning::bridged_together); });
    Group group;
    group[0].load(net, left & near, first, [&](int lane) { return all.vertex[lane]; });
    return group;
  }

  float blur_;
};

}  // namespace spancover::SPANCOVER_BACKEND
