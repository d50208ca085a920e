// The readers of tables of text.
#pragma once

#include "io/dataset/dataset.hpp"
#include "io/tables/table.hpp"

namespace spancover::io {

Dataset read_point_table(const Source& source);
Dataset read_edge_table(const Source& source);
/// Points or edges, as the table's names and numbers tell.
Dataset read_any_table(const Source& source);

/// The steps of read_point_table(). `may_be_edges` is for doubt_points().
NumberTable open_points(const Source& source);
Dataset read_points_in(NumberTable table, const Source& source, bool may_be_edges);

/// Pairs of ids from a table. With `may_have_weights`, a third column is surely not an end.
VertexPairs parse_pairs(std::string_view text, const Input& input, const ReadOptions& options,
                        bool may_have_weights);

}  // namespace spancover::io
