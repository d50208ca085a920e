#pragma once

#include <spancover/points.hpp>

namespace spancover {

/// The edges, made simple, with the weights that the input gives them. Throws InputError for one
/// that ends in a row that is not finite, or that an input graph lacks.
Graph weigh_by_input(const Input& input, Graph graph);

/// Throws InputError unless the spanner has the input's weights and joins all that the input joins.
void require_consistent(const Input& input, const Graph& spanner);

}  // namespace spancover
