#pragma once

#include <array>
#include <optional>

#include "graph/arc_lists.hpp"
#include "graph/search.hpp"

namespace spancover {

/// Looks for a path between the ends of an edge, from both at once. The side that has cost less
/// goes on, so the long list of a vertex that neighbours many is seldom read.
class TwoSidedSearch {
 public:
  explicit TwoSidedSearch(Vertex size) : sides_{Search{size}, Search{size}}, ways_(size) {}

  /// Whether there is a path of at most `bound`. If not, the edge itself is taken as the path. Each
  /// list must be in order of weight.
  bool run(const ArcLists& lists, const Edge& edge, double bound);

  [[nodiscard]] int step_count() const { return count_of(steps_); }

  /// The vertices that the search has settled within `reach` of that path.
  std::span<const Vertex> find_beside_path(double reach);

  /// Of a walk to the path, along it, and off it again. Infinite unless both are among those
  /// vertices.
  [[nodiscard]] double length_by_path(Vertex a, Vertex b) const {
    return ways_[a].aside + std::abs(ways_[a].along - ways_[b].along) + ways_[b].aside;
  }

 private:
  /// Where a vertex's way joins the path, and how long that way is.
  struct Way {
    double along = 0;
    double aside = infinity;
  };

  void offer(Vertex vertex, Way way);

  std::array<Search, 2> sides_;
  Edge meeting_{};           ///< Where the path passes from the first side to the second.
  std::vector<Edge> steps_;  ///< From each settled vertex to its parent, in order.
  std::vector<Way> ways_;
  std::vector<Vertex> beside_;
};

}  // namespace spancover
