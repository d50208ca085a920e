// Edge lists and files of pairs, in tables of text.
#include <algorithm>
#include <array>
#include <unordered_set>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/file.hpp"
#include "io/formats.hpp"
#include "io/table.hpp"

namespace spancover::io {
namespace {

/// The two ends, or nothing.
std::vector<int> named_ends(const Table& table) {
  const std::vector<int> ends{
      table.find({"source", "src", "from", "fromnodeid", "fromnode", "fromid", "sourceid", "node1",
                  "startnode", "tail", "u"}),
      table.find({"target", "dst", "to", "tonodeid", "tonode", "toid", "targetid", "node2",
                  "endnode", "head", "destination", "dest", "v"})};
  return std::ranges::min(ends) >= 0 ? ends : std::vector<int>{};
}

/// The two ends, and the weight if there is one.
std::vector<int> edge_columns(const Table& table, std::string_view extension) {
  std::vector<int> columns = table.numeric_columns();
  std::vector<int> ends = named_ends(table);
  if (!ends.empty()) {
    const int weight = table.find({"weight", "w", "length", "distance", "dist", "cost"});
    const int id = table.find({"id", "edgeid", "index", "key", ""});
    std::erase_if(columns, [&](int column) {
      return weight >= 0 ? column != weight
                         : column == ends[0] || column == ends[1] || column == id;
    });
    if (weight >= 0) columns = {weight};
    columns.insert(columns.begin(), ends.begin(), ends.end());
  } else if (columns.size() == 4 && (extension == ".cedge" || table.counts_up(columns[0]))) {
    columns.erase(columns.begin());
  } else if (!table.has_header() && count_of(columns) < count_of(table.names()) && columns[0] > 0) {
    columns = {0, 1};  // Ends that are words, which reading will refuse.
  }
  return columns;
}

/// Without names, rows of two whole numbers and a third could be points or edges. Edges share their
/// ends and are seldom loops.
bool is_edge_list(Table table, const ReadOptions& options) {
  const std::vector<int> columns = table.numeric_columns();
  if (columns.size() != 3 || table.counts_up(columns[0])) return false;
  std::unordered_set<std::string_view> seen;
  int rows = 0;
  bool has_fraction = false;
  for (; table.next(); ++rows) {
    const std::string_view u = table.field(columns[0]);
    const std::string_view v = table.field(columns[1]);
    if (!is_plain_integer(u) || !is_plain_integer(v) || u == v) return false;
    seen.insert({u, v});
    has_fraction |= !is_plain_integer(table.field(columns[2]));
  }
  if (count_of(seen) > rows + 1 || rows < 2) return false;
  if (!has_fraction) {
    table.lines().fail(
        "rows of three whole numbers could be points or edges 'u v weight'; say which with "
        "--format points or --format edges");
  }
  warn(options.warn,
       "the rows look like edges 'u v weight' and are read so; for points use --format points");
  return true;
}

Vertex vertex_in(const Table& table, int column, const VertexIds& ids, Vertex count) {
  const Vertex vertex = ids.find(table.integer(column), count);
  if (vertex == no_vertex) table.lines().fail("there is no vertex " + quote(table.field(column)));
  return vertex;
}

std::vector<int> pair_columns(const Table& table) {
  std::vector<int> columns = named_ends(table);
  if (!columns.empty()) return columns;
  columns = table.numeric_columns();
  if (columns.size() < 2) return {0, 1};
  if (columns.size() > 2 && table.find({"id", "index", ""}) == columns[0])
    columns.erase(columns.begin());
  return columns;
}

}  // namespace

Dataset read_edge_table(const Source& source) {
  Table table{source.bytes, source.options};
  const std::vector<int> columns =
      pick_columns(source.options, table.names(), edge_columns(table, source.extension));
  if (columns.size() != 2 && columns.size() != 3) {
    table.next();
    table.lines().fail(fmt::format(
        "an edge has two ends and perhaps a weight, not {} columns; choose with --columns",
        columns.size()));
  }
  table.use({columns.back()});
  std::vector<NamedArc> arcs;
  detail::reserve_in_huge_pages(arcs, table.lines().expected_items(3) / 3);
  while (table.next()) {
    const double weight =
        columns.size() == 3 ? table.lines().checked_weight(table.number(columns[2])) : 1;
    arcs.push_back({table.integer(columns[0]), table.integer(columns[1]), weight});
  }
  Dataset dataset = make_graph(arcs, source.options);
  dataset.format = "edges";
  dataset.columns = names_at(table.names(), columns);
  return dataset;
}

Dataset read_any_table(const Source& source) {
  const ReadOptions& options = source.options;
  if (options.metric) return read_point_table(source);
  const Table table{source.bytes, options};
  const bool has_axes = table.find({"x", "lat", "latitude"}) >= 0;
  const bool is_graph = table.has_header()
                            ? !has_axes && !named_ends(table).empty()
                            : options.columns.empty() && is_edge_list(table, options);
  return is_graph ? read_edge_table(source) : read_point_table(source);
}

VertexPairs parse_pairs(std::string_view text, const Input& input, const ReadOptions& options,
                        bool may_have_weights) {
  VertexPairs pairs;
  if (text.find_first_of("0123456789") == std::string_view::npos &&
      std::ranges::count(text, '\n') <= 1)
    return pairs;
  Table table{text, options};
  const std::vector<int> columns = pick_columns(options, table.names(), pair_columns(table));
  const VertexIds ids = ids_of(input);
  const Vertex count = vertex_count(input);
  const bool could_start_with_id =
      columns.size() > 2 && !may_have_weights && table.counts_up(columns[0]);
  while (table.next()) {
    if (table.names().size() < 2 || columns.size() < 2) table.lines().fail("a pair needs two ids");
    if (could_start_with_id)
      table.lines().fail(
          "the first column could be a vertex or a row number; choose with --columns");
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

VertexPairs read_snapped_pairs(const std::filesystem::path& path, const Points& points,
                               const ReadOptions& options) {
  const PointLocator locator{points};
  return io::naming(path, [&] {
    const std::string text = io::decode_text(io::unpack(io::read_file(path)));
    io::Table table{text, options};
    const std::vector<int> columns =
        io::pick_columns(options, table.names(), table.numeric_columns());
    table.use(columns);
    VertexPairs pairs;
    std::vector<double> row(columns.size());
    while (table.next()) {
      if (count_of(row) != 2 * points.dimension()) {
        table.lines().fail(fmt::format("two places have {} coordinates, not {}",
                                       2 * points.dimension(), row.size()));
      }
      std::ranges::transform(columns, row.begin(),
                             [&](int column) { return table.number(column); });
      try {
        pairs.us.push_back(locator.nearest(std::span{row}.first(points.dimension())));
        pairs.vs.push_back(locator.nearest(std::span{row}.last(points.dimension())));
      } catch (const InputError& error) {
        table.lines().fail(error.what());
      }
    }
    return pairs;
  });
}

}  // namespace spancover
