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

using Position = std::array<double, 3>;

/// Euclidean space of up to three dimensions, or unit vectors measured along the Earth.
struct SpaceMetric {
  using Storage = Buffer<double>;
  static constexpr int dimension = 3;

  View<double> rows;
  bool on_sphere = false;
  bool is_planar = false;  ///< Every third coordinate is 0.

  [[nodiscard]] SPANCOVER_HD double coordinate(int point, int axis) const {
    return rows[Count{point} * dimension + axis];
  }

  [[nodiscard]] SPANCOVER_HD Position position(int point) const {
    return {coordinate(point, 0), coordinate(point, 1), coordinate(point, 2)};
  }

  [[nodiscard]] SPANCOVER_HD double distance(int a, int b) const {
    const double* p = &rows[Count{a} * dimension];
    const double* q = &rows[Count{b} * dimension];
    return on_sphere ? detail::arc_distance(p, q)
                     : detail::norm_distance(detail::Norm::euclidean, p, q, dimension);
  }

  [[nodiscard]] SPANCOVER_HD double spread(double near, double far) const {
    if (!on_sphere) return near;
    // The Earth's radius times a lower bound of the sine, which vanishes again at the antipode.
    constexpr double radius = detail::earth_radius;
    const double angle = lesser(near / radius, 3.14159 - far / radius);
    return angle > 0 ? radius * angle * (1 - angle * angle / 6) : 0;
  }

  SpaceMetric reordered(const Executor& executor, const Buffer<int>& order, Storage& out) const {
    return {gather_rows(executor, rows, dimension, order, dimension, out), on_sphere, is_planar};
  }
};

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
    return detail::norm_distance(norm, &rows[Count{a} * dimension], &rows[Count{b} * dimension],
                                 dimension);
  }

  [[nodiscard]] SPANCOVER_HD double spread(double near, double /*far*/) const {
    return norm == detail::Norm::euclidean ? near : 0;
  }

  NormMetric reordered(const Executor& executor, const Buffer<int>& order, Storage& out) const {
    return {gather_rows(executor, rows, dimension, order, dimension, out), dimension, norm};
  }
};

inline View<int> gather(const Executor& executor, View<int> values, const Buffer<int>& order,
                        Buffer<int>& out) {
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

/// Metres along the Earth, from the chords to a unit vector and to its antipode. Agrees with
/// arc_distance() to about 1e-15, but calls nothing, so that it vectorises.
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

/// A point for each lane, ready to be measured against one other point.
template <class Metric>
class Pack {
 public:
  /// What it can be measured against besides a point's number.
  using Site = int;
  SPANCOVER_HD static Site site(const Metric& /*metric*/, int point) { return point; }

  SPANCOVER_HD void set(const Metric& /*metric*/, int lane, int point) { points_[lane] = point; }

  SPANCOVER_HD void measure(const Metric& metric, int other, PerLane<double>& distances) const {
    team::each([&](int lane) { distances[lane] = metric.distance(points_[lane], other); });
  }

  /// Distances times `scale`, right to a few float roundings between 1e-18 and 1e18.
  SPANCOVER_HD void estimate(const Metric& metric, int other, double scale,
                             PerLane<float>& distances) const {
    team::each([&](int lane) {
      distances[lane] = static_cast<float>(metric.distance(points_[lane], other) * scale);
    });
  }

 private:
  PerLane<int> points_;
};

template <>
class Pack<SpaceMetric> {
 public:
  using Site = Position;
  SPANCOVER_HD static Site site(const SpaceMetric& metric, int point) {
    return metric.position(point);
  }

  SPANCOVER_HD void set(const SpaceMetric& metric, int lane, int point) {
    x_[lane] = metric.coordinate(point, 0);
    y_[lane] = metric.coordinate(point, 1);
    z_[lane] = metric.coordinate(point, 2);
  }

  SPANCOVER_HD void measure(const SpaceMetric& metric, int other,
                            PerLane<double>& distances) const {
    measure(metric, metric.position(other), distances);
  }

  SPANCOVER_HD void estimate(const SpaceMetric& metric, int other, double scale,
                             PerLane<float>& distances) const {
    const double x = metric.coordinate(other, 0);
    const double y = metric.coordinate(other, 1);
    const double z = metric.coordinate(other, 2);
    if (metric.on_sphere) {
      PerLane<double> exact;
      measure(metric, Position{x, y, z}, exact);
      team::each([&](int lane) { distances[lane] = static_cast<float>(exact[lane] * scale); });
      return;
    }
    team::each([&](int lane) {
      const double dx = x_[lane] - x;
      const double dy = y_[lane] - y;
      const double dz = z_[lane] - z;
      distances[lane] =
          std::sqrt(static_cast<float>((dx * dx + dy * dy + dz * dz) * scale * scale));
    });
  }

  SPANCOVER_HD void measure(const SpaceMetric& metric, const Position& other,
                            PerLane<double>& distances) const {
    team::each([&](int lane) {
      const double dx = x_[lane] - other[0];
      const double dy = y_[lane] - other[1];
      const double dz = z_[lane] - other[2];
      distances[lane] = std::sqrt(dx * dx + dy * dy + dz * dz);
    });
    if (!metric.on_sphere) return;
    if (team::ballot([&](int lane) { return distances[lane] >= detail::short_chord; }) == 0) {
      team::each([&](int lane) { distances[lane] = detail::short_arc(distances[lane]); });
    } else {
      team::each([&](int lane) {
        const double x = x_[lane] + other[0];
        const double y = y_[lane] + other[1];
        const double z = z_[lane] + other[2];
        distances[lane] = long_arc(distances[lane], std::sqrt(x * x + y * y + z * z));
      });
    }
  }

 private:
  PerLane<double> x_;
  PerLane<double> y_;
  PerLane<double> z_;
};

}  // namespace spancover::SPANCOVER_BACKEND
