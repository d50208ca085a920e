// Constants that trade time against edges. The stretch holds whatever their values, provided that
// `relay_share` is below a half. Those that depend on the job are in pace.hpp.
#pragma once

#include "backend.hpp"

namespace spancover::SPANCOVER_BACKEND::tuning {

/// A greater stretch is built as this one.
inline constexpr double largest_stretch = 8;

// ---- Waves and tasks

/// A round has at most 2^bits waves, at any pace.
inline constexpr int most_wave_bits = 6;

/// The waves double until this many tile radii reach the range. Each doubling
/// stretches that spacing by the root of two.
inline constexpr double wave_spacing = 1.5;

/// A round has room for `round_edges` new edges, and each task for its share, within these limits.
inline constexpr int round_edges = 2'000'000;
inline constexpr int most_new_edges = 1024;
inline constexpr int least_new_edges = 128;

/// Recent edges are folded into the arena when there is one for this many vertices.
inline constexpr int fold_above = 16;

/// Violations within this many quanta of the shortest are repaired in any order.
inline constexpr int repair_band = 256;

/// A sweep of one page takes its paths in this many bands of length, and the gains from a new edge
/// in this many.
inline constexpr float sweep_bands = 5;
inline constexpr float repair_bands = 1.5;

/// A crew has a warp for so many pages of the round's largest sweep. It has fewer if the wave would
/// have more warps in all than this, which is a few times what a large card holds.
inline constexpr int pages_per_warp = 2;
inline constexpr int most_wave_warps = 16'384;

/// A wave that leaves such a card idle in any case gets a warp for each page, up to so many in all.
inline constexpr int card_warps = 2048;

/// Unless the caller names a budget, the sweeps that a CPU runs at once take about so many bytes
/// for each point and edge, which is under half of what the rest takes. So many may run in any
/// case.
inline constexpr int sweep_bytes_per_point = 150;
inline constexpr int sweep_bytes_per_edge = 30;
inline constexpr int fewest_cpu_crews = 16;

/// A sweep does not pass on a gain below this share of the slack.
inline constexpr double least_gain = 0.04;

/// A sweep's region goes beyond its range by this share of the slack, and below its lowest source
/// by this share of the widest sidestep that the stretch allows.
inline constexpr double overshoot = 0.05;
inline constexpr double sidestep = 0.18;

// ---- Degree

/// A point with this many edges looks at up to `most_relay_visits` others for a relay. Each end of
/// an edge may spend `relay_share` of its spare length on that.
inline constexpr int crowded_degree = 12;
inline constexpr int most_relay_visits = 1000;
inline constexpr double relay_share = 0.25;

// ---- The net

/// A net of fewer points than this grows its radius more slowly, down to 1 / `finest_net` of what
/// the toll allows.
inline constexpr double small_net = 4000;
inline constexpr double finest_net = 3;

/// A thinning that divides the net by more than this is repeated.
inline constexpr double thin_again_below = 2;

/// What coarsening costs, in sweep slots: for each vertex, and for each that it contracts. A sweep
/// of more than `most_pages` forces it.
inline constexpr double coarsening_cost = 5;
inline constexpr double contraction_cost = 20;
inline constexpr int most_pages = 1000;

/// The warp instructions that a sweep usually takes for a page, at most.
inline constexpr int usual_page_cost = 16'000;

// ---- Contraction

/// A shortcut is left out if another path is longer by at most this share of the slack, or of the
/// net's radius.
inline constexpr double witness_share = 0.07;
inline constexpr double witness_length = 0.05;

/// Old arcs are pruned with this many times that tolerance.
inline constexpr double pruning = 1.5;

/// A vertex merges into a neighbour that is within this share of the net's radius.
inline constexpr double merge_within = 0.3;

/// A vertex may leave this many more shortcuts than it had arcs.
inline constexpr int spare_shortcuts = 4;

/// Contraction stops after this many steps, or when a step takes less than one vertex in so many.
inline constexpr int most_contraction_steps = 40;
inline constexpr int least_contracted_share = 200;

/// Low degrees go first, in classes of this width.
inline constexpr int degree_grain = 8;
inline constexpr int most_contracting_warps = 1024;

// ---- Bridging

/// A tile tries to bridge once its range is this many times its radius, or it adds fewer than
/// `bridge_edges` for each such radius.
inline constexpr double bridge_from = 1.5;
inline constexpr double bridge_edges = 10;

/// Anchors are sampled between these shares of the longest path: one vertex in `anchor_share`, in
/// at most `anchor_packs` packs.
inline constexpr float inner_anchors = 0.55F;
inline constexpr float outer_anchors = 0.8F;
inline constexpr int anchor_share = 8;
inline constexpr int anchor_packs = 8;

/// By a ball's radius over its distance: below the first the anchors in hand are tried, below the
/// second new ones are sought, and above the third a ball that stays open is split.
inline constexpr float try_below = 0.15F;
inline constexpr float search_below = 0.1F;
inline constexpr float split_above = 0.02F;

/// From this height of the ball tree down, targets are tried one by one.
inline constexpr int pointwise_height = 3;

/// Sources are bridged together if they are within so many ranges of the first. The farther apart
/// they are, the wider the margins of their frame.
inline constexpr float bridged_together = 1000;

/// A walk may visit this many balls, and one more for so many slots of its sweep.
inline constexpr int spare_visits = 16'384;
inline constexpr int slots_per_visit = 2;

/// An open target ends the walk at this share of its distance, which spares the search for the very
/// nearest.
inline constexpr float retreat = 0.9F;

/// The radius of the horizon beyond the tile, in ranges.
inline constexpr float planar_horizon = 1.5F;
inline constexpr float horizon = 2.3F;

}  // namespace spancover::SPANCOVER_BACKEND::tuning
