// Points by their axes, and places whose axes need not be those of the input.
#pragma once

#include <spancover/points.hpp>

namespace spancover {

/// With only these coordinates, in this order.
Points with_axes(const Points& points, const std::vector<int>& axes, Metric metric);

/// From the least to the greatest finite value in one column of rows.
double extent_of(std::span<const double> rows, int column, int width);

/// The vertices nearest to places. `are_named` if a header has said which axis is which.
std::vector<Vertex> snap_places(const Points& places, bool are_named, const Input& input,
                                const WarningCallback& warning);

}  // namespace spancover
