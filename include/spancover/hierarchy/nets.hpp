#pragma once

#include <span>
#include <spancover/hierarchy/network.hpp>
#include <vector>

namespace spancover::hierarchy {

/// Vertices by level. Level 0 holds them all, and each level is a subset of the one below.
using NetHierarchy = std::vector<std::vector<Vertex>>;

/// Ball carving: takes, in order, each candidate that is more than `radius` from those taken.
std::vector<Vertex> carve_net(const Network& network, std::span<const Vertex> candidates,
                              double radius);

/// Delta_i: the largest radius for which the padding balls fit around a level's net points.
double net_radius(const Network& network, const Parameters& parameters, int level);

/// Each level is a net of the one below, up to a level whose padding ball holds any component.
NetHierarchy build_nets(const Network& network, const Parameters& parameters);

/// Step 2 of Lemma 5.1: completes each level of `starts` above 0 to a net of the level below, with
/// a third of the level's scale as radius. Level 0 of `starts` lists all vertices, in order of
/// choice.
NetHierarchy complete_subnets(const Network& network, const Scales& scales, NetHierarchy starts);

/// Lemma 5.1: hierarchies of subnets such that each point of `nets` is, at its level, in one of
/// them.
std::vector<NetHierarchy> build_subnets(const Network& network, const Parameters& parameters,
                                        const NetHierarchy& nets);

}  // namespace spancover::hierarchy
