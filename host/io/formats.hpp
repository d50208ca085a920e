// The readers, one for each format. Each takes a file's bytes, unpacked and decoded.
#pragma once

#include <spancover/detail/huge_pages.hpp>
#include <spancover/io.hpp>

#include "io/text.hpp"

namespace spancover::io {

struct Source {
  std::string_view bytes;
  std::string extension;
  const ReadOptions& options;
};

Dataset read_ply(const Source& source);
Dataset read_pcd(const Source& source);
Dataset read_las(const Source& source);
Dataset read_kitti(const Source& source);
Dataset read_npy(const Source& source);
Dataset read_obj(const Source& source);
Dataset read_off(const Source& source);
Dataset read_tsplib(const Source& source);
Dataset read_dimacs(const Source& source);
Dataset read_matrix_market(const Source& source);
Dataset read_point_table(const Source& source);
Dataset read_edge_table(const Source& source);
/// Points or edges, as the table's names and numbers tell.
Dataset read_any_table(const Source& source);

/// Edges as pairs of numbers in a row, for the formats that can hold points as well.
std::vector<double> read_ply_edges(std::string_view bytes);
std::vector<double> read_obj_edges(std::string_view bytes);

/// Pairs of ids from a table. With `may_have_weights`, a third column is surely not an end.
VertexPairs parse_pairs(std::string_view text, const Input& input, const ReadOptions& options,
                        bool may_have_weights);

/// The name of the format that the content shows, or else the extension. Decodes text in place.
std::string detect_format(std::string& bytes, std::string_view extension);

bool is_cover_file(std::string_view bytes);

/// The positions that --columns picks among `names`; `usual` if it is not given.
std::vector<int> pick_columns(const ReadOptions& options, const std::vector<std::string>& names,
                              std::vector<int> usual);

/// The same where the usual ones are those named x, y and, if there is one, z.
std::vector<int> pick_axes(const ReadOptions& options, const std::vector<std::string>& names);

/// The names at these positions.
std::vector<std::string> names_at(const std::vector<std::string>& names,
                                  const std::vector<int>& positions);

/// "0", "1", and so on.
std::vector<std::string> numbered_names(int count);

/// Rows with these columns, in the metric that the options give or else `usual`.
Dataset make_points(std::vector<double> rows, std::vector<std::string> columns,
                    const ReadOptions& options, Metric usual = Metric::euclidean,
                    VertexIds ids = {});

/// The same after --columns has chosen among them.
Dataset select_points(std::vector<double> rows, const std::vector<std::string>& names,
                      const ReadOptions& options, Metric usual = Metric::euclidean,
                      VertexIds ids = {});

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

}  // namespace spancover::io
