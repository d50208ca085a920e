#pragma once

#include <optional>

#include "demands/cluster_tree.hpp"
#include "graph/bundle.hpp"
#include "graph/contraction.hpp"

namespace spancover {

/// What a cover is built on: the spanner without copies, renumbered so that clusters are ranges.
struct Instance {
  /// `distances` are those of all the spanner's vertices.
  Instance(const Graph& given, const Ruler& distances, double target, double usual);
  Instance(const Graph& given, const Graph& input, double target, double usual);

  /// Gives the spanner an edge for each pair, unless one of the others nearly serves it.
  void add_edges(std::span<const std::pair<Vertex, Vertex>> pairs);

  [[nodiscard]] Vertex size() const { return core.graph.vertex_count; }
  [[nodiscard]] std::span<const Edge> edges() const { return core.graph.edges; }

  /// The radii of two clusters, over their distance, at which any hub on their path serves them.
  [[nodiscard]] double sure_separation() const {
    return (stretch - spanner_stretch) / (stretch + spanner_stretch);
  }

  double stretch;
  double spanner_stretch;  ///< What most pairs have. Only the time depends on it.
  bool may_grow = false;   ///< The spanner is a draft, which may lack a path.
  /// Demands are coarse and lenient, so closing one promises nothing. See pair_check.hpp.
  bool is_rough = false;
  /// The edges that it has gained, on the given vertices. They come after the given ones.
  std::vector<std::pair<Vertex, Vertex>> added;
  Contraction core;
  ClusterTree clusters;
  Adjacency spanner;
  std::vector<int> lightest_forest;  ///< The minimum spanning forest, lightest edge first.
  Vertex root = 0;                   ///< Of every tree. See finest_vertex().
  std::optional<Ruler> ruler;        ///< The input's distances, unless it is a graph.
  Elimination input_graph;           ///< Empty unless it is one.

 private:
  void renumber();

  int given_edge_count_;
};

/// Measures from one cluster's centre to others, in the input's own distances.
class Gauge {
 public:
  static constexpr int bundle_size = BundleDistances::width;

  explicit Gauge(const Instance& instance)
      : instance_{&instance}, in_graph_{instance.input_graph}, bundle_{instance.input_graph} {}

  /// Says that the next measurements start from these clusters, which are near each other and of
  /// about one size. At most `bundle_size`.
  void expect(std::span<const int> clusters) {
    if (instance_->ruler) return;
    std::vector<Vertex> centres;
    for (const int cluster : clusters) centres.push_back(instance_->clusters[cluster].centre);
    bundle_.start(centres);
    source_ = no_vertex;
  }

  [[gnu::always_inline]] double operator()(int from, int to) {
    const ClusterTree& clusters = instance_->clusters;
    if (!clusters.boxes.empty()) {
      return norm(clusters.boxes[to].centre - clusters.boxes[from].centre);
    }
    return between_centres(from, to);
  }

 private:
  double between_centres(int from, int to) {
    const ClusterTree& clusters = instance_->clusters;
    const Vertex source = clusters[from].centre;
    if (instance_->ruler) return (*instance_->ruler)(source, clusters[to].centre);
    if (source != source_) lane_ = bundle_.lane_of(source_ = source);
    return lane_ < 0 ? in_graph_(source, clusters[to].centre) : bundle_(lane_, clusters[to].centre);
  }

  const Instance* instance_;
  GraphDistances in_graph_;
  BundleDistances bundle_;
  Vertex source_ = no_vertex;
  int lane_ = -1;
};

}  // namespace spancover
