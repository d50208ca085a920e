// The pipeline, compiled for CUDA.
#include <thrust/system_error.h>

#include "built_in_metrics.hpp"

namespace spancover::gpu {
namespace {

__global__ void probe_kernel() {}

}  // namespace

bool is_built() { return true; }

bool is_usable() {
  // Without a driver the count is left unset. The attributes fail on a card too old for this build.
  int count = 0;
  cudaFuncAttributes attributes{};
  const bool usable = cudaGetDeviceCount(&count) == cudaSuccess && count > 0 &&
                      cudaFuncGetAttributes(&attributes, probe_kernel) == cudaSuccess;
  cudaGetLastError();
  return usable;
}

device::Result build_spanner(const device::Cloud& cloud, const device::Job& job) {
  try {
    return run_pipeline_on_cloud(cloud, job);
  } catch (const thrust::system_error& error) {
    throw ResourceError{std::string{"CUDA failed: "} + error.what() + "; use --backend cpu"};
  } catch (const std::bad_alloc&) {
    throw ResourceError{"the GPU ran out of memory; lower --memory or use --backend cpu"};
  }
}

void copy_to_host(const double* device_memory, std::span<double> host) {
  if (host.empty()) return;
  // A copy in the wrong direction is undefined, and kernels would read the pointer too.
  int device = 0;
  cudaPointerAttributes where{};
  check(cudaGetDevice(&device));
  check(cudaPointerGetAttributes(&where, device_memory));
  if (where.type != cudaMemoryTypeManaged &&
      (where.type != cudaMemoryTypeDevice || where.device != device)) {
    throw InputError{"the coordinates are not in the memory of the current CUDA device"};
  }
  // The default stream does not wait for a caller's non-blocking streams.
  check(cudaDeviceSynchronize());
  check(cudaMemcpy(host.data(), device_memory, host.size_bytes(), cudaMemcpyDefault));
}

}  // namespace spancover::gpu
