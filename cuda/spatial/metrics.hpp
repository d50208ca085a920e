// A metric is a small value with these members:
//   distance(a, b)     between points, by number;
//   spread(near, far)  a length s such that, at any distance in [near, far] from a point, a step of
//                      length r turns the bearing from that point by at most r / s; 0 if there is
//                      no such length. It is what lets bridging close whole cones;
//   reordered(...)     the same metric with its points renumbered.
// One with coordinates also has `dimension` and coordinate(point, axis).
#pragma once

#include <spancover/detail/distance.hpp>

#include "../device/executor.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Copies row order[i] to row i of `out`, and pads it with zeros to `width`.
inline View<double> gather_rows(const Executor& executor, View<double> rows, int dimension,
                                const Buffer<int>& order, int width, Buffer<double>& out) {
  out.reset(order.size() * width);
  const auto to = out.view();
  const auto from = order.view();
  executor.for_each(out.size(), [=] SPANCOVER_HD(Count i) {
    const Count axis = i % width;
    to[i] = axis < dimension ? rows[Count{from[i / width]} * dimension + axis] : 0;
  });
  return to;
}

/// Metres along the Earth, from the chords to a unit vector and to its antipode. Agrees with
/// arc_distance() to about 1e-15, but calls nothing, so it vectorises and has the same bits
/// on every back end.
SPANCOVER_HD inline double long_arc(double chord, double to_antipode) {
  // The tangent of a quarter of the angle, an eighth and a sixteenth; then the series of atan.
  double x = chord / (2 + to_antipode);
  x /= 1 + std::sqrt(1 + x * x);
  x /= 1 + std::sqrt(1 + x * x);
  const double y = -x * x;
  const double tail = 1.0 / 13 + y * (1.0 / 15 + y * (1.0 / 17 + y * (1.0 / 19 + y * (1.0 / 21))));
  const double middle = 1.0 / 7 + y * (1.0 / 9 + y * (1.0 / 11 + y * tail));
  return 16 * detail::earth_radius * x * (1 + y * (1.0 / 3 + y * (1.0 / 5 + y * middle)));
}

using Coordinates = std::array<double, 3>;

template <class Real>
SPANCOVER_HD Real length_of(Real x, Real y, Real z) {
  return std::sqrt(x * x + y * y + z * z);
}

/// Euclidean space of up to three dimensions.
struct SpaceMetric {
  using Storage = Buffer<double>;
  static constexpr int dimension = 3;

  View<double> rows;
  bool is_planar = false;  ///< Every third coordinate is 0.

  [[nodiscard]] SPANCOVER_HD double coordinate(int point, int axis) const {
    return rows[Count{point} * dimension + axis];
  }

  [[nodiscard]] SPANCOVER_HD Coordinates position(int point) const {
    return {coordinate(point, 0), coordinate(point, 1), coordinate(point, 2)};
  }

  [[nodiscard]] SPANCOVER_HD double distance(int a, int b) const {
    const Coordinates p = position(a);
    const Coordinates q = position(b);
    return length_of(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
  }

  [[nodiscard]] SPANCOVER_HD double spread(double near, double /*far*/) const { return near; }

  SpaceMetric reordered(const Executor& executor, const Buffer<int>& order, Storage& out) const {
    return {gather_rows(executor, rows, dimension, order, dimension, out), is_planar};
  }
};

/// Unit vectors, measured along the Earth. Each is followed by what rounding took from it, so that
/// places a few nanometres apart keep their distance.
struct SphereMetric {
  using Storage = Buffer<double>;
  static constexpr int dimension = 3;
  static constexpr int width = 2 * dimension;

  View<double> rows;

  [[nodiscard]] SPANCOVER_HD double coordinate(int point, int axis) const {
    return rows[Count{point} * width + axis];
  }

  [[nodiscard]] SPANCOVER_HD double distance(int a, int b) const {
    const double* p = &rows[Count{a} * width];
    const double* q = &rows[Count{b} * width];
    const double chord = detail::chord(p, q);
    if (chord < detail::short_chord) return detail::short_arc(chord);
    return long_arc(chord, length_of(p[0] + q[0], p[1] + q[1], p[2] + q[2]));
  }

  /// The Earth's radius times a lower bound of the sine, which vanishes again at the antipode.
  [[nodiscard]] SPANCOVER_HD double spread(double near, double far) const {
    constexpr double radius = detail::earth_radius;
    const double angle = lesser(near / radius, 3.14159 - far / radius);
    return angle > 0 ? radius * angle * (1 - angle * angle / 6) : 0;
  }

  SphereMetric reordered(const Executor& executor, const Buffer<int>& order, Storage& out) const {
    return {gather_rows(executor, rows, width, order, width, out)};
  }
};

/// A call that takes only values leaves a kernel's state in registers. Inlined everywhere, these
/// loops would make the tile kernel so large that nvcc calls whole steps instead.
SPANCOVER_CALLED_ON_GPU SPANCOVER_HD inline double distance_by(detail::Norm norm, const double* p,
                                                               const double* q, int dimension) {
  return detail::norm_distance(norm, p, q, dimension);
}

/// Any norm in any dimension.
struct NormMetric {
  using Storage = Buffer<double>;

  View<double> rows;
  int dimension = 0;
  detail::Norm norm = detail::Norm::euclidean;

  [[nodiscard]] SPANCOVER_HD double coordinate(int point, int axis) const {
    return rows[Count{point} * dimension + axis];
  }

  [[nodiscard]] SPANCOVER_HD double distance(int a, int b) const {
    return distance_by(norm, &rows[Count{a} * dimension], &rows[Count{b} * dimension], dimension);
  }

  [[nodiscard]] SPANCOVER_HD double spread(double near, double /*far*/) const {
    return norm == detail::Norm::euclidean ? near : 0;
  }

  NormMetric reordered(const Executor& executor, const Buffer<int>& order, Storage& out) const {
    return {gather_rows(executor, rows, dimension, order, dimension, out), dimension, norm};
  }
};

template <class T>
View<T> gather(const Executor& executor, View<T> values, const Buffer<int>& order, Buffer<T>& out) {
  out.reset(order.size());
  const auto to = out.view();
  const auto from = order.view();
  executor.for_each(out.size(), [=] SPANCOVER_HD(Count i) { to[i] = values[from[i]]; });
  return to;
}

/// A metric known only by a functor on the caller's own point numbers.
template <class Distance>
struct FunctorMetric {
  using Storage = Buffer<int>;

  Distance function;
  View<int> names;

  [[nodiscard]] SPANCOVER_HD double distance(int a, int b) const {
    return a == b ? 0 : function(names[a], names[b]);
  }

  [[nodiscard]] SPANCOVER_HD double spread(double /*near*/, double /*far*/) const { return 0; }

  FunctorMetric reordered(const Executor& executor, const Buffer<int>& order, Storage& out) const {
    return {function, gather(executor, names, order, out)};
  }
};

struct TableDistance {
  View<double> table;
  Count size = 0;

  SPANCOVER_HD double operator()(int a, int b) const { return table[a * size + b]; }
};

}  // namespace spancover::SPANCOVER_BACKEND
