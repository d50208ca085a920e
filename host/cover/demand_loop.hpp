#pragma once

#include <vector>

#include "core/task.hpp"
#include "cover/instance.hpp"

namespace spancover {

/// Places in the instance's edge list.
using Forest = std::vector<int>;

/// Adds trees until the certificate has closed every demand. There is at least one.
std::vector<Forest> cover_demands(const Instance& instance, const Options& options,
                                  const Reporter& report);

}  // namespace spancover
