// Exact distances in a graph, for many targets from each source.
//
// Vertices of low degree are eliminated in rounds, and each leaves shortcuts between its
// neighbours. Some shortest path then climbs from the source to the core that remains, crosses it,
// and descends to the target. Of a road network little remains; of a dense graph, everything.
#pragma once

#include <utility>
#include <vector>

#include "graph/search.hpp"

namespace spancover {

class Elimination {
 public:
  Elimination() = default;
  Elimination(Vertex vertex_count, std::span<const Edge> edges);

  [[nodiscard]] Vertex size() const { return count_of(is_core_); }
  [[nodiscard]] bool is_core(Vertex vertex) const { return is_core_[vertex] != 0; }
  [[nodiscard]] int core_size() const { return size() - count_of(eliminated_); }
  /// In the order in which they went.
  [[nodiscard]] std::span<const Vertex> eliminated() const { return eliminated_; }

  /// The arcs that a vertex had when it went, or has in the core. They have no edge numbers.
  [[nodiscard]] std::span<const Arc> operator[](Vertex vertex) const {
    return {arcs_.data() + starts_[vertex], arcs_.data() + starts_[vertex + 1]};
  }

 private:
  std::vector<char> is_core_;
  std::vector<Vertex> eliminated_;
  std::vector<std::size_t> starts_;
  std::vector<Arc> arcs_;
};

/// One thread's scratch. Goes on with its search for as long as the source stays the same.
class GraphDistances {
 public:
  explicit GraphDistances(const Elimination& graph)
      : graph_{&graph}, search_{graph.size()}, known_(graph.size(), -1) {}

  /// Infinite between components.
  double operator()(Vertex source, Vertex target);

  /// The work since the last call, in arcs. It also ends the search in hand, so that what later
  /// calls count does not depend on earlier ones.
  std::int64_t take_work() {
    source_ = no_vertex;
    return std::exchange(work_, 0);
  }

 private:
  void step();
  double distance_to(Vertex target);

  const Elimination* graph_;
  Search search_;
  Vertex source_ = no_vertex;
  std::vector<double> known_;  ///< Negative where it is not.
  std::vector<Vertex> known_vertices_;
  std::int64_t work_ = 0;
};

}  // namespace spancover
