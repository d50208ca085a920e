// The pipeline, compiled for TBB.
#include "built_in_metrics.hpp"

namespace spancover::cpu {

device::Result build_spanner(const device::Cloud& cloud, const device::Job& job) {
  return run_pipeline_on_cloud(cloud, job);
}

device::Result build_spanner(int size, const device::HostDistance& distance,
                             const device::Job& job) {
  // Here the device is the host, so a functor may hold a host reference.
  return run_pipeline_on_functor(Executor{job.shuffle}, size, std::cref(distance), job);
}

}  // namespace spancover::cpu
