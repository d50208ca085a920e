// Distances from 32 points at once.
#pragma once

#include "metrics.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A vector for each lane.
struct Offsets {
  PerLane<float> x;
  PerLane<float> y;
  PerLane<float> z;
};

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
  using Site = Spot;
  SPANCOVER_HD static Site site(const SpaceMetric& metric, int point) { return metric.spot(point); }

  SPANCOVER_HD void set(const SpaceMetric& metric, int lane, int point) {
    x_[lane] = metric.coordinate(point, 0);
    y_[lane] = metric.coordinate(point, 1);
    z_[lane] = metric.coordinate(point, 2);
    if (!metric.on_sphere) return;
    for (int axis = 0; axis < 3; ++axis)
      remainders_[axis][lane] = metric.coordinate(point, 3 + axis);
  }

  SPANCOVER_HD void measure(const SpaceMetric& metric, int other,
                            PerLane<double>& distances) const {
    measure(metric, metric.spot(other), distances);
  }

  SPANCOVER_HD void estimate(const SpaceMetric& metric, int other, double scale,
                             PerLane<float>& distances) const {
    const double x = metric.coordinate(other, 0);
    const double y = metric.coordinate(other, 1);
    const double z = metric.coordinate(other, 2);
    if (metric.on_sphere) {
      PerLane<double> exact;
      measure(metric, other, exact);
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

  /// From each point to `other`, times `scale`.
  SPANCOVER_HD void offsets(const Position& other, double scale, Offsets& way) const {
    team::each([&](int lane) {
      way.x[lane] = static_cast<float>((other[0] - x_[lane]) * scale);
      way.y[lane] = static_cast<float>((other[1] - y_[lane]) * scale);
      way.z[lane] = static_cast<float>((other[2] - z_[lane]) * scale);
    });
  }

  SPANCOVER_HD void measure(const SpaceMetric& metric, const Spot& other,
                            PerLane<double>& distances) const {
    if (metric.on_sphere) return measure_arcs(other, distances);
    const Position there = other.position;
    team::each([&](int lane) {
      const double dx = x_[lane] - there[0];
      const double dy = y_[lane] - there[1];
      const double dz = z_[lane] - there[2];
      distances[lane] = std::sqrt(dx * dx + dy * dy + dz * dz);
    });
  }

 private:
  SPANCOVER_HD void measure_arcs(const Spot other, PerLane<double>& distances) const {
    const Position& there = other.position;
    const Position& rest = other.remainder;
    team::each([&](int lane) {
      const double dx = (x_[lane] - there[0]) + (remainders_[0][lane] - rest[0]);
      const double dy = (y_[lane] - there[1]) + (remainders_[1][lane] - rest[1]);
      const double dz = (z_[lane] - there[2]) + (remainders_[2][lane] - rest[2]);
      distances[lane] = std::sqrt(dx * dx + dy * dy + dz * dz);
    });
    if (team::ballot([&](int lane) { return distances[lane] >= detail::short_chord; }) == 0) {
      return team::each([&](int lane) { distances[lane] = detail::short_arc(distances[lane]); });
    }
    team::each([&](int lane) {
      const double x = x_[lane] + other.position[0];
      const double y = y_[lane] + other.position[1];
      const double z = z_[lane] + other.position[2];
      distances[lane] = long_arc(distances[lane], std::sqrt(x * x + y * y + z * z));
    });
  }

  PerLane<double> x_;
  PerLane<double> y_;
  PerLane<double> z_;
  std::array<PerLane<double>, 3> remainders_;
};

/// Holds the coordinates of Manhattan and Chebyshev points in up to three dimensions, so that their
/// distances vectorise. They have the same bits as NormMetric::distance gives.
template <>
class Pack<NormMetric> {
 public:
  using Site = int;
  SPANCOVER_HD static Site site(const NormMetric& /*metric*/, int point) { return point; }

  SPANCOVER_HD void set(const NormMetric& metric, int lane, int point) {
    points_[lane] = point;
    if (!is_held(metric)) return;
    const Position place = position(metric, point);
    x_[lane] = place[0];
    y_[lane] = place[1];
    z_[lane] = place[2];
  }

  SPANCOVER_HD void measure(const NormMetric& metric, int other, PerLane<double>& distances) const {
    if (!is_held(metric)) {
      return team::each([&](int lane) { distances[lane] = metric.distance(points_[lane], other); });
    }
    const Position place = position(metric, other);
    const auto fold = [&](auto combine) {
      team::each([&](int lane) {
        const double flat = combine(std::fabs(x_[lane] - place[0]), std::fabs(y_[lane] - place[1]));
        distances[lane] = combine(flat, std::fabs(z_[lane] - place[2]));
      });
    };
    if (metric.norm == detail::Norm::manhattan) {
      fold([](double a, double b) { return a + b; });
    } else {
      fold([](double a, double b) { return greater(a, b); });
    }
  }

  SPANCOVER_HD void estimate(const NormMetric& metric, int other, double scale,
                             PerLane<float>& distances) const {
    PerLane<double> exact;
    measure(metric, other, exact);
    team::each([&](int lane) { distances[lane] = static_cast<float>(exact[lane] * scale); });
  }

  /// From each point to `other`, times `scale`. Only for coordinates that it holds.
  SPANCOVER_HD void offsets(const NormMetric& metric, int other, double scale, Offsets& way) const {
    const Position place = position(metric, other);
    team::each([&](int lane) {
      way.x[lane] = static_cast<float>((place[0] - x_[lane]) * scale);
      way.y[lane] = static_cast<float>((place[1] - y_[lane]) * scale);
      way.z[lane] = static_cast<float>((place[2] - z_[lane]) * scale);
    });
  }

 private:
  SPANCOVER_HD static bool is_held(const NormMetric& metric) {
    return metric.dimension <= 3 && metric.norm != detail::Norm::euclidean;
  }

  SPANCOVER_HD static Position position(const NormMetric& metric, int point) {
    const auto along = [&](int axis) {
      return axis < metric.dimension ? metric.coordinate(point, axis) : 0;
    };
    return {along(0), along(1), along(2)};
  }

  PerLane<int> points_;
  PerLane<double> x_;
  PerLane<double> y_;
  PerLane<double> z_;
};

}  // namespace spancover::SPANCOVER_BACKEND
