#pragma once

#include "space/ruler.hpp"

namespace spancover {

/// See estimate_doubling_dimension(). All the ruler's points must be finite.
double estimate_dimension(const Ruler& ruler, int most_points = 8192);

/// The share of a sample of pairs that no third point lies near enough to serve, and that therefore
/// need an edge in any spanner of this stretch.
double estimate_forced_share(const Ruler& ruler, double stretch);

}  // namespace spancover
