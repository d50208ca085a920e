// The pipeline, compiled for TBB.
#include "built_in_metrics.hpp"

namespace spancover::cpu {

device::Result build_spanner(const device::InputRows& cloud, const device::Job& job) {
  const Buffer<double> rows = rows_of(cloud);
  // A pipeline of its own for tables would add a quarter to the time that this file takes to
  // compile.
  if (cloud.geometry == device::Geometry::table)
    return build_spanner(cloud.size, TableDistance{rows.view(), cloud.size}, job);
  const Executor executor{job.shuffle};
  return bring_to_host(executor, run_pipeline_on_coordinates(executor, rows, cloud, job));
}

device::Result build_spanner(int size, const device::HostDistance& distance,
                             const device::Job& job) {
  // Here the device is the host, so a functor may hold a host reference.
  const Executor executor{job.shuffle};
  return bring_to_host(executor, run_pipeline_on_functor(executor, size, std::cref(distance), job));
}

}  // namespace spancover::cpu
