// The surface graph of points without faces. The points must be finite and distinct.
#pragma once

#include "core/task.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// Each point joined to its nearest neighbours. Where those lie mostly on one line and it
/// `surrounds`, also to the nearest in each direction across that line.
std::vector<Edge> neighbour_edges(const Ruler& ruler, int count, bool surrounds,
                                  const Reporter& report);

/// The shortest edges that join all the parts of a graph into one.
std::vector<Edge> links_between_parts(const Ruler& ruler, std::span<const Edge> edges,
                                      const Reporter& report);

}  // namespace spancover
