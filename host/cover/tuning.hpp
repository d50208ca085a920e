// Constants of the recipes, which trade time against trees. The stretch holds whatever their
// values.
#pragma once

namespace spancover::tuning {

// ---- The spanner

/// The share of the slack t - 1 that the spanner may use: in the plane, for other points, and for
/// graphs. A tighter spanner saves trees, but across a hollow it makes them heavy.
inline constexpr double planar_spanner_share = 0.4;
inline constexpr double spanner_share = 0.5;
inline constexpr double graph_spanner_share = 0.1;

// ---- Hubs: see HubSettings

inline constexpr int tried_sites = 4;
inline constexpr double tried_reach = 1.3;

/// A surface graph has six times the arcs of a road network, so its hubs make do with less of both.
inline constexpr int surface_sites = 3;
inline constexpr double surface_reach = 1;

/// In space it saves trees to put off more than elsewhere.
inline constexpr double put_off_share = 0.25;
inline constexpr double spatial_put_off_share = 0.3;

/// The forests serve most parts of a demand that was put off, for less than hubs would cost.
inline constexpr int put_off_splits = 2;

/// Hubs of points may lengthen their paths by up to this share of the slack, to save weight.
inline constexpr double lighter_share = 0.28;

/// In the plane and in space, from stretch 1.25 up.
inline constexpr int most_degree = 64;

// ---- Graphs

/// On a surface the mean error counts too, and most pairs are long. A few more hubs for those
/// nearly halve it.
inline constexpr double surface_reserve = 0.7;

/// That reserve also leaves the check of all pairs more to spare.
inline constexpr double checked_width = 0.25;
inline constexpr double surface_checked_width = 0.4;

// ---- The hierarchy method

/// Its growth, the distance between portals as a share of the longest demand, and how many demands'
/// middles are offered as portals.
inline constexpr double hierarchy_growth = 32;
inline constexpr double portal_spacing = 0.9;
inline constexpr int offered_portals = 16;

/// It has all demands split after this many trees.
inline constexpr int trees_per_refinement = 8;

}  // namespace spancover::tuning
