#pragma once

#include <vector>

#include "core/task.hpp"
#include "demands/forest.hpp"
#include "demands/instance.hpp"

namespace spancover {

/// Adds trees until the certificate has closed every demand. There is at least one. A draft
/// spanner gains the edges that they need. `acts_large` is for tests.
std::vector<Forest> cover_demands(Instance& instance, const Options& options,
                                  const Reporter& report, bool acts_large);

}  // namespace spancover
