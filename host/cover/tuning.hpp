// Constants that trade time against trees. The stretch holds whatever their values.
#pragma once

namespace spancover::tuning {

// ---- The spanner

/// The share of the slack t - 1 that the spanner may use: in the plane, for other points, and for
/// graphs. A tighter spanner saves trees, but across a hollow it makes them heavy.
inline constexpr double planar_spanner_share = 0.4;
inline constexpr double spanner_share = 0.5;
inline constexpr double graph_spanner_share = 0.1;

/// The cover's spanner may be heavier than greedy, since each tree takes little of it.
inline constexpr double spanner_haste = 3;

// ---- Demands

/// With boxes, and at stretch 1.25, clusters make a demand when their radii add up to at most this
/// share of their distance. Without boxes the share is the one at which any hub on the path will
/// do.
inline constexpr double box_separation = 0.15;

/// Large clusters are few, so they can afford to be separated better, down to this share.
inline constexpr double finest_box_separation = 0.6;
inline constexpr double finest_ball_separation = 0.8;
inline constexpr double separation_power = 0.25;

/// When the open demands have fallen to this share, each is split this many times over. A graph
/// waits longer, since there each new length takes a search.
inline constexpr double refine_at = 0.15;
inline constexpr double graph_refine_at = 0.11;
inline constexpr int refinement = 3;

/// From this many points on, demands are refined once and not twice. Until then they are left to
/// their hubs, and only their parts are tried against whole trees.
inline constexpr int hasty_from = 50'000;

// ---- Hubs

/// Hubs that are tried for one demand: at first, once there are fewer than `sparse_below` open
/// demands for each vertex, and once there is less than one. A graph stops at its own number.
inline constexpr int hub_candidates = 2;
inline constexpr int sparse_hub_candidates = 8;
inline constexpr int last_hub_candidates = 16;
inline constexpr int graph_hub_candidates = 4;
inline constexpr int sparse_below = 15;

/// Hubs lie within this share of the path's length from its middle, and reach the second share.
inline constexpr double site_spread = 0.2;
inline constexpr double hub_reach = 0.9;

/// A cluster is a blob to a hub if it has this many points, and `blob_detour` times its radius is
/// at most `blob_share` of the slack of the hub's demand.
inline constexpr int blob_size = 16;
inline constexpr double blob_detour = 8;
inline constexpr double blob_share = 0.08;

/// One loose blob voids a hub's work, so a hub that would have more than this many has none.
inline constexpr int most_blobs = 12;

/// The width of a flood's buckets, over the median edge of the minimum spanning tree.
inline constexpr double bucket_width = 0.7;

/// Seeds of one length are divided among at most this many streams.
inline constexpr int most_streams = 64;

// ---- The hierarchy method

/// Its growth, the distance between portals as a share of the longest demand, and how many demands'
/// middles are offered as portals.
inline constexpr double hierarchy_growth = 32;
inline constexpr double portal_spacing = 1.5;
inline constexpr int seeded_portals = 32;

}  // namespace spancover::tuning
