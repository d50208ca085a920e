// What lies straight behind a bridged point, as its source sees it, is bridged too. So in the plane
// and in space, a closed patch of a sphere around the tile settles every scale beyond it.
#pragma once

#include "walls.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A metric without coordinates has no directions to close.
template <class Metric>
class Horizon {
 public:
  SPANCOVER_HD Horizon(const NetView<Metric>& /*net*/, const HalfSweep<Metric>& /*seen*/,
                       Anchors<Metric>& /*anchors*/, const Ball& /*tile*/) {}
  SPANCOVER_HD LaneMask unhidden(const Ball& /*ball*/, LaneMask mask) { return mask; }
};

template <>
class Horizon<NormMetric> : public Walls {
 public:
  SPANCOVER_HD Horizon(const NetView<NormMetric>& net, const HalfSweep<NormMetric>& seen,
                       Anchors<NormMetric>& /*anchors*/, const Ball& /*tile*/)
      : Walls{net, seen} {}
};

/// The patches are cells on the sides of a square or a cube. Each is tested when first needed.
template <>
class Horizon<SpaceMetric> {
 public:
  SPANCOVER_HD Horizon(const NetView<SpaceMetric>& net, const HalfSweep<SpaceMetric>& seen,
                       Anchors<SpaceMetric>& anchors, const Ball& tile)
      : metric_{net.metric},
        lanes_{seen.lanes},
        anchors_{anchors},
        origin_{metric_.position(tile.centre)},
        tile_radius_{tile.radius},
        radius_{tile.radius +
                seen.range * (metric_.is_planar ? tuning::planar_horizon : tuning::horizon)} {
    if (metric_.on_sphere || tile.radius > seen.range) return;
    pack_count_ = metric_.is_planar ? 1 : most_packs;
    for (int pack = 0; pack < pack_count_; ++pack) {
      untested_[pack] = ~LaneMask{0};
      open_[pack] = 0;
      team::each([&](int lane) {
        const Direction way = direction(patch(pack * lane_count + lane));
        for (int axis = 0; axis < 3; ++axis) cells_[pack][axis][lane] = way[axis];
      });
    }
  }

  /// The lanes of `mask` that must still look at the ball: all or none.
  SPANCOVER_HD LaneMask unhidden(const Ball& ball, LaneMask mask) { return hides(ball) ? 0 : mask; }

 private:
  static constexpr int cells_per_side = 8;
  static constexpr float side_of_cell = 2.0F / cells_per_side;
  static constexpr int most_packs = 6 * cells_per_side * cells_per_side / lane_count;

  /// A square on a side of the cube [-1, 1]^3, or a piece of a side of the square [-1, 1]^2.
  struct Patch {
    int side;
    float u;
    float v;
    float half_width;
  };
  using Direction = std::array<float, 3>;

