#pragma once

#include "graph/adjacency.hpp"

namespace spancover {

/// The vertices in an order in which those of any run lie close together. It costs a few searches.
std::vector<Vertex> order_by_nearness(const Adjacency& graph);

}  // namespace spancover
