#pragma once

#include <optional>
#include <spancover/spanner.hpp>

#include "cover/cluster_tree.hpp"
#include "graph/contraction.hpp"
#include "graph/elimination.hpp"

namespace spancover {

/// What a cover is built on: the spanner without copies, renumbered so that clusters are ranges.
struct Instance {
  /// `distances` are those of all the spanner's vertices.
  Instance(const Spanner& given, const Ruler& distances, double target);
  Instance(const Spanner& given, const Graph& input, double target);

  [[nodiscard]] Vertex size() const { return core.graph.vertex_count; }
  [[nodiscard]] std::span<const Edge> edges() const { return core.graph.edges; }

  double stretch;
  double spanner_stretch;
  Contraction core;
  ClusterTree clusters;
  Adjacency spanner;
  std::vector<int> lightest_forest;  ///< The minimum spanning forest, lightest edge first.
  std::optional<Ruler> ruler;        ///< The input's distances, unless it is a graph.
  Elimination input_graph;           ///< Empty unless it is one.

 private:
  void renumber();
};

/// Measures from one cluster's centre to others, in the input's own distances.
class Gauge {
 public:
  explicit Gauge(const Instance& instance)
      : instance_{&instance}, in_graph_{instance.input_graph} {}

  double operator()(int from, int to) {
    const ClusterTree& clusters = instance_->clusters;
    if (!clusters.boxes.empty()) {
      return detail::norm_distance(detail::Norm::euclidean, clusters.boxes[from].centre.data(),
                                   clusters.boxes[to].centre.data(), 3);
    }
    const Vertex source = clusters[from].centre;
    if (instance_->ruler) return (*instance_->ruler)(source, clusters[to].centre);
    return in_graph_(source, clusters[to].centre);
  }

 private:
  const Instance* instance_;
  GraphDistances in_graph_;
};

}  // namespace spancover
