// References that take the library's data types, and none of its algorithms.
#pragma once

#include <spancover/spancover.hpp>
#include <vector>

namespace spancover::test {

using Row = std::vector<double>;
using Matrix = std::vector<Row>;

inline constexpr double unreachable = std::numeric_limits<double>::infinity();
inline constexpr double rounding = 1 + 1e-9;

/// Textbook Dijkstra.
Row distances_from(const Graph& graph, Vertex source);
Matrix all_distances(const Graph& graph);

/// By the textbook formulas. Infinite for a row that is not finite.
Matrix input_distances(const Input& input);

/// The least distance over all trees, with the trees' edges weighed as in `truth`.
Matrix cover_distances(const TreeCover& cover, const Matrix& truth);

/// The largest ratio over every pair that has a finite true distance.
/// It is infinite too if a distance is NaN, or too short.
double worst_stretch(const Matrix& found, const Matrix& truth);
double worst_stretch(const Graph& spanner, const Matrix& truth);

/// Tries every pair in order of length, with a fresh search for each.
Graph textbook_greedy(const Matrix& truth, double stretch);

/// The sum of the graph's edges along a walk; infinite if one is missing.
double walk_length(const Graph& graph, const std::vector<Vertex>& walk);

}  // namespace spancover::test
