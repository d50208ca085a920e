#include "surface/surface.hpp"

#include <fmt/format.h>

#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/searches.hpp>
#include <spancover/surface.hpp>

#include "core/options.hpp"
#include "core/task.hpp"
#include "core/vector.hpp"
#include "graph/adjacency.hpp"
#include "surface/cloud_graph.hpp"
#include "surface/unfolding.hpp"

namespace spancover {
namespace {

/// Copies of a point are one place, so a chain of weight 0 joins them.
Graph with_copies_joined(const Points& points, std::span<const Vertex> first,
                         std::vector<Edge> edges) {
  std::vector<Vertex> last = numbers_below(points.size());
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    if (first[vertex] == no_vertex || first[vertex] == vertex) continue;
    edges.push_back({std::exchange(last[first[vertex]], vertex), vertex, 0});
  }
  return simplify({points.size(), std::move(edges), points.ids()});
}

void require_measurable_surface(const Points& points) {
  const std::vector<Vertex> rows = Ruler{points, {}}.usable();
  double size = 0;
  for (const Vertex row : rows) {
    for (int axis = 0; axis < points.dimension(); ++axis)
      size = std::max(size, std::abs(points.row(row)[axis] - points.row(rows[0])[axis]));
  }
  if (size == 0 || size >= smallest_distance) return;
  throw InputError{fmt::format(
      "the surface is less than {} across, and the square of that underflows; scale it up",
      smallest_distance)};
}

/// The share of a sample whose neighbours all lie near one line through it.
double share_on_lines(const Points& points, const Graph& graph) {
  const Adjacency lists{graph};
  int tried = 0;
  int on_lines = 0;
  for (Vertex vertex = 0; vertex < points.size(); vertex += 1 + points.size() / 1000) {
    if (lists[vertex].size() < 4) continue;
    const auto way = [&](const Arc& arc) {
      return padded(points.row(arc.head)) - padded(points.row(vertex));
    };
    const Arc farthest = std::ranges::max(lists[vertex], {}, &Arc::weight);
    const Vector along = (1 / farthest.weight) * way(farthest);
    ++tried;
    on_lines += std::ranges::all_of(lists[vertex],
                                    [&](const Arc& arc) {
                                      return norm(cross(along, way(arc))) < farthest.weight / 5;
                                    })
                    ? 1
                    : 0;
  }
  return tried > 0 ? 1.0 * on_lines / tried : 0;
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
  Points points = *this;
  auto surface = std::make_shared<Surface>();
  surface->neighbours = count;
  surface->surrounds = false;
  surface->joins_parts = surface_->joins_parts;
  points.surface_ = std::move(surface);
  return points;
}

Points Points::with_parts_joined() const {
  if (neighbours() == 0)
    throw InputError{"`join_parts` is only for `metric=geodesic` without faces"};
  Points points = *this;
  auto surface = std::make_shared<Surface>();
  surface->neighbours = surface_->neighbours;
  surface->surrounds = surface_->surrounds;
  surface->joins_parts = true;
  points.surface_ = std::move(surface);
  return points;
}

std::span<const Triangle> Points::faces() const {
  return surface_ ? std::span<const Triangle>{surface_->faces} : std::span<const Triangle>{};
}

int Points::neighbours() const { return surface_ ? surface_->neighbours : 0; }

const Graph& Points::Surface::make_once(const Points& points,
                                        const ProgressCallback& progress) const {
  const Reporter report{progress};
  const auto along_faces = [&] {
    const MendedMesh mended = mend(points);
    welded = mended.welded;
    junctions = mended.junctions;
    return with_copies_joined(points, mended.first, Mesh{mended}.edges(report));
  };
  const auto between_neighbours = [&] {
    const std::vector<Vertex> first = first_copies(points);
    std::vector<Vertex> places = numbers_below(points.size());
    std::erase_if(places, [&](Vertex vertex) { return first[vertex] != vertex; });
    const Ruler ruler = Ruler{points, {}}.subset(places);
    std::vector<Edge> edges = neighbour_edges(ruler, neighbours, surrounds, report);
    if (joins_parts) links = links_between_parts(ruler, edges, report);
    edges.insert(edges.end(), links.begin(), links.end());
    for (Edge& edge : edges) edge = {places[edge.u], places[edge.v], edge.weight};
    return with_copies_joined(points, first, std::move(edges));
  };
  std::call_once(once, [&] {
    require_measurable_surface(points);
    // Isolated, so that this thread cannot pick up a task that waits for the same graph.
    parallel::isolate([&] { graph = faces.empty() ? between_neighbours() : along_faces(); });
  });
  return graph.value();
}

const Graph* graph_of(const Input& input) {
  const auto* points = std::get_if<Points>(&input);
  if (points == nullptr || !points->surface_) return std::get_if<Graph>(&input);
  return &points->surface_->make_once(*points, {});
}

Graph surface_graph(const Points& points, const WarningCallback& warn,
                    const ProgressCallback& progress) {
  if (points.metric() != Metric::geodesic)
    throw InputError{"points have a graph only with `metric=geodesic`"};
  prepare_surface(points, warn, progress);
  return *graph_of(Input{points});
}

Points restore_surface(const Points& points, Graph graph) {
  std::call_once(points.surface_->once, [&] { points.surface_->graph = std::move(graph); });
  return points;
}

void prepare_surface(const Points& points, const WarningCallback& warning,
                     const ProgressCallback& progress) {
  const Graph& graph = points.surface_->make_once(points, progress);
  if (!warning) return;
  if (const std::vector<Edge>& links = points.surface_->links; !links.empty()) {
    warning(fmt::format("{} parts are joined, and the longest link is {:.6g}", links.size() + 1,
                        std::ranges::max(links, {}, &Edge::weight).weight));
  }
  if (const Points::Surface& surface = *points.surface_; surface.welded + surface.junctions > 0) {
    warning(
        fmt::format("the mesh has open seams, and they are joined: {} vertices differ from a copy "
                    "only by rounding, and {} lie on another face's side (T-junctions)",
                    surface.welded, surface.junctions));
  }
  if (points.neighbours() == 0) return;
  if (const double share = points.dimension() == 3 ? share_on_lines(points, graph) : 0;
      share > 0.25) {
    warning(fmt::format(
        "for {:.0f}% of the points all neighbours lie on one line; if those are scan lines, "
        "distances across them come out too long; raise `neighbours`",
        100 * share));
  }
  Vertex parts = component_count(graph);
  for (Vertex vertex = 0; vertex < points.size(); ++vertex)
    parts -= points.is_finite(vertex) ? 0 : 1;
  if (parts < 2) return;
  warning(
      fmt::format("with {} neighbours each, the points fall into {} parts, between which distances "
                  "are infinite; use `join_parts`, raise `neighbours`, or give a mesh",
                  points.neighbours(), parts));
}

struct SurfaceTracer::Data {
  Points points;
  std::vector<Vertex> first;
  Mesh mesh;
};

SurfaceTracer::SurfaceTracer(const Points& points) {
  if (points.metric() == Metric::matrix) throw InputError{"a table has no coordinates for a line"};
  const MendedMesh mended = mend(points);
  data_ = std::make_shared<const Data>(Data{points.owned(), mended.first, Mesh{mended}});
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
  const bool on_earth = points.metric() == Metric::great_circle;
  return {std::move(rows), points.dimension(), on_earth ? Metric::great_circle : Metric::euclidean};
}

}  // namespace spancover
