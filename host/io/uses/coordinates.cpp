// The places of a graph's vertices: rows of an id and its coordinates.
#include <algorithm>

#include "core/task.hpp"
#include "io/files/file.hpp"
#include "io/uses/vertices.hpp"

namespace spancover::io {
namespace {

/// DIMACS starts each line with a letter, and TNTP pads each with tabs and ends it with a
/// semicolon.
void make_plain(std::string& text) {
  const bool is_dimacs = text.find("p aux sp co") != std::string::npos;
  for (Lines lines{text}; is_dimacs && lines.next();) {
    const std::string_view line = trim(lines.line());
    if (!line.empty()) text[line.data() - text.data()] = line[0] == 'v' ? ' ' : '#';
  }
  if (text.find("\t;") == std::string::npos && text.find(" ;") == std::string::npos) return;
  Lines first{text};
  if (first.next_words() && first.line().find(';') == first.line().find_last_not_of(" \t"))
    std::ranges::replace_if(text, [](char c) { return c == ';' || c == '\t'; }, ' ');
}

/// Edges in metres are some 100,000 times as long as their ends are apart in degrees.
bool seem_degrees(const Points& places, const Graph& graph) {
  double weight = 0;
  double length = 0;
  for (const Edge& edge : graph.edges) {
    const auto u = places.row(edge.u);
    const auto v = places.row(edge.v);
    if (!places.is_finite(edge.u) || !places.is_finite(edge.v)) continue;
    if (std::max(std::abs(u[0]), std::abs(u[1])) > 180) return false;
    weight += edge.weight;
    length += std::hypot(u[0] - v[0], u[1] - v[1]);
  }
  return weight > 2e4 * length && weight < 3e5 * length;
}

}  // namespace

VertexIds parse_coordinates(std::string text, const Graph& graph, const ReadOptions& options) {
  make_plain(text);
  const VertexFinder finder{graph.ids, graph.vertex_count};
  RowKind kind = finder.rows();
  kind.is_ragged = true;
  TextTable table{text, options, kind};
  const Names& names = table.names();
  const int likeliest = finder.columns_in(table)[0];
  const int id = vertex_name_rank(names[likeliest]) > 0 ? likeliest : 0;
  const Axes axes =
      axes_of_places(names, table.numeric_columns(), true, options)
          .value_or(Axes{names.size() == 4 && std::ranges::count(table.numeric_columns(), 3) > 0
                             ? std::vector{1, 2, 3}
                             : std::vector{1, 2}});
  if (names.size() < 3) throw InputError{"line 1: a row is 'id x y'"};
  table.use(axes.columns, /*may_guess=*/true);
  const std::size_t width = axes.columns.size();
  std::vector<double> rows(width * graph.vertex_count, NAN);
  while (table.next()) {
    const Vertex vertex = finder.find(table.field(id));
    if (vertex == no_vertex) continue;  // Such a file may list vertices that have no edge.
    if (!std::isnan(rows[vertex * width]))
      table.lines().fail("the vertex " + quote(table.field(id)) + " has a place already");
    for (std::size_t axis = 0; axis < width; ++axis)
      rows[vertex * width + axis] = table.coordinate(axes.columns[axis]);
  }
  const Points places{std::move(rows), static_cast<int>(width),
                      axes.on_earth ? Metric::great_circle : Metric::euclidean};
  const auto placed = std::ranges::count_if(
      numbers_below(places.size()), [&](Vertex vertex) { return places.is_finite(vertex); });
  if (placed == 0)
    throw InputError{"line 1: no row has the id of one of the graph's vertices; a row is 'id x y'"};
  if (placed < graph.vertex_count)
    warn(options.warn, fmt::format("{} of the {} vertices have no place",
                                   graph.vertex_count - placed, graph.vertex_count));
  if (!axes.on_earth && seem_degrees(places, graph))
    warn(options.warn,
         "the coordinates look like degrees, but places are snapped as in a plane; name the "
         "columns lon and lat");
  return graph.ids.placed(places);
}

}  // namespace spancover::io

namespace spancover {

VertexIds read_coordinates(const std::filesystem::path& path, const Graph& graph,
                           const ReadOptions& options) {
  const ReadOptions own = io::warning_of(path, {.decimal = options.decimal, .warn = options.warn});
  return io::naming(path, [&] { return io::parse_coordinates(io::read_text(path), graph, own); });
}

}  // namespace spancover
