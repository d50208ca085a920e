#include "surface/surface.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <spancover/error.hpp>
#include <spancover/surface.hpp>

#include "core/options.hpp"
#include "core/task.hpp"
#include "graph/adjacency.hpp"
#include "space/neighbours.hpp"
#include "surface/unfolding.hpp"

namespace spancover {
namespace {

/// Copies of a point are one place, so a chain of weight 0 joins them.
Graph with_copies_joined(const Points& points, std::vector<Edge> edges) {
  std::vector<Vertex> last = numbers_below(points.size());
  const std::vector<Vertex> first = first_copies(points);
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    if (first[vertex] == no_vertex || first[vertex] == vertex) continue;
    edges.push_back({std::exchange(last[first[vertex]], vertex), vertex, 0});
  }
  return simplify({points.size(), std::move(edges), points.ids()});
}

}  // namespace

Points Points::with_surface(std::vector<Triangle> faces, int neighbours) const {
  Points points = *this;
  points.metric_ = Metric::geodesic;
  auto surface = std::make_shared<Surface>();
  surface->faces = std::move(faces);
  surface->neighbours = neighbours;
  points.surface_ = std::move(surface);
  return points;
}

Points Points::with_faces(std::vector<Triangle> faces) const {
  if (dimension_ > 3)
    throw InputError{fmt::format("a mesh has up to 3 coordinates, not {}", dimension_)};
  if (faces.empty()) throw InputError{"a mesh needs at least one face with three corners"};
  for (std::size_t face = 0; face < faces.size(); ++face) {
    for (const Vertex corner : faces[face]) {
      if (corner >= 0 && corner < size_) continue;
      throw InputError{fmt::format("face {} has the corner {}, and the vertices are 0 to {}", face,
                                   corner, size_ - 1)};
    }
  }
  return with_surface(std::move(faces), 0);
}

Points Points::with_neighbours(int count) const {
  constexpr int most = 255;
  if (metric_ != Metric::geodesic) throw InputError{"`neighbours` is only for `metric=geodesic`"};
  if (count < 1 || count > most)
    throw InputError{fmt::format("`neighbours` must be from 1 to {}", most)};
  return with_surface({}, count);
}

std::span<const Triangle> Points::faces() const {
  return surface_ ? std::span<const Triangle>{surface_->faces} : std::span<const Triangle>{};
}

int Points::neighbours() const { return surface_ ? surface_->neighbours : 0; }

const Graph* graph_of(const Input& input) {
  const auto* points = std::get_if<Points>(&input);
  if (points == nullptr || !points->surface_) return std::get_if<Graph>(&input);
  const Points::Surface& surface = *points->surface_;
  std::call_once(surface.once, [&] {
    // Isolated, so that this thread cannot pick up a task that waits for the same graph.
    surface.graph = tbb::this_task_arena::isolate([&] {
      return surface.faces.empty() ? neighbour_graph(*points)
                                   : with_copies_joined(*points, Mesh{*points}.edges());
    });
  });
  return &*surface.graph;
}

Points restore_surface(const Points& points, Graph graph) {
  std::call_once(points.surface_->once, [&] { points.surface_->graph = std::move(graph); });
  return points;
}

std::vector<Vertex> first_copies(const Points& points) {
  std::vector<Vertex> order = numbers_below(points.size());
  std::erase_if(order, [&](Vertex vertex) { return !points.is_finite(vertex); });
  const auto is_same = [&](Vertex a, Vertex b) {
    return std::ranges::equal(points.row(a), points.row(b));
  };
  tbb::parallel_sort(order, [&](Vertex a, Vertex b) {
    return is_same(a, b) ? a < b
                         : std::ranges::lexicographical_compare(points.row(a), points.row(b));
  });
  std::vector<Vertex> first(points.size(), no_vertex);
  for (std::size_t i = 0; i < order.size(); ++i) {
    first[order[i]] = i > 0 && is_same(order[i], order[i - 1]) ? first[order[i - 1]] : order[i];
  }
  return first;
}

Graph neighbour_graph(const Points& points) {
  const std::vector<Vertex> first = first_copies(points);
  std::vector<Vertex> places = numbers_below(points.size());
  std::erase_if(places, [&](Vertex vertex) { return first[vertex] != vertex; });
  const Ruler ruler = Ruler{points, {}}.subset(places);
  const Neighbours index{ruler};
  const auto count = static_cast<std::size_t>(points.neighbours()) + 1;
  std::vector<Edge> edges(places.size() * count);
  tbb::parallel_for(0, count_of(places), [&](Vertex place) {
    Edge* out = &edges[place * count];
    for (const Vertex other : index.around(place, static_cast<int>(count))) {
      *out++ = {places[place], places[other], ruler(place, other)};
    }
  });
  return with_copies_joined(points, std::move(edges));
}

void warn_of_parts(const Points& points, const WarningCallback& warning) {
  if (!warning || points.neighbours() == 0) return;
  Vertex parts = component_count(*graph_of(Input{points}));
  for (Vertex vertex = 0; vertex < points.size(); ++vertex)
    parts -= points.is_finite(vertex) ? 0 : 1;
  if (parts < 2) return;
  warning(
      fmt::format("with {} neighbours each, the points fall into {} parts, between which distances "
                  "are infinite; "
                  "raise `neighbours`, or give a mesh",
                  points.neighbours(), parts));
}

struct SurfaceTracer::Data {
  Points points;
  std::vector<Vertex> first;
  Mesh mesh;
};

SurfaceTracer::SurfaceTracer(const Points& points)
    : data_{
          std::make_shared<const Data>(Data{points.owned(), first_copies(points), Mesh{points}})} {
  if (points.metric() == Metric::matrix) throw InputError{"a table has no coordinates for a line"};
}

Points SurfaceTracer::trace(std::span<const Vertex> path) const {
  const auto& [points, first, mesh] = *data_;
  for (const Vertex vertex : path) require_vertex(vertex, points.size());
  std::vector<double> rows;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (i > 0 && !points.faces().empty() &&
        std::min(first[path[i - 1]], first[path[i]]) != no_vertex) {
      for (const Vector& bend : mesh.bends(first[path[i - 1]], first[path[i]])) {
        rows.insert(rows.end(), bend.begin(), bend.begin() + points.dimension());
      }
    }
    rows.insert(rows.end(), points.row(path[i]).begin(), points.row(path[i]).end());
  }
  return {std::move(rows), points.dimension()};
}

}  // namespace spancover
