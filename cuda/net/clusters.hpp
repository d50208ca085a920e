// The net is the set of points that are still sources and targets. Each stands for a cluster: the
// points that were given to it, all within the net's radius. At first every point is its own.
//
// A pair belongs to its lower point, or to both if they are level. So a source looks only upward,
// and its sweep can leave out most of what lies below it.
#pragma once

#include "../spatial/ball_tree.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Whether heights change evenly along a straight way, which then never dips below both its ends.
template <class Metric>
inline constexpr bool has_level_heights =
    HasCoordinates<Metric> && !std::is_same_v<Metric, SphereMetric>;

/// Up is from `centre` towards `pole`, a point on the rim. Any heights would keep the stretch.
template <class Metric>
SPANCOVER_HD double height_of(const Metric& metric, int centre, int pole, int point) {
  if constexpr (HasCoordinates<Metric>) {
    const double length = metric.distance(centre, pole);
    double height = 0;
    for (int axis = 0; axis < metric.dimension && length > 0; ++axis) {
      const double origin = metric.coordinate(centre, axis);
      height += (metric.coordinate(point, axis) - origin) *
                ((metric.coordinate(pole, axis) - origin) / length);
    }
    return height;
  } else {
    return -metric.distance(pole, point);
  }
}

/// One for each vertex of the graph. Its radius is that of its leaf in the ball tree.
struct NetCluster {
  double checked;  ///< Each shorter pair that belongs to one of its points has a short path.
  double lowest;   ///< Of its points' heights.
  double highest;
  int point;    ///< Its centre, which is also the first in the list of its points.
  bool is_net;  ///< Otherwise it has no points, and the vertex only carries paths.
};

/// An ellipsoid around a cluster in space, in units of the cluster's radius and seen from its
/// centre. Along a unit vector u the cluster reaches no farther than <middle, u> + sqrt(u' F u).
struct Ellipsoid {
  std::array<float, 3> middle;
  std::array<float, 6> form;  ///< F as xx, yy, zz, and twice xy, xz, yz.
};

/// All the points, which edges name. The graph's vertices are some of them.
template <class Metric>
struct PointsView {
  Metric metric;
  BallTree tree;
  BatchView batch;
  View<double> nearest;  ///< The distance to the nearest other point of its cloud.
  View<double> heights;
  View<int> next;  ///< In its cluster's list, or -1.
  View<int> degrees;
};

/// The ellipsoid of the points' covariance, grown until it holds them all.
SPANCOVER_HD inline Ellipsoid enclose(const PointsView<SpaceMetric>& points, int centre,
                                      double radius) {
  constexpr Ellipsoid sphere{{0, 0, 0}, {1, 1, 1, 0, 0, 0}};
  if (radius == 0) return sphere;
  Ellipsoid shape = sphere;
  const auto for_offsets = [&](auto visit) {
    for (int point = centre; point >= 0; point = points.next[point]) {
      const auto along = [&](int axis) {
        const double gap =
            points.metric.coordinate(point, axis) - points.metric.coordinate(centre, axis);
        return gap / radius - shape.middle[axis];
      };
      visit(along(0), along(1), along(2));
    }
  };
  Coordinates sum{0, 0, 0};
  int count = 0;
  for_offsets([&](double x, double y, double z) {
    sum = {sum[0] + x, sum[1] + y, sum[2] + z};
    ++count;
  });
  for (int axis = 0; axis < 3; ++axis) shape.middle[axis] = static_cast<float>(sum[axis] / count);

  std::array<double, 6> c{};
  for_offsets([&](double x, double y, double z) {
    c = {c[0] + x * x, c[1] + y * y, c[2] + z * z, c[3] + x * y, c[4] + x * z, c[5] + y * z};
  });
  // A little thickness keeps the matrix far from singular, so that its inverse has ten digits.
  const double thickness = 1e-3 * (c[0] + c[1] + c[2]);
  for (int axis = 0; axis < 3; ++axis) c[axis] += thickness;
  const std::array<double, 6> minors{c[1] * c[2] - c[5] * c[5], c[0] * c[2] - c[4] * c[4],
                                     c[0] * c[1] - c[3] * c[3], c[4] * c[5] - c[3] * c[2],
                                     c[3] * c[5] - c[4] * c[1], c[3] * c[4] - c[0] * c[5]};
  double growth = 0;
  for_offsets([&](double x, double y, double z) {
    const double mixed = minors[3] * x * y + minors[4] * x * z + minors[5] * y * z;
    growth = greater(growth, minors[0] * x * x + minors[1] * y * y + minors[2] * z * z + 2 * mixed);
  });
  growth *= (1 + margin::single) / (c[0] * minors[0] + c[3] * minors[3] + c[4] * minors[4]);
  if (!(growth * (c[0] + c[1] + c[2]) <= 4)) return sphere;
  for (int i = 0; i < 6; ++i) shape.form[i] = static_cast<float>(c[i] * growth * (i < 3 ? 1 : 2));
  return shape;
}

/// A tile is up to 64 neighbouring net points of one cloud, which are swept from together.
inline constexpr int tile_size = 2 * lane_count;

template <class Metric>
struct NetView {
  Metric metric;  ///< By vertex.
  BallTree tree;
  View<double> tops;  ///< For each inner node of the tree, the greatest height in it.
  View<NetCluster> clusters;
  View<Ellipsoid> shapes;  ///< Only in space, and only once a cluster has a radius.
  bool has_shapes;
  View<int> members;  ///< The net's vertices, tile by tile.

  [[nodiscard]] SPANCOVER_HD double top(int height, int first) const {
    return height == 0 ? clusters[first].highest : tops[tree.place(height, first)];
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
