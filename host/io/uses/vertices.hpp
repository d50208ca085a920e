// Vertices as people hold them: by their ids or names, and by places near them.
#pragma once

#include "io/dataset/dataset.hpp"
#include "io/tables/table.hpp"

namespace spancover::io {

/// The vertex with this name or id, or no_vertex.
Vertex vertex_named(const VertexIds& ids, Vertex count, std::string_view text);

/// A file's text, unpacked and decoded.
std::string read_text(const std::filesystem::path& path);

/// The same options, with the file's name before each warning.
ReadOptions warning_of(const std::filesystem::path& path, ReadOptions options);

/// Finds the vertices that the fields of a table name.
class VertexFinder {
 public:
  VertexFinder(VertexIds ids, Vertex count) : ids_{std::move(ids)}, count_{count} {}

  [[nodiscard]] Vertex find(std::string_view field) const;
  /// Fails at the table's row if there is none.
  [[nodiscard]] Vertex in(const TextTable& table, int column) const;

  /// For a table of such fields, which this must outlive.
  [[nodiscard]] RowKind rows() const;

  /// The columns that could hold the vertices, the likeliest first.
  [[nodiscard]] std::vector<int> columns_in(const TextTable& table) const;

  /// Warns if the column's name speaks of ids, where the vertices have only positions.
  void doubt_ids(const TextTable& table, int column, const ReadOptions& options) const;

 private:
  VertexIds ids_;
  Vertex count_;
};

/// The rows of these columns, one place after another. Each coordinate must be there.
Points read_places(TextTable table, const std::vector<int>& columns, int dimension, bool on_earth);

/// These take a file's text. With `may_have_weights`, a third column is surely not an end.
VertexPairs parse_pairs(std::string_view text, const Input& input, const ReadOptions& options,
                        bool may_have_weights);
VertexPairs parse_place_pairs(std::string_view text, const Points& points,
                              const ReadOptions& options);
std::vector<Vertex> parse_list(std::string_view text, const Input& input,
                               const ReadOptions& options);
VertexIds parse_coordinates(std::string text, const Graph& graph, const ReadOptions& options);

}  // namespace spancover::io
