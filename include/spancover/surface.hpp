#pragma once

#include <spancover/points.hpp>

namespace spancover {

/// Turns paths into lines in space. On a mesh, an edge of the surface graph can cross several
/// faces, and its line bends where it passes from one to the next. Safe from many threads.
class SurfaceTracer {
 public:
  /// Throws InputError for a table of distances.
  explicit SurfaceTracer(const Points& points);

  /// The corners of the line along a path of the cover or its spanner: its vertices, and the bends.
  [[nodiscard]] Points trace(std::span<const Vertex> path) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace spancover
