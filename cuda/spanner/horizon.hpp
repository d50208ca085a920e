// In the plane and in space, the points that one anchor bridges for one source form a convex set.
// So if it holds a patch of a sphere around the tile, and the patch's directions at infinity, it
// holds all that lies behind the patch. One test then serves every scale beyond the sphere.
#pragma once

#include "anchors.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Other metrics have no directions to close.
template <class Metric>
class Horizon {
 public:
  SPANCOVER_HD Horizon(const Metric& /*metric*/, const Lanes<Metric>& /*lanes*/,
                       Anchors<Metric>& /*anchors*/, double /*tile_radius*/) {}
  SPANCOVER_HD bool hides(const Ball& /*ball*/) { return false; }
};

/// The patches are cells on the sides of a square or a cube. Each is tested when first needed.
template <>
class Horizon<SpaceMetric> {
  using SpaceChart = Chart<SpaceMetric>;

 public:
  /// `tile_radius` is in the sweep's units, around the origin of the anchors' chart.
  SPANCOVER_HD Horizon(const SpaceMetric& metric, const Lanes<SpaceMetric>& lanes,
                       Anchors<SpaceMetric>& anchors, double tile_radius)
      : anchors_{anchors},
        mask_{lanes.mask},
        is_planar_{metric.is_planar},
        radius_{static_cast<float>(1 + tile_radius)} {
    // The margins for float rounding assume lengths of a few units.
    if (metric.on_sphere || tile_radius > 1 || anchors.empty()) return;
    pack_count_ = is_planar_ ? 1 : most_packs;
    team::each([&](int lane) { anchors.chart().set(sources_, lane, lanes.centre[lane]); });
    for (int pack = 0; pack < pack_count_; ++pack) {
      untested_[pack] = ~LaneMask{0};
      open_[pack] = 0;
      team::each([&](int lane) {
        const Direction centre = direction(patch(pack * lane_count + lane));
        cells_[pack].x[lane] = centre.x;
        cells_[pack].y[lane] = centre.y;
        cells_[pack].z[lane] = centre.z;
      });
    }
  }

