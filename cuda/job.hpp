// What the host asks of a back end, in plain types.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <spancover/detail/distance.hpp>
#include <vector>

namespace spancover::device {

struct Job {
  double stretch = 1.25;
  /// Scales the share of the slack that coarse sources may spend. More is faster and heavier.
  double haste = 1;
  std::int64_t scratch_bytes = 0;  ///< 0 lets the back end choose.
  std::int64_t max_edges = std::numeric_limits<std::int64_t>::max();
  std::uint64_t shuffle = 0;  ///< For tests: see Executor.
  /// Told the phase and the fraction of it that is done. May throw, to cancel.
  std::function<void(const char*, double)> report = [](const char*, double) {};
};

enum class Geometry : std::uint8_t { norm, sphere, table };

/// Rows of coordinates, of unit vectors, or of a table of distances.
struct Cloud {
  const double* rows = nullptr;
  int size = 0;
  int dimension = 0;
  Geometry geometry = Geometry::norm;
  detail::Norm norm = detail::Norm::euclidean;
  bool is_on_device = false;
};

struct Link {
  int u;
  int v;
};

struct Result {
  std::vector<Link> edges;   ///< Between distinct points, with u < v, sorted.
  std::vector<Link> copies;  ///< Chains at distance 0, each ending in a point that `edges` uses.
};

using HostDistance = std::function<double(int, int)>;

}  // namespace spancover::device

namespace spancover::cpu {
device::Result build_spanner(const device::Cloud& cloud, const device::Job& job);
device::Result build_spanner(int size, const device::HostDistance& distance,
                             const device::Job& job);
}  // namespace spancover::cpu

namespace spancover::gpu {
device::Result build_spanner(const device::Cloud& cloud, const device::Job& job);
/// Whether nvcc compiled this back end.
bool is_built();
/// Whether there is a GPU that can run this build's kernels.
bool is_usable();
void copy_to_host(const double* device_memory, std::span<double> host);
}  // namespace spancover::gpu
