// The readers of tables of text.
#pragma once

#include "io/dataset/columns.hpp"
#include "io/tables/table.hpp"

namespace spancover::io {

Dataset read_point_table(const Source& source);
Dataset read_edge_table(const Source& source);
/// Points or edges, as the table's names and numbers tell.
Dataset read_any_table(const Source& source);

/// The steps of read_point_table(). `may_be_edges` is for doubt_points().
TextTable open_points(const Source& source);
Dataset read_points_in(const TextTable& table, const Source& source, bool may_be_edges);

bool is_scan_file(const Source& source);

/// The steps of read_edge_table(). The columns are the two ends, and the weight if there is one.
std::vector<int> edge_columns(const TextTable& table, const Source& source);
Dataset read_edges_in(TextTable table, const std::vector<int>& columns, const ReadOptions& options);

/// A graph, unless the options ask for its points. `columns` are id, x, y, z and parent.
Dataset read_skeleton_in(TextTable table, const std::array<int, 5>& columns,
                         const ReadOptions& options);
Dataset read_swc(const Source& source);

}  // namespace spancover::io
