#include "spanner/build.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <spancover/detail/scheduler.hpp>

#include "core/memory.hpp"
#include "core/options.hpp"
#include "graph/adjacency.hpp"
#include "space/dimension.hpp"
#include "space/triangles.hpp"
#include "spanner/backend.hpp"
#include "spanner/batch.hpp"
#include "spanner/greedy.hpp"
#include "spanner/line.hpp"
#include "surface/surface.hpp"

namespace spancover {
namespace {

/// Warns, or stops, before the long work on points that have no sparse spanner.
void foresee_density(const Ruler& ruler, const Options& options) {
  constexpr Vertex fewest_points = 128;
  constexpr double high_dimension = 6.5;
  if (ruler.size() < fewest_points || (ruler.has_coordinates() && ruler.dimension() <= 3)) return;
  const double dimension = estimate_dimension(ruler);
  if (dimension < high_dimension) return;
  const double share = estimate_forced_share(ruler, options.stretch);
  const std::int64_t limit = edge_limit(options, ruler.size());
  const std::string outlook =
      share > 0 ? fmt::format("about {:.0f}% of all pairs need an edge", 100 * share)
                : "the spanner will be dense and slow to build";
  warn(options.warn, fmt::format("the doubling dimension is high (about {:.1f}): {}; the limit is "
                                 "{} edges (`max_edges`)",
                                 dimension, outlook, limit));
  const double forced = share * ruler.size() * (ruler.size() - 1.0) / 2;
  if (share > 0.1 && forced > 1.5 * static_cast<double>(limit)) {
    throw ResourceError{
        fmt::format("the spanner would have about {:.0f} edges, over the limit of "
                    "{}; raise `stretch` or `max_edges`",
                    forced, limit)};
  }
}

std::vector<Edge> weigh(const Ruler& ruler, std::span<const device::Link> links) {
  std::vector<Edge> edges(links.size());
  parallel::for_each(edges.size(), [&](std::size_t i) {
    const auto [u, v] = links[i];
    edges[i] = {u, v, ruler(u, v)};
  });
  return edges;
}

Ruler largest_cloud(const Ruler& ruler, std::span<const Vertex> starts) {
  if (starts.size() <= 2) return ruler;
  const int cloud = std::ranges::max(numbers_below(count_of(starts) - 1), {},
                                     [&](int i) { return starts[i + 1] - starts[i]; });
  std::vector<Vertex> rows(starts[cloud + 1] - starts[cloud]);
  std::iota(rows.begin(), rows.end(), starts[cloud]);
  return ruler.subset(rows);
}

/// Where the clouds start among the finite rows.
std::vector<Vertex> among_usable(std::vector<Vertex> starts, const Ruler& ruler) {
  if (starts.empty()) return starts;
  const std::vector<Vertex> usable = ruler.usable();
  for (Vertex& start : starts)
    start = static_cast<Vertex>(std::ranges::lower_bound(usable, start) - usable.begin());
  return starts;
}

void require_measurable(const Ruler& ruler, std::span<const Edge> edges) {
  if (!ruler.has_coordinates() || ruler.norm() != detail::Norm::euclidean) return;
  for (const auto& [u, v, weight] : edges) {
    if (weight < smallest_distance &&
        !std::equal(ruler.row(u), ruler.row(u) + ruler.width(), ruler.row(v))) {
      throw InputError{
          fmt::format("rows {} and {} differ by less than {}, whose square underflows; "
                      "scale the points up or round them",
                      u, v, smallest_distance)};
    }
  }
}

/// Runs `build` on the finite rows alone, and returns its edges on the input's rows.
template <class F>
Graph span_usable_rows(const Input& input, const Ruler& ruler, F build) {
  Graph graph{ruler.size(), {}, ids_of(input)};
  const std::vector<Vertex> usable = ruler.usable();
  if (usable.size() < 2) return graph;
  if (count_of(usable) == ruler.size()) {
    graph.edges = build(ruler);
  } else {
    graph.edges = build(ruler.subset(usable));
    for (Edge& edge : graph.edges) edge = {usable[edge.u], usable[edge.v], edge.weight};
  }
  require_measurable(ruler, graph.edges);
  if (ruler.kind() == Ruler::Kind::table) follow_shortcuts(std::get<Points>(input), graph);
  return graph;
}

/// Like graph_of(), but it leaves a surface's graph to be made within the caller's threads.
bool is_graph_like(const Input& input) {
  const auto* points = std::get_if<Points>(&input);
  return points != nullptr ? points->metric() == Metric::geodesic
                           : std::holds_alternative<Graph>(input);
}

}  // namespace

device::Job job_for(const Options& options, Vertex size, device::PaceRule pace) {
  return {.stretch = options.stretch,
          .pace = pace,
          .scratch_bytes = options.memory,
          .max_edges = edge_limit(options, size),
          .report = Reporter{options.progress}};
}

Spanner build_any_spanner(const Input& input, const Options& options, const RowLayout& layout) {
  require_stretch(options.stretch);
  if (is_graph_like(input)) return build_greedy_spanner(input, options);
  return with_threads(options.threads, [&] {
    return build_metric_spanner(input, Ruler{input, options.warn, options.progress}, options,
                                device::pace_for(options.effort), layout);
  });
}

Spanner build_metric_spanner(const Input& input, const Ruler& ruler, const Options& options,
                             device::PaceRule pace, const RowLayout& layout) {
  if (options.backend == Backend::cuda) require_cuda();
  const bool is_forced = options.backend == Backend::cuda && ruler.kind() != Ruler::Kind::custom;
  Spanner spanner{{}, options.stretch, is_forced ? Backend::cuda : Backend::cpu};
  static_cast<Graph&>(spanner) = span_usable_rows(input, ruler, [&](const Ruler& finite) {
    device::Job job = job_for(options, finite.size(), pace);
    job.cloud_starts = among_usable(layout.cloud_starts, ruler);
    const Ruler larger = finite.magnified();
    std::vector<Edge> path;
    if (job.cloud_starts.size() <= 2) path = path_along_line(larger, options.stretch);
    for (Edge& edge : path) edge.weight = finite(edge.u, edge.v);
    if (!path.empty()) return path;
    require_memory(250.0 * finite.size(),
                   fmt::format("a spanner of {} points needs at least", finite.size()),
                   "thin the input");
    foresee_density(largest_cloud(larger, job.cloud_starts), options);
    const double* on_device = larger.row(0) == ruler.row(0) ? layout.rows_on_device : nullptr;
    const BackendResult result = run_backend(larger, job, options, on_device);
    if (!pace(finite.size()).pays_toll) spanner.stretch = infinity;
    spanner.backend = result.backend;
    spanner.profile = result.profile;
    spanner.peak_device_bytes = result.backend == Backend::cuda ? result.peak_bytes : 0;
    return weigh(finite, result.edges);
  });
  return spanner;
}

Spanner build_spanner(const Input& input, const Options& options) {
  return build_any_spanner(input, options, {});
}

Spanner build_batch_spanner(const Points& points, std::span<const std::int64_t> batch,
                            const Options& options) {
  if (points.metric() == Metric::matrix || points.metric() == Metric::geodesic) {
    throw InputError{
        fmt::format("`batch` does not go with the metric {}; build each cloud by itself",
                    to_string(points.metric()))};
  }
  return build_any_spanner(points, options, {.cloud_starts = cloud_starts(batch, points.size())});
}

Spanner build_greedy_spanner(const Input& input, const Options& options) {
  require_stretch(options.stretch);
  if (options.backend == Backend::cuda) require_cuda();
  const Reporter report{options.progress};
  return with_threads(options.threads, [&]() -> Spanner {
    if (is_graph_like(input)) {
      if (const auto* points = std::get_if<Points>(&input))
        prepare_surface(*points, options.warn, options.progress);
      const Graph* given = graph_of(input);
      Graph graph = simplify(*given);
      graph.edges = greedy_edges(graph, options.stretch, report);
      return {std::move(graph), options.stretch, Backend::cpu};
    }
    const auto build = [&](const Ruler& finite) {
      return greedy_edges(finite, options.stretch, report);
    };
    return {span_usable_rows(input, Ruler{input, options.warn}, build), options.stretch,
            Backend::cpu};
  });
}

}  // namespace spancover
