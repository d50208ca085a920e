#pragma once

#include <vector>

#include "space/ruler.hpp"

namespace spancover {

/// The path through the points in order, if they lie so nearly on a line that it keeps the stretch
/// for every pair. It is then the lightest spanner there is. Otherwise nothing.
std::vector<Edge> path_along_line(const Ruler& ruler, double stretch);

}  // namespace spancover
