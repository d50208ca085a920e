// Bounding balls over spatially ordered points. The node (height, first) holds the points from
// `first`, a multiple of 2^height, to just before first + 2^height.
#pragma once

#include "ordering.hpp"

namespace spancover::SPANCOVER_BACKEND {

struct Ball {
  double radius;
  int centre;
};

struct BallTree {
  View<Ball> balls;    ///< Inner nodes, in heap order.
  View<double> radii;  ///< Of the leaves.
  int size = 0;
  int top = 0;  ///< Height of the root.

  /// A node's place in heap order.
  [[nodiscard]] SPANCOVER_HD Count place(int height, Count first) const {
    return ((Count{1} << top) + first) >> height;
  }

  [[nodiscard]] SPANCOVER_HD Ball& inner(int height, Count first) const {
    return balls[place(height, first)];
  }

  [[nodiscard]] SPANCOVER_HD Ball ball(int height, int first) const {
    return height == 0 ? Ball{radii[first], first} : inner(height, first);
  }

  [[nodiscard]] SPANCOVER_HD int end(int height, Count first) const {
    return static_cast<int>(lesser<Count>(size, first + (Count{1} << height)));
  }

  /// Visits, left to right and without a stack, the nodes that hold the points from `first` on.
  /// `visit(height, first)` returns whether to look inside the node.
  template <class F>
  SPANCOVER_HD void walk(int first, F visit) const {
    int height = first == 0 ? top : lowest_bit(first);
    while (first < size) {
      if (visit(height, first) && height > 0) {
        --height;
      } else {
        first = end(height, first);
        height = lowest_bit(first);
      }
    }
  }

  /// The same for all points, but outward from the node of height `start` that holds `point`: that
  /// node, its sibling, its parent's sibling, and so on. `visit` is also told the height of that
  /// subtree.
  template <class F>
  SPANCOVER_HD void walk_outward(int point, int start, F visit) const {
    start = lesser(start, top);
    for (int level = start - 1; level < top; ++level) {
      int height = greater(level, start);
      int first = ((point >> height) ^ (level < start ? 0 : 1)) << height;
      for (const int last = end(height, first); first < last;) {
        if (visit(height, first, greater(level, start)) && height > 0) {
          --height;
        } else {
          first = end(height, first);
          height = lowest_bit(first);
        }
      }
    }
  }
};

/// The sampled point whose farthest fellow is nearest.
template <class Metric>
SPANCOVER_HD int central_point(const Metric& metric, const Sample& sample) {
  int centre = sample[0];
  double smallest = infinity;
  for (int i = 0; i < sample.size; ++i) {
    double radius = 0;
    for (int j = 0; j < sample.size && radius < smallest; ++j) {
      radius = greater(radius, metric.distance(sample[i], sample[j]));
    }
    if (radius < smallest) {
      smallest = radius;
      centre = sample[i];
    }
  }
  return centre;
}

/// Each point is itself a ball, of radius `radii[point]`.
template <class Metric>
BallTree build_ball_tree(const Executor& executor, Metric metric, const Buffer<double>& radii,
                         Buffer<Ball>& storage) {
  const auto size = static_cast<int>(radii.size());
  const auto top = static_cast<int>(std::bit_width(static_cast<unsigned>(size - 1)));
  storage.reset(Count{1} << top);
  const BallTree tree{storage.view(), radii.view(), size, top};
  for (int height = 1; height <= top; ++height) {
    const int sampled = height < 8 ? lesser(1 << height, 12) : 32;
    const auto choose_centre = [=] SPANCOVER_HD(Count node) {
      const Count first = node << height;
      const Sample sample{first, tree.end(height, first), sampled};
      tree.inner(height, first) = {0, central_point(metric, sample)};
    };
    executor.for_each(divide_up(size, Count{1} << height), choose_centre, 25 * sampled * sampled);
    const int piece = lesser(height, 4);
    const auto measure = [=] SPANCOVER_HD(Count i) {
      Ball& ball = tree.inner(height, i << piece);
      double radius = 0;
      for (auto point = static_cast<int>(i << piece); point < tree.end(piece, i << piece);
           ++point) {
        radius = greater(radius, metric.distance(ball.centre, point) + tree.radii[point]);
      }
      atomic_max(ball.radius, radius * margin::up);
    };
    executor.for_each(divide_up(size, 1 << piece), measure, 30 << piece);
  }
  return tree;
}

}  // namespace spancover::SPANCOVER_BACKEND
