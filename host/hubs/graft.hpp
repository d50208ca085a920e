// Grafting lets a hub share vertices and edges with those that a forest has, as long as no cycle
// closes. In a forest each path is the only one, so all of them keep their paths. That pays in a
// graph, where hubs of all scales must cross the same bridges and follow the same roads.
#pragma once

#include "graph/disjoint_sets.hpp"
#include "hubs/hub.hpp"
#include "proof/forest.hpp"

namespace spancover {

/// The services that a hub could keep in a forest whose connected parts are `pieces`. None, unless
/// the first is among them. `for_first` is Hub::needed_by() of that one.
std::vector<Hub::Service> services_if_grafted(const Hub& hub, std::span<const char> for_first,
                                              const Forest& forest, DisjointSets& pieces);

}  // namespace spancover
