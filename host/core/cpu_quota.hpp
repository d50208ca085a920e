#pragma once

#include <filesystem>

namespace spancover {

/// The cores that this process's control groups pay for, rounded up; the largest int if there is no
/// limit. `root` holds `proc` and `sys`.
int cpu_quota(const std::filesystem::path& root);

}  // namespace spancover
