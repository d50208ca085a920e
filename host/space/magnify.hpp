// Lengths near the smallest doubles have few digits, and their reciprocals overflow. A power of two
// changes no comparison, so the builders work on an input that is magnified by one.
#pragma once

#include <spancover/graph.hpp>

namespace spancover {

/// The power of two, as an exponent, that brings positive lengths from `least` to `most` within
/// the builders' range; 0 if they are already. Throws InputError if none does.
int magnification(double least, double most);

/// The graph with its weights times 2^exponent.
Graph magnified(Graph graph, int exponent);

/// For the graph's weights.
int magnification(const Graph& graph);

}  // namespace spancover
