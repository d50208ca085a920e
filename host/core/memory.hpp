#pragma once

#include <string_view>

namespace spancover {

/// Throws ResourceError if the job's `least_bytes` are more than this process may have: the
/// machine's memory and swap, or a lower limit of its container or its own.
void require_memory(double least_bytes, std::string_view job, std::string_view remedy);

/// Returns to the system what has been freed in small pieces, which large arrays cannot reuse.
void release_free_memory();

}  // namespace spancover
