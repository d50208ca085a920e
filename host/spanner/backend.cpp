#include "spanner/backend.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <spancover/detail/scheduler.hpp>
#include <spancover/generate.hpp>

#include "core/task.hpp"

namespace spancover {
namespace {

/// A GPU wins where the work over the critical path is above ten times the number of cores, since a
/// warp is about ten times slower than a core. On scans that ratio is about 1 for every 3,000
/// points. docs/architecture.md has the figures.
bool should_gpu_win(Vertex points) {
  constexpr std::int64_t points_per_core = 30'000;
  const char* chosen = std::getenv("SPANCOVER_GPU_FROM");
  return points >= (chosen != nullptr ? std::strtoll(chosen, nullptr, 10)
                                      : points_per_core * parallel::thread_count());
}

/// Throws DeviceError unless the GPU may run for as long as it needs.
void require_no_watchdog() {
  if (card().has_watchdog) {
    throw DeviceError{
        "the GPU drives a display, whose watchdog may stop a long kernel; `backend=cuda` takes "
        "that risk"};
  }
}

/// Throws DeviceError unless the GPU gives the CPU's edges for a small input. One pass will do for
/// a process.
void require_agreement() {
  static std::atomic<bool> has_passed{false};
  if (has_passed) return;
  const Ruler ruler{generate_points("clusters", 200), {}};
  const device::Job job{.stretch = 1.5, .pace = device::hastiest_pace};
  if (run_on(Backend::cuda, ruler, job).edges != run_on(Backend::cpu, ruler, job).edges) {
    throw DeviceError{"the GPU and the CPU disagree on a small trial; run 'spancover selftest'"};
  }
  has_passed = true;
}

}  // namespace

const device::Card& card() {
  // A child must not wait for a look that another thread of its parent had begun.
  static std::atomic<pid_t> looker{0};
  static std::atomic<const device::Card*> known{nullptr};
  pid_t first = 0;
  if (looker.compare_exchange_strong(first, getpid()) || first == getpid()) {
    static const device::Card found = gpu::find_card();
    return *(known = &found);
  }
  if (const device::Card* parents = known; parents != nullptr && !parents->obstacle.empty())
    return *parents;
  static const device::Card lost{
      .name = {}, .is_present = true, .obstacle = device::fork_obstacle, .delay = {}};
  return lost;
}

bool cuda_is_usable() { return card().obstacle.empty(); }

void require_cuda() {
  if (cuda_is_usable()) return;
  throw DeviceError{fmt::format("no usable CUDA device: {}; use `backend=cpu`", card().obstacle)};
}

void require_resident() {
  if (cuda_is_usable()) return;
  throw DeviceError{"no usable CUDA device, which `on_device` needs: " + card().obstacle};
}

void announce_delay(const WarningCallback& callback) {
  static std::atomic<bool> is_first{true};
  if (is_first.exchange(false) && !card().delay.empty()) warn(callback, card().delay);
}

device::Result run_on(Backend backend, const Ruler& ruler, const device::Job& job,
                      const double* rows_on_device) {
  if (ruler.kind() == Ruler::Kind::custom) return cpu::build_spanner(ruler.size(), ruler, job);
  device::InputRows cloud{ruler.row(0), ruler.size(), ruler.width()};
  cloud.norm = ruler.norm();
  if (ruler.kind() == Ruler::Kind::sphere) cloud.geometry = device::Geometry::sphere;
  if (ruler.kind() == Ruler::Kind::table) cloud.geometry = device::Geometry::table;
  if (backend == Backend::cpu) return cpu::build_spanner(cloud, job);
  if (rows_on_device != nullptr && ruler.kind() == Ruler::Kind::norm) {
    cloud.rows = rows_on_device;
    cloud.is_on_device = true;
  }
  return gpu::build_spanner(cloud, job);
}

BackendResult run_backend(const Ruler& ruler, const device::Job& job, const Options& options,
                          const double* rows_on_device) {
  const bool is_forced = options.backend == Backend::cuda;
  const bool is_wanted =
      is_forced || (options.backend == Backend::automatic && should_gpu_win(ruler.size()));
  if (is_wanted && ruler.kind() != Ruler::Kind::custom) {
    try {
      if (cuda_is_usable()) {
        if (!is_forced) require_no_watchdog();
        announce_delay(options.warn);
        if (!is_forced) require_agreement();
        return {run_on(Backend::cuda, ruler, job, rows_on_device), Backend::cuda};
      }
      if (card().is_present) throw DeviceError{"the GPU cannot be used: " + card().obstacle};
    } catch (const DeviceError& error) {
      if (is_forced)
        throw DeviceError{fmt::format("{}; `backend=cpu` does without it", error.what())};
      warn(options.warn, fmt::format("{}; going on with the CPU", error.what()));
    }
  }
  return {run_on(Backend::cpu, ruler, job), Backend::cpu};
}

}  // namespace spancover
