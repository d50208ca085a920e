// What all readers share once they have the numbers.
#pragma once

#include <spancover/detail/huge_pages.hpp>
#include <spancover/io.hpp>

#include "io/text/text.hpp"
#include "space/axes.hpp"

namespace spancover::io {

/// A file's bytes, unpacked and decoded.
struct Source {
  std::string_view bytes;
  std::string extension;
  std::string name;  ///< Of the file, in lower case.
  const ReadOptions& options;
};

/// The column with this name or position. An error names the option that asked for it.
int pick_column(const std::string& wanted, const std::vector<std::string>& names,
                std::string_view option);

/// The positions that `columns` picks among `names`; `usual` if it is not given.
std::vector<int> pick_columns(const ReadOptions& options, const std::vector<std::string>& names,
                              std::vector<int> usual);

/// The same where the usual ones are those named x, y and, if there is one, z.
std::vector<int> pick_axes(const ReadOptions& options, const std::vector<std::string>& names);

/// The names at these positions.
std::vector<std::string> names_at(const std::vector<std::string>& names,
                                  const std::vector<int>& positions);

/// "0", "1", and so on.
std::vector<std::string> numbered_names(int count);

/// Whether a value that a user names could be in a file as this one, after its rounding.
bool is_stored_as(double named, double stored);

/// Rows with these columns, in the metric that the options give or else `usual`. Those that are
/// left out, here or as `no_data`, become NaN.
Dataset make_points(std::vector<double> rows, std::vector<std::string> columns,
                    const ReadOptions& options, Metric usual = Metric::euclidean,
                    VertexIds ids = {}, const std::vector<bool>& is_left_out = {});

/// The last step, for all tiles together. Gives a surface its options. Throws InputError if filters
/// have left no row, or the input has none for them.
void finish_dataset(Dataset& dataset, const ReadOptions& options);

/// Makes rows of the columns.
void transpose(std::vector<double>& rows, int& width);

/// An edge as a file gives it.
struct NamedArc {
  std::int64_t u;
  std::int64_t v;
  double weight;
};

/// A graph on the ids from `first` to before first + count, which hold all the arcs' ends.
Dataset make_graph(const std::vector<NamedArc>& arcs, std::int64_t first, std::int64_t count,
                   const ReadOptions& options);
/// A graph on the ids that occur.
Dataset make_graph(const std::vector<NamedArc>& arcs, const ReadOptions& options);
/// A graph on vertices with names, whose positions are the arcs' ends.
Dataset make_graph(const std::vector<NamedArc>& arcs, VertexIds names, const ReadOptions& options);

/// read_points(), with the names of the columns.
Dataset read_point_dataset(const std::filesystem::path& path, const ReadOptions& options);

/// Fails at `lines` unless these are two ends and perhaps a weight.
void require_edge_columns(const std::vector<int>& columns, const Lines& lines);

}  // namespace spancover::io
