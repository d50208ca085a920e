// Tables of distances that break the triangle inequality.
#pragma once

#include <array>
#include <optional>
#include <spancover/points.hpp>

#include "core/task.hpp"

namespace spancover {

/// Gains smaller than this are rounding.
inline constexpr double triangle_tolerance = 1 + 1e-12;

/// The first (u, v, w) for which the way from u to v through w is shorter. Tries all n^3 / 2.
std::optional<std::array<Vertex, 3>> find_broken_triangle(const Points& table,
                                                          const Reporter& report);

/// Floyd and Warshall's algorithm.
std::vector<double> shortest_path_table(const Points& table, const Reporter& report);

/// Replaces each edge that is lighter than the table's entry by the path that makes it so, and
/// gives every edge the table's own weight.
void follow_shortcuts(const Points& table, Graph& graph);

}  // namespace spancover
