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

}  // namespace spancover::tuning
