// Questions about sets of vertices, answered exactly by searches in a graph. They need no cover.
#pragma once

#include <spancover/points.hpp>

namespace spancover {

/// The graph whose distances points with the geodesic metric have, as graph_of() gives it. Throws
/// InputError for another metric.
Graph surface_graph(const Points& points, const WarningCallback& warn = {},
                    const ProgressCallback& progress = {});

struct SearchOptions {
  int threads = 0;  ///< 0 takes all cores.
  ProgressCallback progress{};
};

/// For each vertex. Infinite and no_vertex where no source is connected.
struct NearestSources {
  std::vector<double> distances;
  std::vector<Vertex> sources;
};

/// The rows of a CSR matrix, one for each source, with its vertices in order.
struct Balls {
  std::vector<std::int64_t> offsets;
  std::vector<Vertex> vertices;
  std::vector<double> distances;
};

/// `count` vertices of any input, each the farthest from those before it. It passes over rows that
/// are not finite, and a mesh's vertices that are in no face. A `start` of no_vertex is the first
/// other.
std::vector<Vertex> farthest_points(const Input& input, Vertex count, Vertex start = no_vertex,
                                    const SearchOptions& options = {},
                                    const WarningCallback& warning = {});

/// Immutable, cheap to copy, safe from many threads. Every call throws InputError for a vertex that
/// the graph does not have.
class GraphSearch {
 public:
  explicit GraphSearch(const Graph& graph);

  [[nodiscard]] NearestSources nearest_of(std::span<const Vertex> sources,
                                          const SearchOptions& options = {}) const;

  /// All vertices up to `radius` from each source, the source too.
  [[nodiscard]] Balls within(std::span<const Vertex> sources, double radius,
                             const SearchOptions& options = {}) const;

  /// Exact distances: a row for each source, and a column for each target; infinite where there is
  /// no path. Throws ResourceError at once if the table cannot fit. Many sources are far quicker
  /// together than one by one, and for them the first call makes an index.
  [[nodiscard]] std::vector<double> distance_block(std::span<const Vertex> sources,
                                                   std::span<const Vertex> targets,
                                                   const SearchOptions& options = {}) const;
  /// The same, into the caller's memory.
  void fill_block(std::span<const Vertex> sources, std::span<const Vertex> targets,
                  std::span<double> table, const SearchOptions& options = {}) const;
  void fill_block(std::span<const Vertex> sources, std::span<const Vertex> targets,
                  std::span<float> table, const SearchOptions& options = {}) const;

  /// The vertices of a shortest path; empty if there is none.
  [[nodiscard]] std::vector<Vertex> path(Vertex u, Vertex v) const;

  /// `count` different vertices from `start` on, each the farthest from those before it. One that
  /// is not connected to them is farthest of all, and the lowest wins a tie.
  [[nodiscard]] std::vector<Vertex> farthest_points(Vertex count, Vertex start = 0,
                                                    const SearchOptions& options = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace spancover
