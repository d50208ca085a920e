#pragma once

#include "core/task.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// The longest path that serves a pair. It stays finite, so that no path is not taken for a short
/// one.
inline double allowance(double stretch, double length) {
  return std::min(stretch * length, std::numeric_limits<double>::max());
}

/// The greedy spanner of a simple graph, sorted.
std::vector<Edge> greedy_edges(const Graph& graph, double stretch, const Reporter& report);

/// The greedy spanner of finite points, sorted. Equal lengths go by their ends.
std::vector<Edge> greedy_edges(const Ruler& ruler, double stretch, const Reporter& report);

}  // namespace spancover
