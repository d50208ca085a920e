// Takes the place of gpu.cu in a build without nvcc.
#include <spancover/error.hpp>

#include "job.hpp"

namespace spancover::gpu {

bool is_built() { return false; }
bool is_usable() { return false; }

device::Result build_spanner(const device::Cloud& /*cloud*/, const device::Job& /*job*/) {
  throw ResourceError{"this build has no CUDA back end"};
}

void copy_to_host(const double* /*device_memory*/, std::span<double> /*host*/) {
  throw ResourceError{"this build has no CUDA back end"};
}

}  // namespace spancover::gpu
