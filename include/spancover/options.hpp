#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace spancover {

enum class Backend : std::uint8_t { automatic, cuda, cpu };

/// "auto", "cuda" or "cpu".
std::string_view to_string(Backend backend);
Backend parse_backend(std::string_view name);

/// Whether this build has the CUDA back end and a GPU that can run it.
bool cuda_is_usable();

enum class Method : std::uint8_t {
  automatic,  ///< Shortest-path trees around hubs: the fewest trees.
  hierarchy,  ///< The paper's path-preserving trees.
};

/// "auto" or "hierarchy".
Method parse_method(std::string_view name);

enum class Effort : std::uint8_t {
  normal,
  high,  ///< More time, for a lighter spanner or fewer trees.
  low,   ///< The pace of the largest inputs at any size: less time, for more weight or trees.
};

/// "low", "normal" or "high".
Effort parse_effort(std::string_view name);

/// What building a spanner asks of a GPU, estimated on either back end. The last three figures are
/// in warp instructions.
struct Profile {
  std::int64_t launches = 0;
  std::int64_t waits = 0;  ///< Of the host for the device.
  std::int64_t work = 0;
  std::int64_t critical_path = 0;  ///< The sum, over all launches, of the busiest warp.
  std::int64_t longest_task = 0;
};

struct Progress {
  std::string_view phase;
  double fraction = 0;  ///< Of this phase; a rough guide.
  int trees = 0;        ///< How many a cover has so far.
};

/// Called on the thread that started the work. Returning false throws Cancelled.
using ProgressCallback = std::function<bool(const Progress&)>;
using WarningCallback = std::function<void(std::string_view)>;

/// The same input, stretch, method and seed give the same result for any thread count or memory.
struct Options {
  double stretch = 1.25;  ///< Above 1. The promise for every pair, against the input's distances.
  Method method = Method::automatic;
  Backend backend = Backend::automatic;
  int threads = 0;  ///< 0 takes all cores.
  std::uint64_t seed = 0;

  /// Bytes of scratch for the spanner's searches; 0 is half the free GPU memory, or 4 GiB on a CPU.
  /// One search always gets what it needs.
  std::int64_t memory = 0;

  /// Passing a limit throws ResourceError. 0 edges means 128 for each vertex, and at least 5
  /// million.
  std::int64_t max_edges = 0;
  int max_trees = 4096;
  std::int64_t max_demands = 1'000'000'000;  ///< Open at once. Each takes 16 bytes.

  ProgressCallback progress{};
  WarningCallback warn{};

  Effort effort = Effort::normal;
};

/// The limit on edges that holds for this many vertices.
std::int64_t edge_limit(const Options& options, std::int64_t vertex_count);

}  // namespace spancover
