// Files of pairs: the questions for an oracle, and the edges for verify.
#include <algorithm>

#include "core/numbers.hpp"
#include "io/files/file.hpp"
#include "io/tables/tables.hpp"
#include "io/tables/word_rows.hpp"

namespace spancover::io {
namespace {

Vertex vertex_in(const NumberTable& table, int column, const VertexIds& ids, Vertex count) {
  const Vertex vertex = ids.find(table.integer(column), count);
  if (vertex == no_vertex) table.lines().fail("there is no vertex " + quote(table.field(column)));
  return vertex;
}

std::vector<int> pair_columns(const NumberTable& table) {
  std::vector<int> columns = named_ends(table.names());
  if (!columns.empty()) return columns;
  columns = table.numeric_columns();
  if (columns.size() < 2) return {0, 1};
  if (columns.size() > 2 && table.has_header() && is_id_name(table.names()[columns[0]]) &&
      !has_word(table.names()[columns[1]], " id index "))
    columns.erase(columns.begin());
  return columns;
}

}  // namespace

VertexPairs parse_pairs(std::string_view text, const Input& input, const ReadOptions& options,
                        bool may_have_weights) {
  if (!ids_of(input).names().empty()) return parse_word_pairs(text, ids_of(input), options);
  VertexPairs pairs;
  if (text.find_first_of("0123456789") == std::string_view::npos &&
      std::ranges::count(text, '\n') <= 1)
    return pairs;
  NumberTable table{text, options};
  if (options.header == true && !table.has_header()) table.skip_row(true, "a header");
  const std::vector<int> columns = pick_columns(options, table.names(), pair_columns(table));
  const VertexIds ids = ids_of(input);
  const Vertex count = vertex_count(input);
  const bool could_start_with_id =
      columns.size() > 2 && !may_have_weights && table.counts_up(columns[0]);
  while (table.next()) {
    if (table.names().size() < 2 || columns.size() < 2) table.lines().fail("a pair needs two ids");
    if (could_start_with_id)
      table.lines().fail(
          "the first column could be a vertex or a row number; choose with `columns`");
    pairs.us.push_back(vertex_in(table, columns[0], ids, count));
    pairs.vs.push_back(vertex_in(table, columns[1], ids, count));
  }
  return pairs;
}

}  // namespace spancover::io

namespace spancover {

VertexPairs read_pairs(const std::filesystem::path& path, const Input& input,
                       const ReadOptions& options) {
  return io::naming(path, [&] {
    return io::parse_pairs(io::decode_text(io::unpack(io::read_file(path))), input, options, false);
  });
}

}  // namespace spancover
