#pragma once

namespace spancover {

/// CMake and the Python package read the version from here.
inline constexpr const char* version = "0.1.0";

}  // namespace spancover
