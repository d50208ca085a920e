#pragma once

#include <filesystem>
#include <spancover/points.hpp>

namespace spancover::io {

bool is_cover_file(std::string_view bytes);

/// A vertex's id or name as one field of a row. A name is quoted where it must be, and stays text.
std::string as_field(const VertexIds& ids, Vertex vertex, char delimiter);

/// These throw InputError now for what the writers would refuse later. The first five need only the
/// name, so they come before any input is read. They return its extension.
std::string require_edge_name(const std::filesystem::path& path, double weight_scale = 0);
std::string require_point_name(const std::filesystem::path& path);
std::string require_cell_name(const std::filesystem::path& path);
std::string require_table_format(const std::filesystem::path& path);
void require_polyline_name(const std::filesystem::path& path);
void require_edge_format(const std::filesystem::path& path, const Points* points);
void require_tree_format(const std::filesystem::path& path, const Points* points, bool is_one_tree);

}  // namespace spancover::io
