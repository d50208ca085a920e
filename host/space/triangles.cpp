#include "space/triangles.hpp"

#include <atomic>
#include <spancover/detail/scheduler.hpp>
#include <spancover/detail/vectorised.hpp>

#include "graph/search.hpp"

namespace spancover {
namespace {

using Triple = std::array<Vertex, 3>;

/// Rows that are checked together, so that each other row is read once for all of them.
constexpr int band = 16;

std::optional<Triple> find_in_band(const Points& table, Vertex first) {
  for (Vertex v = first + 1; v < table.size(); ++v) {
    const auto to_v = table.row(v);
    for (Vertex u = first; u < std::min(first + band, v); ++u) {
      const auto from_u = table.row(u);
      const double direct = from_u[v] / triangle_tolerance;
      std::int64_t shorter = 0;
      for (Vertex w = 0; w < table.size(); ++w) shorter += from_u[w] + to_v[w] < direct ? 1 : 0;
      for (Vertex w = 0; shorter > 0; ++w) {
        if (from_u[w] + to_v[w] < direct) return Triple{u, v, w};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Triple> find_broken_triangle(const Points& table, const Reporter& report) {
  const int bands = (table.size() + band - 1) / band;
  const int step = parallel::thread_count();
  std::vector<std::optional<Triple>> found(bands);
  for (int first = 0; first < bands; first += step) {
    report("checking the table", static_cast<double>(first) / bands);
    const int end = std::min(bands, first + step);
    parallel::for_each(end - first, [&](int i) {
      found[first + i] =
          detail::vectorised([&] { return find_in_band(table, (first + i) * band); });
    });
    for (int i = first; i < end; ++i) {
      if (found[i]) return found[i];
    }
  }
  return std::nullopt;
}

std::vector<double> shortest_path_table(const Points& table, const Reporter& report) {
  const std::ptrdiff_t size = table.size();
  std::vector<double> distances{table.coordinates().begin(), table.coordinates().end()};
  for (std::ptrdiff_t via = 0; via < size; ++via) {
    report("shortest paths of the table", static_cast<double>(via) / static_cast<double>(size));
    const double* onward = &distances[via * size];
    parallel::for_each(size, [&](std::ptrdiff_t u) {
      if (u == via) return;
      double* row = &distances[u * size];
      const double first_leg = row[via];
      detail::vectorised([=] {
        for (std::ptrdiff_t v = 0; v < size; ++v) row[v] = std::min(row[v], first_leg + onward[v]);
      });
    });
  }
  return distances;
}

void follow_shortcuts(const Points& table, Graph& graph) {
  std::vector<Edge> edges;
  Search search{table.size()};
  const auto add = [&](Vertex u, Vertex v) {
    edges.push_back({u, v, table.row(std::min(u, v))[std::max(u, v)]});
  };
  for (const auto& [u, v, weight] : graph.edges) {
    if (table.row(u)[v] <= weight * triangle_tolerance) {
      add(u, v);
      continue;
    }
    search.start(u);
    for (Vertex at = search.pop(); at != v; at = search.pop()) {
      for (Vertex next = 0; next < table.size(); ++next) {
        search.offer(next, search.distance(at) + table.row(at)[next], at, -1);
      }
    }
    for (Vertex at = v; at != u; at = search.parent(at)) add(at, search.parent(at));
  }
  graph.edges = simplify({graph.vertex_count, std::move(edges), {}}).edges;
}

}  // namespace spancover
