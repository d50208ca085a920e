// Constants of the repair. The stretch holds whatever their values.
#pragma once

namespace spancover::tuning {

/// A swap moves a subtree of at most this many vertices. Larger subtrees make up the trunk.
inline constexpr int most_moved = 20;

/// A new edge starts at one of this many vertices around an end of the open pair.
inline constexpr int most_starts = 10;

/// A check for losses takes clusters of up to this many vertices one vertex at a time.
inline constexpr int checked_block = 16;

/// It seeks another tree for a whole cluster whose radius is at most this share of the slack.
inline constexpr double served_whole_below = 0.3;

/// A check that has refuted its swap goes on until it has found this many pairs to watch.
inline constexpr int least_learned = 2;

/// Open pairs that look for swaps side by side.
inline constexpr int repair_batch = 8;

/// A subtree stays where a swap has put it for this many batches.
inline constexpr int resting_batches = 2;

/// A search looks at this many trees, times the weight of its pair.
inline constexpr int searched_trees = 16;

/// A repair gives up after this many batches in which the open pairs reach no new low.
inline constexpr int patience = 1500;

/// At most this share of the trees is dropped at once, whenever at most `few_open` pairs for each
/// vertex are open.
inline constexpr double shed_share = 0.12;
inline constexpr double few_open = 0.01;

/// No tree grows heavier than this times the heaviest at the start.
inline constexpr double most_weight_gain = 1.08;

}  // namespace spancover::tuning
