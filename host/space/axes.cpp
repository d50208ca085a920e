#include "space/axes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "graph/disjoint_sets.hpp"

namespace spancover {
namespace {

bool fits_earth(const Points& places, int latitude) {
  for (Vertex row = 0; row < places.size(); ++row) {
    if (std::abs(places.row(row)[latitude]) > 90 || std::abs(places.row(row)[1 - latitude]) > 360)
      return false;
  }
  return true;
}

/// A place beside a road can snap to a stray path that leads nowhere.
void doubt_islands(const Graph& graph, std::span<const Vertex> vertices,
                   const WarningCallback& warning) {
  DisjointSets parts{graph.vertex_count};
  for (const Edge& edge : graph.edges) parts.join(edge.u, edge.v);
  std::vector<Vertex> sizes(graph.vertex_count);
  for (Vertex vertex = 0; vertex < graph.vertex_count; ++vertex) ++sizes[parts.find(vertex)];
  const Vertex largest = std::ranges::max(sizes);
  for (const Vertex vertex : vertices) {
    if (sizes[parts.find(vertex)] > largest / 4) continue;
    return warn(warning,
                fmt::format("a place snaps to vertex {}, whose part has {} vertices and is "
                            "not connected to the largest, of {}",
                            graph.ids.text(vertex), sizes[parts.find(vertex)], largest));
  }
}

}  // namespace

Points with_axes(const Points& points, const std::vector<int>& axes, Metric metric) {
  std::vector<double> rows;
  for (Vertex row = 0; row < points.size(); ++row) {
    for (const int axis : axes) rows.push_back(points.row(row)[axis]);
  }
  return {std::move(rows), count_of(axes), metric, points.ids()};
}

double extent_of(std::span<const double> rows, int column, int width) {
  double low = infinity;
  double high = -infinity;
  for (std::size_t i = column; i < rows.size(); i += width) {
    if (!std::isfinite(rows[i])) continue;
    low = std::min(low, rows[i]);
    high = std::max(high, rows[i]);
  }
  return high - low;
}

std::vector<Vertex> snap_places(const Points& places, bool are_named, const Input& input,
                                const WarningCallback& warning) {
  if (places_of(input) == nullptr) {
    throw InputError{
        "give one id in each row; places need an input with coordinates, which a graph gets from "
        "`coordinates`"};
  }
  Points targets = *places_of(input);
  const int ours = places.dimension();
  const int theirs = targets.dimension();
  const bool on_earth = targets.metric() == Metric::great_circle;
  if (ours == 2 && theirs == 3 && targets.metric() != Metric::matrix) {
    if (std::holds_alternative<Points>(input))
      warn(warning, "the places have no third coordinate, so they are snapped as seen from above");
    targets = with_axes(targets, {0, 1}, Metric::euclidean);
  } else if (ours != theirs && !(ours == 3 && theirs == 2 &&
                                 (are_named || extent_of(places.coordinates(), 2, 3) == 0))) {
    throw InputError{
        fmt::format("the places have {} coordinates, and the input has {}", ours, theirs)};
  }
  const PointLocator locator{targets};
  std::vector<int> axes = numbers_below(targets.dimension());
  if (are_named && axes.size() == 2 && on_earth != (places.metric() == Metric::great_circle)) {
    // One side has x and y, and the other degrees. Mostly x is the longitude, but the data can
    // tell.
    const auto misfit = [&](int first) {
      if (on_earth && !fits_earth(places, first)) return infinity;
      const auto gaps =
          locator.snap(with_axes(places, {first, 1 - first}, Metric::euclidean).coordinates())
              .distances;
      return std::accumulate(gaps.begin(), gaps.end(), 0.0);
    };
    if (misfit(1) <= misfit(0)) axes = {1, 0};
    if (on_earth ? misfit(axes[0]) == infinity : !fits_earth(targets, 0) && !fits_earth(targets, 1))
      throw InputError{
          "header: only one of the places and the input is in degrees; give both in one system"};
  }
  std::vector<Vertex> vertices =
      locator.snap(with_axes(places, axes, Metric::euclidean).coordinates(), warning).vertices;
  if (const Graph* graph = graph_of(input)) doubt_islands(*graph, vertices, warning);
  return vertices;
}

}  // namespace spancover
