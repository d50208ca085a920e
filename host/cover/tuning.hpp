// Constants that trade time against trees. The stretch holds whatever their values.
#pragma once

#include <array>

namespace spancover::tuning {

// ---- The spanner

/// The share of the slack t - 1 that the spanner may use: in the plane, for other points, and for
/// graphs. A tighter spanner saves trees, but across a hollow it makes them heavy.
inline constexpr double planar_spanner_share = 0.4;
inline constexpr double spanner_share = 0.5;
inline constexpr double graph_spanner_share = 0.1;

// ---- Demands

/// When the open demands have fallen to this share, each is split this many times over. A graph
/// waits longer, since there each new length takes a search.
inline constexpr double refine_at = 0.15;
inline constexpr double graph_refine_at = 0.11;
inline constexpr int refinement = 3;

/// From this many points on, demands are refined once and not twice. Until then they are left to
/// their hubs, and only their parts are tried against whole trees.
inline constexpr int hasty_from = 50'000;

/// Trees are built for rough demands until this share of them is left.
inline constexpr double rough_until = 0.01;

// ---- Swaps

/// The open demands become single pairs once those are at most this many for each vertex.
inline constexpr double single_pairs_below = 30;

/// Swaps take over from hubs when the open pairs are this many times the root of the number of
/// vertices, since each swap costs about that root. They get this many steps for each vertex.
inline constexpr double swaps_below = 10;
inline constexpr int swap_steps = 3000;

/// In a graph each swap searches the core, which only a high effort can afford above this size. A
/// graph that is mostly core, such as a mesh, keeps its last trees, which also lower its mean
/// error.
inline constexpr int largest_repaired_core = 4000;

/// Swaps add about a sixth to the time, and their own memory. A normal effort does without them
/// beyond the first number of vertices, or the second in all trees together.
inline constexpr int largest_repaired = 75'000;
inline constexpr unsigned most_repaired_vertices = 24'000'000;

/// The steps of a high effort: for each vertex until they are ample, and from there on for the root
/// of their number.
inline constexpr double diligent_steps = 300'000;
inline constexpr double ample_steps = 1.6e9;
inline constexpr double diligent_root_steps = 16e6;

// ---- Hubs

/// Hubs that are planned for one lead: at first, once there are fewer than `sparse_below` open
/// demands for each vertex, and once there is less than one.
inline constexpr int sparse_below = 15;
inline constexpr std::array scouted_plans{1, 2, 2};
inline constexpr std::array small_plans{2, 4, 8};
inline constexpr std::array unscouted_plans{2, 8, 16};
inline constexpr std::array graph_plans{2, 4, 8};
/// Smaller inputs can afford `small_plans`.
inline constexpr int scout_alone_from = 20'000;

/// A lead that its hub does not serve is split, if the hub serves less than this many like it.
inline constexpr double split_below_score = 1;

/// When claims block a lead in a graph, one vertex next to it gets no try for every so many that
/// were searched.
inline constexpr int searched_per_blocked = 64;

/// The scout compares this many sites, on a sample of about this many demands. It leaves out those
/// below the first share of the lead's length, and clusters below the second.
inline constexpr int scouted_sites = 16;
inline constexpr int scouted_demands = 2000;
inline constexpr double shortest_scouted = 0.35;
inline constexpr double finest_scouted = 0.02;

/// It takes paths to be this much longer than straight lines, and this share of the slack to be
/// left for the way through a hub. Within the last share of the slack, a demand counts only in
/// part.
inline constexpr double usual_detour = 1.05;
inline constexpr double usable_slack = 0.8;
inline constexpr double doubtful_slack = 0.4;

/// Hubs lie within this share of the path's length from its middle, and reach the second share.
inline constexpr double site_spread = 0.2;
inline constexpr double hub_reach = 0.9;

/// In space, at stretch 1.25, a hub's paths fork at most this many ways at one vertex.
inline constexpr int most_children = 61;

/// A cluster is a blob to a hub if it has this many points, and `blob_detour` times its radius is
/// at most `blob_share` of the slack of the hub's demand.
inline constexpr int blob_size = 16;
inline constexpr double blob_detour = 8;
inline constexpr double blob_share = 0.08;

/// One loose blob voids a hub's work, so a hub that would have more than this many has none.
inline constexpr int most_blobs = 12;

/// The width of a flood's buckets, over the median edge of the minimum spanning tree.
inline constexpr double bucket_width = 0.7;

/// Leads of one length are divided among at most this many streams.
inline constexpr int most_streams = 64;

// ---- The hierarchy method

/// Its growth, the distance between portals as a share of the longest demand, and how many demands'
/// middles are offered as portals.
inline constexpr double hierarchy_growth = 32;
inline constexpr double portal_spacing = 0.9;
inline constexpr int offered_portals = 16;

/// It has all demands split after this many trees.
inline constexpr int trees_per_refinement = 12;

}  // namespace spancover::tuning
