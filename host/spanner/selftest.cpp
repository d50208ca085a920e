#include <chrono>
#include <spancover/generate.hpp>
#include <spancover/selftest.hpp>

#include "core/task.hpp"
#include "spanner/backend.hpp"

namespace spancover {
namespace {

struct Trial {
  std::string_view name;
  std::string_view kind;
  int dimension;
  Metric metric;
  Vertex quick_size;  ///< 0 leaves it out of a quick test.
  Vertex size;
};

// The first also pays for starting the card.
constexpr std::array<Trial, 7> trials{{
    {"warm-up", "uniform", 2, Metric::euclidean, 300, 300},
    {"clusters, Manhattan", "clusters", 2, Metric::manhattan, 200, 50'000},
    {"sphere", "sphere", 3, Metric::euclidean, 200, 100'000},
    {"great-circle", "uniform", 2, Metric::great_circle, 0, 100'000},
    {"uniform, 3D", "uniform", 3, Metric::euclidean, 0, 100'000},
    {"uniform, 2D", "uniform", 2, Metric::euclidean, 0, 1'000'000},
    {"sphere", "sphere", 3, Metric::euclidean, 0, 1'000'000},
}};

SelfTestCase run_trial(const Trial& trial, Vertex size, const device::Job& job) {
  const Points plain = generate_points(trial.kind, size, {.dimension = trial.dimension});
  const Ruler ruler{Points::view(plain.coordinates(), trial.dimension, trial.metric), {}};
  const auto timed = [&](Backend backend, double& seconds) {
    const auto start = std::chrono::steady_clock::now();
    device::Result result = run_on(backend, ruler, job);
    seconds = std::chrono::duration<double>{std::chrono::steady_clock::now() - start}.count();
    return result;
  };
  SelfTestCase outcome{std::string{trial.name}, size};
  const device::Result on_gpu = timed(Backend::cuda, outcome.gpu_seconds);
  const device::Result on_cpu = timed(Backend::cpu, outcome.cpu_seconds);
  outcome.agrees = on_gpu.edges == on_cpu.edges;
  outcome.peak_device_bytes = on_gpu.peak_bytes;
  return outcome;
}

}  // namespace

SelfTest self_test(bool quick, const ProgressCallback& progress) {
  return self_test(quick, progress, {});
}

SelfTest self_test(bool quick, const ProgressCallback& progress, const WarningCallback& warn,
                   const std::function<void(const SelfTestCase&)>& finished) {
  if (!cuda_is_usable()) throw DeviceError{"no usable CUDA device: " + card().obstacle};
  announce_delay(warn);
  const Reporter report{progress};
  SelfTest result{card().name};
  for (const Trial& trial : trials) {
    if (quick && trial.quick_size == 0) continue;
    device::Job job{.pace = quick ? device::hastiest_pace : device::usual_pace};
    job.report = [&](const char* /*phase*/, double done) { report(trial.name, done); };
    result.cases.push_back(run_trial(trial, quick ? trial.quick_size : trial.size, job));
    result.agrees = result.agrees && result.cases.back().agrees;
    if (finished) finished(result.cases.back());
  }
  return result;
}

}  // namespace spancover
