#pragma once

#include "core/task.hpp"
#include "proof/covers.hpp"

namespace spancover {

/// The paper's path-preserving trees, until the audit finds every demand served.
CompleteCover hierarchy_trees(const Instance& instance, const Options& options,
                              const Reporter& report);

}  // namespace spancover
