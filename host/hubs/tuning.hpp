// Constants that trade time against trees. The stretch holds whatever their values.
#pragma once

namespace spancover::tuning {

// ---- Scales

/// Hubs aim to close this share more than is due, or a scale would end with step after step.
inline constexpr double overshoot = 0.07;

/// A demand that has been put off this often is overdue, and must have its hub.
inline constexpr int overdue_age = 3;

/// The radius of a district, over the shortest length of its scale, and about how many leads it
/// lines up for a pass.
inline constexpr double district_radius = 6;
inline constexpr int leads_per_pass = 1000;

/// Hubs that are planned at once, where there are not districts enough for that, and how many leads
/// are drawn for each.
inline constexpr int hubs_at_once = 128;
inline constexpr int draws_per_lead = 8;

/// The floods that run at once reach about so many times all vertices, and so many more.
inline constexpr int whole_floods = 10;
inline constexpr int free_floods = 100'000;

// ---- Hubs

/// Straight lines compare sites on a sample of this many demands.
inline constexpr int sampled_demands = 150;

/// Shares of the slack t - 1. Sites lie on detours of at most the first. A straight way through a
/// site is likely to serve a demand if it uses less than the second, and cannot above the third.
inline constexpr double site_slack = 0.3;
inline constexpr double likely_slack = 0.45;
inline constexpr double hopeless_slack = 0.8;

/// How far a hub reaches, over the length of its lead: from such a site in the middle, and from
/// one near an end.
inline constexpr double hub_reach = 0.9;
inline constexpr double wide_reach = 1.3;

/// A hub that fails its lead is kept if it serves this many other demands.
inline constexpr int least_services = 3;

/// A draft gets an edge where its shortest path uses more than this share of the slack.
inline constexpr double pathless_slack = 0.95;

/// Of a tree's degree, a hub leaves this much for the edge to the parent, and those that join it
/// up.
inline constexpr int spare_degree = 5;

// ---- Packing

/// A hub goes to the first forest that has room for this share of its demands.
inline constexpr double least_fit = 0.4;

/// It waits for a hub that is booked there, if that takes less than this share of its vertices.
inline constexpr double grazing_overlap = 0.7;

// ---- The estimate

/// From stretch 1.1 on: its separation, and the share of the radii that it counts against the
/// slack. Both shrink with the slack.
inline constexpr double estimate_separation = 0.2;
inline constexpr double estimate_caution = 0.3;

/// Its reserve is a share of at most this much slack. A caller who allows more wants few trees, so
/// the hubs may use all the rest.
inline constexpr double most_reserved_slack = 0.25;

// ---- Blobs

/// A crowd has this many times the vertices of a cluster at the other end of a demand. A blob has
/// this many, and at least one in this many of those that its hub reaches.
inline constexpr int crowd_size = 16;

/// At first, a tree is trusted to cross a blob in this many times its radius. That length may be
/// this share of the slack of the hub's lead.
inline constexpr double blob_detour = 8;
inline constexpr double blob_slack = 0.2;

}  // namespace spancover::tuning
