// Shows that a tree serves every pair of a demand (A, B).
//
// Depths are path lengths from one vertex of the tree. For each cluster A, a DepthBound gives a
// slope g and a height a with depth(x) <= a + <g, x - c> on A, where c is the centre of A's box.
// With u the unit vector from A's centre to B's, |xy| >= <u, y - x>, so the tree serves A x B if
//
//   a_A + a_B - 2 depth(lca) + max_A <g_A + t u, x - c_A> + max_B <g_B - t u, y - c_B> <= t |c_A
//   c_B|.
//
// The maxima are small when the slopes point away from a hub between the two. Without boxes the
// slopes are 0, and the greatest depths stand against the least distance.
#pragma once

#include <cmath>
#include <spancover/detail/margins.hpp>

#include "demands/demands.hpp"

namespace spancover {

struct DepthBound {
  double height = 0;
  std::array<float, 3> slope{};
};

class Certificate {
 public:
  explicit Certificate(const Instance& instance)
      : tree_{instance.clusters},
        is_rough_{instance.is_rough},
        stretch_{instance.stretch * (1 - margin::certificate)} {}

  /// The bound for a cluster, from those of its children. Depths should grow away from `hub`.
  [[nodiscard]] DepthBound merge(int cluster, const DepthBound& left, const DepthBound& right,
                                 Vertex hub) const {
    if (tree_.boxes.empty()) return {std::max(left.height, right.height), {}};
    const Box& box = tree_.boxes[cluster];
    const Vector outward = box.centre - tree_.boxes[tree_.leaves[hub]].centre;
    const double length = norm(outward);
    DepthBound bound;
    if (length > tree_[cluster].radius) {
      for (int axis = 0; axis < 3; ++axis) {
        bound.slope[axis] = static_cast<float>(outward[axis] * (slope_size / length));
      }
    }
    const auto height_over = [&](const DepthBound& part, const Box& inner) {
      double height = part.height;
      for (int axis = 0; axis < 3; ++axis) {
        height += std::abs(double{part.slope[axis]} - bound.slope[axis]) * inner.half[axis] -
                  bound.slope[axis] * (inner.centre[axis] - box.centre[axis]);
      }
      return height + margin::height * (std::abs(part.height) + tree_[cluster].radius);
    };
    bound.height = std::max(height_over(left, tree_.boxes[ClusterTree::left(cluster)]),
                            height_over(right, tree_.boxes[tree_.right(cluster)]));
    return bound;
  }

  /// The part of the bound that does not depend on direction. `shared` is the depth of a common
  /// ancestor of both clusters.
  [[nodiscard]] static double route(const DepthBound& a, const DepthBound& b, double shared) {
    return (a.height - shared) + (b.height - shared);
  }

  /// The same test as serves() for a pair of single vertices, and a necessary one for any other.
  [[nodiscard]] bool may_serve(const Demand& demand, double route) const {
    return route <= stretch_ * demand.length();
  }

  [[nodiscard]] bool serves(int owner, const Demand& demand, const DepthBound& a,
                            const DepthBound& b, double shared) const {
    double longest = route(a, b, shared);
    if (!may_serve(demand, longest)) return false;
    if (is_rough_) return true;
    if (tree_.boxes.empty()) {
      return longest <=
             stretch_ * (demand.length() - tree_[owner].radius - tree_[demand.partner].radius);
    }
    const Box& from = tree_.boxes[owner];
    const Box& to = tree_.boxes[demand.partner];
    const Vector way = to.centre - from.centre;
    const double length = norm(way);
    if (length == 0) return false;
    const double pull = stretch_ / length;
    for (int axis = 0; axis < 3; ++axis) {
      longest += std::abs(a.slope[axis] + pull * way[axis]) * from.half[axis] +
                 std::abs(b.slope[axis] - pull * way[axis]) * to.half[axis];
    }
    return longest <= stretch_ * length;
  }

 private:
  /// Paths in the spanner are somewhat longer than straight lines.
  static constexpr double slope_size = 1.05;

  const ClusterTree& tree_;
  bool is_rough_;
  double stretch_;
};

}  // namespace spancover
