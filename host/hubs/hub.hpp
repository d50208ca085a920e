#pragma once

#include "proof/hub_tree.hpp"

namespace spancover {

/// A shortest-path tree, cut down to the paths that its demands need. A forest must have room for
/// the first of its services.
struct Hub : HubTree {
  [[nodiscard]] bool starts_with(int demand) const {
    return !services.empty() && services[0].demand == demand;
  }

  /// A flag for each node that is on the paths of these services.
  [[nodiscard]] std::vector<char> needed_by(std::span<const Service> chosen) const;

  /// The services that have no node in `is_blocked`, which must hold whole subtrees.
  [[nodiscard]] std::vector<Service> services_without(std::span<const char> is_blocked) const;

  /// Leaves it only these services, and in its preorder only the nodes that they need.
  void cut_back(std::vector<Service> kept);
};

/// Where a hub is to grow from, and the length of its longest paths.
struct Site {
  Vertex vertex;
  double reach;
  std::uint64_t seed;  ///< So that hubs from one vertex of very many edges take different ones.
};

}  // namespace spancover
