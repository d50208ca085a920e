// The readers of point clouds and meshes. Each takes a file's bytes, unpacked and decoded.
#pragma once

#include "io/dataset/columns.hpp"

namespace spancover::io {

Dataset read_ply(const Source& source);
Dataset read_pcd(const Source& source);
bool is_laz(std::string_view bytes);
Dataset read_las(const Source& source);
Dataset read_floats(const Source& source);
Dataset read_npy(const Source& source);
Dataset read_obj(const Source& source);
Dataset read_off(const Source& source);
Dataset read_stl(const Source& source);
Dataset read_vtk(const Source& source);
Dataset read_freesurfer(const Source& source);
Dataset read_gifti(const Source& source);
Dataset read_ptx(const Source& source);
Dataset read_node(const Source& source);
Dataset read_tsplib(const Source& source);

bool is_binary_stl(std::string_view bytes);
bool is_freesurfer(std::string_view bytes);
bool is_ptx(std::string_view text);
bool is_node(std::string_view text);

/// Edges as pairs of numbers in a row, for the formats that can hold points as well.
std::vector<double> read_ply_edges(std::string_view bytes);
std::vector<double> read_obj_edges(std::string_view bytes);

}  // namespace spancover::io
