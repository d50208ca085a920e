#pragma once

#include <filesystem>
#include <spancover/points.hpp>

namespace spancover::io {

/// These throw InputError now for what the writers would refuse later.
void require_edge_format(const std::filesystem::path& path, const Points* points);
void require_tree_format(const std::filesystem::path& path, const Points* points, bool is_one_tree);

}  // namespace spancover::io
