// Which back end builds a spanner, and what happens when the GPU fails.
#pragma once

#include "cuda/device/job.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// Looked for once. A child of fork() cannot use the card that its parent has found.
const device::Card& card();

/// Throws DeviceError, with the reason, unless a GPU can be used.
void require_cuda();
/// The same for edges that are to stay there, which no CPU can stand in for.
void require_resident();

/// Before the GPU's first job in a process, warns if that will be slow to start.
void announce_delay(const WarningCallback& callback);

/// On the back end that is named, which must not be `automatic`. `rows_on_device` may be null.
device::Result run_on(Backend backend, const Ruler& ruler, const device::Job& job,
                      const double* rows_on_device = nullptr);

struct BackendResult : device::Result {
  Backend backend;
};

/// On the back end that the options ask for. `automatic` takes the GPU only where it should win and
/// has passed a small trial, and goes back to the CPU with a warning if the GPU fails.
BackendResult run_backend(const Ruler& ruler, const device::Job& job, const Options& options,
                          const double* rows_on_device);

}  // namespace spancover
