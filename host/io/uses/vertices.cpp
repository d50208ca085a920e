#include "io/uses/vertices.hpp"

#include <algorithm>

#include "core/task.hpp"
#include "io/files/file.hpp"

namespace spancover::io {

Vertex vertex_named(const VertexIds& ids, Vertex count, std::string_view text) {
  if (ids.names().empty()) {
    const std::optional<std::int64_t> id = parse_integer(text);
    return id ? ids.find(*id, count) : no_vertex;
  }
  // A CSV puts an apostrophe before what a spreadsheet would run, and Python quotes its strings.
  Vertex vertex = ids.find_name(text);
  if (vertex == no_vertex && text.starts_with('\'')) vertex = ids.find_name(text.substr(1));
  return vertex == no_vertex && ids.has_literal_names() ? ids.find_name(fmt::format("'{}'", text))
                                                        : vertex;
}

std::string read_text(const std::filesystem::path& path) {
  return decode_text(unpack(read_file(path)));
}

ReadOptions warning_of(const std::filesystem::path& path, ReadOptions options) {
  if (!options.warn) return options;
  options.warn = [path, caller = options.warn](std::string_view message) {
    caller(fmt::format("{}: {}", path.string(), message));
  };
  return options;
}

Vertex VertexFinder::find(std::string_view field) const {
  const Vertex vertex = vertex_named(ids_, count_, field);
  return vertex != no_vertex ? vertex : vertex_named(ids_, count_, unquoted(field));
}

Vertex VertexFinder::in(const TextTable& table, int column) const {
  const Vertex vertex = find(table.field(column));
  if (vertex == no_vertex) table.lines().fail("there is no vertex " + quote(table.field(column)));
  return vertex;
}

RowKind VertexFinder::rows() const {
  return {.may_be_words = !ids_.names().empty(),
          .is_vertex = [this](std::string_view field) { return find(field) != no_vertex; }};
}

std::vector<int> VertexFinder::columns_in(const TextTable& table) const {
  constexpr int most_rows = 200;
  const Names& names = table.names();
  std::vector<int> hits(names.size());
  int rows = 0;
  for (TextTable copy = table; rows < most_rows && copy.next(); ++rows) {
    for (int column = 0; column < count_of(names); ++column)
      hits[column] += find(copy.field(column)) != no_vertex ? 1 : 0;
  }
  std::vector<int> named = numbers_below(count_of(names));
  std::erase_if(named, [&](int column) { return vertex_name_rank(names[column]) == 0; });
  std::vector<int> columns = named.empty() ? numbers_below(count_of(names)) : named;
  std::ranges::stable_sort(columns, std::greater{},
                           [&](int column) { return vertex_name_rank(names[column]); });
  // If none has many, the likeliest stays, so that an error can name its field.
  const auto misses = [&](int column) { return 2 * hits[column] <= rows; };
  if (std::ranges::all_of(columns, misses)) return {columns.at(0)};
  std::erase_if(columns, misses);
  return columns;
}

void VertexFinder::doubt_ids(const TextTable& table, int column, const ReadOptions& options) const {
  const std::string& name = table.names()[column];
  if (!ids_.list().empty() || !ids_.names().empty() || !has_word(name, " id fid osmid key "))
    return;
  warn(options.warn,
       fmt::format("column {} is read as positions, which count the input's rows from "
                   "0, since its points have no ids; a header 'vertex' confirms that",
                   quote(name)));
}

Points read_places(TextTable table, const std::vector<int>& columns, int dimension, bool on_earth) {
  const Metric metric = on_earth ? Metric::great_circle : Metric::euclidean;
  table.use(columns);
  std::vector<double> rows;
  while (table.next()) {
    for (const int column : columns) {
      if (!std::isfinite(rows.emplace_back(table.coordinate(column))))
        table.lines().fail(
            fmt::format("column {} has no coordinate, and a place to snap must be finite",
                        quote(table.names()[column])));
      if (on_earth && rows.size() % 2 == 1 && std::abs(rows.back()) > 90)
        table.lines().fail(quote(table.field(column)) +
                           " is no latitude, which comes before the longitude");
    }
  }
  return {std::move(rows), dimension, metric};
}

}  // namespace spancover::io
