// Constants that trade the time of swaps against trees. The stretch holds whatever their values.
#pragma once

namespace spancover::tuning {

// ---- The budget

/// Swaps may take about as long as the trees did, which is so many steps for each tree and vertex,
/// for each tree and edge, and so many searches of a graph for each tree. They get at least a fifth
/// of a second's worth, and at most a second's.
inline constexpr double steps_per_vertex = 55;
inline constexpr double steps_per_edge = 5;
inline constexpr double searches_per_tree = 30;
inline constexpr double least_swap_steps = 1.2e7;
inline constexpr double most_swap_steps = 7e7;

/// With a high effort they get so many for the root of the number of vertices.
inline constexpr double diligent_swap_steps = 2e7;

/// What it costs to make a tree ready for swaps, for each vertex.
inline constexpr double steps_to_edit = 10;

/// Swaps try to do without at most this share of the trees, which have closed at most this many
/// pairs.
inline constexpr double spare_share = 1.0 / 3;
inline constexpr int most_doubtful_pairs = 4'000'000;

/// What it costs to close a pair by swaps, over the root of the number of vertices.
inline constexpr double steps_to_swap = 50;

// ---- The search

/// A new edge starts at one of this many vertices around an end of the open pair.
inline constexpr int most_starts = 10;

/// Open pairs that look for swaps side by side.
inline constexpr int swap_batch = 8;

/// A subtree stays where a swap has put it for this many batches.
inline constexpr int resting_batches = 2;

/// A search looks at this many trees, times the weight of its pair.
inline constexpr int searched_trees = 16;

/// Swaps stop after this many batches in which the open pairs reach no new low.
inline constexpr int patience = 1500;

/// At most this share of the trees is dropped at once, whenever at most `few_open` pairs for each
/// vertex are open.
inline constexpr double shed_share = 0.12;
inline constexpr double few_open = 0.01;

/// No tree grows heavier than this times the heaviest at the start.
inline constexpr double most_weight_gain = 1.08;

}  // namespace spancover::tuning
