// A tree in whole numbers, as the check of all pairs needs it.
#pragma once

#include "graph/ancestor_depths.hpp"
#include "graph/bundle.hpp"
#include "proof/forest.hpp"
#include "proof/instance.hpp"

namespace spancover {

/// A forest whose edges are scaled and rounded up, and the depths of its common ancestors.
class WholeTree {
 public:
  WholeTree() = default;
  /// `chunks` are the ranges of vertices that will be targets together.
  WholeTree(const Instance& instance, const Forest& forest, double scale,
            std::span<const Range> chunks);

  /// The depth of the deepest vertex, before scaling.
  static double height(const Instance& instance, const Forest& forest);

  /// In preorder.
  [[nodiscard]] int place(Vertex vertex) const { return nodes_[vertex].place; }
  [[nodiscard]] std::int32_t depth(Vertex vertex) const { return nodes_[vertex].depth; }
  /// The greatest depth among some vertices, and their shared_depth().
  struct Extent {
    std::int32_t deepest;
    std::int32_t top;
  };

  [[nodiscard]] Extent extent(Range vertices) const;
  [[nodiscard]] std::int32_t top_of_chunk(int chunk) const { return chunk_tops_[chunk]; }

  /// The length of the path between two different vertices of one tree.
  [[nodiscard]] std::int32_t distance(Vertex u, Vertex v) const {
    return depth(u) + depth(v) -
           2 * ancestors_.shared(std::min(place(u), place(v)), std::max(place(u), place(v)));
  }

  /// Of the common ancestor of two places, where `low` is not the later. If they are the same, it
  /// is `longest`, for a minimum with the depth of that vertex.
  [[nodiscard]] std::int32_t shared_depth(int low, int high) const {
    return low == high ? WholeLengths::longest : ancestors_.shared(low, high);
  }

 private:
  struct Node {
    int place;
    std::int32_t depth;
  };

  std::vector<Node> nodes_;
  std::vector<std::int32_t> chunk_tops_;
  AncestorDepths<std::int32_t> ancestors_;
};

/// One tree as a bundle's sources see it. A target's lowest common ancestor with any source is the
/// higher of two: its own with the source that is closest in preorder, and that of the two sources.
/// A source of several vertices has the place of its first, and the depth of its deepest, and its
/// paths climb at least to its top.
class SourcesInTree {
 public:
  using Row = Bundle<WholeLengths>::Row;
  static constexpr int lanes = Bundle<WholeLengths>::width;

  SourcesInTree(const WholeTree& tree, std::span<const Range> sources);

  /// A target's deepest common ancestor with any source.
  struct Meeting {
    int source;  ///< In preorder.
    std::int32_t depth;
  };

  [[nodiscard]] Meeting meet(Vertex target) const {
    const int place = tree_->place(target);
    int next = 0;
    for (int i = 0; i < lanes; ++i) next += places_[i] <= place ? 1 : 0;
    const std::int32_t before = next > 0 ? tree_->shared_depth(places_[next - 1], place) : -1;
    const std::int32_t after = next < lanes ? tree_->shared_depth(place, places_[next]) : -1;
    return {before > after ? next - 1 : next, std::max(before, after)};
  }

  /// For each source, the length of its path to the target less that target's depth, if the path
  /// had to climb to `top` or higher. With a chunk's top, that bounds the paths to all of the
  /// chunk.
  [[nodiscard]] Row offsets(Meeting meeting, std::int32_t top) const {
    const Row& between = shared_[meeting.source];
    const std::int32_t deepest = std::min(top, meeting.depth);
    Row row;
    for (int lane = 0; lane < lanes; ++lane)
      row[lane] = depths_[lane] - 2 * std::min(deepest, std::int32_t{between[lane]});
    return row;
  }

 private:
  const WholeTree* tree_;
  Row depths_{};
  Row places_{};                     ///< Sorted.
  std::array<Row, lanes> shared_{};  ///< By sorted source, and then by lane.
};

}  // namespace spancover