  /// Whether the whole ball lies behind closed cells.
  SPANCOVER_HD bool hides(const Ball& ball) {
    if (pack_count_ == 0) return false;
    const Position centre = metric_.position(ball.centre);
    const double distance =
        detail::norm_distance(detail::Norm::euclidean, centre.data(), origin_.data(), 3);
    if (distance - ball.radius < radius_ * (1 + margin::formula)) return false;
    Direction way;
    for (int axis = 0; axis < 3; ++axis) {
      way[axis] = static_cast<float>((centre[axis] - origin_[axis]) / distance);
    }
    // From the tile's centre, a source's line of sight crosses the sphere up to a parallax away
    // from its target. Each sine is below 1, where an angle is at most sine + 0.6 sine^3.
    const auto angle_of = [](double sine) { return sine * (1 + 0.6 * sine * sine); };
    const double parallax =
        angle_of(tile_radius_ / radius_) - tile_radius_ / (distance + ball.radius);
    const auto angle = static_cast<float>(angle_of(ball.radius / distance) + parallax +
                                          angle_of(side_of_cell / 2 * diagonal()));
    const float least_cosine = 1 - angle * angle / 2 - margin::cosine;
    std::array<LaneMask, most_packs> met;
    for (int pack = 0; pack < pack_count_; ++pack) {
      const auto& cell = cells_[pack];
      met[pack] = team::ballot([&](int lane) {
        return cell[0][lane] * way[0] + cell[1][lane] * way[1] + cell[2][lane] * way[2] >=
               least_cosine;
      });
      if ((met[pack] & open_[pack]) != 0) return false;
    }
    for (int pack = 0; pack < pack_count_; ++pack) {
      for (LaneMask left = met[pack] & untested_[pack]; left != 0; left &= left - 1) {
        const LaneMask bit = LaneMask{1} << lowest_bit(left);
        untested_[pack] &= ~bit;
        if (is_closed(patch(pack * lane_count + lowest_bit(left)))) continue;
        open_[pack] |= bit;
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] SPANCOVER_HD float diagonal() const { return metric_.is_planar ? 1 : 1.4143F; }

  [[nodiscard]] SPANCOVER_HD Patch patch(int cell) const {
    const int row = cell / cells_per_side;
    const auto middle = [](int i) {
      return (static_cast<float>(i % cells_per_side) + 0.5F) * side_of_cell - 1;
    };
    if (metric_.is_planar) return {row, middle(cell), 0, side_of_cell / 2};
    return {row / cells_per_side, middle(cell), middle(row), side_of_cell / 2};
  }

  [[nodiscard]] SPANCOVER_HD Patch piece_of(const Patch& patch, int i) const {
    const float half = patch.half_width / 2;
    const float v = patch.v + (i / 2 == 0 ? -half : half);
    return {patch.side, patch.u + (i % 2 == 0 ? -half : half), metric_.is_planar ? 0 : v, half};
  }

  SPANCOVER_HD static float distance_to(const Patch& patch) {
    return std::sqrt(1 + patch.u * patch.u + patch.v * patch.v);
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
    const LaneMask open = open_lanes(cell, lanes_.mask, false);
    const int pieces = metric_.is_planar ? 2 : 4;
    for (int i = 0; i < pieces && open != 0; ++i) {
      const Patch piece = piece_of(cell, i);
      const LaneMask still_open = open_lanes(piece, open, true);
      for (int j = 0; j < pieces && still_open != 0; ++j) {
        if (open_lanes(piece_of(piece, j), still_open, true) != 0) return false;
      }
    }
    return true;
  }

  SPANCOVER_HD LaneMask open_lanes(const Patch& patch, LaneMask mask, bool searches) {
    // Two points that are r apart, at distances p and q, have directions at most 2r / (p + q)
    // apart.
    const float reach = patch.half_width * diagonal();
    const float distance = distance_to(patch);
    const float chord = 2 * reach / (distance + greater(1.0F, distance - reach));
    double radius = radius_ * (chord + margin::formula);
    const Direction way = direction(patch);
    Position centre;
    for (int axis = 0; axis < 3; ++axis) {
      centre[axis] = origin_[axis] + radius_ * way[axis];
      radius += std::abs(centre[axis]) * margin::last_place;
    }
    Goal<SpaceMetric> goal;
    goal.aim(metric_, lanes_, {centre}, radius);
    mask = anchors_.unbridged(goal, mask);
    return searches ? anchors_.search(goal, mask, false) : mask;
  }

  const SpaceMetric& metric_;
  const Lanes<SpaceMetric>& lanes_;
  Anchors<SpaceMetric>& anchors_;
  Position origin_;
  double tile_radius_;
  double radius_;  ///< Of the sphere.
  int pack_count_ = 0;
  std::array<std::array<PerLane<float>, 3>, most_packs> cells_;
  std::array<LaneMask, most_packs> untested_;
  std::array<LaneMask, most_packs> open_;
};

}  // namespace spancover::SPANCOVER_BACKEND
