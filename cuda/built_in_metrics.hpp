// Chooses the metric type for a cloud. Both back ends compile this.
#pragma once

#include "pipeline.hpp"

namespace spancover::SPANCOVER_BACKEND {

inline Buffer<double> rows_of(const device::InputRows& cloud) {
  const Count size = Count{cloud.size} * cloud.dimension;
#ifdef __CUDACC__
  if (!cloud.is_on_device) return Buffer<double>{std::span{cloud.rows, static_cast<size_t>(size)}};
#endif
  // No functor writes to its metric's rows.
  return Buffer<double>::borrow(const_cast<double*>(cloud.rows), size);
}

/// For any geometry but a table. `rows` are those of `cloud`, on the device.
inline EdgeKeys run_pipeline_on_coordinates(const Executor& executor, const Buffer<double>& rows,
                                            const device::InputRows& cloud,
                                            const device::Job& job) {
  if (cloud.geometry == device::Geometry::sphere)
    return run_pipeline(executor, SphereMetric{rows.view()}, cloud.size, job);
  if (cloud.norm != detail::Norm::euclidean || cloud.dimension > SpaceMetric::dimension) {
    const NormMetric metric{rows.view(), cloud.dimension, cloud.norm};
    return run_pipeline(executor, metric, cloud.size, job);
  }
  Buffer<double> padded;
  SpaceMetric metric{rows.view(), cloud.dimension < SpaceMetric::dimension};
  if (cloud.dimension < SpaceMetric::dimension) {
    metric.rows = gather_rows(executor, rows.view(), cloud.dimension,
                              identity(executor, cloud.size), SpaceMetric::dimension, padded);
  }
  return run_pipeline(executor, metric, cloud.size, job);
}

}  // namespace spancover::SPANCOVER_BACKEND
