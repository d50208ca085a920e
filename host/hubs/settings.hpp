#pragma once

#include <functional>

#include "space/ruler.hpp"

namespace spancover {

/// All that hubs know of the kind of input. A recipe in cover/ fills it in.
struct HubSettings {
  /// Whether sites are chosen by straight lines, which needs clusters with centres.
  bool aims_by_straight_lines = false;
  /// Otherwise so many near the middle of a lead's path are tried in full.
  int tried_sites = 0;
  /// How far a hub reaches from such a site, over the length of its lead.
  double reach = 0;
  /// Guides the search for that path, if distances are cheap.
  const Ruler* guide = nullptr;
  /// The share of a scale's open demands that is put off to the next.
  double put_off_share = 0;
  /// How often a demand is halved when it is put off.
  int splits = 0;
  /// Whether hubs may share vertices in a forest, which adds up their degrees.
  bool grafts = false;
  /// See TreeShape.
  double depth_weight = 1;
  int most_degree = std::numeric_limits<int>::max();
  int most_arcs = std::numeric_limits<int>::max();
  /// Told of pairs without a short path, if the spanner can get edges for them.
  std::function<void(std::span<const std::pair<Vertex, Vertex>>)> add_edges{};
};

}  // namespace spancover
