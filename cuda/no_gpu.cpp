// Takes the place of gpu.cu in a build without nvcc.
#include <filesystem>
#include <spancover/error.hpp>

#include "device/job.hpp"

namespace spancover::gpu {

device::Card find_card() {
  std::error_code ignored;
  return {.name = {},
          .is_present = std::filesystem::exists("/proc/driver/nvidia", ignored),
          .obstacle = "this build has no CUDA back end, since nvcc was not found or not wanted",
          .delay = {}};
}

device::Result build_spanner(const device::InputRows& /*cloud*/, const device::Job& /*job*/) {
  throw DeviceError{find_card().obstacle};
}

DeviceSpanner build_resident(const device::InputRows& /*cloud*/, const device::Job& /*job*/) {
  throw DeviceError{find_card().obstacle};
}

DeviceSpanner build_resident(const DevicePoints& /*points*/, detail::Norm /*norm*/,
                             const device::Job& /*job*/) {
  throw DeviceError{find_card().obstacle};
}

void copy_to_host(const void* /*device_memory*/, std::span<std::byte> /*host*/) {
  throw DeviceError{find_card().obstacle};
}

}  // namespace spancover::gpu
