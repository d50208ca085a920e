// Constants that trade the number of demands against trees. The stretch holds whatever their
// values.
#pragma once

namespace spancover::tuning {

/// In the plane and in space, at stretch 1.25, clusters make a demand when their radii add up to at
/// most this share of their distance.
inline constexpr double euclidean_separation = 0.2;

/// Large clusters are separated better, down to this share of that.
inline constexpr double finest_separation = 0.6;

/// There, and from that stretch up, trees keep to this degree.
inline constexpr int most_degree = 64;

/// From stretch 1.1 on: an Estimate's separation, and the share of the radii that it counts against
/// the slack. Both shrink with the slack.
inline constexpr double estimate_separation = 0.2;
inline constexpr double estimate_caution = 0.3;

/// On a surface, an Estimate leaves this share of the slack unused for the longest demands, and
/// less for shorter ones. Most pairs are long, so a few more hubs nearly halve the mean error.
inline constexpr double surface_thrift = 0.7;
/// Who allows more slack than this wants few trees, and gets all of the rest.
inline constexpr double most_thrifty_slack = 0.25;

/// All pairs of a graph can be checked if the slack of nearly all edges is above this share of a
/// spanning tree's weight.
inline constexpr double finest_checked_slack = 0x1p-27;

/// The check of all pairs takes a cluster as one source where its width is at most this share of
/// the slack. On a surface, the thrift has left more to spare.
inline constexpr double checked_width = 0.25;
inline constexpr double surface_checked_width = 0.4;

/// It does so only if the parts then have at most this share of the way to search.
inline constexpr double nearer_share = 0.65;

/// The first check of all pairs keeps at most this many for each vertex.
inline constexpr int most_kept_pairs = 400;

}  // namespace spancover::tuning
