// Constants that trade the proof's time against trees. Whatever their values, a cover that is
// returned has the stretch.
#pragma once

namespace spancover::tuning {

// ---- Demands

/// In the plane and in space, at stretch 1.25, clusters make a demand when their radii add up to at
/// most this share of their distance.
inline constexpr double euclidean_separation = 0.2;

/// Large clusters are separated better, down to this share of that.
inline constexpr double finest_separation = 0.6;

/// An audit takes this many demands at once, or one for each vertex if that is more.
inline constexpr int audited_demands = 500'000;

/// A tree is spare if it and each later one closes at most this many demands and pairs.
inline constexpr int most_spare_demands = 60'000;
inline constexpr int most_spare_pairs = 1'000'000;

// ---- The check of all pairs

/// All pairs of a graph can be checked if the slack of nearly all edges is above this share of a
/// spanning tree's weight.
inline constexpr double finest_checked_slack = 0x1p-27;

/// It takes clusters as sources only if their parts then have at most this share of the way to
/// search.
inline constexpr double nearer_share = 0.65;

/// Its first pass keeps at most this many pairs for each vertex.
inline constexpr int most_kept_pairs = 400;

// ---- Swaps

/// A swap moves a subtree of at most this many vertices. Larger subtrees make up the trunk.
inline constexpr int most_moved = 20;

/// A check for losses takes clusters of up to this many vertices one vertex at a time.
inline constexpr int most_checked_singly = 16;

/// It seeks another tree for a whole cluster whose radius is at most this share of the slack.
inline constexpr double served_whole_below = 0.3;

/// A check that has refuted its swap goes on until it has found this many pairs to watch.
inline constexpr int least_learned = 2;

}  // namespace spancover::tuning
