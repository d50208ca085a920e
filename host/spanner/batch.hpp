#pragma once

#include <span>
#include <spancover/graph.hpp>

namespace spancover {

/// From each row's cloud to the first row of each cloud, and then the number of rows. Throws
/// InputError unless there is a cloud for each row, in rising order.
std::vector<Vertex> cloud_starts(std::span<const std::int64_t> batch, Vertex rows);

}  // namespace spancover
