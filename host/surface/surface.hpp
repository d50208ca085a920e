// The graph whose distances the geodesic metric means.
#pragma once

#include <mutex>
#include <optional>
#include <spancover/points.hpp>

namespace spancover {

struct Points::Surface {
  std::vector<Triangle> faces;
  int neighbours = 0;
  bool surrounds = true;  ///< See neighbour_edges().
  bool joins_parts = false;
  mutable std::once_flag once;
  mutable std::optional<Graph> graph;  ///< Made when it is first needed.
  mutable int welded = 0;              ///< See MendedMesh.
  mutable int junctions = 0;
  mutable std::vector<Edge> links;  ///< That join parts.

  /// `points` are those that this belongs to.
  const Graph& make_once(const Points& points, const ProgressCallback& progress) const;
};

/// The same points with the graph that a file has stored for them, which a later release might
/// have made otherwise.
Points restore_surface(const Points& points, Graph graph);

/// Makes the surface graph in a way that can be cancelled. Says where a mesh had to be mended, and
/// if points without faces fall into several parts.
void prepare_surface(const Points& points, const WarningCallback& warning,
                     const ProgressCallback& progress);

}  // namespace spancover
