// What numbers without telling names could be, other than what they were read as. A guess that had
// a rival is announced, with the option that settles it.
#pragma once

#include <array>
#include <spancover/io.hpp>

namespace spancover::io {

/// How much rows of two whole numbers look like the ends of edges.
struct EdgeSigns {
  bool ends_recur = false;  ///< There is no loop, and at most one id more than there are rows.
  /// The two columns share their ids, loops are rare, and the rows fill no grid.
  bool is_likely = false;
};

EdgeSigns edge_signs(const std::vector<std::array<std::int64_t, 2>>& ends);

/// Warns, at most once, if points whose columns nothing chose could well be something else.
/// `may_be_edges` is false if the file's name or the caller has said that these are points.
void doubt_points(const Dataset& dataset, const ReadOptions& options, bool may_be_edges);

/// Warns of what scanners leave in their points: marks for a missing value, and mixed units.
void doubt_scan(const Dataset& dataset, const ReadOptions& options);

}  // namespace spancover::io
