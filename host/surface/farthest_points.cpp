// Samples of any input: a graph is searched, and points are measured.
#include <fmt/format.h>

#include <spancover/searches.hpp>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "space/sample.hpp"

namespace spancover {
namespace {

/// On the vertices that are kept, by their ranks among those.
Graph induced(const Graph& graph, std::span<const Vertex> kept) {
  std::vector<Vertex> ranks(graph.vertex_count, no_vertex);
  for (Vertex rank = 0; rank < count_of(kept); ++rank) ranks[kept[rank]] = rank;
  Graph part{count_of(kept)};
  for (const auto& [u, v, weight] : graph.edges) {
    if (ranks[u] != no_vertex && ranks[v] != no_vertex)
      part.edges.push_back({ranks[u], ranks[v], weight});
  }
  return part;
}

/// Those that belong to the shape: finite, and on a mesh joined to some other.
std::vector<Vertex> vertices_in_use(const Input& input) {
  std::vector<Vertex> vertices = numbers_below(vertex_count(input));
  const auto* points = std::get_if<Points>(&input);
  if (points == nullptr) return vertices;
  std::vector<bool> is_used(points->size(), points->faces().empty());
  for (const Edge& edge :
       points->faces().empty() ? std::span<const Edge>{} : graph_of(input)->edges)
    is_used[edge.u] = is_used[edge.v] = true;
  std::erase_if(vertices,
                [&](Vertex vertex) { return !is_used[vertex] || !points->is_finite(vertex); });
  return vertices;
}

}  // namespace

std::vector<Vertex> farthest_points(const Input& input, Vertex count, Vertex start,
                                    const SearchOptions& options, const WarningCallback& warning) {
  return with_threads(options.threads, [&]() -> std::vector<Vertex> {
    const std::vector<Vertex> used = vertices_in_use(input);
    if (count < 0 || count > count_of(used))
      throw InputError{fmt::format("the input has {} vertices in use, so a sample cannot have {}",
                                   used.size(), count)};
    if (count == 0) return {};
    const auto first = static_cast<Vertex>(std::ranges::lower_bound(used, start) - used.begin());
    if (start != no_vertex) require_vertex(start, vertex_count(input));
    if (start != no_vertex && (first == count_of(used) || used[first] != start))
      throw InputError{fmt::format(
          "vertex {} is not finite or in no face, so a sample cannot start there", start)};
    std::vector<Vertex> chosen;
    if (const Graph* graph = graph_of(input)) {
      const Graph part = induced(*graph, used);
      if (const Vertex parts = component_count(part); parts > 1 && count > 1)
        warn(warning,
             fmt::format("the graph has {} parts, and each gets a vertex before any gets a second",
                         parts));
      chosen = GraphSearch{part}.farthest_points(count, first, options);
    } else {
      chosen = sample_farthest(Ruler{input, warning, options.progress}.subset(used), count, first,
                               Reporter{options.progress});
    }
    for (Vertex& vertex : chosen) vertex = used[vertex];
    return chosen;
  });
}

}  // namespace spancover
