#include "spanner/build.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>

#include "core/options.hpp"
#include "cuda/job.hpp"
#include "graph/adjacency.hpp"
#include "space/dimension.hpp"
#include "space/triangles.hpp"
#include "spanner/greedy.hpp"

namespace spancover {
namespace {

void require_cuda() {
  if (cuda_is_usable()) return;
  throw ResourceError{gpu::is_built() ? "no usable CUDA device was found; use --backend cpu"
                                      : "this build has no CUDA back end; use --backend cpu"};
}

Backend choose_backend(Backend asked, bool needs_host) {
  if (asked == Backend::cuda) require_cuda();
  if (needs_host || asked == Backend::cpu) return Backend::cpu;
  return cuda_is_usable() ? Backend::cuda : Backend::cpu;
}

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
                                 "{} edges (--max-edges)",
                                 dimension, outlook, limit));
  const double forced = share * ruler.size() * (ruler.size() - 1.0) / 2;
  if (share > 0.1 && forced > 1.5 * static_cast<double>(limit)) {
    throw ResourceError{
        fmt::format("the spanner would have about {:.0f} edges, over the limit of "
                    "{}; raise --stretch or --max-edges",
                    forced, limit)};
  }
}

device::Result run_device(const Ruler& ruler, Backend backend, const device::Job& job,
                          const double* rows_on_device) {
  if (ruler.kind() == Ruler::Kind::custom) return cpu::build_spanner(ruler.size(), ruler, job);
  device::Cloud cloud{ruler.row(0), ruler.size(), ruler.dimension()};
  cloud.norm = ruler.norm();
  if (ruler.kind() == Ruler::Kind::sphere) cloud.geometry = device::Geometry::sphere;
  if (ruler.kind() == Ruler::Kind::table) cloud.geometry = device::Geometry::table;
  if (backend == Backend::cpu) return cpu::build_spanner(cloud, job);
  if (rows_on_device != nullptr && ruler.kind() == Ruler::Kind::norm) {
    cloud.rows = rows_on_device;
    cloud.is_on_device = true;
  }
  return gpu::build_spanner(cloud, job);
}

std::vector<Edge> weigh(const Ruler& ruler, device::Result result) {
  result.edges.insert(result.edges.end(), result.copies.begin(), result.copies.end());
  std::vector<Edge> edges(result.edges.size());
  tbb::parallel_for(std::size_t{0}, edges.size(), [&](std::size_t i) {
    const auto [u, v] = result.edges[i];
    edges[i] = {u, v, ruler(u, v)};
  });
  if (!result.copies.empty()) sort_edges(edges);
  return edges;
}

void require_measurable(const Ruler& ruler, std::span<const Edge> edges) {
  if (!ruler.has_coordinates() || ruler.norm() != detail::Norm::euclidean) return;
  for (const auto& [u, v, weight] : edges) {
    if (weight < smallest_distance &&
        !std::equal(ruler.row(u), ruler.row(u) + ruler.dimension(), ruler.row(v))) {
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

Spanner build_any_spanner(const Input& input, const Options& options,
                          const PipelineExtras& extras) {
  require_stretch(options.stretch);
  if (std::holds_alternative<Graph>(input)) return build_greedy_spanner(input, options);
  return with_threads(options.threads, [&] {
    return build_metric_spanner(input, Ruler{input, options.warn, options.progress}, options,
                                extras);
  });
}

}  // namespace

bool cuda_is_usable() {
  static const bool usable = gpu::is_usable();
  return usable;
}

Spanner build_metric_spanner(const Input& input, const Ruler& ruler, const Options& options,
                             const PipelineExtras& extras) {
  const Backend backend = choose_backend(options.backend, ruler.kind() == Ruler::Kind::custom);
  const Reporter report{options.progress};
  Graph graph = span_usable_rows(input, ruler, [&](const Ruler& finite) {
    foresee_density(finite, options);
    const device::Job job{.stretch = options.stretch,
                          .haste = extras.haste,
                          .scratch_bytes = options.memory,
                          .max_edges = edge_limit(options, finite.size()),
                          .report = report};
    const double* on_device = finite.size() == ruler.size() ? extras.rows_on_device : nullptr;
    return weigh(finite, run_device(finite, backend, job, on_device));
  });
  return {std::move(graph), options.stretch, backend};
}

Spanner build_spanner(const Input& input, const Options& options) {
  return build_any_spanner(input, options, {});
}

Spanner build_spanner(const DevicePoints& points, const Options& options) {
  require_cuda();
  if (points.size < 0 || points.dimension < 1) throw InputError{"the points have no valid shape"};
  std::vector<double> rows(static_cast<std::size_t>(points.size) * points.dimension);
  gpu::copy_to_host(points.coordinates, rows);
  return build_any_spanner(Points{std::move(rows), points.dimension, points.metric}, options,
                           {.rows_on_device = points.coordinates});
}

Spanner build_greedy_spanner(const Input& input, const Options& options) {
  require_stretch(options.stretch);
  const Backend backend = choose_backend(options.backend, true);
  const Reporter report{options.progress};
  return with_threads(options.threads, [&]() -> Spanner {
    if (const auto* given = std::get_if<Graph>(&input)) {
      Graph graph = simplify(*given);
      graph.edges = greedy_edges(graph, options.stretch, report);
      return {std::move(graph), options.stretch, backend};
    }
    const auto build = [&](const Ruler& finite) {
      return greedy_edges(finite, options.stretch, report);
    };
    return {span_usable_rows(input, Ruler{input, options.warn}, build), options.stretch, backend};
  });
}

}  // namespace spancover
