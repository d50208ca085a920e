// Every source of points gives named columns, and this is the one way from those to points.
#pragma once

#include "io/dataset/dataset.hpp"
#include "io/dataset/names.hpp"

namespace spancover::io {

struct Columns {
  Names names;
  /// Some of them, row by row. For a format that cannot go back, it is called only once.
  std::function<std::vector<double>(const std::vector<int>&)> numbers;
  std::vector<int> numeric = numbers_below(count_of(names));
  std::function<Names(int)> texts{};  ///< Of one column, for a source that has text.
  bool is_text = false;      ///< Its numbers are text too, so a stray word among them is no fault.
  bool may_withhold = true;  ///< False spares the look at a column `withheld`.
};

/// For numbers that have been read already.
Columns columns_of(std::vector<double> rows, Names names);

/// Those that `columns` picks or else the names show; nothing if neither does. Refuses an edge
/// list.
std::optional<Axes> choose_axes(const Columns& source, const ReadOptions& options);

/// The numeric columns, less those whose names are those of ids.
std::vector<int> without_ids(const Columns& source);

/// The points, less the rows that `where` or a flag for withheld points leaves out.
Dataset points_at(const Columns& source, const Axes& axes, const ReadOptions& options,
                  VertexIds ids = {});

/// For a format that calls its coordinates x, y and z.
Dataset read_scan(const Columns& source, const ReadOptions& options);

/// For an array of records, or a frame: columns with names of any kind.
Dataset read_records(const Columns& source, const ReadOptions& options);

/// All the columns, unless `columns` chooses among them.
Dataset select_points(std::vector<double> rows, const Names& names, const ReadOptions& options,
                      Metric usual = Metric::euclidean, VertexIds ids = {});

}  // namespace spancover::io