  /// Whether the whole ball lies behind closed cells.
  SPANCOVER_HD bool hides(const Ball& ball) {
    if (pack_count_ == 0) return false;
    const SpaceChart::Bearing bearing = anchors_.chart().bearing(ball.centre);
    const double radius = ball.radius * anchors_.chart().scale();
    if (bearing.distance - radius < radius_ * (1 + 1e-5) || radius > 0.8 * bearing.distance) {
      return false;
    }
    // A cell meets the ball only if their directions differ by less than their two half-angles.
    const auto sine = static_cast<float>(radius / bearing.distance);
    const float width = half_angle(patch(0));
    const float least_cosine =
        std::sqrt(1 - sine * sine) * (1 - width * width / 2) - sine * width - 1e-4F;
    std::array<LaneMask, most_packs> met;
    for (int pack = 0; pack < pack_count_; ++pack) {
      const SpaceChart::Points& cell = cells_[pack];
      met[pack] = team::ballot([&](int lane) {
        return cell.x[lane] * bearing.x + cell.y[lane] * bearing.y + cell.z[lane] * bearing.z >=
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

 private:
  static constexpr int cells_per_side = 8;
  static constexpr int most_packs = 6 * cells_per_side * cells_per_side / lane_count;

  /// A square on a side of the cube [-1, 1]^3, or a piece of a side of the square [-1, 1]^2.
  struct Patch {
    int side;
    float u;
    float v;
    float half_width;
  };
  struct Direction {
    float x;
    float y;
    float z;
  };

  [[nodiscard]] SPANCOVER_HD Patch patch(int cell) const {
    constexpr float half = 1.0F / cells_per_side;
    const int row = cell / cells_per_side;
    const auto middle = [](int i) {
      return static_cast<float>(2 * (i % cells_per_side) + 1) * half - 1;
    };
    return {is_planar_ ? row : row / cells_per_side, middle(cell), is_planar_ ? 0 : middle(row),
            half};
  }

  SPANCOVER_HD static Direction direction(const Patch& patch) {
    const float norm = 1 / std::sqrt(1 + patch.u * patch.u + patch.v * patch.v);
    const float out = patch.side % 2 == 0 ? norm : -norm;
    const float u = patch.u * norm;
    const float v = patch.v * norm;
    const int axis = patch.side / 2;
    return {axis == 0 ? out : u, axis == 1 ? out : (axis == 0 ? u : v), axis == 2 ? out : v};
  }

  /// Seen from the centre, no length on a side looks larger than it is.
  [[nodiscard]] SPANCOVER_HD float half_angle(const Patch& patch) const {
    return patch.half_width * (is_planar_ ? 1.0001F : 1.4143F);
  }

  /// Tests the cell whole, and the lanes that this leaves open on ever smaller pieces.
  SPANCOVER_HD bool is_closed(const Patch& cell) {
    const LaneMask open = open_lanes(cell, mask_, false);
    const int pieces = is_planar_ ? 2 : 4;
    for (int i = 0; i < pieces && open != 0; ++i) {
      const Patch piece = piece_of(cell, i);
      const LaneMask still_open = open_lanes(piece, open, true);
      for (int j = 0; j < pieces && still_open != 0; ++j) {
        if (open_lanes(piece_of(piece, j), still_open, true) != 0) return false;
      }
    }
    return true;
  }

  [[nodiscard]] SPANCOVER_HD Patch piece_of(const Patch& patch, int i) const {
    const float half = patch.half_width / 2;
    const float v = patch.v + (i / 2 == 0 ? -half : half);
    return {patch.side, patch.u + (i % 2 == 0 ? -half : half), is_planar_ ? 0 : v, half};
  }

  SPANCOVER_HD LaneMask open_lanes(const Patch& patch, LaneMask mask, bool looks_closer) {
    const Direction way = direction(patch);
    const SpaceChart::Target centre{way.x * radius_, way.y * radius_, way.z * radius_, radius_};
    const float angle = half_angle(patch);
    const float radius = angle * radius_;
    PerLane<float> gaps;
    SpaceChart::detours(sources_, centre, gaps);
    const float source_spread =
        radius_ - radius + team::least([&](int lane) { return gaps[lane] + 2; }) - 2.001F;
    anchors_.aim_at(centre);
    return anchors_.close(mask, looks_closer, [&](const auto& anchor) -> LaneMask {
      const std::array<float, 3> at = anchors_.chart().position(anchor.vertex);
      const float x = at[0] - centre.x;
      const float y = at[1] - centre.y;
      const float z = at[2] - centre.z;
      const float rest = std::sqrt(x * x + y * y + z * z);
      if (rest <= 2 * radius || source_spread <= radius) return 0;
      const float turn = radius / std::sqrt(source_spread * (rest - radius)) * 1.001F;
      constexpr float rounding = 2e-5F;
      const float shift = radius_ - rest - rounding;
      const float ahead = at[0] * way.x + at[1] * way.y + at[2] * way.z - rounding;
      return team::ballot([&](int lane) {
        const float behind =
            sources_.x[lane] * way.x + sources_.y[lane] * way.y + sources_.z[lane] * way.z;
        const float span = anchor.spans[lane];
        return lesser(gain_after_turn(gaps[lane] + shift, span, turn),
                      gain_after_turn(ahead - behind, span, angle)) >= anchor.costs[lane];
      });
    });
  }

  Anchors<SpaceMetric>& anchors_;
  LaneMask mask_;
  bool is_planar_;
  float radius_;  ///< Of the sphere.
  int pack_count_ = 0;
  SpaceChart::Points sources_;
  std::array<SpaceChart::Points, most_packs> cells_;
  std::array<LaneMask, most_packs> untested_;
  std::array<LaneMask, most_packs> open_;
};

}  // namespace spancover::SPANCOVER_BACKEND
