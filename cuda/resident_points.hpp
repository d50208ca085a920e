// A spanner of points that the host never sees. So the checks that it would make are made here.
#pragma once

#include "built_in_metrics.hpp"
#include "resident_edges.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// As rows of doubles without gaps.
template <class Real>
Buffer<double> widen(const Executor& executor, const Real* numbers, const DevicePoints& points) {
  const Count dimension = points.dimension;
  const Count stride = points.row_stride();
  Buffer<double> rows{points.size * dimension};
  const auto from = Buffer<Real>::borrow(const_cast<Real*>(numbers), points.size * stride).view();
  const auto to = rows.view();
  executor.for_each(rows.size(), [=] SPANCOVER_HD(Count i) {
    to[i] = from[i / dimension * stride + i % dimension];
  });
  return rows;
}

/// The first number below `count` for which `test` holds, or -1.
template <class F>
int find_first(const Executor& executor, Count count, F test) {
  if (count == 0) return -1;
  Buffer<int> found;
  Primitives{executor}.select(static_cast<int>(count), test, found);
  return found.size() > 0 ? found.read(0) : -1;
}

inline void require_modest_rows(const Executor& executor, NormMetric metric, int size) {
  const int row = find_first(executor, size, [=] SPANCOVER_HD(int point) -> bool {
    bool is_large = false;
    for (int axis = 0; axis < metric.dimension; ++axis)
      is_large |= std::fabs(metric.coordinate(point, axis)) > largest_coordinate;
    return is_large && IsFinite<NormMetric>{metric}(point);
  });
  if (row < 0) return;
  throw InputError{"row " + std::to_string(row) +
                   ": the square of a coordinate could overflow; scale it below 1e+150"};
}

inline void require_measurable_edges(const Executor& executor, NormMetric metric,
                                     const EdgeKeys& edges) {
  if (metric.norm != detail::Norm::euclidean) return;
  const auto keys = edges.view();
  const NormMetric widest_gap{metric.rows, metric.dimension, detail::Norm::chebyshev};
  const int edge = find_first(executor, edges.size(), [=] SPANCOVER_HD(int i) -> bool {
    const int u = high_half(keys[i]);
    const int v = low_half(keys[i]);
    return metric.distance(u, v) < smallest_distance && widest_gap.distance(u, v) > 0;
  });
  if (edge < 0) return;
  const std::uint64_t key = edges.read(edge);
  throw InputError{"rows " + std::to_string(high_half(key)) + " and " +
                   std::to_string(low_half(key)) +
                   " differ by less than 1e-150, whose square underflows; scale the points up or "
                   "round them"};
}

struct NormDistance {
  NormMetric metric;

  SPANCOVER_HD double operator()(int u, int v) const { return metric.distance(u, v); }
};

/// `rows` are those of `cloud`, on the device.
inline DeviceSpanner build_resident(const Executor& executor, const Buffer<double>& rows,
                                    const device::InputRows& cloud, const device::Job& job) {
  const NormMetric metric{rows.view(), cloud.dimension, cloud.norm};
  require_modest_rows(executor, metric, cloud.size);
  const EdgeKeys edges =
      cloud.size > 1 ? run_pipeline_on_coordinates(executor, rows, cloud, job) : EdgeKeys{};
  require_measurable_edges(executor, metric, edges);
  return weigh_on_device(executor, edges, NormDistance{metric}, cloud.size, job.stretch);
}

}  // namespace spancover::SPANCOVER_BACKEND
