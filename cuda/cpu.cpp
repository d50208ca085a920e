// The pipeline, compiled for TBB.
#include "built_in_metrics.hpp"

namespace spancover::cpu {

device::Result build_spanner(const device::InputRows& cloud, const device::Job& job) {
  if (cloud.geometry != device::Geometry::table) return run_pipeline_on_coordinates(cloud, job);
  // A pipeline of its own for tables would add a quarter to the time that this file takes to
  // compile.
  const Buffer<double> table = rows_of(cloud);
  return build_spanner(cloud.size, TableDistance{table.view(), cloud.size}, job);
}

device::Result build_spanner(int size, const device::HostDistance& distance,
                             const device::Job& job) {
  // Here the device is the host, so a functor may hold a host reference.
  return run_pipeline_on_functor(Executor{job.shuffle}, size, std::cref(distance), job);
}

}  // namespace spancover::cpu
