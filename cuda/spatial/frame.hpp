// Lengths as floats, around one point and in a unit of the caller's choice.
#pragma once

#include "packs.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A Site is a point as the frame sees it, and Sites hold one for each lane. margins.hpp bounds the
/// error of a length between them.
template <class Metric>
class Frame {
 public:
  using Site = int;
  using Sites = Pack<Metric>;

  /// `scale` is the frame's units for each of the metric's.
  SPANCOVER_HD Frame(const Metric& metric, int /*origin*/, double scale)
      : metric_{metric}, scale_{scale} {}

  [[nodiscard]] SPANCOVER_HD float scaled(double length) const {
    return static_cast<float>(length * scale_);
  }

  [[nodiscard]] SPANCOVER_HD static Site site(int point) { return point; }
  SPANCOVER_HD void set(Sites& sites, int lane, int point) const {
    sites.set(metric_, lane, point);
  }

  SPANCOVER_HD void measure(const Sites& sites, Site other, PerLane<float>& lengths) const {
    estimate(sites, metric_, other, scale_, lengths);
  }

  /// The metric's own, in the frame's units.
  [[nodiscard]] SPANCOVER_HD float spread(float near, float far) const {
    const double unit = 1 / scale_;
    return scaled(metric_.spread(near * unit, far * unit));
  }

 private:
  Metric metric_;
  double scale_;
};

/// In space a site is an offset from the origin. Only making one takes doubles.
template <>
class Frame<SpaceMetric> {
 public:
  using Site = std::array<float, 3>;
  using Sites = Offsets;

  SPANCOVER_HD Frame(const SpaceMetric& metric, int origin, double scale)
      : metric_{metric}, origin_{metric.position(origin)}, scale_{scale} {}

  [[nodiscard]] SPANCOVER_HD float scaled(double length) const {
    return static_cast<float>(length * scale_);
  }

  [[nodiscard]] SPANCOVER_HD Site site(int point) const {
    const Coordinates there = metric_.position(point);
    return {scaled(there[0] - origin_[0]), scaled(there[1] - origin_[1]),
            scaled(there[2] - origin_[2])};
  }

  SPANCOVER_HD void set(Sites& sites, int lane, int point) const {
    const Site own = site(point);
    sites.x[lane] = own[0];
    sites.y[lane] = own[1];
    sites.z[lane] = own[2];
  }

  SPANCOVER_HD static void measure(const Sites& sites, const Site other, PerLane<float>& lengths) {
    warp::each([&](int lane) {
      lengths[lane] =
          length_of(other[0] - sites.x[lane], other[1] - sites.y[lane], other[2] - sites.z[lane]);
    });
  }

  [[nodiscard]] SPANCOVER_HD static float spread(float near, float /*far*/) { return near; }

 private:
  SpaceMetric metric_;
  Coordinates origin_;
  double scale_;
};

}  // namespace spancover::SPANCOVER_BACKEND
