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
  SPANCOVER_HD void set(const Metric& /*metric*/, int lane, int point) { points_[lane] = point; }

  SPANCOVER_HD void measure(const Metric& metric, int other, PerLane<double>& distances) const {
    warp::each([&](int lane) { distances[lane] = metric.distance(points_[lane], other); });
  }

 private:
  PerLane<int> points_;
};

/// Distances times `scale`, right to a few float roundings between 1e-18 and 1e18.
template <class Metric>
SPANCOVER_HD void estimate(const Pack<Metric>& pack, const Metric& metric, int other, double scale,
                           PerLane<float>& distances) {
  PerLane<double> exact;
  pack.measure(metric, other, exact);
  warp::each([&](int lane) { distances[lane] = static_cast<float>(exact[lane] * scale); });
}

template <>
class Pack<SpaceMetric> {
 public:
  SPANCOVER_HD void set(const SpaceMetric& metric, int lane, int point) {
    x_[lane] = metric.coordinate(point, 0);
    y_[lane] = metric.coordinate(point, 1);
    z_[lane] = metric.coordinate(point, 2);
  }

  SPANCOVER_HD void measure(const SpaceMetric& metric, int other,
                            PerLane<double>& distances) const {
    const Coordinates there = metric.position(other);
    warp::each([&](int lane) {
      distances[lane] = length_of(x_[lane] - there[0], y_[lane] - there[1], z_[lane] - there[2]);
    });
  }

  /// From each point to `other`, times `scale`.
  SPANCOVER_HD void offsets(const SpaceMetric& metric, int other, double scale,
                            Offsets& way) const {
    const Coordinates there = metric.position(other);
    warp::each([&](int lane) {
      way.x[lane] = static_cast<float>((there[0] - x_[lane]) * scale);
      way.y[lane] = static_cast<float>((there[1] - y_[lane]) * scale);
      way.z[lane] = static_cast<float>((there[2] - z_[lane]) * scale);
    });
  }

  /// It spares the root of a double.
  friend SPANCOVER_HD void estimate(const Pack& pack, const SpaceMetric& metric, int other,
                                    double scale, PerLane<float>& distances) {
    const Coordinates there = metric.position(other);
    warp::each([&](int lane) {
      const double dx = pack.x_[lane] - there[0];
      const double dy = pack.y_[lane] - there[1];
      const double dz = pack.z_[lane] - there[2];
      distances[lane] =
          std::sqrt(static_cast<float>((dx * dx + dy * dy + dz * dz) * scale * scale));
    });
  }

 private:
  PerLane<double> x_;
  PerLane<double> y_;
  PerLane<double> z_;
};

template <>
class Pack<SphereMetric> {
 public:
  SPANCOVER_HD void set(const SphereMetric& metric, int lane, int point) {
    for (int axis = 0; axis < SphereMetric::width; ++axis)
      rows_[axis][lane] = metric.coordinate(point, axis);
  }

  SPANCOVER_HD void measure(const SphereMetric& metric, int other,
                            PerLane<double>& distances) const {
    std::array<double, SphereMetric::width> there;
    for (int axis = 0; axis < SphereMetric::width; ++axis)
      there[axis] = metric.coordinate(other, axis);
    warp::each([&](int lane) {
      const auto gap = [&](int axis) { return rows_[axis][lane] - there[axis]; };
      distances[lane] = length_of(gap(0) + gap(3), gap(1) + gap(4), gap(2) + gap(5));
    });
    if (warp::ballot([&](int lane) { return distances[lane] >= detail::short_chord; }) == 0) {
      return warp::each([&](int lane) { distances[lane] = detail::short_arc(distances[lane]); });
    }
    warp::each([&](int lane) {
      const auto sum = [&](int axis) { return rows_[axis][lane] + there[axis]; };
      distances[lane] = long_arc(distances[lane], length_of(sum(0), sum(1), sum(2)));
    });
  }

 private:
  std::array<PerLane<double>, SphereMetric::width> rows_;
};

/// Holds the coordinates of Manhattan and Chebyshev points in up to three dimensions, so that their
/// distances vectorise. They have the same bits as NormMetric::distance gives.
template <>
class Pack<NormMetric> {
 public:
  SPANCOVER_HD void set(const NormMetric& metric, int lane, int point) {
    points_[lane] = point;
    if (!is_held(metric)) return;
    const Coordinates place = position(metric, point);
    x_[lane] = place[0];
    y_[lane] = place[1];
    z_[lane] = place[2];
  }

  SPANCOVER_HD void measure(const NormMetric& metric, int other, PerLane<double>& distances) const {
    if (!is_held(metric)) {
      return warp::each([&](int lane) { distances[lane] = metric.distance(points_[lane], other); });
    }
    const Coordinates place = position(metric, other);
    const auto fold = [&](auto combine) {
      warp::each([&](int lane) {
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

  /// From each point to `other`, times `scale`. Only for coordinates that it holds.
  SPANCOVER_HD void offsets(const NormMetric& metric, int other, double scale, Offsets& way) const {
    const Coordinates place = position(metric, other);
    warp::each([&](int lane) {
      way.x[lane] = static_cast<float>((place[0] - x_[lane]) * scale);
      way.y[lane] = static_cast<float>((place[1] - y_[lane]) * scale);
      way.z[lane] = static_cast<float>((place[2] - z_[lane]) * scale);
    });
  }

 private:
  SPANCOVER_HD static bool is_held(const NormMetric& metric) {
    return metric.dimension <= 3 && metric.norm != detail::Norm::euclidean;
  }

  SPANCOVER_HD static Coordinates position(const NormMetric& metric, int point) {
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
