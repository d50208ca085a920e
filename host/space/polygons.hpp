#pragma once

#include <spancover/points.hpp>

namespace spancover {

/// Cuts off ears, so that no triangle leaves a polygon that is not convex.
void triangulate(const Points& points, std::vector<Vertex> corners, std::vector<Triangle>& out);

}  // namespace spancover
