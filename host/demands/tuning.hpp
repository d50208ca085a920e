// Constants that trade the number of demands against trees. The stretch holds whatever their
// values.
#pragma once

namespace spancover::tuning {

/// With boxes, and at stretch 1.25, clusters make a demand when their radii add up to at most this
/// share of their distance. Without boxes the share is the one at which any hub on the path will
/// do.
inline constexpr double box_separation = 0.15;

/// Large clusters are few, so they can afford to be separated better, down to this share.
inline constexpr double finest_box_separation = 0.6;
inline constexpr double finest_ball_separation = 0.8;
inline constexpr double separation_power = 0.25;

/// From stretch 1.1 on: the separation of rough demands, and the share of their radii that counts
/// against the slack. Both shrink with the slack.
inline constexpr double rough_separation = 0.2;
inline constexpr double rough_strictness = 0.3;

/// All pairs are checked if the vertices times the square of a sure demand's separation are fewer
/// than this, and if the slack of nearly all edges is above this share of a spanning tree's weight.
inline constexpr double pair_check_below = 600;
inline constexpr double finest_checked_slack = 0x1p-27;

/// A smaller mesh can afford certified demands, whose trees have a lower mean error.
inline constexpr int smallest_checked_mesh = 6000;

/// The first check of all pairs keeps at most this many for each vertex.
inline constexpr int most_kept_pairs = 400;

}  // namespace spancover::tuning
