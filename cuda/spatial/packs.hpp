// Distances from 32 points at once.
#pragma once

#include "metrics.hpp"

namespace spancover::SPANCOVER_BACKEND {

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
