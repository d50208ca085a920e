#pragma once

#include <memory>

#include "graph/contraction.hpp"
#include "graph/elimination.hpp"
#include "graph/growing_adjacency.hpp"
#include "proof/cluster_tree.hpp"

namespace spancover {

/// One thread's way to the input's distances, between the vertices of an instance.
class InputDistances {
 public:
  /// How many sources expect() takes.
  static constexpr int most_sources = 16;

  InputDistances() = default;
  InputDistances(const InputDistances&) = delete;
  InputDistances& operator=(const InputDistances&) = delete;
  virtual ~InputDistances() = default;

  virtual double operator()(Vertex source, Vertex target) = 0;

  /// Hints, for distances that take a search: the sources to come lie around this vertex; the next
  /// ones are these, and their targets are about equally far.
  virtual void centre_on(Vertex /*centre*/) {}
  virtual void expect(std::span<const Range> /*sources*/) {}

  /// What searches for sources that were not expected have cost since the last call, in steps of a
  /// tree's distance.
  virtual std::int64_t take_steps() { return 0; }
};

/// What a cover is built on: the spanner without copies, renumbered so that clusters are ranges.
class Instance {
 public:
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  virtual ~Instance() = default;

  [[nodiscard]] virtual std::unique_ptr<InputDistances> new_distances() const = 0;
  /// What it costs to prepare the distances from a few sources, in steps of a tree's distance.
  [[nodiscard]] virtual std::int64_t search_steps() const = 0;

  [[nodiscard]] Vertex size() const { return contracted.graph.vertex_count; }
  [[nodiscard]] std::span<const Edge> edges() const { return contracted.graph.edges; }

  /// The radii of two clusters, over their distance, at which any hub on their path serves them.
  [[nodiscard]] double sure_separation() const {
    return (stretch - spanner_stretch) / (stretch + spanner_stretch);
  }

  const double stretch;
  const double spanner_stretch;  ///< What most pairs have, and in a graph all.
  Contraction contracted;
  ClusterTree clusters;
  GrowingAdjacency spanner;
  std::vector<int> lightest_forest;  ///< The minimum spanning forest, lightest edge first.
  Vertex root = 0;                   ///< Of every tree. See finest_vertex().

 protected:
  Instance(Contraction given, const std::function<ClusterTree(const Contraction&)>& cluster,
           double target, double usual);
};

class PointInstance final : public Instance {
 public:
  /// `distances` are those of all the spanner's vertices.
  PointInstance(const Graph& given, const Ruler& distances, double target, double usual);

  [[nodiscard]] std::unique_ptr<InputDistances> new_distances() const override;
  [[nodiscard]] std::int64_t search_steps() const override { return 0; }

  [[nodiscard]] const Ruler& ruler() const { return ruler_; }

  /// Gives the spanner an edge that it does not have.
  void add_edge(Vertex u, Vertex v);
  /// Those edges, on the given vertices. They come after the given ones.
  [[nodiscard]] std::span<const std::pair<Vertex, Vertex>> added() const { return added_; }

 private:
  Ruler ruler_;
  int given_edge_count_;
  std::vector<std::pair<Vertex, Vertex>> added_;
};

class GraphInstance final : public Instance {
 public:
  GraphInstance(const Graph& given, const Graph& input, double target, double usual);

  [[nodiscard]] std::unique_ptr<InputDistances> new_distances() const override;
  [[nodiscard]] std::int64_t search_steps() const override {
    return std::int64_t{2} * input_graph.size() + std::int64_t{8} * input_graph.core_size();
  }

  const Elimination input_graph;
};

}  // namespace spancover
