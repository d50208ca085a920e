// Spanners that stay in a GPU's memory.
#pragma once

#include <memory>
#include <span>
#include <spancover/spanner.hpp>

namespace spancover {

/// The arrays are complete, so any stream may read them at once. Cheap to copy; the last copy frees
/// them, after it has waited for the device.
struct DeviceSpanner {
  Vertex vertex_count = 0;
  std::int64_t edge_count = 0;
  /// Two rows of 2 * edge_count columns: each edge from u to v, sorted and with u < v, and then
  /// each from v to u. Null if there is no edge.
  const std::int64_t* edge_index = nullptr;
  const double* edge_weight = nullptr;  ///< One for each column.
  double stretch = 1;
  Backend backend = Backend::cuda;  ///< Whose memory the arrays lie in.
  Profile profile{};
  std::int64_t peak_device_bytes = 0;
  std::shared_ptr<const void> owner{};
};

/// Waits for the device, and builds there. Neither the points nor the edges cross to the host. The
/// metric must be Euclidean, Manhattan or Chebyshev. `batch` is empty, or as build_batch_spanner()
/// takes it, in the host's memory. Throws DeviceError without a usable GPU.
DeviceSpanner build_spanner_on_device(const DevicePoints& points, const Options& options = {},
                                      std::span<const std::int64_t> batch = {});

/// The same for points that must be sent to the device first.
DeviceSpanner build_spanner_on_device(const Points& points, const Options& options = {},
                                      std::span<const std::int64_t> batch = {});

Spanner to_host(const DeviceSpanner& spanner);

}  // namespace spancover
