// What lies straight behind a bridged point, as its source sees it, is bridged too. So in the plane
// and in space, a closed patch of a sphere around the tile settles every scale beyond it.
#pragma once

#include "walls.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A metric without coordinates has no directions to close.
template <class Metric>
class Horizon {
 public:
  SPANCOVER_HD Horizon(const NetView<Metric>& /*net*/, const SweepView<Metric>& /*seen*/,
                       Anchors<Metric>& /*anchors*/) {}
  SPANCOVER_HD LaneMask unhidden(const Goal<Metric>& /*goal*/, LaneMask mask) { return mask; }
};

template <>
class Horizon<NormMetric> : public Walls {
 public:
  SPANCOVER_HD Horizon(const NetView<NormMetric>& net, const SweepView<NormMetric>& seen,
                       Anchors<NormMetric>& /*anchors*/)
      : Walls{net, seen} {}
};

/// The patches are cells on the sides of a square or a cube. Each is tested when first needed.
///
/// A lane has one cell of the square. Of the cube it has twelve, which are mirror images of one
/// another: two on each side. Its masks have a bit for each.
template <>
class Horizon<SpaceMetric> {
 public:
  SPANCOVER_HD Horizon(const NetView<SpaceMetric>& net, const SweepView<SpaceMetric>& seen,
                       Anchors<SpaceMetric>& anchors)
      : seen_{seen},
        anchors_{anchors},
        is_planar_{net.metric.is_planar},
        tile_radius_{seen.radius_of(seen.around)},
        radius_{tile_radius_ + (is_planar_ ? tuning::planar_horizon : tuning::horizon)} {
    warp::each([&](int lane) {
      const Direction way = direction(patch(0, lane));
      cells_.x[lane] = way[0];
      cells_.y[lane] = way[1];
      cells_.z[lane] = way[2];
    });
  }

  /// The lanes of `mask` that must still look at the goal: all or none.
  SPANCOVER_HD LaneMask unhidden(const Goal<SpaceMetric>& goal, LaneMask mask) {
    return tile_radius_ <= 1 && hides(goal) ? 0 : mask;
  }

 private:
  static constexpr int cells_per_side = 8;
  static constexpr float side_of_cell = 2.0F / cells_per_side;
  static_assert(4 * cells_per_side == lane_count &&
                cells_per_side * cells_per_side == 2 * lane_count);

  /// A square on a side of the cube [-1, 1]^3, or a piece of a side of the square [-1, 1]^2.
  struct Patch {
    int side;
    float u;
    float v;
    float half_width;
  };
  using Direction = std::array<float, 3>;

  /// Whether the whole goal lies behind closed cells.
  SPANCOVER_HD bool hides(const Goal<SpaceMetric>& goal) {
    const float distance = length_of(goal.centre[0], goal.centre[1], goal.centre[2]);
    if (seen_.at_least(distance) - goal.radius < radius_ * (1 + margin::formula)) return false;
    // From the tile's centre, a source's line of sight crosses the sphere up to a parallax away
    // from its target. Each sine is below 1, where an angle is at most sine + 0.6 sine^3.
    const auto angle_of = [](float sine) { return sine * (1 + 0.6F * sine * sine); };
    const float unit = 1 / distance;
    const float parallax =
        angle_of(tile_radius_ / radius_) - tile_radius_ / (distance + goal.radius);
    const float angle =
        angle_of(goal.radius * unit) + parallax + angle_of(side_of_cell / 2 * diagonal());
    PerLane<int> met;
    find_cells({goal.centre[0] * unit, goal.centre[1] * unit, goal.centre[2] * unit},
               1 - angle * angle / 2 - margin::cosine, met);
    seen_.cost += is_planar_ ? 60 : 130;
    if (warp::any([&](int lane) { return (met[lane] & open_[lane]) != 0; })) return false;
    for (;;) {
      const std::uint32_t next = warp::least_word([&](int lane) {
        const int left = met[lane] & ~tested_[lane];
        return left != 0 ? (left & -left) << lane_bits | lane : -1;
      });
      if (next == ~0U) return true;
      const auto bit = static_cast<int>(next >> lane_bits);
      const auto lane = static_cast<int>(next % lane_count);
      const bool is_open = !is_closed(patch(lowest_bit(bit), lane));
      warp::only(lane, [&] {
        tested_[lane] |= bit;
        open_[lane] |= is_open ? bit : 0;
      });
      if (is_open) return false;
    }
  }

