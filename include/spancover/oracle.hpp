#pragma once

#include <limits>
#include <spancover/tree_cover.hpp>

namespace spancover {

struct TreePath {
  double distance = std::numeric_limits<double>::infinity();
  int tree = -1;                   ///< -1 if the pair is not connected.
  std::vector<Vertex> vertices{};  ///< Empty then.
};

/// The shortest path between two vertices in any of the trees. It climbs each tree and needs no
/// index, so for a few pairs it is faster than making a DistanceOracle.
TreePath find_path(const TreeCover& cover, Vertex u, Vertex v);

/// Distances and paths within a cover's stretch. Immutable, cheap to copy, safe from many threads.
/// Every call throws InputError for a vertex that the cover does not have.
class DistanceOracle {
 public:
  struct Answer {
    double distance = std::numeric_limits<double>::infinity();
    int tree = -1;  ///< A tree with that distance; -1 if the pair is not connected.
  };

  explicit DistanceOracle(const TreeCover& cover, int threads = 0);

  /// The least distance over all trees, right to 1e-9 of itself.
  [[nodiscard]] Answer query(Vertex u, Vertex v) const;
  [[nodiscard]] double distance(Vertex u, Vertex v) const { return query(u, v).distance; }

  /// The vertices from u to v in the best tree; empty if they are not connected.
  [[nodiscard]] std::vector<Vertex> path(Vertex u, Vertex v) const;

  /// Answers (us[i], vs[i]) for each i, on `threads` threads or all cores.
  [[nodiscard]] std::vector<Answer> query(std::span<const Vertex> us, std::span<const Vertex> vs,
                                          int threads = 0) const;
  [[nodiscard]] std::vector<double> distances(std::span<const Vertex> us,
                                              std::span<const Vertex> vs, int threads = 0) const;

  /// The distance from each source to each target, row by row; and from one source to all vertices.
  [[nodiscard]] std::vector<double> distance_block(std::span<const Vertex> sources,
                                                   std::span<const Vertex> targets,
                                                   int threads = 0) const;
  [[nodiscard]] std::vector<double> distances_from(Vertex source, int threads = 0) const;

  [[nodiscard]] double distance_in(int tree, Vertex u, Vertex v) const;
  [[nodiscard]] std::vector<Vertex> path_in(int tree, Vertex u, Vertex v) const;

  [[nodiscard]] const TreeCover& cover() const;
  /// The memory that the oracle takes beyond its cover.
  [[nodiscard]] std::size_t bytes() const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace spancover
