#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <spancover/graph.hpp>
#include <spancover/options.hpp>
#include <string_view>
#include <variant>
#include <vector>

namespace spancover {

enum class Metric : std::uint8_t {
  euclidean,
  manhattan,
  chebyshev,
  great_circle,  ///< Rows are latitude and longitude in degrees; distances are metres.
  matrix,        ///< Row u holds the distance from u to each vertex.
  geodesic,      ///< Along the faces of a mesh, or else from each point to its nearest neighbours.
};

/// The command line's spelling, such as "great-circle".
std::string_view to_string(Metric metric);
Metric parse_metric(std::string_view name);

/// The squares of larger coordinates overflow, and those of smaller distances underflow.
inline constexpr double largest_coordinate = 1e150;
inline constexpr double smallest_distance = 1e-150;

inline constexpr Vertex largest_point_count = 1 << 30;

/// The corners of a face.
using Triangle = std::array<Vertex, 3>;

/// How many neighbours the geodesic metric gives each point, unless it is told otherwise.
inline constexpr int default_neighbours = 16;

class Points;
struct CustomMetric;

/// Whatever has distances.
using Input = std::variant<Points, Graph, CustomMetric>;

/// Rows of coordinates, and how to measure between them. Immutable and cheap to copy. A row that is
/// not finite keeps its place and gets no edges.
class Points {
 public:
  /// Takes the coordinates row by row. Throws InputError, with the row, if they misfit the metric.
  Points(std::vector<double> coordinates, int dimension, Metric metric = Metric::euclidean,
         VertexIds ids = {});

  /// Reads the caller's buffer in place. It must outlive this object and its copies, unless `owner`
  /// keeps it alive. A TreeCover takes its own copy.
  static Points view(std::span<const double> coordinates, int dimension,
                     Metric metric = Metric::euclidean, std::shared_ptr<const void> owner = {});

  /// Copies floats that lie `stride` apart from one point's first to the next one's, as in a buffer
  /// of PCL. A stride of 0 is the dimension. The last point need not have its padding.
  static Points from_floats(std::span<const float> numbers, int dimension, int stride = 0,
                            Metric metric = Metric::euclidean);

  /// The same points in storage that no caller can change or free.
  [[nodiscard]] Points owned() const;

  /// The same points, measured along these faces by the geodesic metric. Throws InputError for a
  /// corner that is out of range.
  [[nodiscard]] Points with_faces(std::vector<Triangle> faces) const;
  /// The same points, which must have the geodesic metric, each joined to just this many
  /// neighbours. By default, those on a scan line are joined to the next lines too.
  [[nodiscard]] Points with_neighbours(int count) const;
  /// The same points, which must have the geodesic metric and no faces. The parts that their
  /// neighbours leave are linked by the shortest edges that do so.
  [[nodiscard]] Points with_parts_joined() const;
  [[nodiscard]] std::span<const Triangle> faces() const;
  /// 0 unless the metric is geodesic and there are no faces.
  [[nodiscard]] int neighbours() const;

  [[nodiscard]] Vertex size() const { return size_; }
  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] Metric metric() const { return metric_; }
  [[nodiscard]] const VertexIds& ids() const { return ids_; }
  [[nodiscard]] std::span<const double> coordinates() const { return coordinates_; }
  [[nodiscard]] std::span<const double> row(Vertex vertex) const {
    const auto width = static_cast<std::size_t>(dimension_);
    return coordinates_.subspan(static_cast<std::size_t>(vertex) * width, width);
  }
  [[nodiscard]] bool is_finite(Vertex vertex) const {
    bool all = true;
    for (const double value : row(vertex)) all &= std::isfinite(value);
    return all;
  }

 private:
  struct Surface;
  friend const Graph* graph_of(const Input& input);
  friend void prepare_surface(const Points& points, const WarningCallback& warning,
                              const ProgressCallback& progress);
  friend Points restore_surface(const Points& points, Graph graph);

  Points() = default;
  [[nodiscard]] Points with_surface(std::vector<Triangle> faces, int neighbours) const;
  void adopt(std::span<const double> coordinates, int dimension, Metric metric);

  std::shared_ptr<const void> owner_;
  std::shared_ptr<const Surface> surface_;
  std::span<const double> coordinates_;
  VertexIds ids_;
  Vertex size_ = 0;
  int dimension_ = 0;
  Metric metric_ = Metric::euclidean;
  bool is_view_ = false;
};

/// A caller's own metric. `distance` is called from many threads at once. It must be symmetric and
/// keep the triangle inequality: the stretch rests on that, and only a sample of it is checked.
struct CustomMetric {
  Vertex size = 0;
  std::function<double(Vertex, Vertex)> distance{};
};

/// The graph whose distances the input has: the input itself, or the surface graph of points with
/// the geodesic metric. Otherwise null. It lives as long as the input or a copy of its points.
const Graph* graph_of(const Input& input);

/// The input's coordinates: its points, or the places of a graph's vertices. Otherwise null.
const Points* places_of(const Input& input);

Vertex vertex_count(const Input& input);
VertexIds ids_of(const Input& input);

struct PointSummary {
  Vertex finite = 0;
  Vertex distinct = 0;
  std::vector<double> lowest{};  ///< The bounding box of the finite rows.
  std::vector<double> highest{};
};

PointSummary summarise(const Points& points);

/// How fast balls grow around a sample of vertices: about 2 for a surface, however many columns it
/// has. An estimate of the doubling dimension, not a bound.
double estimate_doubling_dimension(const Input& input, const WarningCallback& warn = {});

struct Snapped {
  std::vector<Vertex> vertices;
  std::vector<double> distances;  ///< How far each lies from its place.
};

/// Finds the point nearest to given coordinates; on a mesh, the nearest corner of a face. Safe from
/// many threads.
class PointLocator {
 public:
  /// Throws InputError for a table of distances.
  explicit PointLocator(const Points& points);

  [[nodiscard]] Vertex nearest(std::span<const double> coordinates) const;

  /// The same for many places, row after row, on all cores. Warns once if any is far from the data.
  [[nodiscard]] Snapped snap(std::span<const double> places,
                             const WarningCallback& warn = {}) const;

 private:
  struct Index;
  std::shared_ptr<const Index> index_;
};

}  // namespace spancover
