// Straight lines on a mesh. A strip of triangles can be laid flat, edge by edge. If the straight
// line between two of its corners then stays inside it, that line is a real path on the surface, so
// its length is never below the true geodesic distance.
#pragma once

#include "core/task.hpp"
#include "surface/mending.hpp"

namespace spancover {

class Mesh {
 public:
  explicit Mesh(const MendedMesh& mended);

  /// The sides of the faces, and enough straight lines to leave no wide gap around any vertex.
  [[nodiscard]] std::vector<Edge> edges(const Reporter& report) const;

  /// Where the line of one of those edges crosses the sides of faces, in order.
  [[nodiscard]] std::vector<Vector> bends(Vertex from, Vertex to) const;

 private:
  /// A face as one of its corners sees it.
  struct Wedge {
    Vertex left;
    Vertex right;
  };
  struct Window;
  struct View;

  [[nodiscard]] std::span<const Wedge> around(Vertex vertex) const {
    return std::span{wedges_}.subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }
  [[nodiscard]] double length(Vertex a, Vertex b) const { return norm(places_[a] - places_[b]); }

  /// Finds the vertices that a straight line from `source` reaches across the faces, as far as
  /// needed.
  void look_from(Vertex source, View& view) const;
  double horizon_of(View& view) const;
  void look_through(int window, View& view) const;
  void cross_face(int window, double gap, Vertex apex, View& view) const;

  std::vector<Vector> places_;  ///< In units of 2^exponent_.
  int exponent_;
  std::vector<std::size_t> starts_;
  std::vector<Wedge> wedges_;
};

}  // namespace spancover
