#pragma once

#include <array>

namespace spancover {

/// The unit vector of a place, followed by what rounding took from each coordinate. Together they
/// are right to about 1e-30, so places a last digit apart still have their true distance.
std::array<double, 6> unit_vector(double latitude, double longitude);

}  // namespace spancover
