// The entrances for points that lie on a GPU, and for edges that stay there.
#include <fmt/format.h>

#include <spancover/on_device.hpp>

#include "core/options.hpp"
#include "core/task.hpp"
#include "spanner/backend.hpp"
#include "spanner/batch.hpp"
#include "spanner/build.hpp"

namespace spancover {
namespace {

void require_shape(const DevicePoints& points) {
  if (points.size < 0 || points.size > largest_point_count || points.dimension < 1 ||
      points.row_stride() < points.dimension)
    throw InputError{"the points have no valid shape"};
}

template <class T>
std::vector<T> fetch(const T* memory, std::int64_t count, Backend from = Backend::cuda) {
  if (from == Backend::cpu) return {memory, memory + count};
  std::vector<T> copy(count);
  gpu::copy_to_host(memory, std::as_writable_bytes(std::span{copy}));
  return copy;
}

template <class Real>
Points fetch_points(const Real* numbers, const DevicePoints& points) {
  const std::int64_t stride = points.row_stride();
  // The last row need not have its gap.
  const std::vector<Real> all =
      fetch(numbers, points.size > 0 ? (points.size - 1) * stride + points.dimension : 0);
  std::vector<double> rows;
  rows.reserve(static_cast<std::size_t>(points.size) * points.dimension);
  for (Vertex row = 0; row < points.size; ++row)
    std::copy_n(all.begin() + row * stride, points.dimension, std::back_inserter(rows));
  return {std::move(rows), points.dimension, points.metric};
}

detail::Norm norm_of(Metric metric) {
  if (metric == Metric::euclidean) return detail::Norm::euclidean;
  if (metric == Metric::manhattan) return detail::Norm::manhattan;
  if (metric == Metric::chebyshev) return detail::Norm::chebyshev;
  throw InputError{fmt::format(
      "`on_device` is for the metrics euclidean, manhattan and chebyshev, and not for {}",
      to_string(metric))};
}

device::Job resident_job(Vertex size, const Options& options, std::span<const std::int64_t> batch) {
  require_stretch(options.stretch);
  if (options.backend == Backend::cpu) throw InputError{"`on_device` excludes `backend=cpu`"};
  device::Job job = job_for(options, size, device::pace_for(options.effort));
  if (!batch.empty()) job.cloud_starts = cloud_starts(batch, size);
  require_resident();
  announce_delay(options.warn);
  return job;
}

}  // namespace

Spanner build_spanner(const DevicePoints& points, const Options& options) {
  require_cuda();
  require_shape(points);
  if (points.floats != nullptr) return build_spanner(fetch_points(points.floats, points), options);
  return build_any_spanner(
      fetch_points(points.coordinates, points), options,
      {.rows_on_device = points.row_stride() == points.dimension ? points.coordinates : nullptr});
}

DeviceSpanner build_spanner_on_device(const DevicePoints& points, const Options& options,
                                      std::span<const std::int64_t> batch) {
  require_shape(points);
  const detail::Norm norm = norm_of(points.metric);
  return gpu::build_resident(points, norm, resident_job(points.size, options, batch));
}

DeviceSpanner build_spanner_on_device(const Points& points, const Options& options,
                                      std::span<const std::int64_t> batch) {
  const device::InputRows cloud{.rows = points.coordinates().data(),
                                .size = points.size(),
                                .dimension = points.dimension(),
                                .norm = norm_of(points.metric())};
  return gpu::build_resident(cloud, resident_job(points.size(), options, batch));
}

Spanner to_host(const DeviceSpanner& spanner) {
  const std::int64_t count = spanner.edge_count;
  // The first row has each edge's u, and then each one's v.
  const auto ends = fetch(spanner.edge_index, 2 * count, spanner.backend);
  const auto weights = fetch(spanner.edge_weight, count, spanner.backend);
  Spanner copy{{spanner.vertex_count},
               spanner.stretch,
               spanner.backend,
               spanner.profile,
               spanner.peak_device_bytes};
  copy.edges.reserve(count);
  for (std::int64_t i = 0; i < count; ++i) {
    copy.edges.push_back(
        {static_cast<Vertex>(ends[i]), static_cast<Vertex>(ends[count + i]), weights[i]});
  }
  return copy;
}

}  // namespace spancover
