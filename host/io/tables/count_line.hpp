#pragma once

#include "io/tables/table.hpp"

namespace spancover::io {

/// Whether the table's next row, though as wide as the others, counts them: "points columns" above
/// points, or "vertices edges" or "rows columns entries" above edges.
bool is_count_line(TextTable table);

/// Whether the next row is pandas' 0, 1, 2 above columns that otherwise hold fractions.
bool is_default_header(TextTable table);

}  // namespace spancover::io
