#pragma once

#include <spancover/options.hpp>
#include <string>
#include <vector>

namespace spancover {

/// One generated input, built on both back ends.
struct SelfTestCase {
  std::string input;
  int points = 0;
  bool agrees = false;
  double cpu_seconds = 0;
  double gpu_seconds = 0;
  std::int64_t peak_device_bytes = 0;
};

struct SelfTest {
  std::string card;
  bool agrees = true;  ///< In every case.
  std::vector<SelfTestCase> cases{};
};

/// Builds spanners on the GPU and on the CPU, and compares their edges. `quick` keeps to a few
/// hundred points; otherwise they go up to a million. Throws DeviceError without a usable GPU.
SelfTest self_test(bool quick = false, const ProgressCallback& progress = {});

/// The same, with warnings, and a call of `finished` as each case ends.
SelfTest self_test(bool quick, const ProgressCallback& progress, const WarningCallback& warn,
                   const std::function<void(const SelfTestCase&)>& finished = {});

}  // namespace spancover
