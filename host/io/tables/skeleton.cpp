// Skeletons of neurons. A row of SWC is 'id type x y z radius parent', and a root's parent is -1.
#include <unordered_map>

#include "core/vector.hpp"
#include "io/tables/tables.hpp"

namespace spancover::io {

Dataset read_skeleton_in(TextTable table, const std::array<int, 5>& columns,
                         const ReadOptions& options) {
  const auto [id, x, y, z, parent] = columns;
  table.use({x, y, z});
  std::vector<double> rows;
  std::vector<std::int64_t> ids;
  std::unordered_map<std::int64_t, Vector> places;
  for (TextTable row = table; row.next();) {
    if (row.field(parent).empty())
      row.lines().fail("a row of an SWC file is 'id type x y z radius parent'");
    const Vector place{{row.coordinate(x), row.coordinate(y), row.coordinate(z)}};
    if (!std::isfinite(norm(place))) row.lines().fail("a place in a skeleton must be finite");
    if (!places.emplace(ids.emplace_back(row.integer(id)), place).second)
      row.lines().fail(fmt::format("the id {} comes twice", ids.back()));
    rows.insert(rows.end(), place.begin(), place.end());
  }
  if (options.metric.value_or(Metric::geodesic) != Metric::geodesic)
    return select_points(std::move(rows), {"x", "y", "z"}, options, Metric::euclidean,
                         VertexIds{ids});

  // A loop keeps a root that has no children among the vertices.
  std::vector<NamedArc> arcs;
  while (table.next()) {
    const std::int64_t own = table.integer(id);
    std::int64_t above = table.integer(parent);
    if (above < 0 || (above == 0 && !places.contains(0))) above = own;
    if (!places.contains(above))
      table.lines().fail(fmt::format("no row has the parent's id, {}", above));
    arcs.push_back({own, above, norm(places[own] - places[above])});
  }
  Dataset dataset = make_graph(arcs, {.warn = options.warn});
  VertexIds& own = std::get<Graph>(dataset.input).ids;
  rows.clear();
  for (const std::int64_t vertex : own.list())
    rows.insert(rows.end(), places[vertex].begin(), places[vertex].end());
  own = own.placed({std::move(rows), 3});
  dataset.format = "swc";
  return dataset;
}

Dataset read_swc(const Source& source) {
  if (!source.options.columns.empty()) return read_point_table(source);
  // The format fixes the columns, so no guess about a header matters.
  const ReadOptions quiet{.decimal = source.options.decimal};
  return read_skeleton_in({source.bytes, quiet, {.is_ragged = true}}, {0, 2, 3, 4, 6},
                          source.options);
}

}  // namespace spancover::io
