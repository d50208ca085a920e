// What the host asks of a back end, in plain types.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <spancover/detail/distance.hpp>
#include <spancover/on_device.hpp>
#include <string>
#include <vector>

#include "pace.hpp"

namespace spancover::device {

inline constexpr const char* fork_obstacle =
    "CUDA does not work in a process that was forked after its parent had used it; start workers "
    "by 'spawn' or 'forkserver'";

struct Job {
  double stretch = 1.25;
  PaceRule pace = usual_pace;
  std::int64_t scratch_bytes = 0;  ///< 0 lets the back end choose.
  std::int64_t max_edges = std::numeric_limits<std::int64_t>::max();
  /// Told the phase and the fraction of it that is done. May throw, to cancel.
  std::function<void(const char*, double)> report = [](const char*, double) {};

  /// For a batch: the first row of each cloud, and then the number of rows.
  std::vector<int> cloud_starts{};

  std::uint64_t shuffle = 0;  ///< For tests: see Executor.

  /// Of all rows, that the largest cloud has.
  [[nodiscard]] double largest_share() const {
    int largest = 0;
    for (std::size_t i = 1; i < cloud_starts.size(); ++i)
      largest = std::max(largest, cloud_starts[i] - cloud_starts[i - 1]);
    return largest > 0 ? static_cast<double>(largest) / cloud_starts.back() : 1;
  }
};

enum class Geometry : std::uint8_t { norm, sphere, table };

/// Rows of coordinates, of unit vectors with their remainders, or of a table of distances.
struct InputRows {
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

  friend bool operator==(const Link&, const Link&) = default;
};

struct Result {
  std::vector<Link> edges;  ///< With u < v, sorted.
  Profile profile;
  std::int64_t peak_bytes = 0;  ///< Of the back end's own memory.
};

using HostDistance = std::function<double(int, int)>;

/// What a look for a GPU has found.
struct Card {
  std::string name;
  bool is_present = false;    ///< There is a card or a driver, though perhaps of no use.
  bool has_watchdog = false;  ///< It drives a display, so the system stops a kernel that runs long.
  std::string obstacle;       ///< Why no GPU can be used; empty if one can.
  std::string delay;          ///< Why its first use may take long; empty if it will not.
};

}  // namespace spancover::device

namespace spancover::cpu {
device::Result build_spanner(const device::InputRows& cloud, const device::Job& job);
device::Result build_spanner(int size, const device::HostDistance& distance,
                             const device::Job& job);
}  // namespace spancover::cpu

namespace spancover::gpu {
/// Throws DeviceError if the card fails or is full.
device::Result build_spanner(const device::InputRows& cloud, const device::Job& job);
DeviceSpanner build_resident(const device::InputRows& cloud, const device::Job& job);
DeviceSpanner build_resident(const DevicePoints& points, detail::Norm norm, const device::Job& job);
device::Card find_card();
void copy_to_host(const void* device_memory, std::span<std::byte> host);
}  // namespace spancover::gpu
