#include "core/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>

namespace spancover {
namespace {

constexpr double no_quota = std::numeric_limits<int>::max();

/// Version 2 has both numbers in one file, and "max" for no limit. Version 1 has two files, and -1.
double quota_of_group(const std::filesystem::path& group) {
  double time = 0;
  double period = 0;
  if (!(std::ifstream{group / "cpu.max"} >> time >> period)) {
    std::ifstream{group / "cpu.cfs_quota_us"} >> time;
    std::ifstream{group / "cpu.cfs_period_us"} >> period;
  }
  return time > 0 && period > 0 ? time / period : no_quota;
}

}  // namespace

int cpu_quota(const std::filesystem::path& root) {
  double cores = no_quota;
  std::ifstream groups{root / "proc/self/cgroup"};
  // A line is "number:controllers:path". Version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    const bool has_cpu = (',' + controllers + ',').find(",cpu,") != std::string::npos;
    if (!has_cpu && !controllers.empty()) continue;
    // A group's parents limit it too, and a container sees its own group at the top.
    std::filesystem::path group = root / "sys/fs/cgroup" / (has_cpu ? "cpu" : "");
    cores = std::min(cores, quota_of_group(group));
    for (const auto& name : std::filesystem::path{path}.relative_path())
      cores = std::min(cores, quota_of_group(group /= name));
  }
  return static_cast<int>(std::ceil(cores));
}

}  // namespace spancover