  /// Marks the cells whose middles have at least this cosine with `way`.
  SPANCOVER_HD void find_cells(const Direction way, float least, PerLane<int>& met) const {
    const auto on_axis = [&](int lane, float out, float u, float v) {
      const float along = cells_.y[lane] * u;
      const float front = along + cells_.x[lane] * out;
      const float back = along - cells_.x[lane] * out;
      const float across = cells_.z[lane] * v;
      return (front + across >= least ? 1 : 0) | (front - across >= least ? 2 : 0) |
             (back + across >= least ? 4 : 0) | (back - across >= least ? 8 : 0);
    };
    const auto [x, y, z] = way;
    if (is_planar_) return warp::each([&](int lane) { met[lane] = on_axis(lane, x, y, z) & 1; });
    warp::each([&](int lane) {
      met[lane] =
          on_axis(lane, x, y, z) | on_axis(lane, y, x, z) << 4 | on_axis(lane, z, x, y) << 8;
    });
  }

  [[nodiscard]] SPANCOVER_HD float diagonal() const { return is_planar_ ? 1 : 1.4143F; }

  /// One of a lane's cells.
  [[nodiscard]] SPANCOVER_HD Patch patch(int image, int lane) const {
    const auto middle = [](int i) { return (static_cast<float>(i) + 0.5F) * side_of_cell - 1; };
    const int row = lane / cells_per_side;
    const float u = middle(lane % cells_per_side);
    const float v = image % 2 == 0 ? middle(row) : -middle(row);
    return {is_planar_ ? row : image / 2, u, is_planar_ ? 0 : v, side_of_cell / 2};
  }

  [[nodiscard]] SPANCOVER_HD Patch piece_of(const Patch& patch, int i) const {
    const float half = patch.half_width / 2;
    const float v = patch.v + (i / 2 == 0 ? -half : half);
    return {patch.side, patch.u + (i % 2 == 0 ? -half : half), is_planar_ ? 0 : v, half};
  }

  SPANCOVER_HD static float distance_to(const Patch& patch) {
    return length_of(1.0F, patch.u, patch.v);
  }

  SPANCOVER_HD static Direction direction(const Patch& patch) {
    const float norm = 1 / distance_to(patch);
    const float out = patch.side % 2 == 0 ? norm : -norm;
    const float u = patch.u * norm;
    const float v = patch.v * norm;
    const int axis = patch.side / 2;
    return {axis == 0 ? out : u, axis == 1 ? out : (axis == 0 ? u : v), axis == 2 ? out : v};
  }

  /// Tests the cell whole, and the lanes that this leaves open on ever smaller pieces.
  SPANCOVER_HD bool is_closed(const Patch& cell) {
    const LaneMask open = anchors_.unbridged(goal_of(cell), seen_.mask);
    const int pieces = is_planar_ ? 2 : 4;
    for (int i = 0; i < pieces && open != 0; ++i) {
      // The piece itself comes first. One loop spares a GPU a second copy of the search.
      LaneMask mask = open;
      for (int j = -1; j < pieces && mask != 0; ++j) {
        const Patch piece = piece_of(cell, i);
        const Goal<SpaceMetric> goal = goal_of(j < 0 ? piece : piece_of(piece, j));
        const LaneMask left = anchors_.search(goal, anchors_.unbridged(goal, mask), false);
        if (j < 0) mask = left;
        if (j >= 0 && left != 0) return false;
      }
    }
    return true;
  }

  [[nodiscard]] SPANCOVER_HD Goal<SpaceMetric> goal_of(const Patch& patch) const {
    // Two points that are r apart, at distances p and q, have directions at most 2r / (p + q)
    // apart.
    const float reach = patch.half_width * diagonal();
    const float distance = distance_to(patch);
    const float chord = 2 * reach / (distance + greater(1.0F, distance - reach));
    const Direction way = direction(patch);
    seen_.cost += 90;
    return {seen_,
            {radius_ * way[0], radius_ * way[1], radius_ * way[2]},
            radius_ * (chord + margin::formula)};
  }

  const SweepView<SpaceMetric>& seen_;
  Anchors<SpaceMetric>& anchors_;
  bool is_planar_;
  float tile_radius_;
  float radius_;   ///< Of the sphere.
  Offsets cells_;  ///< The direction of each lane's first cell.
  PerLane<int> tested_{};
  PerLane<int> open_{};
};

}  // namespace spancover::SPANCOVER_BACKEND
