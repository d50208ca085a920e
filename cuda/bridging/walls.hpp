// Bridging by half-spaces, for the Manhattan distance.
//
// That distance is a sum over the axes. If y lies beyond the anchor q along one axis, as the source
// a sees it, then |ay| - |qy| is at least q's offset along that axis, less its offsets along the
// others. So an anchor that lies nearly on an axis bridges all that is beyond it: it stands for a
// wall. In the plane the Chebyshev distance is the same sum, along the diagonals.
#pragma once

#include "anchors.hpp"

namespace spancover::SPANCOVER_BACKEND {

class Walls {
 public:
  SPANCOVER_HD Walls(const NetView<NormMetric>& net, const SweepView<NormMetric>& seen)
      : metric_{net.metric}, seen_{seen} {
    const bool is_sum = metric_.norm == detail::Norm::manhattan && metric_.dimension <= 3;
    is_turned_ = metric_.norm == detail::Norm::chebyshev && metric_.dimension <= 2;
    has_walls_ = is_sum || is_turned_;
    if (!has_walls_) return;
    warp::each([&](int lane) {
      for (PerLane<float>& wall : walls_) wall[lane] = float_infinity;
    });
    for (int slot = 0; slot < seen.slot_count(); ++slot) {
      const int vertex = seen.sweep.vertex_at(slot);
      if (vertex < net.tree.size) try_anchor(slot, vertex);
    }
    seen.cost += 70 * seen.slot_count();
  }

  /// The lanes of `mask` for which the goal is not wholly behind a wall.
  [[nodiscard]] SPANCOVER_HD LaneMask unhidden(const Goal<NormMetric>& goal, LaneMask mask) const {
    if (!has_walls_) return mask;
    const Offsets way = offsets_to(goal.centre);
    const float radius = goal.radius;
    seen_.cost += 60;
    return mask & ~warp::ballot([&](int lane) {
             // An infinite wall or offset makes this false.
             const float inset = radius + margin::single * (radius + length_of(way, lane));
             const auto is_behind = [&](int axis, float along) {
               return either(along - inset > walls_[2 * axis][lane],
                             -along - inset > walls_[2 * axis + 1][lane]);
             };
             return either(either(is_behind(0, way.x[lane]), is_behind(1, way.y[lane])),
                           is_behind(2, way.z[lane]));
           });
  }

 private:
  SPANCOVER_HD static float length_of(const Offsets& way, int lane) {
    return std::fabs(way.x[lane]) + std::fabs(way.y[lane]) + std::fabs(way.z[lane]);
  }

  /// From each source, in ranges, along the axes of the sum.
  [[nodiscard]] SPANCOVER_HD Offsets offsets_to(int vertex) const {
    Offsets way;
    seen_.sites.offsets(metric_, vertex, 1 / seen_.range, way);
    if (!is_turned_) return way;
    warp::each([&](int lane) {
      const float x = way.x[lane];
      way.x[lane] = (x + way.y[lane]) / 2;
      way.y[lane] = (x - way.y[lane]) / 2;
    });
    return way;
  }

  SPANCOVER_HD void try_anchor(int slot, int vertex) {
    const Offsets way = offsets_to(vertex);
    const Cones<NormMetric> cones{seen_};
    warp::each([&](int lane) {
      const float cost = cones.cost(seen_.path(slot, lane), seen_.tolls[lane]);
      const float least = (cost + length_of(way, lane)) * ((1 + margin::single) / 2);
      const auto lower = [&](int side, float along) {
        walls_[side][lane] = lesser(walls_[side][lane], along > least ? along : float_infinity);
      };
      lower(0, way.x[lane]);
      lower(1, -way.x[lane]);
      lower(2, way.y[lane]);
      lower(3, -way.y[lane]);
      lower(4, way.z[lane]);
      lower(5, -way.z[lane]);
    });
  }

  const NormMetric& metric_;
  const SweepView<NormMetric>& seen_;
  bool is_turned_;
  bool has_walls_;
  std::array<PerLane<float>, 6> walls_;  ///< How far the nearest is, up and down each axis.
};

}  // namespace spancover::SPANCOVER_BACKEND
