#pragma once

#include <cassert>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "graph/growing_adjacency.hpp"

namespace spancover {

/// A rooted forest on some of the vertices, at a byte for each: which of its arcs leads to its
/// parent. Every forest of a cover is held at once, so this is most of a builder's memory.
class ParentArcs {
 public:
  ParentArcs() = default;
  explicit ParentArcs(const GrowingAdjacency& graph)
      : graph_{&graph}, codes_(graph.size(), absent), far_{std::make_unique<FarArcs>()} {}

  /// Each replaces what a vertex had. Many threads may set different vertices, while none looks.
  void set_root(Vertex vertex) { codes_[vertex] = root; }
  void set_parent_edge(Vertex vertex, int edge) {
    const auto arcs = (*graph_)[vertex];
    const auto number = static_cast<int>(std::ranges::find(arcs, edge, &Arc::edge) - arcs.begin());
    assert(number < count_of(arcs));
    codes_[vertex] = static_cast<std::uint8_t>(std::min<int>(number, far));
    if (number < far) return;
    const std::scoped_lock lock{far_->mutex};
    far_->numbers[vertex] = number;
  }

  [[nodiscard]] Vertex vertex_count() const { return count_of(codes_); }
  [[nodiscard]] bool holds(Vertex vertex) const { return codes_[vertex] != absent; }

  /// Null at a root, and for a vertex that it does not hold.
  [[nodiscard]] const Arc* to_parent(Vertex vertex) const {
    const int code = codes_[vertex];
    if (code > far) return nullptr;
    return &(*graph_)[vertex][code < far ? code : far_->numbers.at(vertex)];
  }

 private:
  static constexpr std::uint8_t far = 253;
  static constexpr std::uint8_t root = 254;
  static constexpr std::uint8_t absent = 255;

  /// The arcs that are too far down their lists for a byte.
  struct FarArcs {
    std::mutex mutex;
    std::unordered_map<Vertex, int> numbers;
  };

  const GrowingAdjacency* graph_ = nullptr;
  std::vector<std::uint8_t> codes_;
  std::unique_ptr<FarArcs> far_;
};

}  // namespace spancover
