// The pipeline, compiled for CUDA.
#include <thrust/system_error.h>

#include "architectures.hpp"
#include "resident_points.hpp"

namespace spancover::gpu {
namespace {

__global__ void probe_kernel() {}

std::string version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

/// Machine code serves the later cards of its generation, and PTX any later card. Both lists come
/// from cmake/Cards.cmake.
bool must_compile_for(int architecture) {
  constexpr std::array machine_code{SPANCOVER_MACHINE_CODE 0};
  constexpr std::array ptx{SPANCOVER_PTX 0};
  const auto is_earlier = [&](int code) { return code != 0 && code <= architecture; };
  const auto fits = [&](int code) { return is_earlier(code) && code / 10 == architecture / 10; };
  return std::ranges::any_of(ptx, is_earlier) && std::ranges::none_of(machine_code, fits);
}

/// Fills in what it learns on the way, and returns the obstacle if there is one.
std::string examine(device::Card& card) {
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0)
    return "there is no NVIDIA driver";
  int count = 0;
  const cudaError_t counted = cudaGetDeviceCount(&count);
  if (counted == cudaErrorNoDevice) return "the NVIDIA driver shows no GPU";
  // The toolkit's stand-in for the driver is no sign of a card.
  card.is_present = counted != cudaErrorStubLibrary;
  if (counted == cudaErrorInsufficientDriver) {
    return "the NVIDIA driver serves CUDA " + version_text(driver) + ", and this build needs " +
           version_text(CUDART_VERSION) + "; update the driver" +
           (CUDART_VERSION / 1000 == 13 ? " to 580 or later" : "");
  }
  if (counted == cudaErrorInitializationError)
    return std::string{"CUDA cannot start, perhaps because "} + device::fork_obstacle;
  int device = 0;
  cudaDeviceProp properties{};
  for (const cudaError_t status :
       {counted, cudaGetDevice(&device), cudaGetDeviceProperties(&properties, device)}) {
    if (status != cudaSuccess)
      return std::string{"CUDA cannot start: "} + cudaGetErrorString(status);
  }
  card.name = properties.name;
  int has_watchdog = 0;
  cudaDeviceGetAttribute(&has_watchdog, cudaDevAttrKernelExecTimeout, device);
  card.has_watchdog = has_watchdog != 0;
  const int architecture = 10 * properties.major + properties.minor;
  const std::string option = "-DCMAKE_CUDA_ARCHITECTURES=" + std::to_string(architecture);
  if (must_compile_for(architecture)) {
    card.delay = "this build has no machine code for " + card.name +
                 ", so the driver compiles the kernels, which takes about a minute unless it has "
                 "kept them from an earlier run; building with " +
                 option + " spares that";
    return {};  // The probe would start that minute before anyone is told.
  }
  cudaFuncAttributes attributes{};
  const cudaError_t loaded = cudaFuncGetAttributes(&attributes, probe_kernel);
  if (loaded == cudaSuccess) return {};
  const std::string cause =
      card.name + " cannot run this build's kernels: " + cudaGetErrorString(loaded);
  if (loaded == cudaErrorMemoryAllocation || loaded == cudaErrorDevicesUnavailable) return cause;
  // CUDA 13 compiles for no card before Turing.
  return cause + "; build with " + (architecture < 75 ? "CUDA 12 and " : "") + option;
}

/// Kernels would crash on any other pointer, and a copy in the wrong direction is undefined.
void await_device_memory(const void* memory) {
  int device = 0;
  cudaPointerAttributes where{};
  check(cudaGetDevice(&device));
  check(cudaPointerGetAttributes(&where, memory));
  if (where.type != cudaMemoryTypeManaged &&
      (where.type != cudaMemoryTypeDevice || where.device != device)) {
    throw InputError{"the coordinates are not in the memory of the current CUDA device"};
  }
  // The default stream does not wait for a caller's non-blocking streams.
  check(cudaDeviceSynchronize());
}

template <class F>
auto with_executor(F work) {
  try {
    return work(Executor{});
  } catch (const thrust::system_error& error) {
    throw DeviceError{std::string{"the GPU failed: "} + error.what()};
  }
}

}  // namespace

device::Card find_card() {
  device::Card card;
  card.obstacle = examine(card);
  cudaGetLastError();
  return card;
}

device::Result build_spanner(const device::InputRows& cloud, const device::Job& job) {
  return with_executor([&](const Executor& executor) {
    const Buffer<double> rows = rows_of(cloud);
    const TableDistance table{rows.view(), cloud.size};
    return bring_to_host(executor, cloud.geometry == device::Geometry::table
                                       ? run_pipeline_on_functor(executor, cloud.size, table, job)
                                       : run_pipeline_on_coordinates(executor, rows, cloud, job));
  });
}

DeviceSpanner build_resident(const device::InputRows& cloud, const device::Job& job) {
  return with_executor([&](const Executor& executor) {
    return build_resident(executor, rows_of(cloud), cloud, job);
  });
}

DeviceSpanner build_resident(const DevicePoints& points, detail::Norm norm,
                             const device::Job& job) {
  const bool has_floats = points.floats != nullptr;
  if (points.size > 0)
    has_floats ? await_device_memory(points.floats) : await_device_memory(points.coordinates);
  return with_executor([&](const Executor& executor) {
    const Buffer<double> rows = has_floats ? widen(executor, points.floats, points)
                                           : widen(executor, points.coordinates, points);
    return build_resident(executor, rows,
                          {.size = points.size, .dimension = points.dimension, .norm = norm}, job);
  });
}

void copy_to_host(const void* device_memory, std::span<std::byte> host) {
  if (host.empty()) return;
  await_device_memory(device_memory);
  check(cudaMemcpy(host.data(), device_memory, host.size(), cudaMemcpyDefault));
}

}  // namespace spancover::gpu
