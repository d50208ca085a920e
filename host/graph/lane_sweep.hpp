#pragma once

#include <array>
#include <cstdint>

#include "graph/elimination.hpp"

namespace spancover {

/// A graph whose weights are scaled and rounded down to whole numbers, so that sums are exact and
/// eight fit a vector register.
struct WholeGraph {
  /// Longer paths are all taken to be this long.
  static constexpr std::int32_t longest = (1 << 30) - 1;

  struct Step {
    Vertex head;
    std::int32_t length;
  };

  WholeGraph(const Elimination& graph, double scale);

  [[nodiscard]] std::span<const Step> operator[](Vertex vertex) const {
    return {steps.data() + starts[vertex], steps.data() + starts[vertex + 1]};
  }

  std::vector<std::size_t> starts{0};
  std::vector<Step> steps;
  std::vector<Vertex> descent;  ///< The eliminated vertices, last first.
  std::int32_t bucket_width = 1;
};

/// One thread's scratch for the distances from neighbouring sources to all vertices.
class LaneSweep {
 public:
  static constexpr int width = 32;
  struct alignas(64) Row : std::array<std::int32_t, width> {};

  explicit LaneSweep(const WholeGraph& graph);

  /// The sources are `count` vertices from `first` on. Spare lanes repeat the last.
  void run(Vertex first, int count);
  [[nodiscard]] const Row& operator[](Vertex vertex) const { return rows_[vertex]; }

 private:
  void relax(Vertex vertex);
  void enqueue(Vertex vertex, std::int32_t key);

  const WholeGraph* graph_;
  std::vector<Row> rows_;
  std::vector<std::int32_t> keys_;  ///< Where a vertex waits in the buckets, or `longest`.
  std::vector<std::uint16_t> was_relaxed_;
  std::vector<std::vector<Vertex>> buckets_;
  std::vector<const WholeGraph::Step*> fallen_;
  int last_bucket_ = 0;
};

}  // namespace spancover
