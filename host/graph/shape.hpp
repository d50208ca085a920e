// What makes a graph easy or hopeless to cover.
#pragma once

#include "core/task.hpp"
#include "graph/adjacency.hpp"

namespace spancover {

std::vector<int> degrees_of(const Graph& graph);

/// A flag for each vertex of the trees that hang from the rest by one vertex, which has none.
std::vector<char> find_hanging_vertices(const Graph& graph);

/// A graph with the same distances, in which more trees may hang. A vertex that hangs in the
/// spanner loses the edges for which that has a shorter path. The spanner keeps all its own.
Graph without_bypassed_edges(Graph graph, const Graph& spanner, const Reporter& report);

/// The graph with weight 0 for the edges at those vertices. Every spanning tree has these edges, so
/// they lengthen its paths by no more than the graph's, and a cover can leave them out of account.
Graph with_hanging_trees_shrunk(Graph graph, std::span<const char> is_hanging);

/// Whether a typical ball holds far more vertices than one of half its radius could in space.
bool is_far_from_doubling(const Graph& graph);

/// The few vertices, if any, that are each a neighbour of a good share of all.
std::vector<Vertex> find_apexes(const Graph& graph);

}  // namespace spancover
