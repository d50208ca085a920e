#pragma once

#include "metrics.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Estimates, quickly, how much farther each of many points is from a target than an origin is, in
/// scaled units. For far targets that is good for choosing a point, not for a decision on stretch.
template <class Metric>
class Chart {
 public:
  using Points = Pack<Metric>;
  struct Target {
    int point;
    double distance;
  };

  SPANCOVER_HD Chart(const Metric& metric, int origin, double scale)
      : metric_{metric}, origin_{origin}, scale_{scale} {}

  SPANCOVER_HD void set(Points& points, int lane, int point) const {
    points.set(metric_, lane, point);
  }

  [[nodiscard]] SPANCOVER_HD Target locate(int point) const {
    return {point, metric_.distance(origin_, point)};
  }

  SPANCOVER_HD void detours(const Points& points, const Target& target, PerLane<float>& out) const {
    PerLane<double> gap;
    points.measure(metric_, target.point, gap);
    const double scale = scale_;
    team::each(
        [&](int lane) { out[lane] = static_cast<float>((gap[lane] - target.distance) * scale); });
  }

 private:
  const Metric& metric_;
  int origin_;
  double scale_;
};

/// Works in float around the origin; on the sphere, in the plane that touches it there.
template <>
class Chart<SpaceMetric> {
 public:
  struct Points {
    PerLane<float> x;
    PerLane<float> y;
    PerLane<float> z;
  };
  struct Target {
    float x;
    float y;
    float z;
    float distance;
  };
  /// A unit vector, and a scaled distance of any size.
  struct Bearing {
    float x;
    float y;
    float z;
    double distance;
  };

  SPANCOVER_HD Chart(const SpaceMetric& metric, int origin, double scale)
      : metric_{metric},
        origin_{origin},
        x_{metric.coordinate(origin, 0)},
        y_{metric.coordinate(origin, 1)},
        z_{metric.coordinate(origin, 2)},
        scale_{scale},
        coordinate_scale_{metric.on_sphere ? scale * detail::earth_radius : scale} {}

  SPANCOVER_HD void set(Points& points, int lane, int point) const {
    const std::array<float, 3> at = position(point);
    points.x[lane] = at[0];
    points.y[lane] = at[1];
    points.z[lane] = at[2];
  }

  [[nodiscard]] SPANCOVER_HD double scale() const { return scale_; }

  [[nodiscard]] SPANCOVER_HD Bearing bearing(int point) const {
    double x = metric_.coordinate(point, 0) - x_;
    double y = metric_.coordinate(point, 1) - y_;
    double z = metric_.coordinate(point, 2) - z_;
    const double upward = metric_.on_sphere ? x * x_ + y * y_ + z * z_ : 0;
    x -= upward * x_;
    y -= upward * y_;
    z -= upward * z_;
    const double length = std::sqrt(x * x + y * y + z * z);
    const double factor = length > 0 ? 1 / length : 0;
    return {static_cast<float>(x * factor), static_cast<float>(y * factor),
            static_cast<float>(z * factor),
            (metric_.on_sphere ? metric_.distance(origin_, point) : length) * scale_};
  }

  [[nodiscard]] SPANCOVER_HD Target locate(int point) const {
    // Beyond this only the direction matters, and float would lose the detours.
    constexpr double farthest = 1024;
    const Bearing way = bearing(point);
    const auto distance = static_cast<float>(lesser(farthest, way.distance));
    return {way.x * distance, way.y * distance, way.z * distance, distance};
  }

  /// The coordinates of a near point in flat space, right to float rounding.
  [[nodiscard]] SPANCOVER_HD std::array<float, 3> position(int point) const {
    return {static_cast<float>((metric_.coordinate(point, 0) - x_) * coordinate_scale_),
            static_cast<float>((metric_.coordinate(point, 1) - y_) * coordinate_scale_),
            static_cast<float>((metric_.coordinate(point, 2) - z_) * coordinate_scale_)};
  }

  SPANCOVER_HD static void detours(const Points& points, Target target, PerLane<float>& out) {
    team::each([&](int lane) {
      const float x = points.x[lane] - target.x;
      const float y = points.y[lane] - target.y;
      const float z = points.z[lane] - target.z;
      out[lane] = std::sqrt(x * x + y * y + z * z) - target.distance;
    });
  }

 private:
  const SpaceMetric& metric_;
  int origin_;
  double x_;
  double y_;
  double z_;
  double scale_;
  double coordinate_scale_;
};

}  // namespace spancover::SPANCOVER_BACKEND
