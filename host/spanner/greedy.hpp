#pragma once

#include "core/task.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// The greedy spanner of a simple graph, sorted.
std::vector<Edge> greedy_edges(const Graph& graph, double stretch, const Reporter& report);

/// The greedy spanner of finite points, sorted. Equal lengths go by their ends.
std::vector<Edge> greedy_edges(const Ruler& ruler, double stretch, const Reporter& report);

}  // namespace spancover
