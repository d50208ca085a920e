#pragma once

#include <spancover/tree_cover.hpp>

namespace spancover {

/// Throws ResourceError if a cover would not fit the memory. The estimate is fitted to the peaks
/// in docs/performance.md.
void require_memory_for_cover(const Input& input, double stretch);

}  // namespace spancover
